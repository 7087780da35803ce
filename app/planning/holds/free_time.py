"""The idle time and the spare power of every slot in reach, as arrays."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.time import NOISE, Span, gaps_between
from app.planning.holds.demand import Frame, Slots
from app.planning.obstacles.power import Spare, spare_power
from app.planning.obstacles.power import bus_load as bus_load
from app.planning.situation import Occupancy, Situation
from app.planning.size_limits import refuse_horizon
from app.solver.cabinets import Cabinets
from app.solver.instance import NONE, POWER_NOISE, Instance, Options, Placement
from app.solver.ranges import depth


@dataclass(frozen=True)
class Board:
    """A column for each slot. Ranges of slots lie side by side, with a closed column between."""

    frame: Frame
    slots: Ints
    rows: dict[str, int]
    idle: Bools
    members: Bools
    """The station's `power_groups` by chargers."""
    headroom: Floats
    """Those groups by columns: the kW left for cars. Below 0 where one is over its limit."""
    _asked: Counter[tuple[int, float]] = field(default_factory=Counter, init=False)
    _powered_runs: dict[tuple[int, float], Ints] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, situation: Situation, frame: Frame, ranges: Sequence[Slots]) -> Self:
        """With the buses and the outages on it, and no car."""
        depot, station = situation.depot, situation.depot.station
        refuse_horizon(sum(last - first for first, last in ranges), station)
        pieces = [np.arange(first, last + 1) for first, last in ranges]
        slots = np.concatenate([np.empty(0, dtype=np.int64), *pieces])
        rows = {charger.id: row for row, charger in enumerate(station.chargers)}
        spans = [frame.span(each) for each in ranges]
        spares = spare_power(depot, spans)
        members = np.zeros((len(spares), len(rows)), dtype=bool)
        idle = np.ones((len(rows), len(slots)), dtype=bool)
        board = cls(frame, slots, rows, idle, members, np.empty((len(spares), len(slots))))
        # The solver takes no infinity, and cars can draw no more than this.
        plenty = 2 * sum(each.power_kw / each.efficiency for each in station.chargers)
        for group, spare in enumerate(spares):
            members[group, spare.rows] = True
            board.headroom[group] = np.nan_to_num(board._least_in_slots(spare), posinf=plenty)
        closed = gaps_between(spans, (-np.inf, np.inf))
        closed += gaps_between([situation.horizon], (-np.inf, np.inf))
        board.idle[:, depth(*board._columns(closed), len(slots)) > 0] = False
        board._close(np.concatenate([np.empty((0, 3)), *map(depot.closed, spans)]))
        return board

    def without(self, occupied: Sequence[Occupancy]) -> Self:
        """What is left beside these cars."""
        start, end = self.frame.span((self.slots[0], self.slots[-1])) if len(self.slots) else (0, 0)
        occupied = [each for each in occupied if each.span[1] > start and each.span[0] < end]
        board, rows = replace(self, idle=self.idle.copy(), headroom=self.headroom.copy()), self.rows
        if len(self.headroom) and occupied:
            first, last = self._columns([each.span for each in occupied])
            peaks = np.array([each.peak_kw for each in occupied])
            # A car on a charger that is gone still draws on the site.
            members = np.column_stack([self.members, self.members.all(axis=1)])
            group, car = members[:, [rows.get(o.charger_id, NONE) for o in occupied]].nonzero()
            shift, size = group * len(self.slots), self.headroom.size
            load = depth(first[car] + shift, last[car] + shift, size, peaks[car])
            board.headroom[:] -= load.reshape(self.headroom.shape)
        board._close(
            np.array([(rows[o.charger_id], *o.span) for o in occupied if o.charger_id in rows])
        )
        return board

    @cached_property
    def charger_kind(self) -> Ints:
        return np.array([self.frame.kind_of[charger_id] for charger_id in self.rows])

    @cached_property
    def unlimited(self) -> Self:
        """With no limit on power."""
        return replace(self, members=self.members[:0], headroom=self.headroom[:0])

    def instance(self, options: Options, initial: Placement, present: Placement) -> Instance:
        """To the solver, any group of all chargers is the site, and the others are cabinets."""
        whole, spare = self.members.all(axis=1), np.maximum(self.headroom, 0)
        site, cabinets = spare[whole].min(axis=0) if whole.any() else None, None
        if len(members := self.members[~whole]):
            of_charger = np.where(members.any(axis=0), members.argmax(axis=0), NONE)
            cabinets = Cabinets(of_charger, spare[~whole])
        return Instance(options, self.charger_kind, self.idle, site, initial, present, cabinets)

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
        if row is None and (known := self._powered_runs.get((kind, peak_kw))) is not None:
            return known[columns]
        if not len(self.headroom) or not (short := self._short(columns, peak_kw)).any():
            return room
        if self.members[short.any(axis=1)].all():
            return np.minimum(room, _runs(short.sum(axis=0) == 0))
        rows = np.flatnonzero(self.charger_kind == kind) if row is None else np.array([row])
        # Once it has been asked for piece by piece, the whole board is worth working out.
        self._asked[kind, peak_kw] += len(room)
        if row is None and self._asked[kind, peak_kw] > len(self.slots):
            whole = _runs(self.usable(rows, slice(None), peak_kw)).max(axis=0)
            self._powered_runs[kind, peak_kw] = whole
        longest: Ints = _runs(self.usable(rows, columns, peak_kw)).max(axis=0)
        return longest

    def usable(self, rows: Ints, columns: slice, peak_kw: float) -> Bools:
        """These chargers by these columns: whether each is idle and has the power."""
        group, row = self.members[:, rows].nonzero()
        usable: Bools = self.idle[rows, columns]
        pair, column = self._short(columns, peak_kw)[group].nonzero()
        usable[row[pair], column] = False
        return usable

    def free_rows(self, rows: Ints, columns: slice, peak_kw: float) -> list[int]:
        """Those of the chargers that could take a hold over the columns."""
        free: list[int] = rows[self.usable(rows, columns, peak_kw).all(axis=1)].tolist()
        return free

    def take(self, row: int, columns: slice, peak_kw: float) -> None:
        """Changes this board, so it is for one that `without` has just made."""
        self.idle[row, columns] = False
        self.headroom[self.members[:, row], columns] -= peak_kw

    def _short(self, columns: slice, peak_kw: float) -> Bools:
        return self.headroom[:, columns] < peak_kw - POWER_NOISE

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

    def _least_in_slots(self, spare: Spare) -> Floats:
        """At any instant of each."""
        begins = self.frame.grid.minutes(self.slots)
        least: Floats = spare.kw[spare.times.searchsorted(begins + NOISE, side="right") - 1]
        first, last = self._columns(np.column_stack([spare.times, spare.times + 3 * NOISE]))
        inside = first < last
        np.minimum.at(least, first[inside], spare.kw[inside])
        return least


def _runs(free: Bools) -> Ints:
    """How many entries from each one on are true without a break."""
    index = np.arange(size := free.shape[-1])
    next_taken: Ints = np.minimum.accumulate(np.where(free, size, index)[..., ::-1], axis=-1)
    return next_taken[..., ::-1] - index
