"""Whose a transaction is. In doubt it is nobody's, since it may be a bus's."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from sqlalchemy import Text, select, type_coerce, update

from app.domain.model import same_tag
from app.domain.station import Station
from app.domain.time import DAY, gaps_between, in_zone, minutes
from app.services.ledger import Ledger
from app.services.plans.depots import depot_at
from app.storage.rows.chargers import TransactionRow
from app.storage.rows.customers import read_customers
from app.storage.rows.remote import RemoteRow
from app.storage.tables import BookingRow
from app.yard.energy import is_short
from app.yard.visit import HERE

LIVE = timedelta(minutes=5)
"""A report that is older than this tells of the past."""

TAG_LASTS = timedelta(minutes=10)
"""A tag that was made for a remote start must be used within this time."""

_EARLY = timedelta(hours=6)
# A charge that is long over is unlikely to be that of a booking which is still to come.
_EARLY_IN_THE_PAST = timedelta(hours=1)
_LATE = timedelta(hours=6)
_EARLY_AT_ITS_CHARGER = timedelta(minutes=5)
# A charge that breaks off is often begun again.
_RESTART = timedelta(minutes=15)


def idle_until(ledger: Ledger, charger_id: str, at: datetime) -> float | None:
    """When the buses next have the charger, up to a day on. None if they have it at that time."""
    minute = minutes(at)
    depot, day = depot_at(ledger, at), (minute, minute + DAY)
    idle = gaps_between(depot.kept_for_buses(charger_id, day), day)
    return idle[0][1] if idle and idle[0][0] <= minute else None


def by_own_tag(ledger: Ledger, row: TransactionRow, tag: str, at: datetime) -> BookingRow | None:
    """The booking for which this tag was made. It serves once, on one charger."""
    asked = select(RemoteRow, BookingRow).where(
        BookingRow.id == RemoteRow.booking_id,
        RemoteRow.station_id == row.station_id,
        RemoteRow.charger_id == row.charger_id,
        RemoteRow.asked_at > at - TAG_LASTS,
    )
    for remote, booking in ledger.db.execute(asked):
        if same_tag(remote.tag, tag) and remote.transaction in (None, row.serial):
            remote.transaction = row.serial
            return booking
    return None


def own_tag(ledger: Ledger, row: TransactionRow) -> str | None:
    """The one that was made for its start."""
    made = select(RemoteRow.tag).filter_by(booking_id=row.booking_id, transaction=row.serial)
    return ledger.db.scalar(made)


def void_tags(ledger: Ledger, charger_id: str, at: datetime) -> None:
    """The cable is out. A charger that still holds a start may give it to a bus."""
    unused = update(RemoteRow).filter_by(
        station_id=ledger.row.id, charger_id=charger_id, transaction=None
    )
    recent = RemoteRow.asked_at > at - TAG_LASTS
    ledger.db.execute(unused.where(recent).values(tag=None, expires_at=ledger.now))


def by_tag(ledger: Ledger, row: TransactionRow, tag: str, at: datetime) -> BookingRow | None:
    """Of the card's bookings, that of a car which is here, or else the nearest in time."""
    day = in_zone(at, ledger.station.zone).date()
    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.day.between(day - timedelta(days=1), day + timedelta(days=1)),
    )
    fleet = _owners_of(ledger, tag)
    if tag.isascii() and tag.isalnum():
        # Spares the parsing of three days' bookings.
        named = type_coerce(BookingRow.terms, Text).icontains(tag)
        query = query.where(named | BookingRow.customer.in_(fleet) if fleet else named)
    early = _EARLY if ledger.now - at <= LIVE else _EARLY_IN_THE_PAST
    found = [
        each
        for each in ledger.db.scalars(query)
        if same_tag(each.terms.id_tag, tag) or (each.customer in fleet and not each.terms.id_tag)
        if _is_awaited(ledger.station, each, row, at, early if row.has_start else timedelta())
    ]
    found.sort(
        key=lambda each: (
            each.stage not in HERE,
            each.finished_at is not None,
            # A fleet's card may be any of its vans', so the charger tells them apart.
            not each.terms.id_tag and each.charger_id != row.charger_id,
            abs(each.terms.expected_arrival - at),
        )
    )
    return _first_not_elsewhere(ledger, row, found)


def _owners_of(ledger: Ledger, tag: str | None) -> set[str]:
    customers = read_customers(ledger.db, ledger.row.id).items() if tag else ()
    return {key for key, each in customers if each.has_card(tag)}


def by_charger(
    ledger: Ledger, row: TransactionRow, tag: str | None, at: datetime
) -> BookingRow | None:
    """The booking that was given this charger for this time, unless the card is another's."""
    own = select(BookingRow).filter_by(
        station_id=ledger.row.id, charger_id=row.charger_id, finished_at=None
    )
    begun = BookingRow.busy_from <= at + _EARLY_AT_ITS_CHARGER
    there = own.where(BookingRow.stage.in_(("called", "charging")), begun)
    planned = own.where(BookingRow.busy_until > at, begun)
    fleet = _owners_of(ledger, tag)
    found = [
        each
        for query in (there, planned.order_by(BookingRow.busy_from))
        for each in ledger.db.scalars(query)
        if each.session and each.session.firm and not (tag and each.terms.id_tag)
        if not (fleet and each.customer) or each.customer in fleet
        if each.stage != "charging" or not _has_had_another(row, each)
    ]
    return _first_not_elsewhere(ledger, row, found)


def _has_had_another(row: TransactionRow, booking: BookingRow) -> bool:
    """Then a new start that does not show its card is the next vehicle's, once its time is up."""
    others = (each.transaction not in (None, row.serial) for each in booking.facts.standing)
    return any(others) and booking.session is not None and booking.session.end <= row.started_at


def _is_awaited(
    station: Station, booking: BookingRow, row: TransactionRow, at: datetime, early: timedelta
) -> bool:
    expected, session = booking.terms.expected_arrival, booking.session
    first = min(
        expected, booking.arrived_at or expected, session.hold_from if session else expected
    )
    last = session.hold_until if session else expected
    if booking.finished_at:
        same_place = session is not None and session.charger_id == row.charger_id
        lacks = is_short(booking.terms, station, booking.facts.visit)
        return (same_place or lacks) and first <= at <= booking.finished_at + _RESTART
    awaited = booking.status not in ("pending", "cancelled") and booking.promised_until is not None
    if booking.stage in HERE and at >= first:
        return True
    return awaited and first - early <= at <= last + _LATE


def _first_not_elsewhere(
    ledger: Ledger, row: TransactionRow, bookings: Iterable[BookingRow]
) -> BookingRow | None:
    """A car is at one charger at a time."""
    elsewhere = select(TransactionRow.serial).where(
        TransactionRow.ended_at.is_(None), TransactionRow.charger_id != row.charger_id
    )
    for booking in bookings:
        if not ledger.db.scalar(elsewhere.filter_by(booking_id=booking.id).limit(1)):
            return booking
    return None
