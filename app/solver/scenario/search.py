"""Solves the scenarios apart first, and couples only those that need it."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.instance import Control
from app.solver.scenario.coupled import CoupledModel
from app.solver.scenario.greedy import best_breaks, greedy_costs
from app.solver.scenario.instance import Alone, CostRange, ScenarioInstance
from app.solver.scenario.narrowing import Narrowing

_ORDERS = 30
_TOLL_ROUNDS = 4
_GAP_FOR_TOLLS = 0.01
"""A wider gap is mostly the bound's fault, which only coupling can mend."""
# In the rows of one CP-SAT model. A larger one takes much memory, and overruns its time limit.
_MOST_ENTRIES = 1_000_000


def solve(instance: ScenarioInstance, control: Control) -> CostRange:
    """The least cost, or a range around it if time runs out or the proof is not worth its time."""
    cars, weights = instance.cars, instance.weights
    alone = Alone.of(cars)
    lower = sum(
        best_breaks(in_time, overdue, weights, car.budget)[1]
        for car, in_time, overdue in zip(cars, alone.in_time, alone.overdue, strict=True)
    ) / int(weights.sum())
    if lower == math.inf:
        return CostRange(lower, lower)
    known = Narrowing(lower, control)
    first_order = next(_orders(instance, control.seed))
    known.found(instance.mean(greedy_costs(instance, first_order, None, control)))
    crowded = np.zeros(len(weights), dtype=bool)
    while not known.done and instance.entries[crowded].sum() <= _MOST_ENTRIES:
        answer = CoupledModel(instance, alone, crowded).solve(known.control)
        known.bounded(answer.bound)
        if answer.breaks is None or answer.costs is None:
            break
        real = _carry_out(instance, answer.breaks, answer.costs, crowded, known)
        if not (dearer := _dearer(real, answer.costs)).any():
            break
        if not crowded.any() and known.costs.gap <= _GAP_FOR_TOLLS:
            _spread_out(instance, alone, answer.breaks, real, known)
        crowded = crowded | dearer
    return known.costs


def _spread_out(
    instance: ScenarioInstance, alone: Alone, breaks: Bools, real: Floats, known: Narrowing
) -> None:
    """Cars that choose alone break their limits in the same scenarios, and get in each other's way.

    A toll of what that cost sends some elsewhere, far sooner than a coupled model would.
    """
    random, apart = np.random.default_rng(known.control.seed), np.zeros(len(real), dtype=bool)
    tolled = alone
    for _ in range(_TOLL_ROUNDS):
        if known.close or known.done or np.isinf(real).any():
            return
        loss = (real - alone.costs(breaks).sum(axis=0)) / np.maximum(breaks.sum(axis=0), 1)
        # Unequal, and a little everywhere, or all would leave together and crowd the next best.
        toll = (loss + loss.mean() / 10) * random.uniform(0, 2, breaks.shape)
        tolled = replace(tolled, overdue=tolled.overdue + toll)
        if (answer := CoupledModel(instance, tolled, apart).solve(known.control)).breaks is None:
            return
        breaks = answer.breaks
        real = _carry_out(instance, breaks, alone.costs(breaks).sum(axis=0), apart, known)


def _carry_out(
    instance: ScenarioInstance, breaks: Bools, hoped: Floats, crowded: Bools, known: Narrowing
) -> Floats:
    """Each scenario's cost with these breaks: by greedy passes, else by a model of its own."""
    real = np.where(crowded, hoped, np.inf)
    known.found(instance.mean(real))
    for order in _orders(instance, known.control.seed):
        if known.done or not (dearer := _dearer(real, hoped)).any():
            break
        costs = greedy_costs(instance.only(dearer), order, breaks[:, dearer], known.control)
        real[dearer] = np.minimum(real[dearer], costs)
        known.found(instance.mean(real))
        # A pass takes about as long as one scenario's own model, which is sure to settle it.
        if _dearer(costs, hoped[dearer]).all():
            break
    dearest_first = np.argsort(hoped - real, kind="stable")
    for scenario in dearest_first[_dearer(real, hoped)[dearest_first]].tolist():
        if known.done or instance.entries[scenario] > _MOST_ENTRIES:
            break
        single = instance.single(scenario, breaks[:, scenario])
        model = CoupledModel(single, Alone.of(single.cars), np.ones(1, dtype=bool))
        if (exact := model.solve(known.control).costs) is not None:
            real[scenario] = min(real[scenario], exact[0])
            known.found(instance.mean(real))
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
