"""Finding and reading bookings."""

from collections.abc import Sequence
from datetime import date
from zoneinfo import ZoneInfo

from sqlalchemy import Select, select

from app.domain.errors import NotFound
from app.domain.records import Status, StoredBooking
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.ledger import zone_of
from app.storage.database import Transaction, in_batches
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import BookingRow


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
