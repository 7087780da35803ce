"""Prices the sessions that no plan will look at again, because they may not move."""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import ColumnElement, func, select, update

from app.domain.station import Station
from app.domain.time import DAY, Span, in_zone, minutes, utc
from app.planning.situation import ALWAYS, Depot
from app.services.ledger import Ledger
from app.services.plans.snapshot import has_begun, is_on
from app.services.yard.sessions import repriced
from app.storage.rows.prices import priced_until, prices_in
from app.storage.tables import BookingRow, ScheduleRow

CAUSE = "The prices were changed."


def after_new_prices(ledger: Ledger, span: Span) -> None:
    """A session that is over is final, unless it was waiting for its prices."""
    _reprice(
        ledger,
        BookingRow.day >= utc(span[0]).date() - timedelta(days=40),
        BookingRow.busy_from < utc(span[1]),
        BookingRow.provisional | (BookingRow.busy_until > ledger.now),
    )


def after_new_station(ledger: Ledger, old: Station) -> None:
    if ledger.station.tariff.currency != old.tariff.currency:
        _change_currency(ledger, old.tariff.currency)
    elif _bears_on_costs(ledger.station) != _bears_on_costs(old):
        after_new_prices(ledger, (minutes(ledger.now), ALWAYS[1]))


def _bears_on_costs(station: Station) -> object:
    return station.tariff, station.timezone, station.slot_minutes, station.policy.billing


def _change_currency(ledger: Ledger, old: str) -> None:
    """A day is in one currency. Those that are over keep theirs, and the others change whole."""
    db, new = ledger.db, ledger.station.tariff.currency
    today = in_zone(ledger.now, ledger.station.zone).date()
    live = BookingRow.due_at.is_not(None) | (BookingRow.busy_until > ledger.now)
    here = BookingRow.station_id == ledger.row.id
    first = min(db.scalar(select(func.min(BookingRow.day)).where(here, live)) or today, today)
    days = update(ScheduleRow).filter_by(station_id=ledger.row.id).where(ScheduleRow.day >= first)
    db.execute(days.values(currency=new, version=ScheduleRow.version + 1))
    _reprice(ledger, func.coalesce(BookingRow.earned_on, BookingRow.day) >= first)
    ledger.row.proof = None
    if db.scalar(select(BookingRow.id).where(here).limit(1)):
        ledger.caller.warn(
            f"The currency changes from {old} to {new}. The sessions from {first} on are priced "
            "again by the new tariff, and earlier days keep their currency and their sums."
        )


def _reprice(ledger: Ledger, *which: ColumnElement[bool]) -> None:
    station, now = ledger.station, minutes(ledger.now)
    depot = Depot(
        station, habits=ledger.row.habits, priced_until=priced_until(ledger.db, ledger.row.id)
    )
    query = select(BookingRow).where(BookingRow.station_id == ledger.row.id, *which)
    for booking in ledger.db.scalars(query).all():
        old = booking.session
        if not old or not old.firm:
            continue
        waits = not has_begun(booking.status, old.hold[0], station, now)
        if booking.status == "confirmed" and waits and is_on(station.grid(now), old.hold):
            continue
        near = min(old.hold[0], minutes(old.stays[0].start)), minutes(old.end) + DAY
        priced = replace(depot, prices=prices_in(ledger.db, ledger.row.id, near, station.zone))
        ledger.record(booking, booking.status, repriced(priced, booking), CAUSE)
