"""What a booking needs from each kind of charger, in slots."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from app.domain import limits
from app.domain.charging import Charge
from app.domain.plan import Reason
from app.domain.station import FLEXIBLE_METHODS, Charger, Station
from app.domain.time import NOISE, Grid, Span, merge_spans, minutes
from app.planning.holds.sampled import joint_centres, lone_arrivals
from app.planning.situation import Request, Situation
from app.uncertainty.arrivals.outlook import Outlook
from app.uncertainty.arrivals.points import Arrivals, integration_points

Slots = tuple[int, int]
"""A half-open range of slots."""

NEVER = 2**40
"""A slot beyond every date."""


@dataclass(frozen=True)
class Frame:
    """The slots and the kinds of charger that one plan is drawn in."""

    grid: Grid
    current_slot: int
    kinds: list[Charger]
    """One charger for each combination of power, efficiency and what it offers to cars."""
    kind_of: dict[str, int]
    station: Station

    @classmethod
    def of(cls, situation: Situation) -> Self:
        station, now = situation.depot.station, situation.now
        arrivals = (minutes(request.terms.expected_arrival) for request in situation.requests)
        grid = station.grid(near=next(arrivals, 0.0) if now is None else now)
        return cls(grid, -NEVER if now is None else grid.floor(now), *kinds_of(station), station)

    def span(self, slots: Slots) -> Span:
        return self.grid.minute(slots[0]), self.grid.minute(slots[1])


def kinds_of(station: Station) -> tuple[list[Charger], dict[str, int]]:
    kinds: list[Charger] = []
    numbers: dict[object, int] = {}
    kind_of = {}
    for charger in station.chargers:
        offers = frozenset(charger.connectors or ()), frozenset(charger.features)
        key = charger.power_kw, charger.efficiency, charger.public, offers
        kind_of[charger.id] = numbers.setdefault(key, len(kinds))
        if len(numbers) > len(kinds):
            kinds.append(charger)
    return kinds, kind_of


class Window(NamedTuple):
    """A hold keeps both promises if it begins by L and its last start is from E to the deadline."""

    kind: int
    charge: Charge
    latest_begin: int
    """L."""
    earliest_last: int
    """E."""
    deadline: int

    @property
    def shortest(self) -> int:
        """The slots in the shortest such hold."""
        return max(0, self.earliest_last - self.latest_begin) + self.charge.slots


@dataclass(frozen=True)
class Demand:
    request: Request
    outlook: Outlook
    expected: float
    arrivals: Arrivals | None
    """What a flexible hold is priced over. None for a fixed start."""
    charges: dict[int, Charge]
    """By kind, for each kind that suits the car."""
    windows: list[Window]
    obstacle: Reason | None
    """Why there is no window."""

    @classmethod
    def of(
        cls, request: Request, situation: Situation, frame: Frame, arrivals: Arrivals | None = None
    ) -> Self:
        """`arrivals` replaces those that the request's method would price it over alone."""
        terms, grid, depot = request.terms, frame.grid, situation.depot
        overrun = depot.stays.overrun_risk(terms.wait_risk)
        own = terms.replace(wait_risk=terms.wait_risk - overrun) if overrun else terms
        outlook = Outlook.of(own, request.method, depot.history)
        expected = minutes(terms.expected_arrival)
        charges = {
            kind: depot.charge_in_a_hold(terms, charger, grid)
            for kind, charger in enumerate(frame.kinds)
            if terms.suits(charger)
        }
        if arrivals is None and request.method == "adaptive":
            wait = terms.max_wait_minutes
            arrivals = integration_points(outlook.distribution, expected, wait, grid)
        elif arrivals is None and request.method in FLEXIBLE_METHODS:
            arrivals = lone_arrivals(request, situation)
        windows, obstacle = windows_for(request, outlook, charges, frame)
        return cls(request, outlook, expected, arrivals, charges, windows, obstacle)

    def reach(self, frame: Frame) -> Slots:
        """The slots that any of its holds, or any charge that prices one, can touch."""
        grid, present = frame.grid, self.request.present
        starts = [grid.floor(self.expected)]
        lengths = [window.charge.slots for window in self.windows]
        starts += [slot for w in self.windows for slot in (w.latest_begin, w.earliest_last)]
        if present:
            starts += [grid.floor(present.hold[0]), grid.ceil(present.hold[1])]
            lengths.append(starts[-1] - starts[-2])
        if not lengths:
            return starts[0], starts[0] + 1
        if self.arrivals:
            first, last = self.arrivals.minutes[[0, -1]].tolist()
            starts += [grid.floor(first), grid.ceil(last + self.request.terms.max_wait_minutes)]
        return min(starts), max(starts) + max(lengths) + 1


def demands_of(situation: Situation, frame: Frame) -> list[Demand]:
    centres = joint_centres(situation)
    return [
        Demand.of(
            request,
            situation,
            frame,
            centres.of_booking(index) if centres and request.method == "ksaa" else None,
        )
        for index, request in enumerate(situation.requests)
    ]


def windows_for(
    request: Request, outlook: Outlook, charges: dict[int, Charge], frame: Frame
) -> tuple[list[Window], Reason | None]:
    """A window for each kind that can serve the arrival of `outlook`, or why none can."""
    terms, grid, now = outlook.terms, frame.grid, frame.current_slot
    expected = minutes(terms.expected_arrival)
    earliest_last = grid.ceil(expected + outlook.late_margin)
    if earliest_last < now and request.standing != "confirmed":
        return [], "in_the_past"
    if not charges:
        return [], "no_compatible_charger"
    if not frame.station.is_open(expected):
        return [], "no_idle_window"
    latest_begin = max(grid.floor(expected + outlook.early_margin + terms.max_wait_minutes), now)
    windows = []
    for kind, charge in charges.items():
        deadline = NEVER
        if terms.depart_by:
            deadline = grid.floor(minutes(terms.depart_by) - charge.profile.duration)
            if deadline < now or grid.minute(deadline) < expected - NOISE:
                continue
        last = min(max(earliest_last, now), deadline)
        windows.append(Window(kind, charge, min(latest_begin, deadline), last, deadline))
    if not windows:
        return [], "deadline"
    windows = [
        window
        for window in windows
        if window.shortest * grid.step <= limits.HOLD_MINUTES and may_last(request, window.charge)
    ]
    return windows, None if windows else "no_idle_window"


def may_last(request: Request, charge: Charge) -> bool:
    """A longer charge that is already confirmed stays so."""
    present = request.present
    confirmed = minutes(present.end) - minutes(present.start) if present else 0
    return charge.profile.duration <= max(limits.CHARGE_MINUTES + NOISE, confirmed + 1e-3)


def merge_ranges(ranges: Iterable[Slots]) -> list[Slots]:
    """The same slots as sorted, separate ranges."""
    return [(int(first), int(last)) for first, last in merge_spans(ranges)]
