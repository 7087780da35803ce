"""The steps that work on pools: bound by the LP, dive, and prove with CP-SAT."""

import random

import numpy as np

from app.arrays import Ints
from app.solver.backends.cp_sat import IntegerModel
from app.solver.heuristics.beam import beam
from app.solver.heuristics.chains import make_room
from app.solver.heuristics.dive import dive
from app.solver.heuristics.greedy import greedy, tidy
from app.solver.heuristics.roster import within_limits
from app.solver.instance import COST_NOISE, Control, Placement
from app.solver.pooling.capacity import Capacity
from app.solver.pooling.name_chargers import route
from app.solver.pooling.pools import Groups, Pools
from app.solver.pooling.relaxation import Relaxation
from app.solver.pooling.windows import Windows
from app.solver.search.bounds import cost_unit
from app.solver.search.incumbent import Incumbent

_MOST_COLUMNS = 1_500_000
_MOST_CELLS = 3_000_000
"""Chargers times slots."""
_MOST_EXTRA_COLUMNS = 30_000
"""That windows with a pool of their own may add."""
_MOST_INTEGER_ENTRIES = 300_000
_ROUTING_PATIENCE = 60
_FEW_FRACTIONS = 8
_OVERLOADED = 0.95
_LP_SHARE = 0.6
_SLOW_SHARE = 0.4
"""An LP that took this much of the time leaves too little for a dive, which solves it often."""
_BEAM_SECONDS_A_BOOKING = 1.5e-3
_SHARING_WEIGHT = 8
"""What a column counts for if its window shares a cabinet, since that needs many more rows."""
_DIVE_SHARE = 0.25
_BEAM_WIDTH = 400
_MOST_REWARD = 10.0


class Pooled:
    """Windows that prove hard to fill get a pool of their own, so the model tends to be exact."""

    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        instance = incumbent.instance
        self._incumbent, self._rng = incumbent, rng
        self._groups = Groups.of(instance)
        self._options = self._groups.options(instance)
        self.fits = len(self._options) <= _MOST_COLUMNS and instance.idle.size <= _MOST_CELLS
        """False if the models would be too large to build."""
        if not self.fits:
            return
        self._unit = cost_unit(instance)
        self._windows = windows = Windows.of(instance.idle)
        begins = np.sort(instance.options.begin[self._options])
        self._extra = np.searchsorted(begins, windows.end) - np.searchsorted(begins, windows.begin)
        self._extra //= int(instance.charger_kind.max()) + 1
        self._block = windows.blocks(instance.cabinets)
        shares = np.bincount(self._block)[self._block] > 1
        self._extra[shares] *= _SHARING_WEIGHT
        self._alone = np.zeros(len(windows), dtype=np.bool_)
        # Few combinations of holds fill a short window, and a pool is blind to that.
        usual = np.median((instance.options.end - instance.options.begin)[self._options])
        length = np.where(shares, np.inf, windows.end - windows.begin)
        self._separate(np.argsort(length, kind="stable")[: int((length <= 1.6 * usual).sum())])
        self._build()

    def bound(self, control: Control, target: int) -> bool:
        """Solve the LP for this count, or for the most that it allows. False if it was stopped."""
        bounds, relaxation = self._incumbent.bounds, self._relaxation
        while True:
            target = min(target, bounds.served)
            relaxation.aim_for(target)
            solved = relaxation.solve(control)
            self._priced, self._excess = relaxation.prove(bounds)
            if solved:
                self._bounded.add(target)
            if self._unit:
                bounds.round_up(*self._unit)
            self._incumbent.on_change()
            if not solved or target <= bounds.served or self._incumbent.proved:
                return solved

    def round(self, control: Control, effort: float) -> bool:
        """Make a placement of the LP's answer. An `effort` above 1 is slower, and varies the LP."""
        incumbent, relaxation = self._incumbent, self._relaxation
        # Keep some time for making a plan of whatever has been reached.
        early = control.within(0.85 * control.seconds_left)
        before = control.seconds_left
        # With many cars too many, the LP's last rounds take long and gain little.
        overloaded = incumbent.merit.served < _OVERLOADED * incumbent.instance.bookings
        limit = control.within(_LP_SHARE * before) if overloaded else early
        self.bound(limit, incumbent.bounds.served)
        slow = overloaded and control.seconds_left < (1 - _SLOW_SHARE) * before
        if incumbent.proved:
            return False
        if effort > 1 and not incumbent.count_proved and self._rng.random() < 0.75:
            reward = min(relaxation.reward, _MOST_REWARD) * self._rng.uniform(0.8, 2.5)
            relaxation.aim_for(incumbent.instance.bookings, reward)
            relaxation.solve(early)
        affordable = control.seconds_left > _BEAM_SECONDS_A_BOOKING * incumbent.instance.bookings
        if (slow and affordable) or self._suits_beam(effort):
            counts = beam(relaxation, early, int(_BEAM_WIDTH * effort))
        else:
            counts = dive(relaxation, early, self._rng, _DIVE_SHARE / effort)
        return self._realise(counts, control)

    def _suits_beam(self, effort: float) -> bool:
        """A dive packs chargers well and power badly. A beam cannot ration identical bookings."""
        relaxation = self._relaxation
        many_alike = len(self._groups.size) < self._incumbent.instance.bookings / 2
        if relaxation.prices[relaxation.capacity.charger_rows :].any():
            return len(relaxation.fractional) > _FEW_FRACTIONS
        return effort > 1 and not many_alike and self._rng.random() < 0.6

    def bound_new_count(self, control: Control) -> None:
        """The cost bound is tight only at counts for which the LP has been solved."""
        if (served := self._incumbent.merit.served) not in self._bounded:
            self.bound(control, served)

    def prove_count(self, control: Control) -> bool:
        """Ask CP-SAT for a placement that serves more."""
        incumbent = self._incumbent
        served = incumbent.merit.served
        model = self._model(np.arange(len(self._relaxation.pools.columns)), served + 1)
        if model is None:
            return False
        counts, bound = model.most_served(control)
        incumbent.bounds.limit_served(int(np.clip(bound + 1e-6, served, incumbent.bounds.served)))
        return counts is not None and self._realise(counts, control)

    def prove_cost(self, control: Control) -> bool:
        """Ask CP-SAT for the least cost, among the columns that could be part of it."""
        incumbent = self._incumbent
        served, cost, turnover, _ = incumbent.merit
        self.bound(control, served)
        model = None if incumbent.proved else self._model(self._promising(), served)
        if model is None:
            return False
        counts, bound = model.least_cost(self._counts(self._relaxation.pools), turnover, control)
        incumbent.bounds.raise_cost(served, min(bound, cost))
        if self._unit:
            incumbent.bounds.round_up(*self._unit)
        return counts is not None and self._realise(counts, control)

    def break_ties(self, control: Control, most_columns: int) -> None:
        incumbent = self._incumbent
        served, cost, turnover, _ = incumbent.merit
        self.bound(control, served)
        option = np.unique(self._relaxation.pools.option[self._promising()])
        if len(option) > most_columns:
            return
        # Only a model that names chargers can count moves.
        alone = np.full(len(self._windows), incumbent.instance.present.served.any()) | self._alone
        while True:
            pools = Pools.of(incumbent.instance, self._groups, alone, option)
            if not 0 < len(pools.columns) <= most_columns:
                return
            model = IntegerModel(pools, Capacity(pools), np.arange(len(pools.columns)), served)
            if (counts := model.best_tie(cost, turnover, control)) is None:
                return
            placement, troubled = self._route(pools, counts, control)
            incumbent.offer(placement)
            if alone[troubled].all():
                return
            alone |= np.isin(self._block, self._block[troubled])

    def _promising(self) -> Ints:
        """The columns that the latest prices allow in a placement as good as the best."""
        incumbent = self._incumbent
        served, cost, turnover, _ = incumbent.merit
        noise = COST_NOISE * (turnover + incumbent.instance.typical_cost)
        margin = cost - self._priced[served : incumbent.bounds.served + 1].min() + noise
        return np.flatnonzero(self._excess <= margin)

    def _model(self, columns: Ints, served: int) -> IntegerModel | None:
        capacity = self._relaxation.capacity
        if capacity.sizes(columns, np.arange(len(capacity))).sum() > _MOST_INTEGER_ENTRIES:
            return None
        return IntegerModel(self._relaxation.pools, capacity, columns, served)

    def _route(self, pools: Pools, counts: Ints, control: Control) -> tuple[Placement, Ints]:
        rng = random.Random(int(self._rng.integers(2**31)))
        if pools.instance.cabinets:
            # The last few holds can take for ever, and a chain soon finds them another time.
            control = control.within(control.seconds_left / 3)
        placement, troubled = route(
            pools, counts, pools.instance.present, control, rng, _ROUTING_PATIENCE
        )
        return within_limits(pools.instance, placement), troubled

    def _realise(self, counts: Ints, control: Control) -> bool:
        """Name the chargers, mend what that breaks, and offer the result."""
        instance = self._incumbent.instance
        placement, troubled = self._route(self._relaxation.pools, counts, control)
        if not control.should_stop():
            placement = greedy(instance, placement, control)
            if placement.served.sum() < self._incumbent.bounds.served:
                placement = make_room(instance, placement, control, instance.bookings)
        gained = self._incumbent.offer(tidy(instance, placement, control))
        if not self._incumbent.proved and not control.over and self._separate(troubled):
            self._build()
        return gained

    def _separate(self, windows: Ints) -> bool:
        """Give these windows pools of their own, the first ones first, while that stays small."""
        blocks = np.array([*dict.fromkeys(self._block[windows[~self._alone[windows]]])], np.int64)
        allowed = _MOST_EXTRA_COLUMNS - self._extra[self._alone].sum()
        blocks = blocks[np.bincount(self._block, self._extra)[blocks].cumsum() <= allowed]
        self._alone |= np.isin(self._block, blocks)
        return bool(len(blocks))

    def _build(self) -> None:
        pools = Pools.of(self._incumbent.instance, self._groups, self._alone, self._options)
        self._bounded: set[int] = set()
        self._relaxation = Relaxation(pools, self._counts(pools))

    def _counts(self, pools: Pools) -> Ints:
        placement = self._incumbent.placement
        return pools.counts(placement.chosen, placement.charger[placement.served])
