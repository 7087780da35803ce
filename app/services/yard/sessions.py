"""The released `session` of a booking whose car has come, derived from its visit."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from app.domain.booking import Terms
from app.domain.draw import Draw
from app.domain.plan import Session, SoFar, Stay
from app.domain.station import Charger
from app.domain.time import DAY, in_zone, instant_at, minutes
from app.planning.charges import session_at
from app.planning.rounding import rounded
from app.planning.situation import Depot, Request
from app.services.ledger import Ledger
from app.services.plans.depots import read_depot
from app.storage.tables import BookingRow
from app.yard.energy import Part, doubted_kwh, metered_kwh, parts_of
from app.yard.visit import Facts, Leg, Visit

# Plugging in takes a while. A charge that ends this little after its hold takes no more of it.
TOLERATED_MINUTES = 5
# This long before its place, a car may already stand at the charger.
_NEAR_MINUTES = 60
_READ_WITHIN = 1.1


def session_of(ledger: Ledger, booking: BookingRow, told: Leg | None = None) -> Session | None:
    """`told` is where and when a car that is waiting will probably charge."""
    visit, old = booking.facts.visit, booking.session
    if not (legs := _legs(booking, visit, told)):
        return None
    first, last = minutes(legs[0].start), minutes(legs[-1].start)
    # As of then, since a late report may be of a time whose prices are no longer at hand.
    depot = read_depot(ledger.db, ledger.row, min(legs[0].start, ledger.now), (first, last + DAY))
    new = priced(depot, booking, legs)
    if old and visit.is_ahead(ledger.now):
        return _giving_up_nothing(ledger, booking, depot, new, old)
    if visit.stage == "called" and visit.call and visit.call.at < new.start:
        return _held(depot, new, _before(depot, booking, minutes(visit.call.at)), new.hold[1])
    if visit.stage == "charging" and old and old.firm and old.charger_id == new.charger_id:
        overrun = minutes(new.end) - old.hold[1]
        if old.hold_from <= new.start < old.hold_until and overrun <= TOLERATED_MINUTES:
            return _held(depot, new, new.hold[0], min(old.hold[1], new.hold[1]))
    return _given_back(depot, booking, new) if visit.gone_at else new


def priced(depot: Depot, booking: BookingRow, legs: Sequence[Leg]) -> Session:
    """The session on the last charger, with the sums of all. Its hold is the whole need's."""
    visit, station = booking.facts.visit, depot.station
    parts, ended = parts_of(booking.terms, station, legs)[0], legs[-1].end is not None
    estimate, total = sum(each.energy_kwh for each in parts), metered_kwh(visit) if ended else None
    if is_doubted := ended and doubted_kwh(booking.terms, station, visit) is not None:
        total = 0.0

    def session(terms: Terms, leg: Leg) -> Session:
        request, charger = Request(terms, booking.method, booking.id), _charger(depot, booking, leg)
        return session_at(depot, request, charger, minutes(leg.start))

    last, cost = session(parts[-1].need, legs[-1]), 0.0
    for part in parts:
        energy = part.energy_kwh
        if total is not None:
            energy = total * (energy / estimate if estimate else part is parts[-1])
        if part.is_as_booked and total is None:
            cost += (last if part is parts[-1] else session(part.need, part.leg)).cost
        elif energy:
            cost += session(_steady(part, energy), part.leg).cost
    earlier = [Stay(charger_id=e.charger_id, start=in_zone(e.start, station.zone)) for e in legs]
    source = "estimated" if total is None else "metered"
    whole = last.replace(
        end=instant_at(minutes(legs[-1].start) + parts[-1].minutes, station.zone),
        energy_kwh=rounded(estimate if total is None else total),
        cost=rounded(cost),
        expected_cost=rounded(cost),
        earlier=earlier[:-1] or None,
        energy_source=source if ended and not is_doubted else None,
        **_set_aside(booking.facts),
    )
    is_read = total and estimate and any(leg.curve for leg in legs)
    return _by_its_readings(depot, booking.terms, whole, parts) if is_read else whole


def _set_aside(facts: Facts) -> dict[str, object]:
    """The readings that do not count, until an operator has given the energy."""
    ends = [each for each in facts.standing if each.type in ("finished", "cut_short")]
    readings = [kwh for each in ends for kwh in each.set_aside]
    if not readings or any(each.corrected for each in ends):
        return {}
    read = [each.as_read_kwh if each.set_aside else each.energy_kwh for each in ends]
    as_read = None if None in read else rounded(sum(filter(None, read)))
    return {"set_aside_kwh": readings, "as_read_kwh": as_read}


def _by_its_readings(depot: Depot, terms: Terms, session: Session, parts: list[Part]) -> Session:
    """A car may draw far less than it booked, and for longer. They are scaled to its energy."""
    points, before = [(minutes(parts[0].leg.start), 0.0)], 0.0
    for part in parts:
        start = minutes(part.leg.start)
        steady = (start, 0.0), (start + part.minutes, part.energy_kwh)
        for minute, kwh in part.leg.curve or steady:
            if minute >= points[-1][0] + 1:
                points.append((minute, max(before + kwh, points[-1][1])))
        before = points[-1][1]
    if not before:
        return session
    zone, scale = depot.station.zone, session.energy_kwh / before
    read = [SoFar(at=instant_at(at, zone), energy_kwh=rounded(kwh * scale)) for at, kwh in points]
    shaped, losses = session.replace(readings=read), session.draw_kw / session.peak_kw
    draw, cost = Draw.of(terms, shaped, depot.station), session.cost
    if scale > _READ_WITHIN and draw.profile.peak_kw > session.draw_kw * _READ_WITHIN:
        return session  # The readings cannot hold the energy that an operator gave.
    if depot.station.policy.billing == "metered":
        prices = depot.price_curve([(points[0][0], points[-1][0])])
        cost = rounded(prices.cost(draw.profile, np.array([draw.start]))[0])
    peak = min(rounded(draw.profile.peak_kw / losses), session.peak_kw) or session.peak_kw
    return shaped.replace(
        end=max(read[-1].at, session.start),
        cost=cost,
        expected_cost=cost,
        peak_kw=peak,
        grid_kw=session.grid_kw and peak * losses,
    )


def repriced(depot: Depot, booking: BookingRow) -> Session | None:
    """Its firm session at the depot's prices, with the same times and the same energy."""
    if (old := booking.session) is None:
        return None
    new = _afresh(depot, booking, old)
    return old.replace(cost=new.cost, expected_cost=new.cost, provisional=new.provisional)


def _afresh(depot: Depot, booking: BookingRow, old: Session) -> Session:
    own = Leg(old.charger_id, old.start)
    return priced(depot, booking, _legs(booking, booking.facts.visit, own) or [own])


def price_level(ledger: Ledger, booking: BookingRow) -> float:
    """What a kWh of a past day's charge cost, over what it would cost by the tariff as it is now.

    No past tariff is kept, so this is how a correction stays at the prices of its day.
    """
    old, today = booking.session, in_zone(ledger.now, ledger.station.zone).date()
    if not old or booking.status != "completed" or old.provisional or old.end.date() >= today:
        return 1.0
    began = old.stays[0].start
    depot = read_depot(ledger.db, ledger.row, began, (minutes(began), minutes(old.end) + DAY))
    new = _afresh(depot, booking, old)
    then, now = old.cost * new.energy_kwh, new.cost * old.energy_kwh
    return then / now if then > 0 and now > 0 else 1.0


def _legs(booking: BookingRow, visit: Visit, told: Leg | None) -> list[Leg]:
    """Those that were reported, and then the one that is to come or must be assumed."""
    legs, call = (
        [leg for leg in visit.legs[:-1] if leg.end != leg.start] + visit.legs[-1:],
        visit.call,
    )
    if visit.stage == "waiting":
        return [*legs, told] if told else []
    if visit.stage == "called" or (visit.presumed and not legs):
        assert call is not None
        return [*legs, Leg(call.charger_id or "", call.start or call.at)]
    if visit.presumed and legs and not legs[-1].metered_kwh:
        return [*legs[:-1], replace(legs[-1], end=None)]
    return legs or (_assumed(booking, visit) if visit.finish else [])


def _assumed(booking: BookingRow, visit: Visit) -> list[Leg]:
    """A car whose start was not reported began as it was told."""
    assert visit.finish is not None
    finished, named, call = visit.finish.at, visit.finish.charger_id, visit.call
    promised = booking.unreported and booking.unreported.answer
    known = promised if isinstance(promised, Session) else booking.last_session
    came = visit.times.get("arrived")
    start: datetime | None = None
    if call:
        named, start = named or call.charger_id, call.start or call.at
    elif known and (known.start < finished or not named):
        named, start = named or known.charger_id, max(known.start, came or known.start)
    start = start or came or min(booking.terms.expected_arrival, finished)
    return [Leg(named, start, max(start, finished))] if named else []


def _given_back(depot: Depot, booking: BookingRow, new: Session) -> Session:
    """The time after the turnover is free. With no turnover, the present slot is too."""
    visit, turnover, (first, last) = booking.facts.visit, depot.stays.turnover, new.hold
    assert visit.gone_at is not None
    if visit.presumed:
        return new
    gone, grid = minutes(visit.gone_at), depot.station.grid(first)
    until = _before(depot, booking, gone)
    if turnover and gone > first:
        until = gone + turnover
        until = until if booking.method == "shared" else grid.minute(grid.ceil(until))
    return _held(depot, new, first, max(until if visit.legs else min(until, last), first))


def _giving_up_nothing(
    ledger: Ledger, booking: BookingRow, depot: Depot, new: Session, old: Session
) -> Session:
    """For a report that is dated in the future. Only a car that is yet to be called may move."""
    (first, last), here = old.hold, old.charger_id == new.charger_id
    within, waits = first <= minutes(new.start) < last, booking.facts.visit.stage == "waiting"
    is_near = first <= minutes(ledger.now) + _NEAR_MINUTES
    if waits and here and within and (old.firm or is_near):
        return _held(depot, new, first, max(last, new.hold[1]))
    if waits and not is_near:
        return new
    if not within:
        new = priced(depot, booking, [Leg(new.charger_id, old.start)])
    return _held(depot, new, first, last)


def _before(depot: Depot, booking: BookingRow, minute: float) -> float:
    """A hold begins and ends on a slot boundary."""
    grid = depot.station.grid(minute)
    return minute if booking.method == "shared" else grid.minute(grid.floor(minute))


def _held(depot: Depot, session: Session, first: float, last: float) -> Session:
    zone = depot.station.zone
    return session.replace(hold_from=instant_at(first, zone), hold_until=instant_at(last, zone))


def _charger(depot: Depot, booking: BookingRow, leg: Leg) -> Charger:
    """One that the station no longer has is known only by what the car drew from it."""
    known = depot.station.charger(leg.charger_id)
    return known or Charger(id=leg.charger_id, power_kw=booking.peak_kw or 1.0)


def _steady(part: Part, energy: float) -> Terms:
    """The energy spread evenly over the time, or over longer if the charger cannot give it."""
    power = energy / part.minutes * 60 if part.minutes else part.need.max_power_kw
    return part.need.replace(duration_minutes=None, energy_kwh=energy, max_power_kw=power)
