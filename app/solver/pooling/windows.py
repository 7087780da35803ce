"""Idle windows: the unbroken stretches of a charger's idle time."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from app.arrays import Bools, Ints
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
    """Which options would fit if the station had no other car."""
    windows = Windows.of(instance.idle)
    fits = windows.hold(instance.charger_kind[windows.charger], options.kind, options)
    pinned = np.flatnonzero(options.charger != NONE)
    fits[pinned] = windows.hold(windows.charger, options.charger[pinned], options.take(pinned))
    if instance.headroom is not None:
        room = least_within(instance.headroom, options.begin, options.end)
        fits &= options.power <= room + POWER_NOISE
    return fits
