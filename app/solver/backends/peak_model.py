"""The CP-SAT model of energy and peaks together, over pools of chargers."""

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Floats, Ints
from app.solver.backends.cp_sat import by_key, run_solver
from app.solver.instance import COST_GAP, NONE, POWER_NOISE, Control, Instance, Placement
from app.solver.peaks.pricing import Peaks
from app.solver.ranges import least_within, spread

_STEPS = 1e5
"""In a kW. Loads are rounded down and limits up, so that the bound is true."""


class PeakModel:
    """Among the placements that serve as many as `hint`.

    A pool only counts its idle chargers in each slot, so the model is a relaxation unless each
    charger is a pool.
    """

    def __init__(self, instance: Instance, peaks: Peaks, pool_of: Ints, hint: Placement) -> None:
        self._instance, self._model = instance, cp_model.CpModel()
        pools = range(pool_of.max() + 1)
        idle = np.array([instance.idle[pool_of == pool].sum(axis=0) for pool in pools])
        self._option, pool = self._columns(pool_of, idle)
        options = instance.options.take(self._option)
        self._uses = [self._model.new_bool_var("") for _ in self._option]
        self._model.add(cp_model.LinearExpr.sum(self._uses) == len(hint.chosen))
        for booking, own in by_key(options.booking):
            uses = self._sum(own, np.ones(len(own)))
            self._model.add_linear_constraint(uses, int(instance.initial.served[booking]), 1)

        column, slot = spread(options.begin, options.end)
        self._within(column, pool[column] * instance.slots + slot, np.ones(len(slot)), idle.ravel())
        if instance.headroom is not None:
            limit = np.ceil((instance.headroom + POWER_NOISE) * _STEPS)
            self._within(column, slot, np.floor(options.power[column] * _STEPS), limit)

        if cabinets := instance.cabinets:
            # Only a pool that lies on one cabinet is known to draw from it.
            on = [np.unique(cabinets.of_charger[pool_of == each]) for each in pools]
            cabinet = np.array([each[0] if len(each) == 1 else NONE for each in on])[pool[column]]
            fed, row = cabinet != NONE, cabinet * instance.slots + slot
            limit = np.ceil((cabinets.headroom.ravel() + POWER_NOISE) * _STEPS)
            weight = np.floor(options.power[column[fed]] * _STEPS)
            self._within(column[fed], row[fed], weight, limit)

        rises = self._rises(peaks, hint)
        prices = [*options.cost.tolist(), *(peaks.price / _STEPS).tolist()]
        self._model.minimize(cp_model.LinearExpr.weighted_sum([*self._uses, *rises], prices))
        hinted = hint.option[options.booking] == self._option
        hinted &= pool_of[hint.charger[options.booking]] == pool
        for use, value in zip(self._uses, hinted.tolist(), strict=True):
            self._model.add_hint(use, value)

    def least_cost(self, turnover: float, control: Control) -> tuple[Ints | None, float]:
        """The options of the best placement that was found, and the bound that was proved."""
        values, bound = run_solver(self._model, control, COST_GAP / 2 * turnover)
        if values is None:
            return None, -np.inf
        return np.sort(self._option[values[: len(self._uses)] > 0]), bound

    def _columns(self, pool_of: Ints, idle: Ints) -> tuple[Ints, Ints]:
        """Each pair of an option and a pool that may take it."""
        options, fitting = self._instance.options, []
        for pool, count in enumerate(idle):
            suits = np.isin(options.kind, self._instance.charger_kind[pool_of == pool])
            suits &= (options.charger == NONE) | (pool_of[options.charger] == pool)
            fitting.append(suits & (least_within(count, options.begin, options.end) > 0))
        pools, option = np.nonzero(fitting)
        return option, pools

    def _within(self, column: Ints, row: Ints, weight: Floats, limit: Floats) -> None:
        for number, own in by_key(row):
            if weight[own].sum() > limit[number]:
                self._model.add(self._sum(column[own], weight[own]) <= int(limit[number]))

    def _rises(self, peaks: Peaks, hint: Placement) -> list[cp_model.IntVar]:
        column, quarter, kw = peaks.loads.entries(self._option)
        weight, free = np.floor(kw * _STEPS), np.ceil(peaks.free_kw * _STEPS)
        rises = [self._model.new_int_var(0, int(weight.sum()), "") for _ in peaks.price]
        drawing = dict(by_key(quarter))
        for peak, at, limit in zip(peaks.peak.tolist(), peaks.column.tolist(), free, strict=True):
            if (own := drawing.get(at)) is not None and weight[own].sum() > limit:
                self._model.add(self._sum(column[own], weight[own]) <= int(limit) + rises[peak])
        for rise, now in zip(rises, peaks.rises(peaks.loads.total(hint.chosen)), strict=True):
            self._model.add_hint(rise, int(now * _STEPS))
        return rises

    def _sum(self, columns: Ints, weights: Floats) -> cp_model.LinearExpr:
        uses = [self._uses[at] for at in columns.tolist()]
        return cp_model.LinearExpr.weighted_sum(uses, weights.astype(np.int64).tolist())
