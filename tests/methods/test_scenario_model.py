import json
import time
from itertools import count, product
from pathlib import Path

import numpy as np
import pytest

from app.domain.problem import Problem
from app.planning.evaluation import scenario_model as module
from app.planning.holds.planner import make_plan
from app.planning.holds.sampled import joint_scenarios
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from app.solver.scenario import coupled
from tests.methods.literal import literal_optimum
from tests.methods.problems import PEAK, at, booking, problem, station

OPENS, SLOTS = 480, 14


def given(*rows):
    return [{name: at(minute) for name, minute in zip("abc", row, strict=False)} for row in rows]


def known(name, minute, **fields):
    return booking(name, minute, arrival_std_minutes=0, **fields)


def test_the_worked_example_costs_what_it_says():
    case = json.loads((Path(__file__).parents[1] / "cases/scenario-model.json").read_text())
    model = solve_problem(Problem.parse(case["problem"])).scenario_model
    assert (model.status, model.scenarios) == ("optimal", 5)
    assert model.cost == model.bound == pytest.approx(case["expect"]["scenario_cost"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("method", "weights"), [("saa", "size"), ("ksaa", "size"), ("ksaa", "equal")]
)
def test_it_equals_the_papers_model_as_printed(method, weights, seed):
    random = np.random.default_rng(seed)
    chargers, slots, waits = 1 + seed % 2, random.integers(1, 4, 3), random.integers(1, 5, 3)
    price, busy = random.integers(1, 6, SLOTS) / 10, int(random.integers(SLOTS))
    hours = {"idle": [{"start": at(OPENS), "end": at(OPENS + 10 * SLOTS)}]}
    block = {"start": at(OPENS + 10 * busy), "end": at(OPENS + 10 * busy + 10)}
    posed = problem(
        *(
            known(name, OPENS + 40 * j, wait_risk=0.4, duration_minutes=10 * int(slots[j]))
            | {"max_wait_minutes": 10 * int(waits[j])}
            for j, name in enumerate("abc")
        ),
        station=station(chargers),
        calendars={f"c{i}": hours for i in range(chargers)} | {"c0": hours | {"busy": [block]}},
        prices=[
            {"start": at(OPENS + 10 * t), "end": at(OPENS + 10 * t + 10), "price": price[t]}
            for t in range(SLOTS)
        ],
        scenarios=given(
            *(OPENS + random.integers(0, 60, (4 if method == "saa" else 8, 3))).tolist()
        ),
        method=method,
        cluster_count=3,
        cluster_weights=weights,
    )
    plan = solve_problem(posed)
    served = ["abc".index(session.reference) for session in plan.sessions]
    situation = situation_of(posed)
    scenarios = joint_scenarios(situation, method)
    opening = situation.requests[0].terms.expected_arrival.timestamp() / 60
    expected = literal_optimum(
        ((scenarios.minutes[:, served] - opening) / 10).round(6),
        scenarios.weights,
        slots[served],
        waits[served],
        0.4,
        chargers - (np.arange(SLOTS) == busy),
        price * 10,
    )
    assert plan.scenario_model.status == ("infeasible" if expected is None else "optimal")
    assert plan.scenario_model.cost == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_unlike_chargers_under_a_site_limit_equal_an_enumeration(seed):
    random = np.random.default_rng(seed)
    price = random.integers(-2, 6, 12) / 10
    limit, arrivals = int(random.choice([60, 80, 90])), random.integers(0, 4, (3, 2))
    hours = {"idle": [{"start": at(OPENS), "end": at(OPENS + 120)}]}
    terms = {"energy_kwh": 20, "max_wait_minutes": 20, "wait_risk": 0.34}
    plan = solve_problem(
        problem(
            known("a", OPENS, **terms),
            known("b", OPENS + 60, **terms),
            station=station([60, 30], site_limit_kw=limit),
            calendars={"c0": hours, "c1": hours},
            prices=[
                {"start": at(OPENS + 10 * t), "end": at(OPENS + 10 * t + 10), "price": price[t]}
                for t in range(12)
            ],
            scenarios=given(*(OPENS + 10 * arrivals).tolist()),
            method="saa",
        )
    )

    def least(scenario, may_break):
        starts = [
            [
                (power, set(range(s, s + n)), price[s : s + n].sum() * power / 6)
                for power, n in [(60, 2), (30, 4)]
                for s in range(arrival, 13 - n)
                if may or s <= arrival + 2
            ]
            for arrival, may in zip(arrivals[scenario], may_break, strict=True)
        ]
        return min(
            a[2] + b[2]
            for a, b in product(*starts)
            if not a[1] & b[1] or (a[0] != b[0] and limit >= 90)
        )

    totals = [sum(least(k, (k == a, k == b)) for k in range(3)) for a, b in np.ndindex(3, 3)]
    assert plan.scenario_model.cost == pytest.approx(min(totals) / 3, abs=1e-5)


@pytest.mark.parametrize(("cheap_from", "cost"), [("22:00", 4.5), ("22:10", 5.0)])
def test_a_start_that_breaks_the_limit_is_at_most_12_hours_after_the_arrival(cheap_from, cost):
    night = {"start": cheap_from, "end": "06:00", "price": 0.1}
    car = known("a", 600, wait_risk=0.5)
    posed = problem(car, station=station(bands=[night]), method="saa", scenario_count=2)
    assert solve_problem(posed).scenario_model.cost == pytest.approx(cost)


def test_no_start_ends_after_the_cars_deadline():
    car = known("a", 540, wait_risk=0.5, depart_by=at(660))
    assert solve_problem(problem(car, method="saa")).scenario_model.cost == pytest.approx(15)


def test_an_infeasible_model_still_leaves_the_plan():
    cars = [known(name, minute, max_wait_minutes=0) for name, minute in [("a", 600), ("b", 700)]]
    plan = solve_problem(problem(*cars, scenarios=given((600, 600)), method="saa"))
    assert plan.served == 2
    assert (plan.scenario_model.status, plan.scenario_model.cost) == ("infeasible", None)


def test_without_time_the_model_is_unknown_and_the_plan_stands():
    plan = solve_problem(problem(booking(), method="saa", time_limit_seconds=1e-6))
    assert (plan.served, plan.scenario_model.status) == (1, "unknown")


@pytest.fixture(scope="module")
def crowded():
    """Three cars want one cheap half hour, and the last to choose would gain the most by it."""
    terms = {"arrival_std_minutes": 3, "wait_risk": 0.5, "max_wait_minutes": 10}
    needs = {330: 25, 400: 28, 560: 30}
    cars = [booking(f"car{due}", due, energy_kwh=kwh, **terms) for due, kwh in needs.items()]
    cheap = {"start": "16:30", "end": "17:00", "price": 0.1}
    depot = station(bands=[PEAK, cheap])
    situation = situation_of(problem(*cars, station=depot, method="saa", scenario_count=4))
    outcome = make_plan(situation, Control(time.monotonic() + 60))

    def model(**control):
        return module.scenario_model(
            situation, outcome, Control(time.monotonic() + 600, **control), "saa"
        )

    return model


def test_a_stop_at_any_moment_leaves_true_bounds(crowded):
    asked = count()
    best = crowded(should_stop=lambda: next(asked) < 0)
    # 25.60 on arrival. The two that gain most have the half hour in half of the scenarios each.
    assert (best.status, best.cost, best.gap) == ("optimal", 18.2, 0)
    stopped = []
    for moment in range(next(asked)):
        answers = iter([False] * moment)
        stopped.append(crowded(should_stop=lambda answers=answers: next(answers, True)))
    assert {model.status for model in stopped} >= {"unknown", "feasible"}
    for model in stopped:
        assert model.bound is None or model.bound <= best.cost
        assert model.cost is None or model.cost >= best.cost
        assert model.status != "optimal" or model.cost == best.cost
        if model.status == "feasible":
            assert model.gap == pytest.approx(1 - model.bound / model.cost, abs=1e-6)
        else:
            assert (model.cost, model.gap) in [(None, None), (best.cost, 0)]
    # Or the stops would all have come before the search or after it, and have shown nothing.
    assert any(m.bound < best.cost < m.cost for m in stopped if m.status == "feasible")


def test_a_model_that_is_cut_short_gives_its_bound_and_not_its_best_cost(crowded, monkeypatch):
    best, patient = crowded(), coupled._solver

    def hasty(control):
        solver = patient(control)
        solver.parameters.stop_after_first_solution = True
        solver.parameters.linearization_level = 0
        return solver

    monkeypatch.setattr(coupled, "_solver", hasty)
    model = crowded()
    assert model.status == "feasible"
    assert model.bound < best.cost <= model.cost


def test_a_model_too_large_for_memory_is_left_unknown():
    cars = [known(f"car{i}", 60 * i, max_wait_minutes=0) for i in range(30)]
    posed = problem(*cars, station=station(slot_minutes=1), method="saa", scenario_count=2000)
    plan = solve_problem(posed.replace(time_limit_seconds=60))
    assert (plan.served, plan.scenario_model.status) == (30, "unknown")


@pytest.mark.parametrize(("method", "scenarios"), [("saa", 100), ("ksaa", 20)])
def test_with_nobody_served_it_costs_nothing(method, scenarios):
    model = solve_problem(problem(method=method)).scenario_model
    assert (model.status, model.cost, model.scenarios) == ("optimal", 0, scenarios)


def test_other_methods_have_none():
    assert solve_problem(problem(booking(), method="adaptive")).scenario_model is None
