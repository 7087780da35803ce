"""Deals with the cars whose time is lost to a bus, an outage or another car that is there."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import select

from app.domain.records import Alert
from app.domain.time import Span, minutes, overlap
from app.planning.causes import closes
from app.planning.check.room import Site
from app.planning.situation import ALWAYS, Depot, Occupancy
from app.services.bookings.placing import place_awaited, place_car
from app.services.ledger import Ledger
from app.services.plans.publishing import publish, rows_of
from app.services.plans.snapshot import (
    Snapshot,
    displaced_bookings,
    has_begun,
    request_of,
    snapshot,
)
from app.storage.tables import BookingRow


class _Car(NamedTuple):
    booking: BookingRow
    hold: Occupancy
    """From now on."""


def settle_fixed_holds(ledger: Ledger, thorough: bool) -> list[str]:
    """Give waiting cars what room there is and, if `thorough`, look for lost time.

    Returns a warning for each session that has begun and is in conflict.
    """
    warnings = _settle(ledger, _seen(ledger, ALWAYS)) if thorough else []
    for booking in displaced_bookings(ledger.db, ledger.row.id):
        if booking.arrived_at:
            place_car(ledger, booking, "displaced", "Room appeared for it.")
    return warnings


def make_way(ledger: Ledger, fact: BookingRow) -> int:
    """Moves whoever can move for a car that is where it is. Returns how many lost their place."""
    now, session = minutes(ledger.now), fact.session
    end = max(session.hold[1], minutes(session.end), now) if session else now
    seen = _seen(ledger, (now, end + ledger.station.slot_minutes))
    depot, cars = seen.situation.depot, seen.situation.occupied
    own = [_from(now, each) for each in cars if each.booking_id == fact.id]
    others = [each for each in cars if each.booking_id != fact.id]
    whole = [each._replace(span=(each.span[0], end)) for each in own]
    if not (Site(depot, others).clashes(whole) or _anyone_alerted(ledger)):
        return 0
    rows = rows_of(ledger, (each.booking_id for each in others))
    _settle(ledger, seen, fact)
    cars = _seen(ledger, seen.situation.horizon).situation.occupied
    movable = [each for each in cars if each.booking_id in seen.movable]
    near = [_from(now, each) for each in movable if own and overlap(each.span, own[0].span)]
    keys = {each.booking_id for each in near}
    hit = Site(depot, [each for each in cars if each.booking_id not in keys]).clashes(near)
    cause = "Its time was taken by a car that is at the depot."
    _plan_again(ledger, rows_of(ledger, (near[index].booking_id for index in hit)), cause)
    lost = sum(row.session is None for row in rows)
    if fact.alert and fact.alert.type == "conflict":
        ledger.caller.warn(fact.alert.detail)
    if lost:
        ledger.caller.warn(f"This car has displaced {lost} other booking{'s' * (lost > 1)}.")
    return lost


def _seen(ledger: Ledger, horizon: Span) -> Snapshot:
    return snapshot(ledger.db, ledger.row, [], ledger.now, horizon)


def _from(now: float, hold: Occupancy) -> Occupancy:
    return hold._replace(span=(max(hold.span[0], now), hold.span[1]))


def _use(booking: BookingRow, now: float) -> Span:
    """A charge's own time from now on. Its hold may be longer, or a little shorter."""
    if (session := booking.session) is None:
        return now, now
    start, end = max(session.hold[0], now), minutes(session.end)
    return start, end if booking.status == "charging" and end > start else session.hold[1]


def _anyone_alerted(ledger: Ledger) -> bool:
    live = BookingRow.station_id == ledger.row.id, BookingRow.busy_until > ledger.now
    query = select(BookingRow.id).where(*live, BookingRow.alert.is_not(None))
    return ledger.db.scalar(query.limit(1)) is not None


def _settle(ledger: Ledger, seen: Snapshot, fact: BookingRow | None = None) -> list[str]:
    """For the holds that no plan may move."""
    now, depot = minutes(ledger.now), seen.situation.depot
    fixed = {
        each.booking_id: _from(now, each)
        for each in seen.situation.occupied
        if each.booking_id not in seen.movable
    }
    left, staying, charging, presumed, waiting = (list[_Car]() for _ in range(5))
    for booking in rows_of(ledger, fixed):
        car = _Car(booking, fixed[booking.id])
        if booking.status == "completed":
            left.append(car)
        elif booking.alert and booking.alert.type == "overstay":
            staying.append(car)
        elif booking.status == "charging" or booking is fact:
            charging.append(car)
        elif has_begun(booking.status, car.hold.span[0], ledger.station, now):
            presumed.append(car)
        else:
            waiting.append(car)

    # Only the clock says that these have begun, and the yard knows better.
    bare = Depot(ledger.station.replace(site_limit_kw=None))
    ousted = Site(bare, _holds(charging)).clashes(_holds(presumed))
    broken = Site(replace(bare, outages=depot.outages), ())
    absent: list[_Car] = []
    for index, car in enumerate(presumed):
        came = car.booking.arrived_at is not None
        if index in ousted or (not came and broken.clashes([car.hold])):
            (waiting if came else absent).append(car)
        else:
            charging.append(car)

    warnings = _alert(ledger, depot, charging, staying)
    there = _holds([*left, *staying, *charging])
    for index in sorted(Site(depot, there).clashes(_holds(waiting)), reverse=True):
        car = waiting.pop(index)
        others = [*there, *_holds(waiting)]
        if clash := Site(depot, others).clashes([car.hold]):
            _move(ledger, car.booking, f"Its hold was lost: {_why(depot, car.hold, clash[0])}.")
        else:
            waiting.append(car)
    _plan_again(ledger, [car.booking for car in absent], "Its charger was lost before it came.")
    return warnings


def _holds(cars: Sequence[_Car]) -> list[Occupancy]:
    return [car.hold for car in cars]


def _alert(ledger: Ledger, depot: Depot, begun: list[_Car], staying: list[_Car]) -> list[str]:
    now, warnings = minutes(ledger.now), []
    holds = [hold._replace(span=_use(booking, now)) for booking, hold in begun]
    clashes = Site(depot, _holds(staying)).clashes(holds)
    # Of two on one charger, only the later is found, and both drivers must know.
    for hold in [holds[index] for index in clashes]:
        for index, other in enumerate(holds):
            same_charger = other is not hold and other.charger_id == hold.charger_id
            if same_charger and overlap(other.span, hold.span):
                clashes.setdefault(index, f"another car is on charger {hold.charger_id} too")
    for index, (booking, _) in enumerate(begun):
        alert = None
        if index in clashes:
            why = _why(depot, holds[index], clashes[index])
            detail = f"The session of {booking.name} has begun and cannot be moved, but {why}."
            alert = Alert(type="conflict", detail=detail, urgent=True)
            warnings.append(f"Conflict: {detail}")
        ledger.alert(booking, alert)
    return warnings


def _why(depot: Depot, hold: Occupancy, clash: str) -> str:
    return closes(depot, hold.charger_id, hold.span) or clash


def _move(ledger: Ledger, booking: BookingRow, cause: str) -> None:
    if booking.status == "arrived":
        place_car(ledger, booking, "displaced", cause)
        # Its driver was told a charger and a time, and must be told again.
        fate = "was moved" if booking.session else "has no place"
        detail = f"{booking.name} has checked in, and {fate}. {cause}"
        ledger.alert(booking, Alert(type="conflict", detail=detail, urgent=True))
    else:
        # It was off the slot grid. As a displaced booking it is first in line for the new one.
        ledger.record(booking, "displaced", None, cause)


def _plan_again(ledger: Ledger, bookings: Sequence[BookingRow], cause: str) -> None:
    """Each keeps its promise in another place, or is displaced."""
    if bookings:
        requests = [replace(request_of(each), standing="confirmed") for each in bookings]
        draft = place_awaited(ledger, requests)
        for booking in bookings:
            ledger.alert(booking, None)
        publish(ledger, draft, draft.outcome.answers, cause)
