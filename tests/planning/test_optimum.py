import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.problem import Problem
from app.planning.holds.demand import Demand, Frame
from app.planning.holds.fixed import expected_cost
from app.planning.holds.flexible import flexible_holds, start_range
from app.planning.standalone import situation_of, solve_problem
from tests.planning.oracle import Oracle
from tests.planning.problems import problems


@settings(max_examples=150)
@given(problems(["deterministic", "cantelli", "markov"]))
def test_a_fixed_start_plan_matches_brute_force(problem):
    plan = solve_problem(Problem.parse(problem))
    served, cost = Oracle(problem).optimum()
    assert (plan.status, plan.served, plan.served_bound) == ("optimal", served, served)
    assert plan.expected_cost == pytest.approx(cost, rel=1e-4, abs=1e-4)
    assert plan.cost_bound <= cost + 1e-4


@settings(max_examples=40)
@given(problems(["adaptive"]))
def test_a_flexible_plan_matches_brute_force(problem):
    plan = solve_problem(Problem.parse(problem))
    served, cost = Oracle(problem).optimum()
    assert (plan.status, plan.served) == ("optimal", served)
    # The oracle's 400 arrivals place each jump in the cost only to a quarter of a percent.
    assert plan.expected_cost == pytest.approx(cost, abs=0.04 * max(served, 1))


@settings(max_examples=40)
@given(problems(["adaptive"]), st.sampled_from([0, 45, 400]))
def test_no_hold_left_out_saves_more_than_is_owned_up_to(problem, wait):
    problem["bookings"] = [problem["bookings"][0] | {"max_wait_minutes": wait}]
    situation = situation_of(Problem.parse(problem))
    frame = Frame.of(situation)
    demand = Demand.of(situation.requests[0], situation, frame)
    prices = situation.depot.price_curve([frame.span(demand.reach(frame))])
    for window in demand.windows[:1]:
        starts = start_range(demand, demand.arrivals, window, frame)
        room = np.full(len(starts), 10_000)
        offered = flexible_holds(demand, demand.arrivals, window, frame.grid, prices, starts, room)
        for begin in range(starts.start, window.latest_begin + 1):
            for last in range(max(begin, window.earliest_last), starts.stop):
                cost = expected_cost(demand, window.charge, (begin, last), frame.grid, prices)
                inside = (offered.begin >= begin) & (offered.last <= last)
                assert offered.cost[inside].min() <= cost + offered.forgone + 1e-5
                itself = (offered.begin == begin) & (offered.last == last)
                assert offered.cost[itself] == pytest.approx([cost] * itself.sum(), abs=1e-5)


@settings(max_examples=60)
@given(problems(["deterministic", "cantelli", "adaptive"]), st.booleans())
def test_every_alternative_is_accepted(problem, bounded):
    if bounded:
        problem["bookings"][0]["earliest_arrival"] = "2027-01-12T08:30:00+01:00"
    plan = solve_problem(Problem.parse(problem))
    served = {session.reference for session in plan.sessions}
    kept = [each for each in problem["bookings"] if each["reference"] in served]
    for rejection in plan.rejected[:1]:
        booking = next(b for b in problem["bookings"] if b["reference"] == rejection.reference)
        for arrival in rejection.alternatives:
            again = problem | {"bookings": [*kept, booking | {"expected_arrival": arrival}]}
            assert solve_problem(Problem.parse(again)).served == plan.served + 1
