"""Changing the rest of a series. Each day is a booking, and fits or not by itself."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from app.domain.booking import BookingChange
from app.domain.customers.series import on_day
from app.domain.errors import Conflict, InvalidInput
from app.domain.time import localize
from app.planning.outcome import some_of
from app.services.bookings.book import Receipt, cancel_in, is_open
from app.services.bookings.change import change
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.lookup import editing_booking, find_booking
from app.storage.database import Transaction
from app.storage.tables import BookingRow


class _Day(NamedTuple):
    booking_id: str
    date: date
    fields: BookingChange


def change_rest(
    service: Service, caller: Caller, booking_id: str, fields: BookingChange
) -> Receipt:
    """Nothing changes unless this day can. A later one that cannot keeps what it had."""
    first, *later = _days(service, caller, booking_id, fields)
    receipt, kept = change(service, caller, first.booking_id, first.fields), []
    for day in later:
        try:
            change(service, caller, day.booking_id, day.fields, quietly=True)
        except Conflict:
            kept.append(str(day.date))
    if kept:
        caller.warn(f"The change does not fit on {some_of(kept)}, so those days stay as they were.")
    return receipt


def _days(service: Service, caller: Caller, booking_id: str, fields: BookingChange) -> list[_Day]:
    """All are checked before any is changed."""
    with service.database.read() as db:
        first = find_booking(db, caller, booking_id)
        station = find_station(db, caller, first.station_id).station
        fields, days = localize(fields, station.zone), []
        if fields.expected_arrival and fields.expected_arrival.date() != first.day:
            rule = f"must stay on {first.day}, since the rest of a series keeps its days"
            raise InvalidInput.at("expected_arrival", rule)
        if fields.reference:  # Edited from the one that it has, it has this day's date already.
            fields = fields.replace(reference=fields.reference.removesuffix(f"-{first.day}"))
        for booking in (first, *_later(db, caller, first)):
            own = on_day(fields, first.day, booking.day, station.zone)
            own.applied_to(vars(booking.terms)).resolve(station)
            days.append(_Day(booking.id, booking.day, own))
        return days


def cancel_rest(service: Service, caller: Caller, booking_id: str) -> Receipt:
    with editing_booking(service, caller, booking_id) as (ledger, first):
        return cancel_in(ledger, first, _later(ledger.db, caller, first))


def _later(db: Transaction, caller: Caller, first: BookingRow) -> Sequence[BookingRow]:
    """Those that are still open."""
    if first.series_id is None:
        raise InvalidInput.at("rest_of_series", "this booking is not one of a series")
    query = select(BookingRow).where(
        BookingRow.series_id == first.series_id,
        BookingRow.day > first.day,
        caller.sees(BookingRow.station_id, BookingRow.client),
    )
    return [each for each in db.scalars(query.order_by(BookingRow.day)) if is_open(each)]
