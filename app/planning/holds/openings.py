"""At which expected arrivals a booking would fit, with every other car left where it is."""

from collections.abc import Iterable, Sequence
from datetime import datetime

import numpy as np

from app.arrays import Bools, Ints
from app.domain import limits
from app.domain.time import NOISE, instant_at, minutes
from app.planning.holds.demand import NEVER, Demand, Window, may_last, windows_for
from app.planning.holds.free_time import Board
from app.planning.situation import Depot
from app.uncertainty.arrivals.outlook import Outlook

NEARBY_MINUTES = 12 * 60
"""How far from the expected arrival alternatives are sought."""

_ALTERNATIVES = 3


def alternatives(demand: Demand, board: Board, depot: Depot) -> list[datetime]:
    """The nearest arrivals that fit, on both sides if both have one. Nothing else is changed."""
    grid = board.frame.grid
    most = NEARBY_MINUTES // grid.step
    # A booking in the past is offered times from now, however long ago it was.
    centre = max(0, board.frame.current_slot - grid.floor(demand.expected))
    shifts = centre + np.arange(-most, most + 1)
    shifts = shifts[shifts != 0]
    found = sorted(shifts[fitting_shifts(demand, shifts, board, depot)].tolist(), key=abs)
    chosen = found[:_ALTERNATIVES]
    other_side = [shift for shift in found if shift * found[0] < 0]
    if other_side and other_side[0] not in chosen:
        chosen[-1] = other_side[0]
    zone = depot.station.zone
    return [instant_at(demand.expected + shift * grid.step, zone) for shift in chosen]


def fitting_shifts(demand: Demand, shifts: Ints, board: Board, depot: Depot) -> Bools:
    """Whether the booking fits with its expected arrival moved by each number of slots."""
    frame, terms = board.frame, demand.request.terms
    arrivals = demand.expected + shifts * frame.grid.step
    upcoming = arrivals >= frame.grid.minute(frame.current_slot) - NOISE
    for start, end in frame.station.closed_spans((arrivals.min(), arrivals.max() + 1)):
        upcoming &= (arrivals < start) | (arrivals >= end)
    if terms.earliest_arrival or terms.latest_arrival:
        fitting = np.zeros(len(shifts), dtype=bool)
        fitting[upcoming] = list(_fits_each(demand, arrivals[upcoming].tolist(), board, depot))
        return fitting
    # The margins do not depend on the arrival, so the window moves with it, slot for slot.
    grid, outlook = frame.grid, demand.outlook
    begin = grid.floor(demand.expected + outlook.early_margin + terms.max_wait_minutes) + shifts
    last = grid.ceil(demand.expected + outlook.late_margin) + shifts
    fitting = np.zeros(len(shifts), dtype=bool)
    for kind, charge in demand.charges.items():
        if not may_last(demand.request, charge):
            continue
        leave = minutes(terms.depart_by) if terms.depart_by else None
        deadline = NEVER if leave is None else grid.floor(leave - charge.profile.duration)
        in_time = upcoming & (arrivals <= grid.minute(deadline) + NOISE)
        begins = np.minimum(np.maximum(begin, frame.current_slot), deadline)[in_time]
        window = Window(kind, charge, 0, 0, deadline)
        fitting[in_time] |= _fits(window, begins, np.minimum(last, deadline)[in_time], board)
    return fitting


def has_room(windows: Sequence[Window], board: Board) -> bool:
    return any(
        _fits(window, np.array([window.latest_begin]), np.array([window.earliest_last]), board)[0]
        for window in windows
    )


def _fits_each(demand: Demand, arrivals: list[float], board: Board, depot: Depot) -> Iterable[bool]:
    request, terms = demand.request, demand.outlook.terms
    earliest = minutes(terms.earliest_arrival) if terms.earliest_arrival else -np.inf
    latest = minutes(terms.latest_arrival) if terms.latest_arrival else np.inf
    for arrival in arrivals:
        if not earliest <= arrival <= latest:
            yield False
            continue
        moved = terms.replace(expected_arrival=instant_at(arrival, depot.station.zone))
        if any(moved.flaws()):
            yield False
            continue
        outlook = Outlook.of(moved, request.method, depot.history)
        yield has_room(windows_for(request, outlook, demand.charges, board.frame)[0], board)


def _fits(window: Window, latest_begin: Ints, earliest_last: Ints, board: Board) -> Bools:
    """For each L and E, whether one of the shortest holds has room."""
    slots, peak_kw = window.charge.slots, window.charge.draw.peak_kw
    length = np.maximum(earliest_last - latest_begin, 0) + slots
    if not len(length) or length.min() * board.frame.grid.step > limits.HOLD_MINUTES:
        return np.zeros(len(length), dtype=bool)
    first = np.minimum(latest_begin, earliest_last)
    within = int(first.min()), int((latest_begin + length).max())
    room = board.room_anywhere(window.kind, peak_kw, within)
    starts_so_far = np.append(0, np.cumsum(room >= slots))
    begin, first = latest_begin - within[0], first - within[0]
    any_start = starts_so_far[begin + 1] > starts_so_far[first]
    return np.where(earliest_last > latest_begin, room[begin] >= length, any_start)
