"""Notices a table of bookings that was imported before. Only a reference would tell a repeat."""

from collections.abc import Sequence

from sqlalchemy import select

from app.domain.booking import Terms
from app.services.context import Caller, Service
from app.storage.tables import BookingRow


def _likeness(terms: Terms) -> object:
    need = terms.energy_kwh, terms.duration_minutes, terms.initial_soc, terms.target_soc
    return terms.expected_arrival.timestamp(), terms.vehicle, need


def warn_of_repeats(
    service: Service, caller: Caller, station_id: str, bookings: Sequence[Terms]
) -> None:
    if not (unnamed := [each for each in bookings if each.reference is None]):
        return
    days = sorted(each.expected_arrival.date() for each in unnamed)
    query = select(BookingRow.terms).where(
        BookingRow.station_id == station_id,
        BookingRow.day.between(days[0], days[-1]),
        BookingRow.status.not_in(("cancelled", "rejected")),
        caller.sees(BookingRow.station_id, BookingRow.client),
    )
    with service.database.read() as db:
        known = {_likeness(each) for each in db.scalars(query)}
    if repeats := sum(_likeness(each) in known for each in unnamed):
        caller.warn(
            f"{repeats:,} of these {len(bookings):,} bookings seem to be stored already, with the "
            "same car, time and need. They would be booked a second time."
        )
