"""Solves a problem that has no stored station behind it."""

import math
import time
from collections.abc import Callable

from app.domain.booking import resolve_bookings
from app.domain.plan import Plan
from app.domain.problem import Problem
from app.planning.planner import make_plan
from app.planning.situation import Depot, Request, Situation
from app.solver.instance import Control, Score


def situation_of(problem: Problem) -> Situation:
    """Raises InvalidInput for whatever the problem's fields get wrong between them."""
    problem = problem.resolve()
    station = problem.station
    method = problem.method or station.policy.method
    priced_until = problem.prices[-1].span[1] if problem.prices else math.inf
    return Situation(
        Depot(station, problem.calendars, problem.prices, priced_until=priced_until),
        [Request(terms, method) for terms in resolve_bookings(problem.bookings, station)],
        sampling=problem,
    )


def solve_problem(
    problem: Problem,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[Score], None] = lambda _: None,
) -> Plan:
    began = time.monotonic()
    situation = situation_of(problem)
    control = Control(began + problem.time_limit_seconds, problem.seed, should_stop, on_progress)
    outcome = make_plan(situation, control)
    method = problem.method or problem.station.policy.method
    return outcome.plan(situation, method, time.monotonic() - began)
