"""What the cabinets of a family of pools can carry together, in holds and in kW.

Each limit is a sum over single cabinets. It is exact for a family of one cabinet, and for a larger
one still knows that what two cabinets have left over cannot be joined to feed a car.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints
from app.solver.cabinets import Cabinets
from app.solver.instance import NONE, POWER_NOISE
from app.solver.pooling.pools import Pools
from app.solver.ranges import covering, least_within


class Rows(NamedTuple):
    """Rows in order on an axis of lanes laid end to end, and each column's stretch of that axis."""

    begin: Ints
    end: Ints
    limit: Floats
    column_begin: Ints
    column_end: Ints
    """Equal to `column_begin` for a column that these rows do not count."""


class CabinetRows:
    def __init__(self, pools: Pools, cabinets: Cabinets) -> None:
        self._pools, self._cabinets = pools, cabinets
        windows, family = pools.windows, pools.family[pools.of_window]
        own = np.flatnonzero(family != NONE)
        self._family, self._charger = family[own], windows.charger[own]
        self.opens = windows.begin[own] + self._family * windows.stride
        self.closes = windows.end[own] + self._family * windows.stride
        self._of_column = pools.family[pools.columns.kind]
        self._least, self._most = (kw[self._charger] for kw in pools.instance.power_range)
        self._size = int(pools.family.max()) + 1
        self._rating = np.zeros(self._size)
        """By family: the most that any of its cabinets ever has."""
        peak = cabinets.headroom.max(axis=1)[cabinets.of_charger[self._charger]]
        np.maximum.at(self._rating, self._family, peak)

    def counts(self, spans: tuple[Ints, Ints]) -> Iterator[Rows]:
        """Of all holds, and of those so large that no cabinet could feed two."""
        power, family = self._pools.columns.power, self._of_column
        size, rating = self._size, self._rating
        yield self._count(np.zeros(size), spans)
        large = (family != NONE) & (2 * power > rating[family] + POWER_NOISE)
        least = np.full(size, np.inf)
        np.minimum.at(least, family[large], power[large])
        # Where all holds are large, the first rows have counted them.
        least[~np.isin(np.arange(size), family[~large])] = np.inf
        if np.isfinite(least).any():
            yield self._count(least, spans)

    def power(self) -> Iterator[Rows]:
        """For the families in which counting does not say it all."""
        stride = self._pools.windows.stride
        least, most = np.full(self._size, np.inf), np.zeros(self._size)
        np.minimum.at(least, self._family, self._least)
        np.maximum.at(most, self._family, self._most)
        columns = self._stretches(np.zeros(len(self._of_column)))
        slots = self._slots(columns[0])
        needed = (least < most) & (2 * least <= self._rating + POWER_NOISE)
        needed[self._family[self._least < self._most]] = True
        slots = slots[needed[slots // stride]]
        if not len(slots):
            return
        row, headroom, most, first = self._by_cabinet(slots, slots + 1, self._most)
        usable = np.minimum(headroom[first], np.add.reduceat(most, first)) + POWER_NOISE
        limit = np.bincount(row[first], usable, len(slots)).astype(np.float64)
        yield Rows(slots, slots + 1, limit, *columns)

    def _count(self, least: Floats, spans: tuple[Ints, Ints]) -> Rows:
        """Of the holds that draw at least so much, by family."""
        columns = self._stretches(least[self._of_column])
        slots = self._slots(columns[0])
        begin, end = np.append(slots, spans[0]), np.append(slots + 1, spans[1])
        order = np.argsort(begin, kind="stable")
        order = order[np.isfinite(least[begin[order] // self._pools.windows.stride])]
        begin, end = begin[order], end[order]
        needed = np.maximum(self._least, least[self._family])
        # A window that has no such hold needs more than any cabinet has.
        needed[needed > self._most] = self._cabinets.headroom.max() + 1
        row, headroom, kw, first = self._by_cabinet(begin, end, needed)
        place = np.arange(len(row)) - np.repeat(first, np.diff(first, append=len(row)))
        total = kw.copy()
        for step in range(1, int(place.max(initial=0)) + 1):
            later = np.flatnonzero(place == step)
            total[later] += total[later - 1]
        limit = np.bincount(row, total <= headroom + POWER_NOISE, len(begin)).astype(np.float64)
        return Rows(begin, end, limit, *columns)

    def _stretches(self, least: Floats) -> tuple[Ints, Ints]:
        columns, shift = self._pools.columns, self._of_column * self._pools.windows.stride
        counted = (self._of_column != NONE) & (columns.power >= least)
        return (columns.begin + shift) * counted, (columns.end + shift) * counted

    def _slots(self, column_begin: Ints) -> Ints:
        """A load rises only where a hold begins. A limit falls with a window or the headroom."""
        stride = self._pools.windows.stride
        cabinet, slot = np.nonzero(np.diff(self._cabinets.headroom) < 0)
        falls = cabinet * stride + slot + 1
        shift = (self._cabinets.of_charger[self._charger] - self._family) * stride
        window, fall = covering(self.opens + shift, self.closes + shift, falls, falls + 1)
        return np.unique(np.concatenate([column_begin, self.closes, falls[fall] - shift[window]]))

    def _by_cabinet(self, begin: Ints, end: Ints, kw: Floats) -> tuple[Ints, Floats, Floats, Ints]:
        """For each window over each row: the row, its cabinet's least headroom there, and its `kw`.

        Sorted by row, cabinet and kW. The last array says where each row and cabinet begins.
        """
        headroom, stride = self._cabinets.headroom, self._pools.windows.stride
        window, row = covering(self.opens, self.closes, begin, end)
        cabinet = self._cabinets.of_charger[self._charger[window]]
        order = np.lexsort((kw[window], key := row * len(headroom) + cabinet))
        window, row, cabinet = window[order], row[order], cabinet[order]
        start = begin[row] % stride + cabinet * headroom.shape[1]
        least = least_within(headroom.ravel(), start, start + end[row] - begin[row])
        return row, least, kw[window], np.flatnonzero(np.diff(key[order], prepend=NONE))
