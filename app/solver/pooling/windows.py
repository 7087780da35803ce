"""Idle windows: the unbroken stretches of a charger's idle time."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.arrays import Bools, Ints
from app.solver.cabinets import Cabinets
from app.solver.instance import NONE, POWER_NOISE, Instance, Options
from app.solver.ranges import contained, least_within


@dataclass(frozen=True)
class Windows:
    """One entry per window, by charger and then by time."""

    charger: Ints
    begin: Ints
    end: Ints
    stride: int
    """More than the slots, so that `lane * stride + slot` lays lanes end to end on one axis."""

    @classmethod
    def of(cls, idle: Bools) -> Self:
        charger, edge = np.nonzero(np.diff(idle, axis=1, prepend=False, append=False))
        return cls(charger[::2], edge[::2], edge[1::2], idle.shape[1] + 1)

    def __len__(self) -> int:
        return len(self.charger)

    def at(self, charger: Ints, slot: Ints) -> Ints:
        """The last window of each charger to begin by each slot."""
        begins = self.charger * self.stride + self.begin
        return np.searchsorted(begins, charger * self.stride + slot, side="right") - 1

    def blocks(self, cabinets: Cabinets | None) -> Ints:
        """A number for each window, which it shares with those that it overlaps on its cabinet."""
        if cabinets is None:
            return np.arange(len(self))
        cabinet = cabinets.of_charger[self.charger]
        shift = np.where(cabinet == NONE, len(cabinets.headroom) + self.charger, cabinet)
        begin, end = self.begin + shift * self.stride, self.end + shift * self.stride
        order = np.argsort(begin, kind="stable")
        fresh = begin[order] >= np.maximum.accumulate(np.append(0, end[order]))[:-1]
        block = np.empty(len(self), dtype=np.int64)
        block[order] = fresh.cumsum() - 1
        return block

    def hold(self, window_lane: Ints, lane: Ints, options: Options) -> Bools:
        """Whether each option lies inside some window of its own lane."""
        shift, window_shift = lane * self.stride, window_lane * self.stride
        return contained(
            options.begin + shift,
            options.end + shift,
            self.begin + window_shift,
            self.end + window_shift,
        )


def usable(instance: Instance, options: Options) -> Bools:
    """Which options would fit if the station had no other car.

    Of those that lack only a cabinet's power, it may miss some.
    """
    windows = Windows.of(instance.tightened().idle)
    fits = windows.hold(instance.charger_kind[windows.charger], options.kind, options)
    pinned = np.flatnonzero(options.charger != NONE)
    fits[pinned] = windows.hold(windows.charger, options.charger[pinned], options.take(pinned))
    if instance.headroom is not None:
        room = least_within(instance.headroom, options.begin, options.end)
        fits &= options.power <= room + POWER_NOISE
    return fits
