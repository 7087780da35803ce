"""Starts the cars one by one, in all scenarios at once."""

from collections.abc import Iterable

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.instance import POWER_NOISE, Control
from app.solver.scenario.instance import Car, ScenarioInstance


def best_breaks(
    in_time: Floats, overdue: Floats, weights: Ints, budget: int
) -> tuple[Bools, float]:
    """Where one car should break its wait limit, and a bound on its weighted sum of costs.

    A knapsack, filled by the largest saving first. The bound also takes the part of a scenario
    that no longer fits whole, and is infinite if the car must break its limit too often.
    """
    forced = np.isinf(in_time)
    left = budget - int(weights[forced].sum())
    if left < 0 or np.isinf(overdue[forced]).any():
        return np.zeros_like(forced), np.inf
    cost = np.where(forced, overdue, in_time)
    saving = np.maximum(cost - overdue, 0)
    order = np.argsort(-saving, kind="stable")
    order = order[saving[order] > 0]
    taken = np.clip(left - (np.cumsum(weights[order]) - weights[order]), 0, weights[order])
    breaks = forced.copy()
    breaks[order[taken == weights[order]]] = True
    return breaks, float(cost @ weights - saving[order] @ taken)


def greedy_costs(
    instance: ScenarioInstance, order: Iterable[int], may_break: Bools | None, control: Control
) -> Floats:
    """The cost of each scenario, infinite where a car found no room.

    `may_break` is cars by scenarios. Without it, each car spends its budget as its turn comes.
    """
    count = len(instance.weights)
    chargers = np.repeat(instance.capacity[None].astype(np.int16), count, axis=0)
    power = [(kinds, np.tile(headroom, (count, 1))) for kinds, headroom in instance.limits]
    total = np.zeros(count)
    for index in order:
        if control.over:
            return np.full(count, np.inf)
        car = instance.cars[index]
        fits = _fits(car, chargers, power)
        in_time, overdue = fits & car.in_time, fits & car.overdue
        if may_break is None:
            costs = car.cheapest(in_time), car.cheapest(overdue)
            breaks = best_breaks(*costs, instance.weights, car.budget)[0]
        else:
            breaks = may_break[index]
        offered = np.where(in_time | (overdue & breaks[:, None]), car.cost, np.inf)
        least = offered.min(axis=1)
        total += least
        start = (offered <= (least + 1e-9 * np.abs(car.cost).max())[:, None]).argmax(axis=1)
        columns = np.arange(car.begin[0], car.end.max())
        scenario, column = np.nonzero(
            (car.begin[start, None] <= columns) & (columns < car.end[start, None])
        )
        chargers[scenario, car.kind[start[scenario]], columns[column]] -= 1
        for kinds, left in power:
            left[scenario, columns[column]] -= (car.power * kinds[car.kind])[start[scenario]]
    return total


def _fits(car: Car, chargers: np.ndarray, power: list[tuple[Bools, Floats]]) -> Bools:
    """Scenarios by starts."""
    first, last = car.begin[0], car.end.max()
    fits = np.zeros(car.in_time.shape, dtype=bool)
    closed_so_far = np.zeros((len(chargers), last - first + 1), dtype=np.int32)
    for kind in np.unique(car.kind):
        own = car.kind == kind
        closed = chargers[:, kind, first:last] <= 0
        for left in (left for kinds, left in power if kinds[kind]):
            closed |= left[:, first:last] < car.power[own][0] - POWER_NOISE
        np.cumsum(closed, axis=1, out=closed_so_far[:, 1:])
        before, after = car.begin[own] - first, car.end[own] - first
        fits[:, own] = closed_so_far[:, after] == closed_so_far[:, before]
    return fits
