"""The time-indexed CP-SAT model: a variable for each column, and a row for each capacity."""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Floats, Ints
from app.solver.backends.interrupt import interrupting
from app.solver.instance import COST_GAP, COST_NOISE, COST_STEPS, Control
from app.solver.pooling.capacity import Capacity
from app.solver.pooling.pools import STAY_BONUS, Pools

_POWER_STEPS = 1e7
"""In a kW. Powers and costs are rounded down, so that the bounds are true."""

IntegerAnswer = tuple[Ints | None, float]
"""How often each column is used, if a placement was found, and the bound that was proved."""


class IntegerModel:
    """Over some of the columns, for one question. Its placements serve at least `served`."""

    def __init__(self, pools: Pools, capacity: Capacity, columns: Ints, served: int) -> None:
        self._pools, self._columns = pools, columns
        self._options = pools.columns.take(columns)
        self._model = cp_model.CpModel()
        self._most = pools.groups.size[self._options.booking]
        self._uses = [self._model.new_int_var(0, most, "") for most in self._most.tolist()]
        self._served = cp_model.LinearExpr.sum(self._uses)
        self._model.add(self._served >= served)
        self._one_option_each()
        self._within_capacity(capacity)
        self._no_overlap()

    def most_served(self, control: Control) -> IntegerAnswer:
        counts, bound = self._minimise(-self._served, control)
        return counts, -bound

    def least_cost(self, hint: Ints, turnover: float, control: Control) -> IntegerAnswer:
        instance = self._pools.instance
        scale = COST_STEPS / instance.typical_cost
        # The bonus for staying weakens the bound, so it must be well inside the gap.
        allowance = COST_GAP / 4 * turnover
        bonus = min(STAY_BONUS * instance.typical_cost, allowance / instance.bookings)
        steps = np.floor((self._options.cost - bonus * self._pools.stays[self._columns]) * scale)
        for uses, count in zip(self._uses, hint[self._columns].tolist(), strict=True):
            self._model.add_hint(uses, count)
        counts, bound = self._minimise(self._sum(steps), control, gap=allowance * scale)
        return counts, bound / scale

    def best_tie(self, cost: float, turnover: float, control: Control) -> Ints | None:
        """At no more than this cost: the fewest moves, the earliest begins, the shortest holds."""
        options, instance = self._options, self._pools.instance
        scale = COST_STEPS / instance.typical_cost
        most = int((cost + COST_NOISE / 2 * turnover) * scale) + 1
        self._model.add(self._sum(np.floor(options.cost * scale)) <= most)
        length = options.end - options.begin
        per_slot = float(length.max() * instance.bookings + 1)
        per_move = per_slot * (instance.slots * instance.bookings + 1)
        order = length + per_slot * options.begin - per_move * self._pools.stays[self._columns]
        return self._minimise(self._sum(order), control)[0]

    def _one_option_each(self) -> None:
        size, kept = self._pools.groups.size.tolist(), self._pools.kept.tolist()
        for group, own in by_key(self._options.booking):
            uses = cp_model.LinearExpr.sum([self._uses[column] for column in own.tolist()])
            self._model.add_linear_constraint(uses, size[group] * kept[group], size[group])

    def _within_capacity(self, capacity: Capacity) -> None:
        column, row, weight = capacity.entries(self._columns)
        tight = np.bincount(row, weight * self._most[column], len(capacity)) > capacity.limit
        column, row, weight = column[tight[row]], row[tight[row]], weight[tight[row]]
        for number, own in by_key(row):
            steps = 1 if number < capacity.charger_rows else _POWER_STEPS
            load = self._sum(np.floor(weight[own] * steps + 0.01), column[own])
            self._model.add(load <= round(capacity.limit[number] * steps))

    def _no_overlap(self) -> None:
        """Where a pool is one window, its holds are also intervals that may not overlap."""
        windows, options = np.bincount(self._pools.of_window), self._options
        for pool, own in by_key(options.kind):
            if windows[pool] == 1 and (self._most[own] == 1).all():
                self._model.add_no_overlap(
                    self._model.new_optional_fixed_size_interval_var(
                        begin, end - begin, self._uses[column], ""
                    )
                    for column, begin, end in zip(
                        own.tolist(),
                        options.begin[own].tolist(),
                        options.end[own].tolist(),
                        strict=True,
                    )
                )

    def _sum(self, weights: Floats, columns: Ints | None = None) -> cp_model.LinearExpr:
        uses = self._uses if columns is None else [self._uses[at] for at in columns.tolist()]
        return cp_model.LinearExpr.weighted_sum(uses, weights.astype(np.int64).tolist())

    def _minimise(
        self, objective: cp_model.LinearExpr, control: Control, gap: float = 0
    ) -> IntegerAnswer:
        self._model.minimize(objective)
        values, bound = run_solver(self._model, control, gap)
        if values is None:
            return None, bound
        counts = np.zeros(len(self._pools.columns), dtype=np.int64)
        counts[self._columns] = values
        return counts, bound


def run_solver(model: cp_model.CpModel, control: Control, gap: float) -> IntegerAnswer:
    """Each variable's value, if a solution was found, and the bound on the objective."""
    if control.over:
        return None, -np.inf
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.max_time_in_seconds = control.seconds_left
    settings.random_seed = control.seed % 2**31
    settings.absolute_gap_limit = gap
    settings.catch_sigint_signal = False
    # One worker is repeatable and leaves a core for the API. The bound comes from its LP.
    settings.num_workers = 1
    settings.linearization_level = 2
    settings.add_lp_constraints_lazily = False
    settings.cp_model_probing_level = 0
    settings.symmetry_level = 0
    settings.max_presolve_iterations = 1
    with interrupting(control, solver.stop_search):
        status = solver.solve(model)
    if status == cp_model.INFEASIBLE:
        return None, np.inf
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, -np.inf
    return np.array([*solver.response_proto.solution], np.int64), solver.best_objective_bound


def by_key(keys: Ints) -> Iterator[tuple[int, Ints]]:
    order = np.argsort(keys, kind="stable")
    distinct, first = np.unique(keys[order], return_index=True)
    return zip(distinct.tolist(), np.split(order, first[1:]), strict=False)
