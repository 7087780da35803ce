import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.errors import InvalidInput
from app.planning.holds.planner import make_plan
from app.planning.holds.sampled import joint_scenarios
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from app.uncertainty.arrivals.scenarios import cluster_labels
from tests.methods.problems import at, booking, problem, station

# It charges across the end of the peak, so its cost depends on when it comes.
CAR = booking("car", 640, max_wait_minutes=0)


def own(*minutes):
    return [{"car": at(minute)} for minute in minutes]


def test_saa_prices_over_the_callers_scenarios():
    plan = solve_problem(problem(CAR, method="saa", scenarios=own(630, 640, 650)))
    assert plan.expected_cost == pytest.approx((15 + 12 + 9) / 3)


@pytest.mark.parametrize(("weights", "cost"), [("size", (3 * 15 + 9) / 4), ("equal", 12)])
def test_ksaa_prices_over_the_centres(weights, cost):
    fields = {"scenarios": own(629, 630, 631, 650), "cluster_count": 2, "cluster_weights": weights}
    assert solve_problem(problem(CAR, method="ksaa", **fields)).expected_cost == pytest.approx(cost)


@pytest.mark.parametrize("method", ["saa", "ksaa"])
def test_margins_come_from_the_distribution_whatever_the_scenarios(method):
    sampled = solve_problem(problem(CAR, method=method, scenarios=own(640))).sessions[0]
    exact = solve_problem(problem(CAR, method="adaptive")).sessions[0]
    assert sampled.hold == exact.hold
    assert (sampled.wait_risk, sampled.late_risk) == (exact.wait_risk, exact.late_risk)


def test_many_scenarios_cost_what_the_distribution_does():
    sampled = solve_problem(problem(CAR, method="saa", scenario_count=2000))
    assert sampled.expected_cost == pytest.approx(solve_problem(problem(CAR)).expected_cost, 1e-3)


@pytest.mark.parametrize("method", ["saa", "ksaa"])
def test_the_seed_decides_the_scenarios(method):
    costs = [solve_problem(problem(CAR, method=method, seed=s)).expected_cost for s in (1, 1, 2)]
    assert costs[0] == costs[1] != costs[2]


def test_scenarios_follow_the_booking_and_not_its_place():
    cars = [booking(name, 600) for name in "abc"]
    whole = joint_scenarios(situation_of(problem(*cars)), "saa").minutes
    part = joint_scenarios(situation_of(problem(cars[2], cars[0])), "saa").minutes
    assert (part == whole[:, [2, 0]]).all()


def test_identical_bookings_do_not_arrive_together():
    twins = problem(booking(None), booking(None), scenario_count=1000)
    minutes = joint_scenarios(situation_of(twins), "saa").minutes
    assert abs(np.corrcoef(minutes.T)[0, 1]) < 0.1
    assert minutes.std(axis=0) == pytest.approx(10, rel=0.02)


@pytest.mark.parametrize("method", ["saa", "ksaa"])
def test_a_stored_booking_costs_the_same_in_any_company(method):
    posed = problem(booking("x", 500), booking("y", 900), CAR, station=station(3), method=method)
    situation = situation_of(posed)
    situation = replace(
        situation, now=situation.requests[0].terms.expected_arrival.timestamp() / 60
    )
    first, second, car = situation.requests
    companies = [car], [first, replace(second, method="cantelli"), replace(car, booking_id="b1")]
    alone, together = (
        make_plan(replace(situation, requests=requests), Control(time.monotonic() + 30)).sessions[
            -1
        ]
        for requests in companies
    )
    assert alone.expected_cost == together.expected_cost


@given(st.lists(st.integers(0, 6), min_size=1, max_size=12), st.integers(1, 12))
def test_there_are_as_many_clusters_as_asked_for_even_among_repeats(points, centres):
    centres = min(centres, len(points))
    labels = cluster_labels(np.array(points, dtype=float)[:, None], centres, seed=0)
    assert set(labels) == set(range(centres))


def test_a_scenario_far_from_its_booking_is_refused():
    with pytest.raises(InvalidInput, match=r"scenarios\[1\]\.car: must be within 7 days"):
        solve_problem(problem(CAR, method="saa", scenarios=own(640, 20_000)))


def test_scikit_learn_is_not_imported_until_it_is_needed():
    code = "import sys, app.planning.standalone; sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
