"""From a fractional answer to a whole one, by a beam search from the first slot to the last.

At the LP's prices, a placement is worse than the LP by the regrets of its columns and the worth
of the capacity that it leaves unused. The search keeps the partial placements that have lost
least so far and whose load on the coming slots is closest to the LP's. It packs a site limit far
tighter than a dive does, and never solves the LP again.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.arrays import Floats, Ints
from app.solver.instance import Control
from app.solver.pooling.relaxation import TOLERANCE, Relaxation
from app.solver.ranges import least_of_each, rank_in_run

_STEPS_A_BOOKING = 7
"""Columns considered, on average: those with the least regret."""
_STRAYING = 0.1
"""The loss for being one hold away from the LP's load, as a share of that hold's charge."""
_FADING = 0.8
"""By which that loss shrinks with each slot ahead, as there is more time to make up for it."""
_NEIGHBOURS = np.array([1, 2, 3, 2, 1]) / 9
"""The LP puts a busy hour's whole price on a few slots, so prices are spread by these weights."""
_MOST_CELLS = 20_000_000
"""Steps or rows, times the width."""


def beam(relaxation: Relaxation, control: Control, width: int) -> Ints:
    """How often to use each column. If stopped, the LP's whole columns stand for the rest."""
    steps = _Steps.of(relaxation)
    width = min(width, _MOST_CELLS // (len(steps.column) + len(relaxation.capacity)) + 1)
    search = _Search(relaxation, steps, width)
    counts = np.zeros(len(relaxation.values), dtype=np.int64)
    for step in range(len(steps.column)):
        if control.over:
            return np.floor(relaxation.values + TOLERANCE).astype(np.int64)
        search.decide(step)
    np.add.at(counts, steps.column[search.best()], 1)
    return counts


@dataclass(frozen=True)
class _Steps:
    """Each decides whether to use one column once more. They are in order of time."""

    column: Ints
    share: Floats
    """How much of it the LP uses."""
    taking: Floats
    passing: Floats
    """The regret that each choice adds, given the best that the booking could still get."""

    @classmethod
    def of(cls, relaxation: Relaxation) -> Self:
        pools, values = relaxation.pools, relaxation.values
        group = pools.columns.booking
        total = pools.objective + relaxation.capacity.charges(relaxation.prices)
        least = np.minimum(least_of_each(total, pools.first_column), relaxation.forfeits)
        regret = total - least[group]

        best = np.argsort(regret, kind="stable")[: _STEPS_A_BOOKING * pools.instance.bookings]
        column = np.union1d(best, np.flatnonzero(values > TOLERANCE))
        column = column[np.lexsort((-values[column], pools.columns.begin[column]))]
        copies = np.minimum(np.ceil(values[column]) + 1, pools.groups.size[group[column]])
        which = np.repeat(np.arange(len(column)), copies.astype(np.int64))
        column = column[which]

        best_left = (relaxation.forfeits - least).tolist()
        before, after = [], []
        for own, loss in zip(
            group[column[::-1]].tolist(), regret[column[::-1]].tolist(), strict=True
        ):
            after.append(best_left[own])
            best_left[own] = min(best_left[own], loss)
            before.append(best_left[own])
        return cls(
            column,
            np.clip(values[column] - rank_in_run(which), 0, 1),
            regret[column] - before[::-1],
            np.subtract(after, before)[::-1],
        )


class _Search:
    """Tables have a column for each partial placement, and their rows are in order of time."""

    def __init__(self, relaxation: Relaxation, steps: _Steps, width: int) -> None:
        pools, capacity = relaxation.pools, relaxation.capacity
        self._steps, self._width = steps, width
        holds = pools.columns.take(steps.column)
        self._begin = holds.begin
        self._longest = int((holds.end - holds.begin).max(initial=0))

        step, row, weight = capacity.entries(steps.column)
        demand = np.bincount(row, weight, len(capacity))
        rows = np.flatnonzero((demand > capacity.limit) | (demand * relaxation.prices > 0))
        rows = rows[np.argsort(capacity.begin[rows] % pools.windows.stride, kind="stable")]
        position = np.full(len(capacity), -1)
        position[rows] = np.arange(len(rows))
        entries = np.flatnonzero(position[row] >= 0)
        entries = entries[np.argsort(step[entries], kind="stable")]
        self._row, self._weight = position[row[entries]], weight[entries]
        self._first_entry = np.searchsorted(step[entries], np.arange(len(holds) + 1)).tolist()
        self._slot = capacity.begin[rows] % pools.windows.stride
        self._price = relaxation.prices[rows]
        usual_weight = demand[rows] / np.bincount(row, minlength=len(capacity))[rows]
        self._strictness = _STRAYING * _spread_out(capacity.begin[rows], self._price) / usual_weight

        groups, first, group = np.unique(holds.booking, return_index=True, return_inverse=True)
        order = np.argsort(first)
        self._group = np.argsort(order)[group]
        self._first_open_group = np.minimum.accumulate(self._group[::-1])[::-1]
        self._last_open_group = np.maximum.accumulate(self._group)
        self._last_step = np.zeros(len(groups), dtype=np.int64)
        np.maximum.at(self._last_step, self._group, np.arange(len(holds)))

        self._guide = capacity.limit[rows].copy()
        """The room that the LP has left after the steps so far."""
        self._room = np.repeat(self._guide[:, None], width, axis=1)
        self._waiting = np.repeat(pools.groups.size[groups[order], None], width, axis=1)
        self._loss = np.append(0, np.full(width - 1, np.inf))
        self._straying = np.zeros(width)
        self._weighting = np.zeros(len(rows))
        self._open = slice(0, 0)
        self._births: list[tuple[int, Ints, Ints]] = []
        """For each step that was taken: the placements that took it, and their parents."""
        self._marks = np.random.default_rng(0).random(len(rows) + len(groups))

    def decide(self, step: int) -> None:
        """Each placement passes the column, and the best that take it replace the worst."""
        steps, width = self._steps, self._width
        groups = slice(self._first_open_group[step], self._last_open_group[step] + 1)
        if not step or self._begin[step] != self._begin[step - 1]:
            self._advance(self._begin[step])
            self._drop_twins(step, groups)
        own = slice(self._first_entry[step], self._first_entry[step + 1])
        rows, weight, share = self._row[own], self._weight[own], steps.share[step]
        room, waiting = self._room[rows], self._waiting[self._group[step]]

        pull = self._weighting[rows] * weight
        ahead = _weighted(pull, room) - pull @ self._guide[rows]
        size = pull @ weight
        self._guide[rows] -= share * weight
        self._loss += waiting * steps.passing[step]
        self._straying += 2 * share * ahead + share**2 * size
        loss = self._loss + (steps.taking[step] - steps.passing[step])
        straying = self._straying + ((1 - 2 * share) * size - 2 * ahead)

        passed, taken = self._loss + self._straying, loss + straying
        parents = np.flatnonzero((waiting > 0) & (taken < passed.max()))
        parents = parents[(room[:, parents] >= weight[:, None] - TOLERANCE / 1000).all(axis=0)]
        if not len(parents):
            return
        order = np.argpartition(np.append(passed, taken[parents]), width - 1)
        kept, dropped = order[:width], order[width:]
        parents, children = parents[kept[kept >= width] - width], dropped[dropped < width]
        self._room[self._open, children] = self._room[self._open, parents]
        self._waiting[groups, children] = self._waiting[groups, parents]
        self._room[rows[:, None], children] -= weight[:, None]
        waiting[children] -= 1
        self._loss[children], self._straying[children] = loss[parents], straying[parents]
        self._births.append((step, children, parents))

    def best(self) -> list[int]:
        """The steps that the best placement took."""
        self._advance(int(self._slot.max(initial=0)) + 1)
        placement, taken = self._loss.argmin(), []
        for step, children, parents in reversed(self._births):
            if len(parent := parents[children == placement]):
                placement = parent[0]
                taken.append(step)
        return taken

    def _advance(self, slot: int) -> None:
        """Room left in the rows before this slot is lost for good."""
        first, last = np.searchsorted(self._slot, [slot, slot + self._longest])
        closed, self._open = slice(self._open.start, first), slice(first, last)
        self._loss += _weighted(self._price[closed], self._room[closed])
        rows = self._open
        self._weighting[rows] = self._strictness[rows] * _FADING ** (self._slot[rows] - slot)
        off = self._room[rows] - self._guide[rows, None]
        self._straying = _weighted(self._weighting[rows], off * off)

    def _drop_twins(self, step: int, groups: slice) -> None:
        """Of placements with the same future, only the best is worth its place."""
        marks = self._marks[len(self._slot) :][groups] * (self._last_step[groups] >= step)
        future = _weighted(self._marks[self._open], self._room[self._open])
        future = (future + _weighted(marks, self._waiting[groups])).round(7)
        order = np.lexsort((self._loss, future))
        self._loss[order[1:][np.diff(future[order]) == 0]] = np.inf


def _weighted(weights: Floats, table: Floats | Ints) -> Floats:
    """A product without BLAS, whose threads would take the API's core."""
    sums: Floats = np.einsum("r,rp->p", weights, table)
    return sums


def _spread_out(place: Ints, price: Floats) -> Floats:
    """The mean price of the rows around each."""
    places, own, count = np.unique(place, return_inverse=True, return_counts=True)
    total = np.bincount(own, price)
    near = places[:, None] + np.arange(len(_NEIGHBOURS)) - len(_NEIGHBOURS) // 2
    at = np.minimum(np.searchsorted(places, near), len(places) - 1)
    spread: Floats = ((places[at] == near) * total[at] * _NEIGHBOURS).sum(axis=1) / count
    return spread[own]
