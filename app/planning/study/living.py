"""Drivers book one by one, and then come and stay as they really do."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from app.arrays import Floats
from app.domain.booking import Terms
from app.domain.plan import Session
from app.domain.time import DAY, minutes
from app.planning.outcome import Outcome
from app.planning.planners import planner_for
from app.planning.simulation.what_if import Placed, days_with
from app.planning.situation import Depot, Occupancy, Request, Situation
from app.solver.instance import Control


class Driver(NamedTuple):
    terms: Terms
    arrives: float
    """Infinite for a no-show."""
    stay: float
    """Minutes. NaN for the usual."""


def book(depot: Depot, drivers: Sequence[Driver], now: float) -> dict[int, Request]:
    """The confirmed bookings, by their drivers' places in the list, in which order they book."""
    method, planner = depot.station.policy.method, planner_for([depot.station.policy.method])
    by_day, booked = defaultdict[float, dict[str | None, Request]](dict), {}
    for number, driver in enumerate(drivers):
        request = Request(driver.terms, method, str(number))
        alone = Situation(depot, [request], now=now)
        start, end = horizon = planner.horizon(alone)
        days = np.arange(start // DAY - 1, end // DAY + 1).tolist()
        near = {k: r for day in days for k, r in by_day[day].items() if _reaches(r, start, end)}
        holds = {k: r for k, r in near.items() if k and not r.shares}
        situation = replace(
            alone,
            horizon=horizon,
            occupied=[Occupancy.of(r.present) for r in holds.values() if r.present],
            sharing=[each for each in near.values() if each.shares],
        )
        movable = {key: partial(near.__getitem__, key) for key in holds}
        outcome = planner.fit(situation, movable, "at once", Control(math.inf))
        for each in _confirmed(outcome, near | {request.booking_id: request}):
            by_day[minutes(each.terms.expected_arrival) // DAY][each.booking_id] = each
            booked[int(each.booking_id or 0)] = each
    return booked


def _reaches(request: Request, start: float, end: float) -> bool:
    session = request.present
    assert session is not None
    length, wait = session.hold[1] - session.hold[0], request.terms.max_wait_minutes
    first = min(session.hold[0], minutes(request.terms.expected_arrival))
    return first < end and max(session.hold[1], minutes(session.last_start) + wait + length) > start


def _confirmed(outcome: Outcome, known: dict[str | None, Request]) -> list[Request]:
    def with_session(session: Session) -> Request:
        old = known[session.booking_id]
        simulated = outcome.simulated.get(session.booking_id, old.simulated)
        return replace(old, standing="confirmed", present=session, simulated=simulated)

    return [with_session(each) for each in (*outcome.sessions, *outcome.forecasts)]


def live(
    depot: Depot, drivers: Sequence[Driver], booked: dict[int, Request], bus_lateness: Floats
) -> dict[int, Placed]:
    """The charges. `bus_lateness` is evenly spaced quantiles, or empty if buses are on time."""
    order = sorted(booked, key=lambda number: drivers[number].arrives)
    situation = Situation(depot, [booked[number] for number in order])
    arrivals, stays = np.array([drivers[number][1:] for number in order]).reshape(-1, 2).T
    [day] = days_with(situation, arrivals[None], stays[None], bus_lateness)
    return {int(each.booking_id or 0): each for each in day}
