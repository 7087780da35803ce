"""The CP-SAT model that ties the scenarios together by the risk rows.

A *crowded* scenario is modelled in full, with a Boolean for each start. In any other, cars are
taken not to meet, and one Boolean says whether a car breaks its limit. So the optimum is a bound
on the whole model's, and equals it once the other scenarios can be carried out at that cost.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Bools, Floats, Ints
from app.solver.backends.interrupt import interrupting
from app.solver.instance import POWER_NOISE, Control
from app.solver.scenario.instance import Alone, ScenarioInstance

_COST_DIGITS = 8
_UNITS_IN_A_KW = 1e6


@dataclass(frozen=True)
class CoupledAnswer:
    bound: float
    """Infinite if there is no solution."""
    breaks: Bools | None = None
    """Cars by scenarios. None if nothing was found."""
    costs: Floats | None = None
    """By scenario: real where it is crowded, hoped for elsewhere."""


class CoupledModel:
    def __init__(self, instance: ScenarioInstance, alone: Alone, crowded: Bools) -> None:
        self.instance, self.crowded = instance, crowded
        self.model = cp_model.CpModel()
        forced = np.isinf(alone.in_time)
        self.forced = forced & ~crowded
        self.base = alone.costs(forced) * ~crowded
        self.saving = self.base - alone.costs(np.ones_like(forced)) * ~crowded
        self.columns: list[tuple[Ints, Ints, Floats, Bools]] = []

    def solve(self, control: Control) -> CoupledAnswer:
        car, scenario = np.nonzero(self.saving > 0)
        self._add_booleans(car, scenario, -self.saving[car, scenario], np.ones(len(car), bool))
        for index in np.flatnonzero(self.crowded).tolist():
            if control.over:
                return CoupledAnswer(-math.inf)
            self._add_scenario(index)
        car, scenario, cost, breaks = map(np.concatenate, zip(*self.columns, strict=True))
        weights = self.instance.weights
        for index, each in enumerate(self.instance.cars):
            own = np.flatnonzero(breaks & (car == index))
            self._add_row(own, weights[scenario[own]], each.budget - weights @ self.forced[index])

        # Every car in a crowded scenario pays at least its least, so only the excess counts.
        least = np.array([each.cost.min() for each in self.instance.cars])
        units, unit = _whole(cost - least[car] * self.crowded[scenario])
        objective = self.model.proto.objective
        objective.vars.extend(range(len(cost)))
        objective.coeffs.extend((units * weights[scenario]).tolist())
        solver = _solver(control)
        with interrupting(control, solver.stop_search):
            status = solver.solve(self.model)
        if status == cp_model.INFEASIBLE:
            return CoupledAnswer(math.inf)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return CoupledAnswer(-math.inf)
        chosen = np.array(list(solver.response_proto.solution), dtype=bool)
        broken = self.forced.copy()
        broken[car[chosen & breaks], scenario[chosen & breaks]] = True
        costs = self.base.sum(axis=0) + np.bincount(scenario[chosen], cost[chosen], len(weights))
        gap = (solver.objective_value - solver.best_objective_bound) * unit / weights.sum()
        return CoupledAnswer(self.instance.mean(costs) - gap, broken, costs)

    def _add_scenario(self, scenario: int) -> None:
        pieces = []
        for index, car in enumerate(self.instance.cars):
            starts = np.flatnonzero(car.in_time[scenario] | car.overdue[scenario])
            booleans = self._add_booleans(
                np.full(len(starts), index),
                np.full(len(starts), scenario),
                car.cost[starts],
                car.overdue[scenario, starts],
            )
            self.model.proto.constraints.add().exactly_one.literals.extend(booleans.tolist())
            columns = car.kind, car.begin, car.end, car.power
            pieces.append([booleans, np.full(len(starts), index), *(c[starts] for c in columns)])
        booleans, cars, kind, begin, end, power = map(np.concatenate, zip(*pieces, strict=True))
        capacity = self.instance.capacity
        for slot, there in _by_slot(begin, end):
            for each in np.unique(kind[there]).tolist():
                own = there[kind[there] == each]
                if len(np.unique(cars[own])) > capacity[each, slot]:
                    self._add_row(booleans[own], np.ones(len(own), int), capacity[each, slot])
            for kinds, headroom in self.instance.limits:
                if power[own := there[kinds[kind[there]]]].sum() > headroom[slot]:
                    units = np.floor(power[own] * _UNITS_IN_A_KW).astype(int)
                    most = (headroom[slot] + POWER_NOISE) * _UNITS_IN_A_KW
                    self._add_row(booleans[own], units, most)

    def _add_booleans(self, car: Ints, scenario: Ints, cost: Floats, breaks: Bools) -> Ints:
        variables = self.model.proto.variables
        first = len(variables)
        for _ in range(len(car)):
            variables.add().domain.extend((0, 1))
        self.columns.append((car, scenario, cost, breaks))
        return np.arange(first, first + len(car))

    def _add_row(self, booleans: Ints, weights: Ints, most: float) -> None:
        row = self.model.proto.constraints.add().linear
        row.vars.extend(booleans.tolist())
        row.coeffs.extend(weights.tolist())
        row.domain.extend((0, int(most)))


def _by_slot(begin: Ints, end: Ints) -> Iterator[tuple[int, Ints]]:
    """Each slot that some start takes, with the starts that take it."""
    length = end - begin
    start = np.repeat(np.arange(len(begin)), length)
    slot = np.arange(len(start)) - (np.cumsum(length) - end)[start]
    order = slot.argsort(kind="stable")
    slots, firsts = np.unique(slot[order], return_index=True)
    return zip(slots.tolist(), np.split(start[order], firsts[1:]), strict=True)


def _whole(costs: Floats) -> tuple[Ints, float]:
    """In multiples of the largest unit that they share, which lets CP-SAT round its bound up."""
    unit = 10.0 ** (math.ceil(math.log10(np.abs(costs).max(initial=1e-9))) - _COST_DIGITS)
    units = np.round(costs / unit).astype(np.int64)
    shared = int(np.gcd.reduce(units)) or 1
    return units // shared, unit * shared


def _solver(control: Control) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = control.seconds_left
    parameters.catch_sigint_signal = False
    parameters.random_seed = control.seed
    parameters.num_workers = 1
    # The relaxation is nearly exact, so the time goes to solving it whole and following it.
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 100_000
    parameters.search_branching = cp_model.LP_SEARCH
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    return solver
