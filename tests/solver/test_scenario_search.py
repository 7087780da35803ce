"""The scenario search's quick steps, and when it gives up on a proof."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from app.solver.instance import Control
from app.solver.scenario import narrowing, search
from app.solver.scenario.greedy import best_breaks, greedy_costs
from app.solver.scenario.instance import Car, CostRange, ScenarioInstance

NO_HURRY = Control(math.inf)


def rivals(cars, scenarios):
    """Each may break its limit once, and the one charger has one cheap slot for them all."""
    in_time = np.tile([True, False], (scenarios, 1))
    own = [
        Car(
            kind=np.zeros(2, dtype=int),
            begin=np.array([slot, cars]),
            end=np.array([slot, cars]) + 1,
            power=np.ones(2),
            cost=np.array([10.0, 9.5]),
            in_time=in_time,
            overdue=~in_time,
            budget=1,
        )
        for slot in range(cars)
    ]
    return ScenarioInstance(own, np.ones(scenarios, dtype=int), np.ones((1, cars + 1), int))


def test_a_budget_goes_to_forced_breaks_and_then_to_the_largest_savings():
    in_time, overdue = np.array([5, np.inf, 5, 5]), np.array([4.0, 7, 1, 6])
    breaks, cost = best_breaks(in_time, overdue, np.ones(4, dtype=int), budget=2)
    assert (breaks.tolist(), cost) == ([False, True, True, False], 18)


def test_a_greedy_pass_gives_each_car_a_scenario_with_the_cheap_slot_still_free():
    assert greedy_costs(rivals(3, 4), range(3), None, NO_HURRY).tolist() == [29.5] * 3 + [30]


def test_tolls_part_cars_that_chose_the_same_scenario(monkeypatch):
    instance = rivals(4, 40)
    greedy, model, coupled = search.greedy_costs, search.CoupledModel, []

    def without_a_first_pass(instance, order, may_break, control):
        costs = greedy(instance, order, may_break, control)
        return costs + np.inf if may_break is None else costs

    def noted(instance, alone, crowded):
        coupled.append(len(crowded) > 1 and crowded.any())
        return model(instance, alone, crowded)

    monkeypatch.setattr(search, "greedy_costs", without_a_first_pass)
    monkeypatch.setattr(search, "CoupledModel", noted)
    monkeypatch.setattr(narrowing, "CLOSE_GAP", 1e-9)
    assert search.solve(instance, NO_HURRY).upper == pytest.approx(40 - 4 * 0.5 / 40)
    assert not any(coupled)


@pytest.mark.parametrize(
    ("bound_after", "cost", "deadline"), [(1, 101, 150), (1, 100.2, 10), (20, 100.2, 60)]
)
def test_a_close_range_gets_a_share_of_the_time_or_thrice_what_its_bound_took(
    monkeypatch, bound_after, cost, deadline
):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(narrowing, "time", clock)
    monkeypatch.setattr("app.solver.instance.time", clock)
    known = narrowing.Narrowing(90, Control(150))
    clock.monotonic = lambda: bound_after
    known.bounded(100)
    known.found(cost)
    assert known.control.deadline == pytest.approx(deadline)
    clock.monotonic = lambda: deadline + 0.1
    assert known.done


@pytest.mark.parametrize(
    ("lower", "upper", "gap"), [(99, 100, 0.01), (-100, -99, 0.01), (0, 0, 0), (-1, 0, 1)]
)
def test_the_gap_is_a_share_of_the_cost_whatever_its_sign(lower, upper, gap):
    assert CostRange(lower, upper).gap == pytest.approx(gap)
