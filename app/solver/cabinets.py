"""Limits on power that bind only some chargers, so that it matters which charger a hold gets."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.ranges import depth

_MARGIN_KW = 1e-3
"""More than any rounding by which a load may pass a limit."""


@dataclass(frozen=True)
class Cabinets:
    of_charger: Ints
    """Negative for a charger that is on none."""
    headroom: Floats
    """Cabinets by slots: the kW left for cars, never below 0."""

    @property
    def at_chargers(self) -> Floats:
        """Chargers by slots. Infinite for one that is on no cabinet."""
        unlimited = np.full((1, self.headroom.shape[1]), np.inf)
        return np.concatenate([self.headroom, unlimited])[self.of_charger]

    def during(self, span: slice) -> Self:
        return replace(self, headroom=self.headroom[:, span])

    def less(self, charger: Ints, begin: Ints, end: Ints, power: Floats) -> Self:
        """What is left beside these holds."""
        own = self.of_charger[charger] >= 0
        shift = self.of_charger[charger[own]] * self.headroom.shape[1]
        load = depth(begin[own] + shift, end[own] + shift, self.headroom.size, power[own])
        left = self.headroom - load.reshape(self.headroom.shape)
        return replace(self, headroom=np.maximum(left, 0))

    def one_at_a_time(self, least_kw: Floats) -> Bools:
        """By charger: whether its cabinet can never feed two, if each draws its `least_kw`."""
        single = [
            np.sort(least_kw[self.of_charger == cabinet])[:2].sum() > most + _MARGIN_KW
            for cabinet, most in enumerate(self.headroom.max(axis=1, initial=0))
        ]
        return np.array([*single, False])[self.of_charger]

    def binding(self, idle: Bools, most_kw: Floats) -> Self | None:
        """Those that could be overloaded, if each idle charger drew its `most_kw`."""
        own = np.flatnonzero(self.of_charger >= 0)
        demand = np.zeros(self.headroom.shape)
        np.add.at(demand, self.of_charger[own], idle[own] * most_kw[own, None])
        tight = (demand > self.headroom).any(axis=1)
        if not tight.any():
            return None
        number = np.append(np.where(tight, tight.cumsum() - 1, -1), -1)
        return type(self)(number[self.of_charger], self.headroom[tight])
