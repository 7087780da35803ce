"""Finding and reading bookings."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import get_args
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, Select, select

from app.domain.access import Role
from app.domain.booking import searchable
from app.domain.errors import InvalidInput, NotFound
from app.domain.records import Action, Stage, Status, StoredBooking
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.ledger import Ledger, call_of, editing, stage_of, zone_of
from app.services.pricing.driver_prices import fees_owed
from app.storage.database import Transaction, in_batches
from app.storage.indexes import unindexed
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import BookingRow
from app.yard.energy import metered_kwh
from app.yard.visit import EVENTS

# The columns of indexes, those that narrow a list most coming first.
_NARROW = [{"reference"}, {"series_id"}, {"station_id", "day"}, {"day"}]
_FOR_THE_PRESENT = [*_NARROW, {"station_id", "status"}, {"status"}]
_FOR_THE_PAST = [*_NARROW, {"client", "status"}, {"station_id", "status"}]
# Bookings leave these statuses, so their number does not grow with the years.
_PRESENT = {"pending", "confirmed", "arrived", "charging"}
_ACTIONS: dict[Stage, tuple[Action, ...]] = {
    "expected": ("arrived", "started", "finished", "change", "cancel"),
    "waiting": ("started", "left", "move", "change_need", "cancel"),
    "called": ("started", "finished", "left", "move", "change_need", "cancel"),
    "charging": ("finished", "move", "change_need"),
    "done": ("left",),
    "left": (),
    "no_show": ("arrived", "started", "finished"),
    "gave_up": ("arrived", "started", "finished"),
    "cancelled": (),
}
_UNSETTLED: tuple[Action, ...] = ("finished", "left", "started", "arrived")
_MAY: dict[Role, tuple[Action, ...]] = {
    "operator": get_args(Action),
    "attendant": get_args(Action),
    "app": (*EVENTS, "change", "cancel"),
}


def get_bookings(service: Service, caller: Caller, ids: Sequence[str]) -> list[StoredBooking]:
    with service.database.read() as db:
        found = {
            row.id: _view_in(db, caller, row)
            for batch in in_batches(ids)
            for row in db.scalars(_visible(caller).where(BookingRow.id.in_(batch)))
        }
    return [found[key] for key in ids]


def get_booking(service: Service, caller: Caller, booking_id: str) -> StoredBooking:
    with service.database.read() as db:
        return _view_in(db, caller, find_booking(db, caller, booking_id))


def list_bookings(
    service: Service,
    caller: Caller,
    page: PageRequest,
    search: str | None = None,
    **filters: str | Status | date | None,
) -> Page[StoredBooking]:
    """`filters` are values for the columns that they name."""
    allowed: dict[str, Collection[object]] = {
        column: [value] for column, value in filters.items() if value is not None
    }
    if caller.own_only:
        allowed["client"] = [caller.client]
    if caller.stations is not None:
        allowed["station_id"] = caller.stations & {*allowed.get("station_id", caller.stations)}
    if not all(allowed.values()):
        return Page(items=[], next_cursor=None)
    query = select(BookingRow).where(*_by_one_index(allowed))
    if search is not None:
        if not (key := searchable(search)):
            raise InvalidInput.at("search", "give at least one letter or digit")
        query = query.where(BookingRow.search.contains(key))
    with service.database.read() as db:
        return read_page(db, query, BookingRow.serial, page, lambda row: _view_in(db, caller, row))


def _by_one_index(allowed: Mapping[str, Collection[object]]) -> list[ColumnElement[bool]]:
    """Without statistics a database takes any index that fits, and may walk the whole past."""
    indexes = _FOR_THE_PRESENT if {*allowed.get("status", ())} & _PRESENT else _FOR_THE_PAST
    index = next((each for each in indexes if each <= allowed.keys()), allowed.keys())
    columns = BookingRow.__table__.c
    return [
        (columns[name] if name in index else unindexed(columns[name])).in_(values)
        for name, values in allowed.items()
    ]


def find_booking(db: Transaction, caller: Caller, booking_id: str) -> BookingRow:
    booking = db.scalar(_visible(caller).where(BookingRow.id == booking_id))
    if booking is None:
        raise NotFound(f"There is no booking '{booking_id}'.")
    return booking


def view(row: BookingRow, zone: ZoneInfo, caller: Caller) -> StoredBooking:
    visit = row.facts.visit
    return StoredBooking.model_construct(
        **vars(row.terms),
        id=row.id,
        station_id=row.station_id,
        status=row.status,
        method=row.method,
        session=row.session,
        rejection=row.rejection,
        alert=row.alert,
        driver_url=row.driver_url,
        arrived_at=row.arrived_at and in_zone(row.arrived_at, zone),
        started_at=row.started_at and in_zone(row.started_at, zone),
        finished_at=row.finished_at and in_zone(row.finished_at, zone),
        left_at=in_zone(visit.times["left"], zone) if "left" in visit.times else None,
        stage=stage_of(row),
        call=call_of(row, zone),
        actions=[each for each in _actions(row) if each in _MAY.get(caller.role, ())],
        cut_short=visit.cut_short_at is not None,
        unsettled=row.unsettled,
        doubted_kwh=metered_kwh(visit) if row.unsettled else None,
        fees=fees_owed(row),
        fees_waived=row.fees_waived,
        series_id=row.series_id,
    )


def _actions(row: BookingRow) -> list[Action]:
    stage, had_a_place = stage_of(row), row.promised_until is not None
    if row.stage:
        unheard_of = row.unsettled and not row.facts.visit.has_evidence
        return [*(_UNSETTLED if unheard_of else _ACTIONS[row.stage]), "correct", "undo"]
    if stage:
        return [*_ACTIONS[stage]]
    if row.status == "rejected":
        return ["arrived", "started", "change"] if had_a_place else ["change"]
    return ["change", "cancel"] if row.status == "pending" else [*_ACTIONS["expected"]]


@contextmanager
def editing_booking(
    service: Service, caller: Caller, booking_id: str
) -> Iterator[tuple[Ledger, BookingRow]]:
    """The booking under its station's lock."""
    with editing(service, caller, lambda db: _station_of(db, caller, booking_id)) as ledger:
        ledger.audit.named.add(booking_id)
        yield ledger, find_booking(ledger.db, caller, booking_id)


def _station_of(db: Transaction, caller: Caller, booking_id: str) -> str:
    query = _visible(caller).with_only_columns(BookingRow.station_id)
    station_id = db.scalar(query.where(BookingRow.id == booking_id))
    return station_id or find_booking(db, caller, booking_id).station_id


def _view_in(db: Transaction, caller: Caller, row: BookingRow) -> StoredBooking:
    return view(row, zone_of(db, row.station_id), caller)


def _visible(caller: Caller) -> Select[BookingRow]:
    return select(BookingRow).where(caller.sees(BookingRow.station_id, BookingRow.client))


def displaced_bookings(db: Transaction, station_id: str) -> list[BookingRow]:
    """Those whose time has not yet passed."""
    query = select(BookingRow).filter_by(station_id=station_id, status="displaced")
    waiting = db.scalars(query.where(BookingRow.due_at.is_not(None)))
    return sorted(waiting, key=lambda booking: booking.serial)
