"""Checks cars in one after another, as a day on which they come at given times would."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from app.arrays import Floats
from app.domain.errors import InvalidInput
from app.domain.plan import Session
from app.domain.time import minutes
from app.planning.outcome import Outcome
from app.planning.situation import Occupancy, Situation

MOST_CHECK_INS = 200_000
"""Scenarios times bookings, where any of them has a hold. A tenth under demand charges."""


class Placed(NamedTuple):
    request: int
    """Its index."""
    charger_id: str
    start: float
    end: float
    cost: float


def one_after_another(
    place: Callable[[Situation, float, float], Outcome], situation: Situation, arrivals: Floats
) -> list[list[Placed]]:
    """`arrivals` is by scenario and request, and infinite for a no-show."""
    metered = situation.depot.station.tariff.demand_charges
    limit = MOST_CHECK_INS // 10 if metered else MOST_CHECK_INS
    if arrivals.size > limit:
        most = limit // arrivals.shape[1]
        raise InvalidInput.at("scenarios", f"for {arrivals.shape[1]} bookings, send at most {most}")
    days = {day: _day(place, situation, day) for day in set(map(tuple, arrivals.tolist()))}
    return [days[tuple(day)] for day in arrivals.tolist()]


def _day(
    place: Callable[[Situation, float, float], Outcome],
    situation: Situation,
    arrivals: tuple[float, ...],
) -> list[Placed]:
    grace = situation.depot.station.policy.no_show_minutes
    awaited = {
        index: (each, Occupancy.of(held), _awaited_until(held, grace))
        for index, each in enumerate(situation.requests)
        if (held := each.present)
    }
    placed, occupied = [], [*situation.occupied]
    for came, index in sorted((came, i) for i, came in enumerate(arrivals) if came < math.inf):
        situation = situation.drawing((r, None) for r, _, until in awaited.values() if until < came)
        awaited = {i: each for i, each in awaited.items() if each[2] >= came}
        occupied = [each for each in occupied if each.span[1] > came]
        request = situation.requests[index]
        request = request if awaited.pop(index, None) else replace(request, present=None)
        here = replace(
            situation,
            requests=[request],
            now=came,
            occupied=occupied + [hold for each, hold, _ in awaited.values() if not each.shares],
            sharing=[each for each, _, _ in awaited.values() if each.shares],
        )
        sessions = place(here, came, came).sessions
        situation = situation.drawing([(request, next(iter(sessions), None))])
        for session in sessions:
            occupied.append(Occupancy.of(session))
            times = minutes(session.start), minutes(session.end)
            placed.append(Placed(index, session.charger_id, *times, session.cost))
    return placed


def _awaited_until(session: Session, grace: float | None) -> float:
    if not session.firm:
        return minutes(session.last_start)
    return session.hold[1] if grace is None else minutes(session.last_start) + grace
