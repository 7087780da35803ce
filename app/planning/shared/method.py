"""The method `shared` as a Planner. It also answers for any holds at the same station."""

from collections.abc import Callable
from dataclasses import astuple, replace

import numpy as np

from app.domain.plan import Session
from app.domain.time import DAY, Span
from app.planning.holds.bookable import BookableTime
from app.planning.holds.fit import costs_alone
from app.planning.holds.method import HoldPlanner
from app.planning.outcome import Effort, Outcome, plain_bounds
from app.planning.peaks.demand_cost import with_demand_cost
from app.planning.rounding import rounded
from app.planning.shared import forecasts, mixed, planner
from app.planning.shared.admission import Admission
from app.planning.shared.offers import priced_offers
from app.planning.shared.rejections import NEARBY_MINUTES
from app.planning.simulation.fleet import Fleet
from app.planning.simulation.runs import Simulation
from app.planning.situation import Movable, Occupancy, Situation
from app.solver.instance import Control, Score

_HOLDS = HoldPlanner()
_BOOKABLE_MINUTES = 10


class SharedPlanner:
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
        # No driver is punctual to the minute.
        asked = [
            each
            for each in situation.requests
            if each.terms.expected_arrival.minute % _BOOKABLE_MINUTES
            < situation.depot.station.slot_minutes
        ]
        if all(each.shares for each in asked):
            found = priced_offers(Admission.of(replace(situation, requests=())), asked)
        else:
            holds = ((r, mixed.new_hold(situation, r, Control(np.inf))) for r in asked)
            found = [(r, hold.expected_cost) for r, hold in holds if isinstance(hold, Session)]
        return [
            BookableTime(expected_arrival=each.terms.expected_arrival, expected_cost=rounded(cost))
            for each, cost in found
        ]

    def keeps_forecasts(self, situation: Situation, session: Session, old: Session | None) -> bool:
        return mixed.harmless(Simulation.of(situation), session, old)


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
    holds = Outcome.of(mixed.place_holds(theirs, control))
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
