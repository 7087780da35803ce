"""What the solver is given and what it gives back. Everything is an index into an array."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.solver.cabinets import Cabinets
from app.solver.ranges import least_of_each

NONE = -1
"""No option for a booking, or no particular charger for an option."""

COST_GAP = 5e-5
"""The relative gap at which a cost counts as proved. Planning spends the rest of 0.01 %."""

COST_NOISE = 1e-7
"""Costs that differ by less than this share are a tie."""

COST_STEPS = 1e9
"""The whole steps into which integer models divide a typical cost."""

POWER_NOISE = 1e-6
"""A load in kW may pass the headroom by this much, so that rounding refuses nothing."""


@dataclass(frozen=True)
class Options:
    """One entry per option, sorted by booking. An option takes the slots [begin, end)."""

    booking: Ints
    kind: Ints
    charger: Ints
    """The one charger that it must use, or NONE for any of its kind."""
    begin: Ints
    end: Ints
    power: Floats
    cost: Floats

    def __len__(self) -> int:
        return len(self.booking)

    def take(self, chosen: Ints | Bools) -> Self:
        """The options at the given indices, or under the given mask."""
        return type(self)(**{name: column[chosen] for name, column in vars(self).items()})


@dataclass(frozen=True)
class Placement:
    """One entry per booking: its option and its charger, or NONE in both."""

    option: Ints
    charger: Ints

    @classmethod
    def empty(cls, bookings: int) -> Self:
        return cls(np.full(bookings, NONE), np.full(bookings, NONE))

    @property
    def served(self) -> Bools:
        return np.greater(self.option, NONE)

    @property
    def chosen(self) -> Ints:
        """The options in use."""
        return self.option[self.served]

    def copy(self) -> Self:
        return type(self)(self.option.copy(), self.charger.copy())

    def only(self, bookings: Bools) -> Self:
        """With every other booking left out."""
        return type(self)(
            np.where(bookings, self.option, NONE), np.where(bookings, self.charger, NONE)
        )

    def differs(self, other: Self) -> Bools:
        return np.not_equal(self.option, other.option) | np.not_equal(self.charger, other.charger)


@dataclass(frozen=True)
class Instance:
    """Choose at most one option per booking: the most bookings, then the least cost.

    Ties go, as far as is cheap, to more `present` places, earlier begins, then shorter holds.
    """

    options: Options
    charger_kind: Ints
    idle: Bools
    """Chargers by slots."""
    headroom: Floats | None
    """The kW left for cars in each slot, never below 0, or None without a site limit."""
    initial: Placement
    """A valid placement. Every booking that it serves must stay served."""
    present: Placement
    """Where bookings were before this plan, for breaking ties."""
    cabinets: Cabinets | None = None

    @property
    def bookings(self) -> int:
        return len(self.initial.option)

    @property
    def slots(self) -> int:
        return int(self.idle.shape[1])

    @cached_property
    def first_option(self) -> Ints:
        """Booking j has the options from first_option[j] up to first_option[j + 1]."""
        return np.searchsorted(self.options.booking, np.arange(self.bookings + 1))

    @cached_property
    def cheapest(self) -> Floats:
        """Each booking's least cost, or infinity if it has no option."""
        return least_of_each(self.options.cost, self.first_option)

    @cached_property
    def power_range(self) -> tuple[Floats, Floats]:
        """By charger: the least and the most that an option of its kind draws, else inf and 0."""
        kinds = int(self.charger_kind.max(initial=0)) + 1
        least, most = np.full(kinds, np.inf), np.zeros(kinds)
        np.minimum.at(least, self.options.kind, self.options.power)
        np.maximum.at(most, self.options.kind, self.options.power)
        return least[self.charger_kind], most[self.charger_kind]

    def tightened(self) -> Self:
        """Not idle where a cabinet can feed no car, and without the cabinets that limit nothing."""
        if self.cabinets is None:
            return self
        least, most = self.power_range
        idle = self.idle & (self.cabinets.at_chargers + POWER_NOISE >= least[:, None])
        return replace(self, idle=idle, cabinets=self.cabinets.binding(idle, most))

    @cached_property
    def typical_cost(self) -> float:
        """The size of one booking's cost, never 0, by which tolerances are scaled."""
        costs = np.abs(self.cheapest[np.isfinite(self.cheapest)])
        largest = float(np.abs(self.options.cost).max(initial=0))
        return max(float(costs.sum()) / max(len(costs), 1), largest / 1000) or 1.0


@dataclass(frozen=True)
class Score:
    """How good a placement is, beside what is proved about the best one."""

    served: int
    served_bound: int
    """No placement serves more."""
    cost: float
    cost_bound: float
    """No placement that serves as many as this one costs less."""


@dataclass(frozen=True)
class Solution:
    placement: Placement
    score: Score


@dataclass(frozen=True)
class Control:
    """The caller's hold on a search. It may be asked, and told of progress, from any thread."""

    deadline: float
    """On the clock of time.monotonic(). A deadline that has passed still gives a greedy plan."""
    seed: int = 0
    should_stop: Callable[[], bool] = lambda: False
    on_progress: Callable[[Score], None] = lambda _: None
    checkpoint: Callable[[], None] = lambda: None
    """Called between steps, in the caller's thread. It may raise, if no plan is wanted any more."""

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    @property
    def over(self) -> bool:
        return not self.seconds_left or self.should_stop()

    def within(self, seconds: float) -> Self:
        """For a step that may take only so long."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))
