"""What a beam search reads and never changes: its steps, and the rows and groups they touch."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.pooling.relaxation import TOLERANCE, Relaxation
from app.solver.ranges import least_of_each, rank_in_run

_STEPS_A_BOOKING = 7
"""Columns considered, on average: those with the least regret."""
_STRAYING = 0.1
"""The loss for being one hold away from the LP's load, as a share of that hold's charge."""
_NEIGHBOURS = np.array([1, 2, 3, 2, 1]) / 9
"""The LP puts a busy hour's whole price on a few slots, so prices are spread by these weights."""


@dataclass(frozen=True)
class Steps:
    """Each decides whether to use one column once more. They are in order of time."""

    column: Ints
    begin: Ints
    longest: int
    """The most slots that any of the columns takes."""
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
            pools.columns.begin[column],
            int((pools.columns.end - pools.columns.begin)[column].max(initial=0)),
            np.clip(values[column] - rank_in_run(which), 0, 1),
            regret[column] - before[::-1],
            np.subtract(after, before)[::-1],
        )


@dataclass(frozen=True)
class Rows:
    """The capacities that the steps could overfill or that have a price, in order of time."""

    slot: Ints
    limit: Floats
    price: Floats
    strictness: Floats
    """The loss for each squared unit by which a load is off the LP's."""
    of_step: list[tuple[Ints, Floats]]
    """The rows that each step uses, and how much of each."""

    @classmethod
    def of(cls, relaxation: Relaxation, steps: Steps) -> Self:
        capacity, prices = relaxation.capacity, relaxation.prices
        slot = capacity.begin % relaxation.pools.windows.stride
        step, row, weight = capacity.entries(steps.column)
        demand = np.bincount(row, weight, len(capacity))
        kept = np.flatnonzero((demand > capacity.limit) | (demand * prices > 0))
        kept = kept[np.argsort(slot[kept], kind="stable")]
        usual_weight = demand[kept] / np.bincount(row, minlength=len(capacity))[kept]
        strictness = _STRAYING * _spread_out(capacity.begin[kept], prices[kept]) / usual_weight

        position = np.full(len(capacity), -1)
        position[kept] = np.arange(len(kept))
        entries = np.flatnonzero(position[row] >= 0)
        entries = entries[np.argsort(step[entries], kind="stable")]
        cuts = np.searchsorted(step[entries], np.arange(1, len(steps.column)))
        of_step = [(position[row[own]], weight[own]) for own in np.split(entries, cuts)]
        return cls(slot[kept], capacity.limit[kept], prices[kept], strictness, of_step)


@dataclass(frozen=True)
class Turns:
    """The groups of identical bookings, numbered in the order of their first steps."""

    size: Ints
    last_step: Ints
    of_step: Ints
    """The group whose turn each step is."""
    in_play: list[slice]
    """At each step, a run that has every group which has had a turn and is to have another."""

    @classmethod
    def of(cls, relaxation: Relaxation, steps: Steps) -> Self:
        pools = relaxation.pools
        groups, first_step, group = np.unique(
            pools.columns.booking[steps.column], return_index=True, return_inverse=True
        )
        order = np.argsort(first_step)
        of_step = np.argsort(order)[group]
        last_step = np.zeros(len(groups), dtype=np.int64)
        np.maximum.at(last_step, of_step, np.arange(len(of_step)))
        first_to_come = np.minimum.accumulate(of_step[::-1])[::-1]
        last_so_far = np.maximum.accumulate(of_step)
        in_play = list(map(slice, first_to_come.tolist(), (last_so_far + 1).tolist()))
        return cls(pools.groups.size[groups[order]], last_step, of_step, in_play)

    def unfinished(self, step: int) -> Bools:
        """Which of the groups in play still have a turn."""
        return np.greater_equal(self.last_step[self.in_play[step]], step)


def _spread_out(place: Ints, price: Floats) -> Floats:
    """The mean price of the rows around each."""
    places, own, count = np.unique(place, return_inverse=True, return_counts=True)
    total = np.bincount(own, price)
    near = places[:, None] + np.arange(len(_NEIGHBOURS)) - len(_NEIGHBOURS) // 2
    at = np.minimum(np.searchsorted(places, near), len(places) - 1)
    spread: Floats = ((places[at] == near) * total[at] * _NEIGHBOURS).sum(axis=1) / count
    return spread[own]
