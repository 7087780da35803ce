"""From a fractional answer to a whole one, by a beam search from the first slot to the last.

At the LP's prices, a placement is worse than the LP by the regrets of its columns and the worth
of the capacity that it leaves unused. The search keeps the partial placements that have lost
least so far and whose load on the coming slots is closest to the LP's. It packs a site limit far
tighter than a dive does, and never solves the LP again.
"""

from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints
from app.solver.heuristics.beam_tables import Rows, Steps, Turns
from app.solver.instance import Control
from app.solver.pooling.relaxation import TOLERANCE, Relaxation

_FADING = 0.8
"""By which the loss for straying shrinks with each slot ahead, as there is time to make it up."""
_MOST_CELLS = 20_000_000
"""Steps or rows, times the width."""


def beam(relaxation: Relaxation, control: Control, width: int) -> Ints:
    """How often to use each column. If stopped, the LP's whole columns stand for the rest."""
    steps = Steps.of(relaxation)
    width = min(width, _MOST_CELLS // (len(steps.column) + len(relaxation.capacity)) + 1)
    search = _Beam(steps, Rows.of(relaxation, steps), Turns.of(relaxation, steps), width)
    for step in range(len(steps.column)):
        if control.over:
            return np.floor(relaxation.values + TOLERANCE).astype(np.int64)
        search.decide(step)
    return np.bincount(steps.column[search.best()], minlength=len(relaxation.values))


class _Birth(NamedTuple):
    """The placements that took a step, each in the place of one that was dropped."""

    step: int
    children: Ints
    parents: Ints


class _Guide:
    """The room that the LP has left after the steps so far, and the loss for straying from it."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._room = rows.limit.copy()
        self._weighting = np.zeros(len(rows.limit))

    def straying(self, slot: int, rows: slice, room: Floats) -> Floats:
        """Of placements with this room in these rows, seen from this slot."""
        fading = _FADING ** (self._rows.slot[rows] - slot)
        self._weighting[rows] = self._rows.strictness[rows] * fading
        off = room - self._room[rows, None]
        return _weighted(self._weighting[rows], off * off)

    def follow(self, step: int, share: float, room: Floats) -> tuple[Floats, Floats]:
        """The LP takes its share of a step. Returns what passing it adds to each placement's
        straying, and what taking it adds to that. `room` is theirs in the step's rows."""
        rows, weight = self._rows.of_step[step]
        pull = self._weighting[rows] * weight
        ahead, size = _weighted(pull, room) - pull @ self._room[rows], pull @ weight
        self._room[rows] -= share * weight
        return 2 * share * ahead + share**2 * size, (1 - 2 * share) * size - 2 * ahead


class _Beam:
    """Each table has a column for each of `width` partial placements."""

    def __init__(self, steps: Steps, rows: Rows, turns: Turns, width: int) -> None:
        self._steps, self._rows, self._turns = steps, rows, turns
        self._guide = _Guide(rows)
        self._room = np.repeat(rows.limit[:, None], width, axis=1)
        self._waiting = np.repeat(turns.size[:, None], width, axis=1)
        """By group: the bookings that have no column yet."""
        self._loss = np.append(0, np.full(width - 1, np.inf))
        """Infinite for a place in the beam that is vacant."""
        self._straying = np.zeros(width)
        self._open = slice(0, 0)
        """The rows that a hold which begins now can touch."""
        self._births: list[_Birth] = []
        self._marks = np.random.default_rng(0).random(len(rows.slot) + len(turns.size))
        """A random weight for each row and then each group, to hash a placement's future."""

    def decide(self, step: int) -> None:
        """Each placement passes the column, and the best that take it replace the worst."""
        steps = self._steps
        if not step or steps.begin[step] != steps.begin[step - 1]:
            self._advance(steps.begin[step])
            self._drop_twins(step)
        rows, weight = self._rows.of_step[step]
        room, waiting = self._room[rows], self._waiting[self._turns.of_step[step]]
        if_passed, if_taken = self._guide.follow(step, steps.share[step], room)
        self._loss += waiting * steps.passing[step]
        self._straying += if_passed
        loss = self._loss + (steps.taking[step] - steps.passing[step])
        straying = self._straying + if_taken

        passed, taken = self._loss + self._straying, loss + straying
        able = np.flatnonzero((waiting > 0) & (taken < passed.max()))
        able = able[(room[:, able] >= weight[:, None] - TOLERANCE / 1000).all(axis=0)]
        if len(able):
            birth = _Birth(step, *_replacements(passed, taken, able))
            self._take(birth)
            self._loss[birth.children] = loss[birth.parents]
            self._straying[birth.children] = straying[birth.parents]

    def best(self) -> list[int]:
        """The steps that the best placement took."""
        self._advance(int(self._rows.slot.max(initial=0)) + 1)
        placement, taken = self._loss.argmin(), []
        for step, children, parents in reversed(self._births):
            if len(parent := parents[children == placement]):
                placement = parent[0]
                taken.append(step)
        return taken

    def _take(self, birth: _Birth) -> None:
        """Each child becomes its parent, with the step's column used once more."""
        step, children, parents = birth
        (rows, weight), groups = self._rows.of_step[step], self._turns.in_play[step]
        self._room[self._open, children] = self._room[self._open, parents]
        self._room[rows[:, None], children] -= weight[:, None]
        self._waiting[groups, children] = self._waiting[groups, parents]
        self._waiting[self._turns.of_step[step], children] -= 1
        self._births.append(birth)

    def _advance(self, slot: int) -> None:
        """Room left in the rows before this slot is lost for good."""
        first, last = np.searchsorted(self._rows.slot, [slot, slot + self._steps.longest])
        closed, self._open = slice(self._open.start, first), slice(first, last)
        self._loss += _weighted(self._rows.price[closed], self._room[closed])
        self._straying = self._guide.straying(slot, self._open, self._room[self._open])

    def _drop_twins(self, step: int) -> None:
        """Of placements with the same future, only the best is worth its place."""
        groups = self._turns.in_play[step]
        marks = self._marks[len(self._room) :][groups] * self._turns.unfinished(step)
        future = _weighted(self._marks[self._open], self._room[self._open])
        future = (future + _weighted(marks, self._waiting[groups])).round(7)
        order = np.lexsort((self._loss, future))
        self._loss[order[1:][np.diff(future[order]) == 0]] = np.inf


def _replacements(passed: Floats, taken: Floats, able: Ints) -> tuple[Ints, Ints]:
    """The placements that drop out of the beam, and those of `able` whose children come in."""
    width = len(passed)
    order = np.argpartition(np.append(passed, taken[able]), width - 1)
    kept, dropped = order[:width], order[width:]
    return dropped[dropped < width], able[kept[kept >= width] - width]


def _weighted(weights: Floats, table: Floats | Ints) -> Floats:
    """A product without BLAS, whose threads would take the API's core."""
    sums: Floats = np.einsum("r,rp->p", weights, table)
    return sums
