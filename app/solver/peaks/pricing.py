"""What it costs to raise the peaks. A candidate is a row of loads, such as an option's."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Floats, Ints
from app.solver.ranges import spread

_UNFELT = 20
"""Blurs below the free load, beyond which a column adds nothing that a float would notice."""


@dataclass(frozen=True)
class Loads:
    """Candidate i draws `kw[first[i] : first[i + 1]]` in these entries of `column`."""

    first: Ints
    column: Ints
    kw: Floats
    columns: int

    def entries(self, candidates: Ints) -> tuple[Ints, Ints, Floats]:
        """(position among the candidates, column, kW)."""
        which, at = spread(self.first[candidates], self.first[candidates + 1])
        return which, self.column[at], self.kw[at]

    def total(self, candidates: Ints) -> Floats:
        _, column, kw = self.entries(candidates)
        return np.bincount(column, kw, self.columns).astype(float)

    def take(self, candidates: Ints) -> Self:
        _, column, kw = self.entries(candidates)
        first = np.append(0, np.diff(self.first)[candidates].cumsum())
        return replace(self, first=first, column=column, kw=kw)


@dataclass(frozen=True)
class Peaks:
    """Peak k costs `price[k]` for each kW by which the load most exceeds its `free_kw`.

    It watches the entries of `column` and `free_kw` whose `peak` is k. They are sorted by peak.
    """

    loads: Loads
    price: Floats
    peak: Ints
    column: Ints
    free_kw: Floats

    def take(self, candidates: Ints) -> Self:
        return replace(self, loads=self.loads.take(candidates))

    def rises(self, load: Floats) -> Floats:
        """By peak, in kW."""
        rises = np.zeros(len(self.price))
        np.maximum.at(rises, self.peak, load[self.column] - self.free_kw)
        return rises

    def cost(self, candidates: Ints) -> float:
        """Of these together."""
        return float(self.price @ self.rises(self.loads.total(candidates)))

    def cost_with_each(self, load: Floats, candidates: Ints, blur_kw: float = 0) -> Floats:
        """Of the load with one of the candidates, for each.

        Where many columns share the top, no one move lowers it. With a blur the maximum is a
        soft one (log-sum-exp), in which every column within about that many kW of the top counts.
        """
        join, unit = (np.logaddexp, blur_kw) if blur_kw else (np.maximum, 1.0)
        which, column, kw = self.loads.entries(candidates)
        touched, place = np.unique(column, return_inverse=True)
        added = np.zeros((len(candidates), len(touched)))
        added[which, place] = kw / unit
        over = (load[self.column] - self.free_kw) / unit
        near = np.zeros(self.loads.columns, dtype=bool)
        near[touched] = True
        near = near[self.column]
        tops = np.zeros(len(self.price))
        far = ~near & (over > -_UNFELT)
        join.at(tops, self.peak[far], over[far])
        peaks, first = np.unique(self.peak[near], return_index=True)
        costs: Floats = np.full(len(candidates), self.price @ tops)
        if len(peaks):
            table = over[near] + added[:, touched.searchsorted(self.column[near])]
            raised = join(join.reduceat(table, first, axis=1), tops[peaks])
            costs += (raised - tops[peaks]) @ self.price[peaks]
        return costs * unit
