"""Solves a problem that has no stored station behind it."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from importlib import import_module

import numpy as np

from app.domain import limits
from app.domain.booking import Terms, resolve_bookings
from app.domain.errors import Flaw, field_path, refuse
from app.domain.past_arrival import HISTORY_RECORDS, record_doubts
from app.domain.plan import Plan
from app.domain.problem import Problem
from app.domain.station import Method
from app.domain.yard.stays import stay_doubts
from app.planning.evaluation.scenario_model import scenario_model
from app.planning.planners import planner_for
from app.planning.situation import Depot, Request, Situation
from app.planning.size_limits import refuse_if_too_large
from app.solver.instance import Control, Score
from app.uncertainty.arrivals.distributions import Recorded
from app.uncertainty.net.net_store import require_method
from app.uncertainty.stays.fitting import learn


def situation_of(problem: Problem) -> Situation:
    """Raises InvalidInput for whatever the problem's fields get wrong between them."""
    problem = problem.resolve()
    station = problem.station
    method = problem.method or station.policy.method
    priced_until = problem.prices[-1].span[1] if problem.prices else math.inf
    bookings = resolve_bookings(problem.bookings, station)
    refuse_if_too_large(bookings, station)
    refuse(list(_distant_scenarios(problem, bookings)))
    latest = [each.deviation for each in problem.past_arrivals[-HISTORY_RECORDS:]]
    history = Recorded.of([each for each in latest if each is not None], latest.count(None))
    stays = [(each.length(station.strongest_kw), each.minutes) for each in problem.past_stays]
    habits = learn(*np.array(stays).reshape(-1, 2).T)
    return Situation(
        Depot(station, problem.calendars, problem.prices, (), history, priced_until, habits=habits),
        [Request(terms, method) for terms in bookings],
        sampling=problem,
    )


def _distant_scenarios(problem: Problem, bookings: list[Terms]) -> Iterator[Flaw]:
    expected = {terms.reference: terms.expected_arrival for terms in bookings}
    for index, scenario in enumerate(problem.scenarios or []):
        for reference, arrival in scenario.items():
            if abs(arrival - expected[reference]) > timedelta(minutes=limits.WAIT_MINUTES):
                path = field_path("scenarios", index, reference)
                yield Flaw("must be within 7 days of the booking's expected_arrival", path)


def load_method(method: Method) -> None:
    """Load what the method needs, so that its first plan does not spend its time limit on it."""
    require_method(method)
    if method == "ksaa":
        import_module("sklearn.cluster")
    if method == "shared":
        load_queue()


def load_queue() -> None:
    """Before a lock is taken, since the first use after an install compiles it."""
    import_module("app.planning.simulation.runs").compile_now()


def solve_problem(
    problem: Problem,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[Score], None] = lambda _: None,
) -> Plan:
    method = problem.method or problem.station.policy.method
    load_method(method)
    began = time.monotonic()
    situation = situation_of(problem)
    control = Control(began + problem.time_limit_seconds, problem.seed, should_stop, on_progress)
    outcome = planner_for([method]).plan(situation, control)
    outcome = replace(outcome, scenario_model=scenario_model(situation, outcome, control, method))
    doubts = record_doubts(situation.depot.history.deviations.tolist())
    doubts += stay_doubts(problem.past_stays, problem.station.strongest_kw)
    outcome = replace(outcome, warnings=[*outcome.warnings, *doubts])
    plan = outcome.plan(situation, method, time.monotonic() - began)
    rate_for = problem.station.rate_for
    sold = [each.sold_at(rate_for(each.energy_kwh, each.expected_cost)) for each in plan.sessions]
    return plan.replace(sessions=sold)
