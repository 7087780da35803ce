"""The scenario model as arrays: every car starts once in every scenario, on pooled chargers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from app.arrays import Bools, Floats, Ints

_PROVED = 1e-6


@dataclass(frozen=True)
class Car:
    """One entry for each start that it may have, sorted by begin. A start takes [begin, end)."""

    kind: Ints
    begin: Ints
    end: Ints
    power: Floats
    cost: Floats
    in_time: Bools
    """Scenarios by starts: those that keep the wait limit."""
    overdue: Bools
    """Scenarios by starts: those that are allowed, but break it."""
    budget: int
    """The most that the scenarios in which it breaks the limit may weigh."""

    def cheapest(self, allowed: Bools) -> Floats:
        """For each row, the least cost of an allowed start; infinite if there is none."""
        least: Floats = np.where(allowed, self.cost, np.inf).min(axis=1, initial=np.inf)
        return least


class Limit(NamedTuple):
    """On the power of the site or of a cabinet."""

    kinds: Bools
    """Those that draw on it."""
    headroom: Floats
    """The kW left for cars in each slot."""


@dataclass(frozen=True)
class ScenarioInstance:
    cars: Sequence[Car]
    weights: Ints
    capacity: Ints
    """Kinds by slots: how many chargers are idle."""
    limits: Sequence[Limit] = ()

    @cached_property
    def entries(self) -> Ints:
        """For each scenario, the slots that its allowed starts take, summed: its model's size."""
        sizes = [(car.in_time | car.overdue) @ (car.end - car.begin) for car in self.cars]
        return np.asarray(np.sum(sizes, axis=0), dtype=np.int64)

    def only(self, scenarios: Bools) -> Self:
        cars = [
            replace(car, in_time=car.in_time[scenarios], overdue=car.overdue[scenarios])
            for car in self.cars
        ]
        return replace(self, cars=cars, weights=self.weights[scenarios])

    def single(self, scenario: int, may_break: Bools) -> Self:
        """One scenario, in which these cars may break their limits."""
        row = slice(scenario, scenario + 1)
        cars = [
            replace(car, in_time=car.in_time[row], overdue=car.overdue[row] & may, budget=1)
            for car, may in zip(self.cars, may_break, strict=True)
        ]
        return replace(self, cars=cars, weights=np.ones(1, dtype=np.int64))

    def mean(self, costs: Floats) -> float:
        """Of one cost for each scenario."""
        return float(costs @ self.weights / self.weights.sum())


@dataclass(frozen=True)
class Alone:
    """Cars by scenarios: what each car would pay if no other were in its way."""

    in_time: Floats
    overdue: Floats

    @classmethod
    def of(cls, cars: Sequence[Car]) -> Self:
        return cls(
            np.array([car.cheapest(car.in_time) for car in cars]),
            np.array([car.cheapest(car.overdue) for car in cars]),
        )

    def costs(self, may_break: Bools) -> Floats:
        return np.where(may_break, np.minimum(self.in_time, self.overdue), self.in_time)


@dataclass(frozen=True)
class CostRange:
    """Of the least mean cost. Both are infinite where it is proved that there is no solution."""

    lower: float
    upper: float
    """The cost of the best solution found; infinite if there is none."""

    @property
    def gap(self) -> float:
        """How far `upper` may be above the least, as a share of the larger end's size."""
        if not (math.isfinite(self.lower) and math.isfinite(self.upper)):
            return math.inf
        return (self.upper - self.lower) / (max(abs(self.lower), abs(self.upper)) or 1)

    @property
    def status(self) -> Literal["optimal", "feasible", "infeasible", "unknown"]:
        if self.upper == math.inf:
            return "infeasible" if self.lower == math.inf else "unknown"
        proved = self.upper - self.lower <= _PROVED * abs(self.upper) + 1e-7
        return "optimal" if proved else "feasible"
