"""The chargers minute by minute, and the buses that have been put on them.

Time is a circle, so that a week can repeat. A dated plan gets one that is too long to close.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.buses.chains import NOISE_KWH

SITE = 0
"""The row of `spare` that limits all chargers."""
WATT_MINUTES = 60_000
"""In a kWh."""


@dataclass(frozen=True)
class Yard:
    free: Bools
    """By charger and minute."""
    spare: Ints
    """Watts, by group of chargers and minute."""
    cabinet: Ints
    """Each charger's other row of `spare`."""
    watts: Ints
    efficiency: Floats
    public: Bools
    open: Bools
    """By minute. A bus on a public charger then costs that minute."""
    shunting: bool

    @property
    def length(self) -> int:
        return len(self.open)

    def minutes(self, start: int, end: int) -> slice | Ints:
        """An index of the time axis."""
        first = start % self.length
        if first + end - start <= self.length:
            return slice(first, first + end - start)
        return np.arange(start, end) % self.length


class Need(NamedTuple):
    """A bus's stay. What it lacks when it leaves is its `short`, in kWh."""

    arrives: int
    leaves: int
    used_kwh: float
    """By the rotation that it returns from."""
    most_short: float
    easy_short: float = 0
    """So little that it is unlikely to be missed at a later stay."""
    previous: int | None = None
    holds: bool = False
    """It keeps its charger when it is full."""


class Spot(NamedTuple):
    """A stay's time on its charger, if it has one."""

    wanted_kwh: float
    charger: int | None = None
    start: int = 0
    watts: Ints = np.zeros(0, np.int64)
    """For each minute."""
    kwh: float = 0
    cost: int = 0
    busy: int = 0
    """The minutes from its arrival until it stops charging."""

    @property
    def end(self) -> int:
        return self.start + len(self.watts)

    @property
    def short(self) -> float:
        return max(self.wanted_kwh - self.kwh, 0)


class Score(NamedTuple):
    missing: float
    unplugged: int
    cost: int
    busy: int


class Board:
    """A parking under way. A bus takes all the power that those before it have left."""

    def __init__(self, yard: Yard, needs: Sequence[Need]) -> None:
        self.yard, self.needs = yard, needs
        self.free, self.spare = yard.free.copy(), yard.spare.copy()
        self.spots = [Spot(0)] * len(needs)
        self._next = {need.previous: n for n, need in enumerate(needs)}
        self._open_by = np.append(0, np.tile(yard.open, 3).cumsum())

    def open_minutes(self, start: int, end: int) -> int:
        return int(self._open_by[end] - self._open_by[start])

    def wanted(self, stay: int) -> float:
        need = self.needs[stay]
        if need.previous is None:
            return need.used_kwh
        # A bus that left with too little has failed there, and not again here.
        lacked = min(self.spots[need.previous].short, self.needs[need.previous].most_short)
        return need.used_kwh + lacked

    def missing(self, stay: int) -> float:
        """Above 0 for a stay that is not served."""
        spot, need = self.spots[stay], self.needs[stay]
        kwh = max(spot.short - need.most_short, self.wanted(stay) - spot.wanted_kwh)
        homeless = spot.charger is None and not self.yard.shunting and need.leaves > need.arrives
        return (kwh if kwh > NOISE_KWH else 0) + 1_000 * homeless

    def score(self) -> Score:
        return Score(
            round(sum(map(self.missing, range(len(self.needs)))), 6),
            sum(spot.charger is None for spot in self.spots),
            sum(spot.cost for spot in self.spots),
            sum(spot.busy for spot in self.spots),
        )

    def put(self, stay: int, spot: Spot) -> None:
        self._mark(self.spots[stay], taken=False)
        self.spots[stay] = spot
        self._mark(spot, taken=True)

    def lift(self, stay: int) -> None:
        self.put(stay, Spot(0))

    def restore(self, spots: Sequence[Spot]) -> None:
        changed = [n for n, spot in enumerate(spots) if spot is not self.spots[n]]
        for stay in changed:
            self.lift(stay)
        for stay in changed:
            self.put(stay, spots[stay])

    def _mark(self, spot: Spot, taken: bool) -> None:
        if spot.charger is not None:
            minutes = self.yard.minutes(spot.start, spot.end)
            self.free[spot.charger, minutes] = not taken
            for row in SITE, self.yard.cabinet[spot.charger]:
                self.spare[row, minutes] += -spot.watts if taken else spot.watts

    def place(self, stay: int, only: int | None = None, public: bool | None = None) -> None:
        """On the best charger, or on `only`. `public` names the kind to take, at any cost."""
        self.lift(stay)
        need, wanted = self.needs[stay], self.wanted(stay)
        chargers = np.arange(len(self.free)) if only is None else np.array([only])
        if need.leaves == need.arrives or (self.yard.shunting and wanted < NOISE_KWH):
            return self.put(stay, Spot(wanted))
        # Most stays are long and their charge is short, so its beginning usually settles it.
        soon = need.arrives + 120 + int(2 * wanted * WATT_MINUTES / self.yard.watts.max())
        if self.yard.shunting and soon < need.leaves:
            spot = self._best(need._replace(leaves=soon), wanted, chargers, public)
            if spot.short < NOISE_KWH and (only is not None or not spot.cost):
                return self.put(stay, spot)
        return self.put(stay, self._best(need, wanted, chargers, public))

    def follow(self, stays: Iterable[int]) -> None:
        """After these have changed, gives each bus's later stays what it then lacks."""
        for first in stays:
            stay = self._next.get(first)
            for _ in range(min(3 * len(self.needs), 200)):
                if stay is None or abs(self.wanted(stay) - self.spots[stay].wanted_kwh) < NOISE_KWH:
                    break
                less = self.wanted(stay) < self.spots[stay].wanted_kwh
                self.place(stay, self.spots[stay].charger if less else None)
                stay = self._next.get(stay)

    def begin_sooner(self, stays: Iterable[int]) -> None:
        """Until none of these could charge sooner where it stands, since no bus is told to wait."""
        order = sorted(stays, key=lambda stay: self.spots[stay].start)
        for _ in range(50):
            changed = False
            for stay in order:
                before = self.spots[stay]
                self.place(stay, before.charger)
                after = self.spots[stay]
                same = after.start == before.start and np.array_equal(after.watts, before.watts)
                changed |= not same
                self.follow([stay])
            if not changed:
                return

    def _best(self, need: Need, wanted: float, chargers: Ints, public: bool | None) -> Spot:
        yard, minutes = self.yard, self.yard.minutes(need.arrives, need.leaves)
        free = self.free[:, minutes][chargers]
        usable = free.all(axis=1) if need.holds else free.any(axis=1)
        chargers, free = chargers[usable], free[usable]
        if not (yard.shunting or need.holds):
            free = np.logical_and.accumulate(free, axis=1)
        spare = self.spare[:, minutes]
        power = np.minimum(spare[yard.cabinet[chargers]], spare[SITE])
        power = np.minimum(power, yard.watts[chargers, None]) * free
        # What a bus would have drawn by each minute, had it come when the charger was last freed.
        total = power.cumsum(axis=1)
        before = np.maximum.accumulate(total * ~free, axis=1)
        to_kwh = yard.efficiency[chargers] / WATT_MINUTES
        is_full = (total - before >= (wanted - NOISE_KWH / 2) / to_kwh[:, None]) & free
        rows, fills = np.arange(len(chargers)), is_full.any(axis=1)
        last = np.where(fills, is_full.argmax(axis=1), free.shape[1] - 1)
        kwh = np.minimum((total - before)[rows, last] * to_kwh, wanted)
        first = (total <= before[rows, last][:, None]).sum(axis=1) * yard.shunting
        end = np.full_like(last, free.shape[1]) if need.holds else last + 1
        fits = free[rows, last] & (first < end)
        if not fits.any():
            return Spot(wanted)

        is_public, opened = yard.public[chargers], self._open_by[need.arrives :]
        cost = (opened[end] - opened[first]) * is_public
        short = (wanted - kwh).round(5)
        usual = None if need.previous is None else self.spots[need.previous].charger
        ranks = (
            ~fits,
            np.maximum(short - need.easy_short, 0),
            cost if public is None else is_public != public,
            short,
            last,
            is_public,
            chargers != usual,
        )
        best = int(np.lexsort(ranks[::-1])[0])
        watts = power[best, first[best] : end[best]].copy()
        watts[last[best] + 1 - first[best] :] = 0
        start = need.arrives + int(first[best])
        figures = float(kwh[best]), int(cost[best]), int(last[best]) + 1
        return Spot(wanted, int(chargers[best]), start, watts, *figures)
