"""The linear relaxation over pools. Rows and columns join it only as they are needed."""

import numpy as np

from app.arrays import Floats, Ints
from app.solver.backends.glop import LinearProgramme
from app.solver.instance import Control
from app.solver.pooling.capacity import Capacity
from app.solver.pooling.pools import Pools
from app.solver.ranges import least_of_each, rank_in_run
from app.solver.search.bounds import Bounds

TOLERANCE = 1e-6
_UNSERVED = 1e4
"""The penalty, in typical costs, for each booking short of the target."""
_DROPPED = 1e5
"""And for each that had to stay served. With these the programme is never infeasible."""
_MOST_ENTRIES = 1_500_000
_ALL_COLUMNS = 6_000
"""With no more columns than this, pricing them in would cost more than it saves."""
_NEW_COLUMNS = 3
"""For each booking, in one round of pricing."""


class Relaxation:
    """Serve `target` bookings, or as many as can be, at the least cost."""

    def __init__(self, pools: Pools, start: Ints) -> None:
        """`start` counts the uses of each column in some good placement."""
        self.pools = pools
        self.capacity = Capacity(pools)
        self.values = np.zeros(len(pools.columns))
        self.prices = np.zeros(len(self.capacity))
        self.reward = _UNSERVED
        """The price of serving one booking more."""
        self._variable = np.full(len(pools.columns), -1)
        self._row = np.full(len(self.capacity), -1)
        self._programme = programme = LinearProgramme()

        size = pools.groups.size.astype(np.float64)
        groups = programme.add_rows(size, size)
        self._shortfall = int(programme.add_rows(np.array([-np.inf]), np.zeros(1))[0])
        unserved = programme.add_variables(np.where(pools.kept, _DROPPED, 0.0), size)
        excess = programme.add_variables(np.array([_UNSERVED]), np.array([size.sum()]))
        self._excess = int(excess[0])
        programme.set_entries(groups, unserved, np.ones(len(size)))
        programme.set_entries(
            np.full(len(size) + 1, self._shortfall),
            np.append(unserved, excess),
            np.append(np.ones(len(size)), -1),
        )
        everything = np.arange(len(pools.columns))
        if len(everything) > _ALL_COLUMNS:
            everything = np.union1d(np.flatnonzero(start), self._best(everything, pools.objective))
        self._add_columns(everything)

    @property
    def forfeits(self) -> Floats:
        """By group: the price of leaving one of its bookings unserved."""
        return self.reward + np.where(self.pools.kept, _DROPPED, 0.0)

    @property
    def fractional(self) -> Ints:
        return np.flatnonzero(np.abs(self.values - np.rint(self.values)) > TOLERANCE)

    def aim_for(self, target: int, penalty: float = _UNSERVED) -> None:
        self._programme.set_cost(self._excess, penalty)
        self._programme.limit_row(self._shortfall, self.pools.instance.bookings - target)

    def solve(self, control: Control) -> bool:
        """Until no row is broken and no column would help. False if it did not get that far."""
        dual = True
        while (answer := self._programme.solve(control, dual=dual)) is not None:
            values, duals = answer
            self.values = np.where(self._variable >= 0, values[self._variable], 0)
            self.prices = np.where(self._row >= 0, np.maximum(-duals[self._row], 0), 0)
            self.reward = -float(duals[self._shortfall])
            if len(rows := self._broken_rows()):
                dual, grown = True, self._add_rows(rows)
            elif len(columns := self._helpful_columns(duals)):
                dual, grown = False, self._add_columns(columns)
            else:
                return True
            if not grown:
                break
        return False

    def prove(self, bounds: Bounds) -> tuple[Floats, Floats]:
        """Tighten the bounds with the latest prices.

        Returns the bound that they give for each count, and how far above it any placement
        that uses each column must be.
        """
        pools = self.pools
        prices = self.prices * pools.instance.typical_cost
        charges = self.capacity.charges(prices)
        totals = charges + pools.columns.cost
        least = least_of_each(totals, pools.first_column)
        group = pools.groups.of_booking
        least_charge = least_of_each(charges, pools.first_column)[group]
        priced = bounds.price(least_charge, least[group], float(prices @ self.capacity.limit))
        return priced, totals - least[pools.columns.booking]

    def restrict(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        for variable, least, most in zip(
            self._variable[columns].tolist(), lower.tolist(), upper.tolist(), strict=True
        ):
            if variable >= 0:
                self._programme.bound_variable(variable, least, most)

    def _broken_rows(self) -> Ints:
        used = np.flatnonzero(self.values > TOLERANCE / 100)
        excess = self.capacity.load(used, self.values[used]) - self.capacity.limit
        broken = np.flatnonzero((excess > TOLERANCE) & (self._row < 0))
        # A span is seldom still broken once its slots are not.
        single = broken[self.capacity.end[broken] - self.capacity.begin[broken] == 1]
        broken = single if len(single) else broken
        shared = broken[broken >= self.capacity.pool_rows]
        return shared if len(shared) else broken

    def _helpful_columns(self, duals: Floats) -> Ints:
        absent = self._variable < 0
        if not absent.any():
            return np.flatnonzero(absent)
        pools = self.pools
        reduced = (
            pools.objective + self.capacity.charges(self.prices) - duals[pools.columns.booking]
        )
        return self._best(np.flatnonzero(absent & (reduced < -TOLERANCE / 2)), reduced)

    def _best(self, columns: Ints, costs: Floats) -> Ints:
        """The cheapest few of each group."""
        group = self.pools.columns.booking[columns]
        order = np.lexsort((costs[columns], group))
        return columns[order[rank_in_run(group) < _NEW_COLUMNS * self.pools.groups.size[group]]]

    def _add_columns(self, columns: Ints) -> bool:
        rows = np.flatnonzero(self._row >= 0)
        if not self._has_space(columns, rows):
            return False
        group = self.pools.columns.booking[columns]
        self._variable[columns] = variables = self._programme.add_variables(
            self.pools.objective[columns], self.pools.groups.size[group].astype(np.float64)
        )
        self._programme.set_entries(group, variables, np.ones(len(columns)))
        self._fill(columns, rows)
        return True

    def _add_rows(self, rows: Ints) -> bool:
        columns = np.flatnonzero(self._variable >= 0)
        if not self._has_space(columns, rows):
            return False
        limit = self.capacity.limit[rows]
        self._row[rows] = self._programme.add_rows(np.full(len(rows), -np.inf), limit)
        self._fill(columns, rows)
        return True

    def _has_space(self, columns: Ints, rows: Ints) -> bool:
        entries = self._programme.entries + int(self.capacity.sizes(columns, rows).sum())
        return entries <= _MOST_ENTRIES

    def _fill(self, columns: Ints, rows: Ints) -> None:
        column, row, weight = self.capacity.entries(columns, rows)
        self._programme.set_entries(self._row[rows[row]], self._variable[columns[column]], weight)
