"""Tells the yard what a transaction means: facts of a booking's visit, or some other vehicle."""

from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import select

from app.services.chargers.matching import idle_until
from app.services.ledger import Ledger
from app.services.yard import vehicles
from app.services.yard.visits import store, touch
from app.storage.rows.chargers import TransactionRow
from app.storage.rows.yard import VehicleKind, VehicleRow
from app.storage.tables import BookingRow
from app.yard.energy import is_short
from app.yard.visit import ON_A_CHARGER, Fact, Facts, FactType

# A car may draw this much before a limit takes hold.
_TRICKLE_KWH = 1
_NOT_WORTH_A_LIMIT = timedelta(seconds=3)
_TO_SHOW_A_CARD = timedelta(minutes=2)
_FALSE_START = timedelta(minutes=5)


def booking_of(ledger: Ledger, row: TransactionRow) -> BookingRow | None:
    if row.booking_id is None:
        return None
    return ledger.db.scalar(select(BookingRow).filter_by(id=row.booking_id))


def tell_booking(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> datetime | None:
    """Returns the time until which the car is to be held back, if it is."""
    if booking.status in ("pending", "cancelled"):
        return None
    held_until = _settle_start(ledger, row, booking)
    facts = booking.facts.of_transaction(row.serial, _facts(row, booking, cut_short=False))
    # What the car has had since must not make it seem to have been done then.
    then = Facts(items=tuple(e for e in facts.items if row.ended_at and e.at <= row.ended_at))
    if row.ended_at and row.cut_short and is_short(booking.terms, ledger.station, then.visit):
        cut = booking.facts.of_transaction(row.serial, _facts(row, booking, cut_short=True))
        facts = cut if booking.facts.visit.finish_was_not_typed else facts
    store(ledger, booking, facts)
    return held_until


def withdraw(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> None:
    """The transaction has turned out to be somebody else's."""
    store(ledger, booking, booking.facts.of_transaction(row.serial, ()))


def _settle_start(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> datetime | None:
    """A car that is not held back is charging."""
    visit, session = booking.facts.visit, booking.session
    if row.charging_from is None and ((row.energy_kwh or 0) > _TRICKLE_KWH or visit.legs):
        row.may_wait = False
    if not row.may_wait:
        draws = row.has_start or (
            booking.arrived_at and row.last_kwh is not None and not row.has_end
        )
        row.charging_from = row.started_at if draws else None
        return None
    is_placed = visit.is_parked and not visit.needs_a_turn and visit.charger_id == row.charger_id
    if row.charging_from or not (is_placed and session):
        return None
    seen = row.ended_at or ledger.now
    if session.start > seen + (timedelta() if row.held_until else _NOT_WORTH_A_LIMIT):
        return session.start
    row.charging_from = (
        max(row.started_at, min(session.start, seen)) if row.held_until else row.started_at
    )
    return None


def _facts(row: TransactionRow, booking: BookingRow, cut_short: bool) -> list[Fact]:
    def fact(kind: FactType, at: datetime, **more: Any) -> Fact:
        return Fact(type=kind, at=at, charger_id=row.charger_id, transaction=row.serial, **more)

    facts, known = [], row.has_end or cut_short
    if row.charging_from and _gave_nothing(row) and not cut_short:
        return [fact("arrived", row.started_at).replace(charger_id=None)]
    if row.may_wait or (booking.stage == "called" and not row.charging_from):
        facts.append(fact("arrived", row.started_at))
    elif row.charging_from:
        facts.append(fact("arrived", row.started_at).replace(charger_id=None))
    if row.charging_from:
        facts.append(fact("started", row.charging_from))
    start_was_lost = row.has_end and not row.has_start and row.energy_kwh != 0
    if not (row.ended_at and (row.charging_from or start_was_lost)):
        return facts + ([fact("recalled", row.gone_at)] if facts and row.gone_at else [])
    read = row.metered._asdict() | {"energy_kwh": row.energy_kwh} if known else {}
    if cut_short:
        return [*facts, fact("cut_short", row.ended_at, **read)]
    facts.append(fact("finished", row.ended_at, plugged_in=row.plugged_in, **read))
    if row.plugged_in and row.gone_at:
        unseen = row.heard_at < row.gone_at or row.heard_at == row.ended_at
        facts.append(fact("left", row.gone_at, inferred=unseen))
    return facts


def _gave_nothing(row: TransactionRow) -> bool:
    """A card was shown and no cable followed, or the charge failed to begin."""
    soon = row.gone_at is not None and row.gone_at - row.started_at <= _FALSE_START
    return soon and row.has_end and row.energy_kwh == 0


def tell_yard(ledger: Ledger, row: TransactionRow, booking: BookingRow | None) -> datetime | None:
    """Keeps a vehicle on the charger for as long as no visit accounts for the transaction.

    Returns when to look at it again.
    """
    vehicle = ledger.db.scalar(select(VehicleRow).filter_by(transaction=row.serial).limit(1))
    kind = _kind(ledger, row, booking)
    if kind is None:
        if vehicle and (vehicle.kind != "car" or not vehicle.left_at):
            vehicles.leave(ledger, vehicle, ledger.now)
            ledger.db.delete(vehicle)
        return None
    return _follow(ledger, row, _named(ledger, row, vehicle, kind))


def _named(
    ledger: Ledger, row: TransactionRow, vehicle: VehicleRow | None, kind: VehicleKind
) -> VehicleRow:
    """A bus may have been reported before it plugged in."""
    if vehicle is None and kind in ("bus", "presumed bus"):
        vehicle = vehicles.bus_at(ledger, row.charger_id, row.started_at)
    was = vehicle.kind if vehicle else None
    vehicle = vehicle or vehicles.new_vehicle(ledger, row.charger_id, kind, row.started_at)
    vehicle.transaction, vehicle.energy_kwh = row.serial, row.energy_kwh
    if was == "bus":
        vehicle.cleared_at = vehicle.cleared_at or (vehicle.booking_id and row.started_at) or None
    elif kind == "bus":
        vehicles.bus_came(ledger, vehicle, has_the_cable=True)
    else:
        vehicle.kind, vehicle.booking_id, vehicle.came_at = kind, row.booking_id, row.started_at
    return vehicle


def _follow(ledger: Ledger, row: TransactionRow, vehicle: VehicleRow) -> datetime | None:
    if row.gone_at:
        vehicles.leave(ledger, vehicle, row.gone_at)
        if vehicle.kind == "stranger" and not (row.has_start or row.last_kwh is not None):
            ledger.db.flush()
            ledger.db.delete(vehicle)  # Only a cable, which was pulled out again.
        return None
    if vehicle.left_at and not vehicle.frees_until and row.heard_at > vehicle.left_at:
        vehicle.left_at = None
        touch(ledger, [row.charger_id])
    if vehicle.kind != "stranger":
        return None
    shows_card = row.started_at + _TO_SHOW_A_CARD
    if not row.has_start and row.last_kwh is None and shows_card > ledger.now:
        return shows_card
    return vehicles.alert_of_stranger(ledger, vehicle)


def is_a_buss_time(ledger: Ledger, row: TransactionRow) -> bool:
    """It began inside a block, or where a bus had been reported."""
    where = ledger, row.charger_id, row.started_at
    return idle_until(*where) is None or vehicles.is_a_bus_at(*where)


def _kind(ledger: Ledger, row: TransactionRow, booking: BookingRow | None) -> VehicleKind | None:
    """None if its booking accounts for it."""
    if row.is_bus:
        return "bus"
    if booking is None or booking.status == "cancelled":
        return "presumed bus" if is_a_buss_time(ledger, row) else "stranger"
    visit, session = booking.facts.visit, booking.session
    if visit.cut_short_at and any(
        e.type == "cut_short" and e.transaction == row.serial for e in booking.facts.standing
    ):
        return "car"
    if row.gone_at or (visit.stage in ON_A_CHARGER and visit.charger_id == row.charger_id):
        return None
    if visit.gone_at:
        # Someone has seen the car leave, and the charger has not said otherwise since.
        return None if visit.gone_at >= row.heard_at else "car"
    return (
        None
        if booking.stage is None and session and session.charger_id == row.charger_id
        else "car"
    )
