"""Turns every method, tariff, curve and calendar into the solver's one list of options."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.price_curve import PriceCurve
from app.domain.time import minutes
from app.planning.holds.demand import Demand, Window
from app.planning.holds.every_start import holds_for_every_start, punctual_starts
from app.planning.holds.fixed import (
    Candidates,
    expected_cost,
    priced_shortest_holds,
    shortest_holds,
)
from app.planning.holds.flexible import flexible_holds, shortest_only, start_range
from app.planning.holds.free_time import Board
from app.planning.holds.kept import KeptHold
from app.planning.peaks.meter import Meter
from app.planning.size_limits import refuse_options
from app.solver.instance import NONE, Control, Options, Placement
from app.solver.peaks.pricing import Peaks


@dataclass(frozen=True)
class Offer:
    options: Options
    present: Placement
    extra: Bools
    """Options that are there only because they are a booking's present hold."""
    forgone: Floats
    """By booking: the most that a hold which is not offered could save."""
    peaks: Peaks | None = None
    """What each option draws if its car is punctual, where some demand charge watches that."""
    every_start: bool = True
    """No hold that is left out could lower the peaks."""


class _Group(NamedTuple):
    """The options of one booking on one kind of charger. They take the slots [begin, end)."""

    booking: int
    kind: int
    charger: int
    power: float
    extra: bool
    begin: Ints
    end: Ints
    cost: Floats
    forgone: float
    last: Ints
    every_start: bool = True


@dataclass(frozen=True)
class OptionBuilder:
    board: Board
    prices: PriceCurve | None
    """None when only room matters: every option is then a shortest hold, and free."""
    control: Control
    """Past its deadline, flexible bookings get their shortest holds only."""
    meter: Meter | None = None
    """None without demand charges."""

    def offer(self, demands: Sequence[Demand], kept: dict[int, KeptHold]) -> Offer:
        groups: list[_Group] = []
        count = 0
        for index, demand in enumerate(demands):
            own = list(self._groups(index, demand, kept.get(index)))
            groups += own
            count += sum(len(group.begin) for group in own)
            refuse_options(count)
        offer = self._assemble(groups, len(demands), kept)
        if peaks := self._peaks(groups, demands):
            return replace(offer, peaks=peaks, every_start=all(g.every_start for g in groups))
        return offer

    def least_cost(self, demand: Demand) -> float:
        """Of the holds that a new booking would be offered. Infinite if there is none.

        Under demand charges, the energy cost of the hold that would be chosen.
        """
        if self.meter:
            groups = list(self._groups(0, demand, None))
            costs = np.concatenate([np.empty(0), *(group.cost for group in groups)])
            if peaks := self._peaks(groups, [demand]):
                rises = peaks.cost_with_each(np.zeros(peaks.loads.columns), np.arange(len(costs)))
                return float(costs[np.argmin(costs + rises)])
            return float(costs.min(initial=np.inf))
        offered = (self._holds(demand, window, None) for window in demand.windows)
        return min((holds.cost.min(initial=np.inf) for holds in offered), default=np.inf)

    def _groups(self, index: int, demand: Demand, kept: KeptHold | None) -> Iterator[_Group]:
        frozen = kept if kept and kept.frozen else None
        charger = frozen.row if frozen else NONE
        listed = False
        for window in demand.windows:
            if frozen and window.kind != frozen.kind:
                continue
            holds = self._holds(demand, window, frozen)
            end, power = holds.last + window.charge.slots, window.charge.draw.peak_kw
            if kept and window.kind == kept.kind:
                listed = bool(((holds.begin == kept.begin) & (end == kept.end)).any())
            yield _Group(
                index,
                window.kind,
                charger,
                power,
                False,
                holds.begin,
                end,
                holds.cost,
                holds.forgone,
                holds.last,
                holds.every_start or demand.arrivals is None,
            )
        if kept and not listed and (present := demand.request.present):
            last = np.array([self.board.frame.grid.floor(minutes(present.last_start))])
            begin, end = np.array([kept.begin]), np.array([kept.end])
            cost = np.array([self._present_cost(demand, kept)])
            yield _Group(index, kept.kind, charger, kept.peak_kw, True, begin, end, cost, 0.0, last)

    def _holds(self, demand: Demand, window: Window, frozen: KeptHold | None) -> Candidates:
        """Those that fit the board."""
        frame, prices, arrivals = self.board.frame, self.prices, demand.arrivals
        ends = window.earliest_last, window.latest_begin
        starts = range(min(ends), max(ends) + 1)
        if frozen and arrivals:
            window = window._replace(latest_begin=min(window.latest_begin, frozen.begin))
        if arrivals:
            starts = start_range(demand, arrivals, window, frame)
        room = self._room(window, starts, frozen)
        if prices is None:
            holds = shortest_holds(window)
        elif arrivals is None:
            holds = priced_shortest_holds(demand, window, frame.grid, prices)
        elif time.monotonic() > self.control.deadline or self.control.should_stop():
            holds = shortest_only(demand, arrivals, window, frame.grid, prices, starts)
        elif self.meter:
            holds = holds_for_every_start(demand, arrivals, window, frame.grid, prices, starts)
        else:
            holds = flexible_holds(demand, arrivals, window, frame.grid, prices, starts, room)
        length = holds.last + window.charge.slots - holds.begin
        return holds.where(length <= room[holds.begin - starts.start])

    def _room(self, window: Window, starts: range, frozen: KeptHold | None) -> Ints:
        """The longest hold that the booking may begin in each slot from the first of `starts`."""
        within = starts.start, starts.stop + window.charge.slots
        row = frozen.row if frozen else None
        room = self.board.room(window.kind, window.charge.draw.peak_kw, within, row)
        current = self.board.frame.current_slot
        if not frozen and starts.start >= current:
            return room
        slots = starts.start + np.arange(len(room))
        return np.where(slots == frozen.begin if frozen else slots >= current, room, 0)

    def _present_cost(self, demand: Demand, kept: KeptHold) -> float:
        present, grid = demand.request.present, self.board.frame.grid
        if self.prices is None or present is None:
            return 0.0
        slots = kept.begin, grid.floor(minutes(present.last_start))
        return expected_cost(demand, demand.charges[kept.kind], slots, grid, self.prices)

    def _peaks(self, groups: list[_Group], demands: Sequence[Demand]) -> Peaks | None:
        if self.meter is None or self.prices is None:
            return None
        grid, draws = self.board.frame.grid, []
        for group in (each for each in groups if len(each.begin)):
            demand, holds = demands[group.booking], (group.begin, group.last)
            charge = demand.charges[group.kind]
            starts = punctual_starts(demand, charge.billed, *holds, grid, self.prices)
            draws.append((charge.draw, starts))
        peaks = self.meter.peaks(draws)
        return peaks if len(peaks.price) else None

    def _assemble(self, groups: list[_Group], bookings: int, kept: dict[int, KeptHold]) -> Offer:
        sizes = np.array([len(group.begin) for group in groups], dtype=np.int64)
        none = np.empty(0, dtype=np.int64)

        def spread(name: str, dtype: type) -> np.ndarray:
            return np.repeat(np.array([getattr(group, name) for group in groups], dtype), sizes)

        def joined(name: str) -> np.ndarray:
            return np.concatenate([none, *(getattr(group, name) for group in groups)])

        begin, end = joined("begin"), joined("end")
        columns = self.board.slots.searchsorted(begin)
        options = Options(
            booking=spread("booking", np.int64),
            kind=spread("kind", np.int64),
            charger=spread("charger", np.int64),
            begin=columns,
            end=columns + end - begin,
            power=spread("power", float),
            cost=joined("cost").astype(float),
        )
        forgone = np.zeros(bookings)
        for group in groups:
            forgone[group.booking] = max(forgone[group.booking], group.forgone)
        present = Placement.empty(bookings)
        held = np.full((bookings, 3), NONE)
        for index, hold in kept.items():
            held[index] = hold.kind, hold.begin, hold.end
            present.charger[index] = hold.row
        if kept:
            same = (held[options.booking] == np.stack([options.kind, begin, end], 1)).all(axis=1)
            present.option[options.booking[same]] = np.flatnonzero(same)
        return Offer(options, present, spread("extra", bool), forgone)
