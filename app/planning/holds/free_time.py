"""The idle time and the spare power of every slot in reach, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.time import NOISE, Span, gaps_between
from app.planning.holds.demand import Frame, Slots
from app.planning.power import bus_load as bus_load
from app.planning.situation import Depot, Occupancy, Situation
from app.planning.size_limits import refuse_horizon
from app.solver.instance import POWER_NOISE


@dataclass(frozen=True)
class Board:
    """A column for each slot. Ranges of slots lie side by side, with a closed column between."""

    frame: Frame
    slots: Ints
    rows: dict[str, int]
    idle: Bools
    headroom: Floats | None
    """The kW left for cars. Below 0 where the site is already over its limit."""

    @classmethod
    def of(cls, situation: Situation, frame: Frame, ranges: Sequence[Slots]) -> Self:
        """With the buses and the outages on it, and no car."""
        depot, station = situation.depot, situation.depot.station
        refuse_horizon(sum(last - first for first, last in ranges), station)
        pieces = [np.arange(first, last + 1) for first, last in ranges]
        slots = np.concatenate([np.empty(0, dtype=np.int64), *pieces])
        rows = {charger.id: row for row, charger in enumerate(station.chargers)}
        board = cls(frame, slots, rows, np.ones((len(rows), len(slots)), dtype=bool), None)
        spans = [frame.span(each) for each in ranges]
        closed = gaps_between(spans, (-np.inf, np.inf))
        closed += gaps_between([situation.horizon], (-np.inf, np.inf))
        board.idle[:, board._load(closed, np.ones(len(closed))) > 0] = False
        board._close(np.concatenate([np.empty((0, 3)), *map(depot.closed, spans)]))
        if station.site_limit_kw is None:
            return board
        return replace(board, headroom=station.site_limit_kw - board._bus_peaks(depot, spans))

    def without(self, occupied: Sequence[Occupancy]) -> Self:
        """What is left beside these cars."""
        start, end = self.frame.span((self.slots[0], self.slots[-1])) if len(self.slots) else (0, 0)
        occupied = [each for each in occupied if each.span[1] > start and each.span[0] < end]
        headroom = self.headroom
        if headroom is not None:
            peaks = np.array([each.peak_kw for each in occupied])
            headroom = headroom - self._load([each.span for each in occupied], peaks)
        board = replace(self, idle=self.idle.copy(), headroom=headroom)
        rows = self.rows
        board._close(
            np.array([(rows[o.charger_id], *o.span) for o in occupied if o.charger_id in rows])
        )
        return board

    @cached_property
    def charger_kind(self) -> Ints:
        return np.array([self.frame.kind_of[charger_id] for charger_id in self.rows])

    @property
    def spare_kw(self) -> Floats | None:
        return None if self.headroom is None else np.maximum(self.headroom, 0)

    def column(self, slot: int) -> int:
        return int(self.slots.searchsorted(slot))

    def room(self, kind: int, peak_kw: float, within: Slots, row: int | None = None) -> Ints:
        """For each slot of `within`, the longest hold that can begin there, in slots.

        On the best charger of the kind, or on the one in `row`. A hold that would run past
        `within` may be cut short there.
        """
        first = self.column(within[0])
        columns = slice(first, first + within[1] - within[0])
        room = self._kind_runs[kind, columns] if row is None else _runs(self.idle[row, columns])
        if self.headroom is None:
            return room
        powered = self.headroom[columns] >= peak_kw - POWER_NOISE
        return room if powered.all() else np.minimum(room, _runs(powered))

    def free_rows(self, rows: Ints, columns: slice, peak_kw: float) -> list[int]:
        """Those of the chargers that could take a hold over the columns."""
        if self.headroom is not None and self.headroom[columns].min() < peak_kw - POWER_NOISE:
            return []
        free: list[int] = rows[self.idle[rows, columns].all(axis=1)].tolist()
        return free

    def room_anywhere(self, kind: int, peak_kw: float, within: Slots) -> Ints:
        """As `room`, for slots that may be off the board. Those have none."""
        first, last = self.column(within[0]), self.column(within[1])
        room = np.zeros(within[1] - within[0], dtype=np.int64)
        if first < last:
            start = int(self.slots[first])
            on_board = self.room(kind, peak_kw, (start, start + last - first))
            room[self.slots[first:last] - within[0]] = on_board
        return room

    @cached_property
    def _kind_runs(self) -> Ints:
        runs, kinds = _runs(self.idle), range(len(self.frame.kinds))
        return np.array([runs[self.charger_kind == kind].max(axis=0) for kind in kinds])

    def _columns(self, spans: Sequence[Span] | Floats) -> tuple[Ints, Ints]:
        """The first column that each span touches, and the one after its last."""
        grid = self.frame.grid
        start, end = (np.array(spans, dtype=float).reshape(-1, 2) - grid.phase).T
        first = self.slots.searchsorted(np.floor((start + NOISE) / grid.step))
        last = self.slots.searchsorted(np.ceil((end - NOISE) / grid.step))
        return first, np.maximum(first, last)

    def _close(self, taken: Floats) -> None:
        """`taken` has rows of (charger's row, start, end)."""
        taken = taken.reshape(-1, 3)
        first, last = self._columns(taken[:, 1:])
        spans = np.column_stack([taken[:, 0].astype(np.int64), first, last])[first < last]
        for row, begin, end in spans.tolist():
            self.idle[row, begin:end] = False

    def _load(self, spans: Sequence[Span], power: Floats) -> Floats:
        first, last = self._columns(spans)
        size = len(self.slots) + 1
        steps = np.bincount(first, power, size) - np.bincount(last, power, size)
        return np.cumsum(steps, dtype=float)[:-1]

    def _bus_peaks(self, depot: Depot, spans: Sequence[Span]) -> Floats:
        """The most that the buses draw together at any instant of each slot."""
        times, load = bus_load(depot, spans)
        begins = self.frame.grid.minutes(self.slots)
        peaks: Floats = load[times.searchsorted(begins + NOISE, side="right") - 1]
        first, last = self._columns(list(zip(times, times + 3 * NOISE, strict=True)))
        inside = first < last
        np.maximum.at(peaks, first[inside], load[inside])
        return peaks


def _runs(free: Bools) -> Ints:
    """How many entries from each one on are true without a break."""
    index = np.arange(size := free.shape[-1])
    next_taken: Ints = np.minimum.accumulate(np.where(free, size, index)[..., ::-1], axis=-1)
    return next_taken[..., ::-1] - index
