"""The method `shared` as a Planner. It also answers for any holds at the same station."""

from collections.abc import Callable
from dataclasses import astuple, replace

import numpy as np

from app.arrays import Floats
from app.domain.plan import Session
from app.domain.station import Charger, Station
from app.domain.time import DAY, Span
from app.planning.demand_cost import with_demand_cost
from app.planning.holds.bookable import BookableTime
from app.planning.holds.fit import costs_alone
from app.planning.holds.method import HoldPlanner
from app.planning.outcome import Effort, Outcome, plain_bounds
from app.planning.rounding import rounded
from app.planning.shared import beside_holds, check_in, forecasts, planner
from app.planning.shared.admission import Admission
from app.planning.shared.fleet import Fleet
from app.planning.shared.rejections import NEARBY_MINUTES, each_alone
from app.planning.shared.simulation import Simulation
from app.planning.situation import Depot, Movable, Occupancy, Request, Situation
from app.planning.what_if import Placed, one_after_another
from app.solver.instance import Control, Score

_HOLDS = HoldPlanner()
_BOOKABLE_MINUTES = 10


class SharedPlanner:
    minutes_to_report = 1.0  # Its charges are not rounded up to slots.

    def horizon(self, situation: Situation) -> Span:
        cars, now = Fleet.of(situation.requests, situation.depot).cars, situation.now or 0.0
        if not len(cars):
            return now, now
        margin = NEARBY_MINUTES + forecasts.SETTLING_MINUTES
        first, last = max(cars["first"].min(), now) - margin, max(cars["last"].max(), now) + DAY
        if not all(each.shares for each in situation.requests):
            held = _HOLDS.horizon(situation)
            first, last = min(first, held[0]), max(last, held[1])
        return float(first), float(last)

    def fit(
        self, situation: Situation, movable: Movable, effort: Effort, control: Control
    ) -> Outcome:
        if not _anyone_shares(situation):
            return _HOLDS.fit(situation, movable, effort, control)
        outcome = _holds_first(situation, control, lambda rest: planner.fit(rest, effort, control))
        return with_demand_cost(situation, outcome)

    def plan(self, situation: Situation, control: Control) -> Outcome:
        if not _anyone_shares(situation):
            return _HOLDS.plan(situation, control)
        outcome = _holds_first(situation, control, lambda rest: planner.make_plan(rest, control))
        return with_demand_cost(situation, outcome)

    def forecast(self, situation: Situation) -> list[Session]:
        simulation = Simulation.of(situation)
        return [
            *forecasts.Forecast(situation, simulation, simulation.fleet.cars).sessions().values()
        ]

    def bookable_times(self, situation: Situation) -> list[BookableTime]:
        if not _anyone_shares(situation):
            return _HOLDS.bookable_times(situation)
        # Each takes a simulation, and no driver is punctual to the minute.
        asked = [
            each
            for each in situation.requests
            if each.terms.expected_arrival.minute % _BOOKABLE_MINUTES
            < situation.depot.station.slot_minutes
        ]
        if all(each.shares for each in asked):
            admission = Admission.of(replace(situation, requests=()))
            found = [*each_alone(admission, admission.simulation.fleet.cars, asked)]
        else:
            holds = ((r, beside_holds.new_hold(situation, r, Control(np.inf))) for r in asked)
            found = [(r, hold.expected_cost) for r, hold in holds if isinstance(hold, Session)]
        return [
            BookableTime(expected_arrival=each.terms.expected_arrival, expected_cost=rounded(cost))
            for each, cost in found
        ]

    def horizon_for_arrival(self, request: Request, station: Station, now: float) -> Span:
        first, last = _HOLDS.horizon_for_arrival(request, station, now)
        return first, last + DAY / 4

    def place_arrival(self, situation: Situation, arrived: float, now: float) -> Outcome:
        if situation.requests[0].shares:
            return Outcome.of([check_in.place_arrival(situation, arrived)])
        if situation.sharing:
            return Outcome.of([beside_holds.place_arrival(situation, arrived, now)])
        return _HOLDS.place_arrival(situation, arrived, now)

    def check_ins(self, situation: Situation, arrivals: Floats) -> list[list[Placed]]:
        metered = situation.depot.station.tariff.demand_charges
        if metered or not all(each.shares for each in situation.requests):
            return one_after_another(self.place_arrival, situation, arrivals)
        simulation, chargers = Simulation.of(situation), situation.depot.station.chargers
        run = check_in.check_ins(simulation, arrivals)
        days: list[list[Placed]] = [[] for _ in arrivals]
        ends = simulation.ends(run) - situation.depot.station.policy.turnover_minutes
        for j, (starts, rows) in enumerate(zip(run.starts.T, run.chargers.T, strict=True)):
            costs = simulation.cost(j, starts, rows)
            for day in np.flatnonzero(starts < np.inf).tolist():
                days[day].append(
                    Placed(j, chargers[rows[day]].id, starts[day], ends[day, j], costs[day])
                )
        return days

    def session_from(
        self, depot: Depot, request: Request, charger: Charger, start: float
    ) -> Session:
        make = forecasts.session_from if request.shares else _HOLDS.session_from
        return make(depot, request, charger, start)

    def keeps_forecasts(self, situation: Situation, session: Session) -> bool:
        [request] = situation.requests
        held = request.present if request.present and request.present.firm else None
        return beside_holds.harmless(Simulation.of(replace(situation, requests=())), session, held)

    def around(self, station: Station, minute: float) -> Span:
        return minute, minute


def _anyone_shares(situation: Situation) -> bool:
    return bool(situation.sharing) or any(each.shares for each in situation.requests)


def _holds_first(
    situation: Situation, control: Control, share: Callable[[Situation], Outcome]
) -> Outcome:
    holders = [each for each in situation.requests if not each.shares]
    if not holders:
        return share(situation)
    sharers = [each for each in situation.requests if each.shares]
    awaited = [*situation.sharing, *(each for each in sharers if each.present)]
    theirs = replace(situation, requests=holders, sharing=awaited)
    holds = Outcome.of(beside_holds.place_holds(theirs, control))
    occupied = [*situation.occupied, *map(Occupancy.of, holds.sessions)]
    placed = zip(holders, holds.answers, strict=True)
    beside = situation.drawing((r, got if isinstance(got, Session) else None) for r, got in placed)
    shared = share(replace(beside, requests=sharers, occupied=occupied))
    answers = {True: iter(shared.answers), False: iter(holds.answers)}
    both = replace(shared, answers=[next(answers[each.shares]) for each in situation.requests])
    own = plain_bounds(holds.sessions, len(holders) - len(holds.sessions), costs_alone(theirs))
    return replace(
        both, score=Score(*map(sum, zip(astuple(own), astuple(shared.score), strict=True)))
    )
