"""Booking, reading and cancelling."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from zoneinfo import ZoneInfo

from sqlalchemy import Select, select
from sqlalchemy.orm import undefer

from app.domain.booking import Booking, Terms, resolve_bookings
from app.domain.errors import Conflict, NotFound
from app.domain.records import Status, StoredBooking
from app.domain.station import Method
from app.domain.time import in_zone, localize
from app.planning.size_limits import refuse_if_too_large
from app.services.bookings.timekeeping import advance
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger, editing, new_id, zone_of
from app.storage.database import Transaction, in_batches
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import BookingRow
from app.uncertainty.net_store import require_method


def book(
    service: Service,
    caller: Caller,
    station_id: str,
    bookings: list[Booking],
    method: Method | None = None,
) -> tuple[str, list[str]]:
    """Store the bookings with the job that plans them. Returns its id, and theirs in order."""
    with editing(service, caller, station_id) as ledger:
        station = ledger.station
        require_method(method or station.policy.method)
        all_terms = resolve_bookings(bookings, station)
        refuse_if_too_large(all_terms, station)
        known = by_reference(ledger, caller.client, [each.reference for each in bookings])
        job_id = start_job(ledger, "fit", PlanRequest(cause="A new booking was planned."))
        ids = []
        for index, (booking, terms) in enumerate(zip(bookings, all_terms, strict=True)):
            sent, row = localize(booking, station.zone), known.get(booking.reference)
            if row is None:
                row = _new_row(ledger, sent, terms, method or station.policy.method, job_id)
                if booking.reference:
                    known[booking.reference] = row
            elif vars(sent) != vars(row.sent) and vars(terms) != vars(row.terms):
                raise Conflict(
                    f"bookings[{index}].reference: a different booking already has the reference "
                    f"'{booking.reference}'. Use another, or change that one with PATCH.",
                    booking_id=row.id,
                )
            elif row.rejection and row.rejection.reason == "not_planned":
                row.job_id, row.method = job_id, method or row.method
                ledger.record(row, "pending", None, "The booking was sent again.")
            ids.append(row.id)
        return job_id, ids


def by_reference(
    ledger: Ledger, client: str, references: Sequence[str | None]
) -> dict[str | None, BookingRow]:
    named = [reference for reference in references if reference]
    query = select(BookingRow).options(undefer(BookingRow.sent))
    query = query.where(BookingRow.station_id == ledger.row.id, BookingRow.client == client)
    return {
        row.reference: row
        for batch in in_batches(named)
        for row in ledger.db.scalars(query.where(BookingRow.reference.in_(batch)))
    }


def _new_row(
    ledger: Ledger, sent: Booking, terms: Terms, method: Method, job_id: str
) -> BookingRow:
    row = BookingRow(
        id=new_id("bkg"),
        station_id=ledger.row.id,
        client=ledger.caller.client,
        sent=sent,
        terms=terms,
        method=method,
        status="pending",
        job_id=job_id,
    )
    ledger.add(row)
    return row


def cancel(service: Service, caller: Caller, booking_id: str) -> str:
    """Returns the id of the job that puts the freed time to use."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if booking.status in ("charging", "completed", "no_show"):
            cure = " Report that it has finished." if booking.status == "charging" else ""
            raise Conflict(f"A booking that is {booking.status} cannot be cancelled.{cure}")
        ledger.record(booking, "cancelled", None, "The booking was cancelled.")
        return start_job(ledger, "fit", PlanRequest(cause="Another booking was cancelled."))


def get_bookings(service: Service, caller: Caller, ids: Sequence[str]) -> list[StoredBooking]:
    with service.database.read() as db:
        found = {
            row.id: _view_in(db, row)
            for batch in in_batches(ids)
            for row in db.scalars(_visible(caller).where(BookingRow.id.in_(batch)))
        }
    return [found[key] for key in ids]


def get_booking(service: Service, caller: Caller, booking_id: str) -> StoredBooking:
    with service.database.read() as db:
        return _view_in(db, find_booking(db, caller, booking_id))


def list_bookings(
    service: Service, caller: Caller, page: PageRequest, **filters: str | Status | date | None
) -> Page[StoredBooking]:
    """`filters` are values for the columns that they name."""
    given = {column: value for column, value in filters.items() if value is not None}
    with service.database.read() as db:
        query = _visible(caller).filter_by(**given)
        return read_page(db, query, BookingRow.serial, page, lambda row: _view_in(db, row))


def find_booking(db: Transaction, caller: Caller, booking_id: str) -> BookingRow:
    booking = db.scalar(_visible(caller).where(BookingRow.id == booking_id))
    if booking is None:
        raise NotFound(f"There is no booking '{booking_id}'.")
    return booking


@contextmanager
def editing_booking(
    service: Service, caller: Caller, booking_id: str
) -> Iterator[tuple[Ledger, BookingRow]]:
    """The booking under its station's lock, with all that the clock has done since applied."""
    with service.database.read() as db:
        station_id = find_booking(db, caller, booking_id).station_id
    with editing(service, caller, station_id) as ledger:
        advance(ledger)
        yield ledger, find_booking(ledger.db, caller, booking_id)


def view(row: BookingRow, zone: ZoneInfo) -> StoredBooking:
    return StoredBooking.model_construct(
        **vars(row.terms),
        id=row.id,
        station_id=row.station_id,
        status=row.status,
        method=row.method,
        session=row.session,
        rejection=row.rejection,
        alert=row.alert,
        arrived_at=row.arrived_at and in_zone(row.arrived_at, zone),
        started_at=row.started_at and in_zone(row.started_at, zone),
        finished_at=row.finished_at and in_zone(row.finished_at, zone),
    )


def _view_in(db: Transaction, row: BookingRow) -> StoredBooking:
    return view(row, zone_of(db, row.station_id))


def _visible(caller: Caller) -> Select[BookingRow]:
    return select(BookingRow).where(caller.sees(BookingRow.station_id, BookingRow.client))
