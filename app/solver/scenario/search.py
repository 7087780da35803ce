"""Solves the scenarios apart first, and couples only those that need it."""

import math
from collections.abc import Iterator

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.instance import Control
from app.solver.scenario.coupled import CoupledModel
from app.solver.scenario.greedy import best_breaks, greedy_costs
from app.solver.scenario.instance import Alone, CostRange, ScenarioInstance

_ORDERS = 30
# In the rows of one CP-SAT model. A larger one takes much memory, and overruns its time limit.
_MOST_ENTRIES = 1_000_000


def solve(instance: ScenarioInstance, control: Control) -> CostRange:
    """The best bounds that the time allows."""
    cars, weights = instance.cars, instance.weights
    alone = Alone.of(cars)
    lower = sum(
        best_breaks(in_time, overdue, weights, car.budget)[1]
        for car, in_time, overdue in zip(cars, alone.in_time, alone.overdue, strict=True)
    ) / int(weights.sum())
    if lower == math.inf:
        return CostRange(lower, lower)
    first_order = next(_orders(instance, control.seed))
    bounds = CostRange(lower, instance.mean(greedy_costs(instance, first_order, None, control)))
    crowded = np.zeros(len(weights), dtype=bool)
    while bounds.status in ("feasible", "unknown") and not control.over:
        if instance.entries[crowded].sum() > _MOST_ENTRIES:
            break
        answer = CoupledModel(instance, alone, crowded).solve(control)
        bounds = CostRange(max(bounds.lower, answer.bound), bounds.upper)
        if answer.breaks is None or answer.costs is None:
            break
        real = _carry_out(instance, answer.breaks, answer.costs, crowded, control)
        bounds = CostRange(bounds.lower, min(bounds.upper, instance.mean(real)))
        if not (dearer := _dearer(real, answer.costs)).any():
            break
        crowded = crowded | dearer
    return CostRange(min(bounds.lower, bounds.upper), bounds.upper)


def _carry_out(
    instance: ScenarioInstance, breaks: Bools, hoped: Floats, crowded: Bools, control: Control
) -> Floats:
    """Each scenario's cost with these breaks: by greedy passes, else by a model of its own."""
    real = np.where(crowded, hoped, np.inf)
    for order in _orders(instance, control.seed):
        if not _dearer(real, hoped).any():
            break
        real = np.minimum(real, greedy_costs(instance, order, breaks, control))
    for scenario in np.flatnonzero(_dearer(real, hoped)).tolist():
        if control.over or instance.entries[scenario] > _MOST_ENTRIES:
            break
        single = instance.only(scenario, breaks[:, scenario])
        answer = CoupledModel(single, Alone.of(single.cars), np.ones(1, dtype=bool)).solve(control)
        if answer.costs is not None:
            real[scenario] = min(real[scenario], answer.costs[0])
    return real


def _dearer(real: Floats, hoped: Floats) -> Bools:
    return np.greater(real, hoped + 1e-7 * np.abs(hoped) + 1e-9)


def _orders(instance: ScenarioInstance, seed: int) -> Iterator[Ints]:
    """The cars by the end of their patience, at first exactly and then ever more loosely."""
    due = np.array([car.end[car.in_time.any(axis=0)].max(initial=0) for car in instance.cars])
    length = np.mean([car.end[0] - car.begin[0] for car in instance.cars])
    random = np.random.default_rng(seed)
    for looseness in np.linspace(0, 2 * length, _ORDERS):
        yield np.argsort(due + random.normal(0, looseness, len(due)), kind="stable")
