"""The problem with windows gathered into pools, and identical bookings into groups.

A model over pools counts the holds in a pool but names no charger, so it is a relaxation. With
a pool for each kind it is small, and with a pool for each window it is exact.

Chargers on cabinets are pooled only with those on a like cabinet. Pools that share cabinets are a
*family*, which has limits of its own.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.instance import NONE, Instance, Options
from app.solver.pooling.windows import Windows
from app.solver.ranges import covering, rank_in_run, spread

STAY_BONUS = 1e-6
"""The share of a typical cost by which models favour a present place."""

_MOST_SORTS = 6
"""Of cabinet. Each repeats its kinds' columns, so more than these are taken as one."""


@dataclass(frozen=True)
class Groups:
    """Bookings with the same options, the same duty to be served and the same present place."""

    of_booking: Ints
    leader: Ints
    """The first booking of each group."""
    size: Ints

    @classmethod
    def of(cls, instance: Instance) -> Self:
        options, first = instance.options, instance.first_option
        present = instance.present
        marks = zip(
            np.diff(first).tolist(),
            instance.cheapest.tolist(),
            np.bincount(options.booking, options.begin + options.cost, instance.bookings).tolist(),
            instance.initial.served.tolist(),
            np.where(present.served, np.arange(instance.bookings), NONE).tolist(),
            strict=True,
        )
        columns = [column for name, column in vars(options).items() if name != "booking"]
        leaders: dict[object, int] = {}
        leader = np.arange(instance.bookings)
        for booking, mark in enumerate(marks):
            other = leaders.setdefault(mark, booking)
            if other != booking and all(
                column[first[booking] : first[booking + 1]].tobytes()
                == column[first[other] : first[other + 1]].tobytes()
                for column in columns
            ):
                leader[booking] = other
        leader, of_booking, size = np.unique(leader, return_inverse=True, return_counts=True)
        return cls(of_booking, leader, size)

    def options(self, instance: Instance) -> Ints:
        """The leaders' options, which stand for all."""
        return spread(instance.first_option[self.leader], instance.first_option[self.leader + 1])[1]


@dataclass(frozen=True)
class Pools:
    instance: Instance
    groups: Groups
    windows: Windows
    of_window: Ints
    family: Ints
    """By pool. NONE for one on no cabinet."""
    option: Ints
    """For each column, the option of the group's leader."""
    columns: Options
    """An option in a pool. `booking` is the group and `kind` is the pool."""

    @classmethod
    def of(cls, instance: Instance, groups: Groups, alone: Bools, option: Ints) -> Self:
        """A pool for each window that is to be `alone`, and one for the rest of each kind.

        The windows of one of `Windows.blocks` must all be alone, or none.
        """
        windows = Windows.of(instance.idle)
        kind = instance.charger_kind[windows.charger]
        sort = _cabinet_sorts(instance)
        sorts, kinds = (int(each.max(initial=0)) + 1 for each in (sort, instance.charger_kind))
        own = sorts * kinds - 1 + np.cumsum(alone)
        of_window = np.where(alone, own, sort[windows.charger] * kinds + kind)
        family = np.append(np.repeat(np.arange(sorts) - 1, kinds), np.full(alone.sum(), NONE))
        if instance.cabinets:
            cabinet = instance.cabinets.of_charger[windows.charger[alone]]
            family[sorts * kinds :] = np.where(cabinet == NONE, NONE, sorts - 1 + cabinet)

        options = instance.options.take(option)
        pinned = options.charger != NONE
        lanes = np.arange(sorts)[:, None] * kinds + options.kind
        shared = np.array([windows.hold(of_window, lane, options) for lane in lanes])
        home = np.append(of_window, NONE)[windows.at(options.charger, options.begin)[pinned]]
        shared[:, pinned] &= lanes[:, pinned] == home

        shift, window_shift = options.kind * windows.stride, kind[alone] * windows.stride
        order = np.argsort(options.begin + shift, kind="stable")
        window, inside = covering(
            windows.begin[alone] + window_shift,
            windows.end[alone] + window_shift,
            (options.begin + shift)[order],
            (options.end + shift)[order],
        )
        window, inside = np.flatnonzero(alone)[window], order[inside]
        allowed = ~pinned[inside] | (options.charger[inside] == windows.charger[window])

        source = np.concatenate([shared.nonzero()[1], inside[allowed]])
        pool = np.concatenate([lanes[shared], of_window[window[allowed]]])
        order = np.argsort(source, kind="stable")
        columns = options.take(source[order])
        columns = replace(columns, booking=groups.of_booking[columns.booking], kind=pool[order])
        return cls(instance, groups, windows, of_window, family, option[source[order]], columns)

    @cached_property
    def first_column(self) -> Ints:
        return np.searchsorted(self.columns.booking, np.arange(len(self.groups.size) + 1))

    @cached_property
    def kept(self) -> Bools:
        """Which groups must be served."""
        return self.instance.initial.served[self.groups.leader]

    @cached_property
    def stays(self) -> Bools:
        """Which columns leave a booking in its present place."""
        present, leader = self.instance.present, self.groups.leader[self.columns.booking]
        stays: Bools = present.option[leader] == self.option
        home = self.windows.at(present.charger[leader[stays]], self.columns.begin[stays])
        stays[stays] = (self.of_window[home] == self.columns.kind[stays]) & (
            self.windows.charger[home] == present.charger[leader[stays]]
        )
        return stays

    @cached_property
    def objective(self) -> Floats:
        """In typical costs, and never above the true cost, so that its bounds are true."""
        return self.columns.cost / self.instance.typical_cost - STAY_BONUS * self.stays

    def counts(self, chosen: Ints, charger: Ints) -> Ints:
        """How often each column is used by these holds. Those with no column are left out."""
        instance = self.instance
        booking = instance.options.booking[chosen]
        leader = self.groups.leader[self.groups.of_booking[booking]]
        option = chosen - instance.first_option[booking] + instance.first_option[leader]
        pool = self.of_window[self.windows.at(charger, instance.options.begin[chosen])]
        hold, column = spread(
            np.searchsorted(self.option, option), np.searchsorted(self.option, option, side="right")
        )
        used = column[self.columns.kind[column] == pool[hold]]
        return np.bincount(used, minlength=len(self.columns))

    def holds(self, counts: Ints) -> tuple[Ints, Ints]:
        """The options and pools that a model's answer gives to single bookings."""
        column = np.repeat(np.arange(len(counts)), counts)
        group = self.columns.booking[column]
        by_group = np.argsort(self.groups.of_booking, kind="stable")
        booking = by_group[
            (self.groups.size.cumsum() - self.groups.size)[group] + rank_in_run(group)
        ]
        first = self.instance.first_option
        option = self.option[column] - first[self.groups.leader[group]] + first[booking]
        return option, self.columns.kind[column]


def _cabinet_sorts(instance: Instance) -> Ints:
    """By charger: 0 on no cabinet, else a number for the kinds that its cabinet feeds."""
    if instance.cabinets is None:
        return np.zeros(len(instance.charger_kind), dtype=np.int64)
    cabinet = instance.cabinets.of_charger
    feeds = np.zeros((len(instance.cabinets.headroom), instance.charger_kind.max() + 1), dtype=bool)
    feeds[cabinet[cabinet != NONE], instance.charger_kind[cabinet != NONE]] = True
    sort = np.unique(feeds, axis=0, return_inverse=True)[1].ravel()
    return np.append(sort * (sort.max() < _MOST_SORTS) + 1, 0)[cabinet]
