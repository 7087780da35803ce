"""A station's bookings in memory. Each is decided among its neighbours, as the service does."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from app.domain.booking import Terms
from app.domain.charging import Profile
from app.domain.draw import QUARTER, Draw
from app.domain.driver_price import Rate
from app.domain.time import DAY, Span, minutes
from app.planning.outcome import Outcome
from app.planning.planners import planner_for
from app.planning.shared.planner import fit_for_a_study
from app.planning.situation import Depot, Occupancy, Request, Situation
from app.solver.instance import Control

_LONGEST_MONTH = 31


class _Kept(NamedTuple):
    request: Request
    reach: Span
    """All the time in which it may charge."""
    occupancy: Occupancy
    draw: Draw | None
    """Under demand charges."""


class Bookings:
    def __init__(self, depot: Depot, now: float) -> None:
        self.confirmed: dict[int, Request] = {}
        self.rates: dict[int, Rate | None] = {}
        """As they were fixed at confirmation."""
        self._depot, self._now = depot, now
        self._planner = planner_for([depot.station.policy.method])
        self._by_day = defaultdict[int, dict[int, _Kept]](dict)
        self._day_draws: dict[int, Draw] = {}
        self._days_reached = 1

    def ask(self, number: int, terms: Terms) -> None:
        """The numbers must rise."""
        station = self._depot.station
        request = Request(terms, station.policy.method, str(number))
        if not station.is_open(minutes(terms.expected_arrival)):
            return
        outcome = self._decide(request)
        for session in (*outcome.sessions, *outcome.forecasts):
            old = self.confirmed.get(key := int(session.booking_id or 0), request)
            simulated = outcome.simulated.get(session.booking_id, old.simulated)
            self.keep(replace(old, standing="confirmed", present=session, simulated=simulated))
            if key == number:
                self.rates[key] = station.rate_for(session.energy_kwh, session.expected_cost)

    def keep(self, request: Request) -> None:
        session, station, terms = request.present, self._depot.station, request.terms
        assert session is not None
        (first, last), expected = session.hold, minutes(terms.expected_arrival)
        if request.shares:
            latest = minutes(session.last_start) + terms.max_wait_minutes + last - first
            first, last = min(first, expected), max(last, latest)
        draw = Draw.of(terms, session, station) if station.tariff.demand_charges else None
        day, number = int(expected // DAY), int(request.booking_id or 0)
        self._by_day[day][number] = _Kept(request, (first, last), Occupancy.of(session), draw)
        self._day_draws.pop(day, None)
        self._days_reached = max(
            self._days_reached, int(last // DAY) - day, day - int(first // DAY)
        )
        self.confirmed[number] = request

    def drawn_around(self, span: Span) -> dict[Hashable, Draw]:
        """Those of its months. A distant day is one draw, or each booking would read them all."""
        if not self._depot.station.tariff.demand_charges:
            return {}
        near, drawn = self._days_around(span), dict[Hashable, Draw]()
        for day in range(near.start - _LONGEST_MONTH, near.stop + _LONGEST_MONTH):
            kept = self._by_day.get(day, {}).values()
            if day in near:
                drawn |= {each.request.booking_id: each.draw for each in kept if each.draw}
            elif kept:
                if day not in self._day_draws:
                    self._day_draws[day] = _together(each.draw for each in kept if each.draw)
                drawn[day] = self._day_draws[day]
        return drawn

    def _decide(self, request: Request) -> Outcome:
        alone = Situation(self._depot, [request], now=self._now)
        start, end = horizon = self._planner.horizon(alone)
        kept = sorted(
            pair for day in self._days_around(horizon) for pair in self._by_day[day].items()
        )
        near = [each for _, each in kept if each.reach[0] < end and each.reach[1] > start]
        situation = replace(alone, horizon=horizon, drawn=self.drawn_around(horizon))
        if request.shares:
            return fit_for_a_study(replace(situation, sharing=[each.request for each in near]))
        situation = replace(situation, occupied=[each.occupancy for each in near])
        movable = {
            key: partial(self.confirmed.__getitem__, int(key))
            for each in near
            if (key := each.request.booking_id)
        }
        return self._planner.fit(situation, movable, "at once", Control(math.inf))

    def _days_around(self, span: Span) -> range:
        more = self._days_reached
        return range(int(span[0] // DAY) - more, int(span[1] // DAY) + more + 1)


def _together(draws: Iterable[Draw]) -> Draw:
    quarters, kw = map(np.concatenate, zip(*(each.quarters for each in draws), strict=True))
    load = np.bincount(quarters - quarters.min(), kw).astype(float)
    profile = Profile.of(np.full(len(load), float(QUARTER)), load, float(load.max()))
    return Draw(float(quarters.min() * QUARTER), profile)
