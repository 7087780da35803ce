"""Plans one situation by several methods and settings, and measures each plan."""

import time
from collections.abc import Callable
from dataclasses import replace
from itertools import count, islice, product

from app.domain import limits
from app.domain.calendar import Calendar
from app.domain.comparison import (
    CompareOptions,
    CompareRequest,
    Comparison,
    ComparisonRow,
    Figures,
    Setting,
)
from app.domain.errors import ChargeslotError, Flaw, field_path, refuse
from app.domain.plan import Session
from app.domain.risk import Replay
from app.domain.station import Method
from app.planning.evaluation.risk import Held, measure, samples_for
from app.planning.planners import planner_for
from app.planning.rounding import rounded
from app.planning.situation import Depot, Request, Situation
from app.planning.standalone import load_method, situation_of
from app.solver.instance import Control


def compare_problem(
    request: CompareRequest, should_stop: Callable[[], bool] = lambda: False
) -> Comparison:
    problem = request.problem
    request = request.including(problem.method or problem.station.policy.method)
    return compare(situation_of(problem), request, problem.time_limit_seconds, should_stop)


def compare(
    situation: Situation,
    options: CompareOptions,
    seconds_each: float,
    should_stop: Callable[[], bool] = lambda: False,
) -> Comparison:
    """All plans together get no longer than one may. A stop leaves the remaining rows out."""
    sweep = options.sweep
    samples_for(options.replay, len(situation.requests))
    values: list[float | None] = [*dict.fromkeys(sweep.values)] if sweep else [None]
    runs = list(product(values, dict.fromkeys(options.methods)))
    seconds = min(seconds_each, limits.TIME_LIMIT_SECONDS / len(runs))
    rows = []
    for value, method in runs:
        if should_stop():
            break
        try:
            varied = (
                situation if not sweep or value is None else _with(situation, sweep.setting, value)
            )
            figures = _figures(varied, method, options.replay, seconds, should_stop)
            rows.append(ComparisonRow(method=method, value=value, figures=figures))
        except ChargeslotError as error:
            rows.append(ComparisonRow(method=method, value=value, error=str(error)))
    return Comparison(
        bookings=len(situation.requests),
        currency=situation.depot.station.tariff.currency,
        setting=sweep.setting if sweep else None,
        rows=rows,
    )


def _figures(
    situation: Situation,
    method: Method,
    replay: Replay,
    seconds: float,
    should_stop: Callable[[], bool],
) -> Figures:
    load_method(method)
    requests = [Request(each.terms, method, each.booking_id) for each in situation.requests]
    situation = replace(situation, requests=requests)
    began = time.monotonic()
    control = Control(began + seconds, situation.sampling.seed, should_stop)
    outcome = planner_for([method]).plan(situation, control)
    plan = outcome.plan(situation, method, time.monotonic() - began)
    answers = zip(requests, outcome.answers, strict=True)
    held = [Held.of(request, answer) for request, answer in answers if isinstance(answer, Session)]
    risk = measure(situation.depot, held, replay, situation.occupied, situation.draws_without(()))
    return Figures(
        status=plan.status,
        served=plan.served,
        expected_cost=plan.expected_cost,
        measured_cost=risk.cost_mean,
        demand_cost=plan.demand_cost,
        measured_demand_cost=risk.demand_cost_mean,
        worst_wait_risk=risk.worst_wait_risk,
        worst_late_risk=risk.worst_late_risk,
        held_hours=rounded(sum(each.hold[1] - each.hold[0] for each in plan.sessions) / 60),
        solve_seconds=plan.solve_seconds,
        warnings=plan.warnings,
    )


def _with(situation: Situation, setting: Setting, value: float) -> Situation:
    if setting == "chargers":
        return replace(situation, depot=_with_chargers(situation.depot, int(value)))
    requests = [
        replace(request, terms=request.terms.replace(**{setting: value}))
        for request in situation.requests
    ]
    refuse(
        [
            Flaw(message, field_path("bookings", index, name))
            for index, request in enumerate(requests)
            for name, message in request.terms.flaws()
        ]
    )
    return replace(situation, requests=requests)


def _with_chargers(depot: Depot, number: int) -> Depot:
    station = depot.station
    last, taken = station.chargers[-1], {charger.id for charger in station.chargers}
    free_ids = (name for n in count(1) if (name := f"added-{n}") not in taken)
    added = [last.replace(id=name) for name in islice(free_ids, max(number - len(taken), 0))]
    without_buses = Calendar(idle=depot.calendar(last.id).idle)
    return replace(
        depot,
        station=station.replace(chargers=[*station.chargers[:number], *added]),
        calendars={**depot.calendars, **{charger.id: without_buses for charger in added}},
    )
