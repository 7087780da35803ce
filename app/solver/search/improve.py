"""The search on one part: which step to take next."""

import time
from collections.abc import Callable
from functools import cached_property

import numpy as np

from app.solver.heuristics.chains import make_room
from app.solver.heuristics.greedy import tidy
from app.solver.heuristics.roster import ranked
from app.solver.instance import Control, Placement
from app.solver.search.incumbent import Incumbent
from app.solver.search.pooled import Pooled
from app.solver.search.subproblems import Piece, neighbourhood

_FIRST_CHAIN_EFFORT = 300
_PROVED_AT_ONCE = 150
_STRETCH_HOLDS = 120
_FEW_HOLDS = 12
_TIE_BOOKINGS = 40
_TIE_COLUMNS = 3_000
_TIE_SECONDS = 1.0
_NEIGHBOURHOOD_SECONDS = 0.3
_SMALLEST_NEIGHBOURHOOD = 10


class Improver:
    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.incumbent = incumbent
        self._rng = rng
        self._size = 60.0
        """Holds in a neighbourhood: about as many as can be solved to proof in its time."""
        self._proof_seconds = 0.25
        self._by_one_chain = False
        """The one newcomer got in by a shortest chain, so hardly fewer holds could move."""
        bookings = incumbent.instance.bookings
        self._spent: dict[Callable[[Control], bool], float] = {
            # CP-SAT settles a small part at once. On a large one the other steps go first.
            self._prove: 0.0 if bookings <= _PROVED_AT_ONCE else bookings / 300,
            self._round: 0.0,
            self._reround: 0.0,
            self._rework: 0.0,
        }

    @cached_property
    def _pooled(self) -> Pooled:
        return Pooled(self.incumbent, self._rng)

    def begin(self, control: Control) -> None:
        """The steps that settle most problems."""
        incumbent, instance = self.incumbent, self.incumbent.instance
        if not incumbent.count_proved:
            quick = control.within(control.seconds_left / 2)
            incumbent.offer(make_room(instance, incumbent.placement, quick, _FIRST_CHAIN_EFFORT))
            waiting = instance.bookings - instance.initial.served.sum()
            self._by_one_chain = waiting == 1 and incumbent.count_proved
        if not incumbent.proved and not control.over and self._pooled.fits:
            self._pooled.round(control, effort=1)

    def step(self, control: Control) -> None:
        """Take the step that has had the least time, where time that paid off counts for less."""
        step = min(self._spent, key=self._spent.__getitem__) if self._pooled.fits else self._rework
        if self._pooled.fits:
            self._pooled.bound_new_count(control)
        if self.incumbent.proved or control.over:
            return
        started = time.monotonic()
        gained = step(control)
        self._spent[step] += (time.monotonic() - started) * (0.25 if gained else 1)

    def finish(self, control: Control) -> None:
        """Break ties: exactly on a small part, and by single moves on any."""
        incumbent, instance = self.incumbent, self.incumbent.instance
        room_only = not instance.options.cost.any()
        if room_only and instance.initial.served.sum() > _FEW_HOLDS:
            return  # Someone is waiting for the answer.
        incumbent.offer(tidy(instance, incumbent.placement, control))
        placement, merit = incumbent.answer()
        if room_only and self._by_one_chain:
            return
        if control.over or not (merit.moved or self._could_be_earlier(placement)):
            return
        if self._pooled.fits:
            self._pooled.break_ties(control.within(_TIE_SECONDS), _TIE_COLUMNS)

    def _could_be_earlier(self, placement: Placement) -> bool:
        instance = self.incumbent.instance
        return instance.bookings <= _TIE_BOOKINGS and any(
            ranked(instance, booking)[0] != placement.option[booking]
            for booking in np.flatnonzero(~instance.present.served).tolist()
        )

    def _round(self, control: Control) -> bool:
        return self._pooled.round(control, effort=self._rng.uniform(1, 5))

    def _prove(self, control: Control) -> bool:
        control = control.within(self._proof_seconds)
        gained = self._ask_cp_sat(control)
        if control.over:
            self._proof_seconds *= 3
        elif not gained:
            self._spent[self._prove] += self._proof_seconds
        return gained

    def _ask_cp_sat(self, control: Control) -> bool:
        incumbent, gained = self.incumbent, False
        if not incumbent.count_proved:
            gained = self._pooled.prove_count(control.within(control.seconds_left / 2))
        if not incumbent.proved and not control.over:
            gained |= self._pooled.prove_cost(control)
        return gained

    def _reround(self, control: Control) -> bool:
        """Round a stretch of time again, on all chargers."""
        instance = self.incumbent.instance
        size = int(self._rng.uniform(0.5, 1.5) * _STRETCH_HOLDS)
        piece, inner = self._open(size, len(instance.charger_kind))
        inner.begin(control)
        return self._close(piece, inner)

    def _rework(self, control: Control) -> bool:
        """Solve a neighbourhood to proof: few chargers for a long time, or many for a short one."""
        piece, inner = self._open(int(self._size), int(self._size / self._rng.uniform(2, 8)) + 2)
        control = control.within(_NEIGHBOURHOOD_SECONDS)
        inner.begin(control)
        if not inner.incumbent.proved and not control.over and inner._pooled.fits:
            inner._ask_cp_sat(control)
        size = min(self._size * (0.8 if control.over else 1.1), self.incumbent.instance.bookings)
        self._size = max(size, _SMALLEST_NEIGHBOURHOOD)
        return self._close(piece, inner)

    def _open(self, size: int, chargers: int) -> tuple[Piece, "Improver"]:
        instance, placement = self.incumbent.instance, self.incumbent.placement
        booking = self._rng.integers(instance.bookings)
        focus = int(self._rng.integers(*instance.first_option[booking : booking + 2]))
        piece = neighbourhood(instance, placement, focus, size, chargers, self._rng)
        return piece, Improver(Incumbent(piece.instance, piece.narrow(placement)), self._rng)

    def _close(self, piece: Piece, inner: "Improver") -> bool:
        placement = self.incumbent.placement.copy()
        piece.write(inner.incumbent.placement, placement)
        return self.incumbent.offer(placement)
