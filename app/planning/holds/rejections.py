"""Says why a booking got no hold, with the numbers, and when it would get one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.domain import limits
from app.domain.plan import Reason, Rejection
from app.domain.site import PowerGroup
from app.domain.time import DAY, NOISE, instant_at, minutes
from app.planning.holds.demand import Demand, Frame, Slots, Window, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.openings import NEARBY_MINUTES, alternatives, has_room
from app.planning.obstacles.causes import (
    buses_in,
    closed_on_arrival,
    limit_of,
    too_long,
    unsuited,
    what_closes,
)
from app.planning.situation import Occupancy, Situation
from app.solver.instance import POWER_NOISE


def explain(
    demands: Sequence[Demand], situation: Situation, frame: Frame, served: Sequence[Occupancy]
) -> list[Rejection]:
    if not demands:
        return []
    empty = Board.of(situation, frame, merge_ranges(surroundings(d, frame) for d in demands))
    explainer = _Explainer(
        situation,
        frame,
        unlimited=empty.unlimited,
        empty=empty,
        groups=frame.station.power_groups(),
        taken=empty.without([*situation.occupied, *served]),
    )
    return [explainer.rejection(demand) for demand in demands]


def surroundings(demand: Demand, frame: Frame) -> Slots:
    """The slots that the booking's holds, and those of its alternatives, can touch."""
    grid, outlook = frame.grid, demand.outlook
    longest = limits.HOLD_MINUTES // grid.step
    charge = max((charge.slots for charge in demand.charges.values()), default=0)
    begin = outlook.early_margin + demand.request.terms.max_wait_minutes
    before = grid.slots_for(NEARBY_MINUTES - min(0, begin))
    after = grid.slots_for(NEARBY_MINUTES + max(begin, outlook.late_margin)) + charge
    centre = max(grid.floor(demand.expected), frame.current_slot)
    return centre - min(before, 2 * longest) - 1, centre + min(after, 2 * longest) + 2


@dataclass(frozen=True)
class _Explainer:
    situation: Situation
    frame: Frame
    unlimited: Board
    """With no car and no limit on power."""
    empty: Board
    """With no car."""
    taken: Board
    groups: list[PowerGroup]

    def rejection(self, demand: Demand) -> Rejection:
        reason = demand.obstacle or self._reason(demand.windows)
        sentence = {
            "in_the_past": self._in_the_past,
            "no_compatible_charger": self._no_compatible_charger,
            "deadline": self._deadline,
            "no_idle_window": self._no_idle_window,
            "site_limit": self._site_limit,
            "full": self._full,
        }[reason]
        rejection = demand.request.refusal(reason, sentence(demand).rstrip())
        return rejection.replace(
            alternatives=alternatives(demand, self.taken, self.situation.depot)
        )

    def _reason(self, windows: list[Window]) -> Reason:
        if not has_room(windows, self.unlimited):
            return "no_idle_window"
        return "full" if has_room(windows, self.empty) else "site_limit"

    def _in_the_past(self, demand: Demand) -> str:
        now = self.frame.grid.minute(self.frame.current_slot)
        return (
            f"The car was expected at {self._clock(demand.expected)}, "
            f"and no hold can begin before {self._clock(now)}."
        )

    def _no_compatible_charger(self, demand: Demand) -> str:
        return unsuited(demand.request.terms, self.frame.kinds)

    def _deadline(self, demand: Demand) -> str:
        grid, depart_by = self.frame.grid, demand.request.terms.depart_by
        quickest = min(charge.profile.duration for charge in demand.charges.values())
        first = grid.minute(max(grid.ceil(demand.expected), self.frame.current_slot))
        left = max(0, minutes(depart_by) - first) if depart_by else 0
        return (
            f"The charge needs {_figure(quickest)} minutes on the fastest charger; from the first "
            f"slot at {self._clock(first)} the car has {_figure(left)} minutes until it must leave."
        )

    def _no_idle_window(self, demand: Demand) -> str:
        quickest = min(charge.profile.duration for charge in demand.charges.values())
        if quickest > limits.CHARGE_MINUTES + NOISE:
            return too_long(quickest)
        if not self.frame.station.is_open(demand.expected):
            return closed_on_arrival(self.frame.station, demand.expected)
        if not demand.windows:
            return (
                f"The hold would be longer than {limits.HOLD_MINUTES // DAY} days, the most "
                "that is given; accept a higher risk or ask for a shorter charge."
            )
        window, need, longest = self._nearest_miss(demand, self.unlimited)
        return (
            f"The car needs {need} minutes{self._margin_note(window)}; the longest idle stretch "
            f"in reach is {longest} minutes. {self._what_closes(demand, window)}"
        )

    def _site_limit(self, demand: Demand) -> str:
        return self._lack_of_power(demand, self.empty, "is left for cars")

    def _full(self, demand: Demand) -> str:
        window, need, longest = self._nearest_miss(demand, self.taken)
        if longest >= need:
            return f"The car needs {need} minutes, and the time limit ended the search for room."
        with_any_power = self.taken.unlimited
        if has_room(demand.windows, with_any_power):
            return self._lack_of_power(demand, self.taken, "is left beside other cars")
        window, need, longest = self._nearest_miss(demand, with_any_power)
        return (
            f"The car needs {need} minutes{self._margin_note(window)}; other cars hold the "
            f"chargers, and the longest free stretch in reach is {longest} minutes. "
            f"{self._what_closes(demand, window)}"
        )

    def _lack_of_power(self, demand: Demand, board: Board, is_left: str) -> str:
        """For the hold that draws least among those that lack only power."""
        windows = [each for each in demand.windows if has_room([each], board.unlimited)]
        window = min(windows, key=lambda each: each.charge.draw.peak_kw)
        columns = slice(*(board.column(slot) for slot in extent(window)))
        station, (blamed, *others) = self.frame.station, _short_groups(window, columns, board)
        group, left = self.groups[blamed], board.headroom[blamed, columns]
        within_slot = self.frame.span((slot := board.slots[columns][left.argmin()], slot + 1))
        times, limit = group.limit(station.zone, within_slot)
        lowest = max(float(times[limit.argmin()]), within_slot[0])
        draws, least = (
            _figure(kw * group.efficiency)
            for kw in (window.charge.draw.peak_kw, max(left.min(), 0))
        )
        names = ", ".join(self.groups[each].name for each in others[:3])
        also = f" Power is also short at {names}{', and more' if others[3:] else ''}."
        buses = buses_in(self.situation.depot, self.frame.span(extent(window)), group.charger_ids)
        return (
            f"The car draws up to {draws} kW; of {limit_of(station, group, lowest)}, as little as "
            f"{least} kW {is_left} during its hold. {buses}"
        ).rstrip() + (also if others else "")

    def _what_closes(self, demand: Demand, window: Window) -> str:
        span = self.frame.span(extent(window))
        return what_closes(self.situation.depot, demand.request.terms, span)

    def _nearest_miss(self, demand: Demand, board: Board) -> tuple[Window, int, int]:
        """The window that lacks the least, the minutes it needs, and the most it has on end."""
        misses = []
        for window in demand.windows:
            first, last = extent(window)
            room = board.room_anywhere(window.kind, window.charge.draw.peak_kw, (first, last))
            longest = max(min(run, last - first - at) for at, run in enumerate(room.tolist()))
            misses.append((window.shortest - longest, longest, window))
        _, longest, window = min(misses, key=lambda miss: miss[0])
        return window, window.shortest * self.frame.grid.step, longest * self.frame.grid.step

    def _margin_note(self, window: Window) -> str:
        margin = (window.shortest - window.charge.slots) * self.frame.grid.step
        return f", {margin} of them for its uncertain arrival" if margin else ""

    def _clock(self, minute: float) -> str:
        return f"{instant_at(minute, self.situation.depot.station.zone):%Y-%m-%d %H:%M}"


def _short_groups(window: Window, columns: slice, board: Board) -> list[int]:
    """The groups that lack power on a charger which has the time, the most to blame first."""
    rows = np.flatnonzero(board.charger_kind == window.kind)
    idle = board.idle[rows, columns].sum(axis=1)
    feeding = board.members[:, rows[idle >= min(window.shortest, idle.max())]].any(axis=1)
    least = board.headroom[:, columns].min(axis=1)
    short = np.flatnonzero(feeding & (least < window.charge.draw.peak_kw - POWER_NOISE))
    # The site's lack bars every charger. Of the cabinets, the nearest to enough goes first.
    ranked: list[int] = short[
        np.lexsort((-least[short], ~board.members[short].all(axis=1)))
    ].tolist()
    return ranked or [int(least.argmin())]


def extent(window: Window) -> Slots:
    """The slots that the window's shortest holds cover between them."""
    ends = window.latest_begin, window.earliest_last
    return min(ends), max(ends) + window.charge.slots


def _figure(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")
