"""The rule that gives an arriving car its charger and its start, from the cars already there.

Simulation, forecast, what-if and check-in all call `dispatch`, so what was simulated is what
happens. The car takes the first start at or after its target that keeps its promise, else the
first from its arrival that does, else the first of all. Ties are settled in `_choose`.
"""

from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints, Records
from app.planning.shared.compiled import compiled, inner

NO_CHARGER = -1
LAST_RESORT_MINUTES = 12 * 60
"""How far ahead a car is given a place when there is none within its wait limit."""

_NOISE = 1e-6
# Having seen so many chargers of one kind that are free at once, a car looks at no more of them.
_ENOUGH_FREE = 4


class Room(NamedTuple):
    """The chargers and the site's power. Each charger's busy spans are a list, linked by start."""

    kind: Ints
    """By charger. Kinds that fewer cars can use come first."""
    head: Ints
    """By charger, its first span. Its last one begins and ends at infinity."""
    following: Ints
    start: Floats
    end: Floats
    times: Floats
    """`spare_kw[i]` is left from `times[i]` until the next. Empty with no site limit."""
    spare_kw: Floats


class _Day(NamedTuple):
    """One scenario, by car, and space to work in."""

    arrivals: Floats
    starts: Floats
    chargers: Ints
    order: Ints
    ready: Floats
    wanted: Ints
    """By kind, as is `ready`."""


@compiled
def dispatch(
    room: Room, cars: Records, taken: Floats, peak_kw: Floats, arrivals: Floats, turnover: float
) -> tuple[Floats, Ints]:
    """The start and the charger of each car in each scenario.

    `taken` and `peak_kw` are by car and kind: the minutes with the turnover, or infinity where
    the kind does not suit. `arrivals` is by scenario and car, and infinite for a no-show. Cars
    that come together check in by their order here.
    """
    count, spans, steps = len(cars), len(room.start), len(room.times)
    starts = np.full(arrivals.shape, np.inf)
    chargers = np.full(arrivals.shape, NO_CHARGER, np.int64)
    now = Room(
        room.kind,
        room.head.copy(),
        np.empty(spans + count, np.int64),
        np.empty(spans + count),
        np.empty(spans + count),
        np.empty(steps + 2 * count if steps else 0),
        np.empty(steps + 2 * count if steps else 0),
    )
    for span in range(spans):
        now.start[span], now.end[span] = room.start[span], room.end[span]
    order, ready = np.empty(count, np.int64), np.empty(taken.shape[1])
    wanted = np.empty(len(ready), np.int64)
    for scenario in range(len(arrivals)):
        _reset(now, room)
        day = _Day(arrivals[scenario], starts[scenario], chargers[scenario], order, ready, wanted)
        _check_in(now, spans, steps, cars, taken, peak_kw, turnover, day)
    return starts, chargers


@inner
def _check_in(
    room: Room,
    spans: int,
    last: int,
    cars: Records,
    taken: Floats,
    peak_kw: Floats,
    turnover: float,
    day: _Day,
) -> None:
    """The room has `spans` spans and `last` steps of power to begin with."""
    first = 0
    for place in range(_sort(day.arrivals, day.order)):
        j = day.order[place]
        came = day.arrivals[j]
        while first + 1 < last and room.times[first + 1] <= came:
            first += 1
        car, target = cars[j], cars[j].target
        while True:
            start, charger, kept = _choose(
                room, first, last, car, taken[j], peak_kw[j], came, target, turnover, day
            )
            if kept or target <= came:
                break
            target = came
        if start >= car.depart_by or start > came + max(car.wait, LAST_RESORT_MINUTES):
            continue
        kind = room.kind[charger]
        day.starts[j], day.chargers[j] = start, charger
        _occupy(room, charger, spans + j, start, start + taken[j, kind])
        if last:
            last = _draw(room, first, last, start, start + taken[j, kind], peak_kw[j, kind])


@inner
def _choose(
    room: Room,
    first: int,
    last: int,
    car: np.record,
    taken: Floats,
    peak_kw: Floats,
    came: float,
    target: float,
    turnover: float,
    day: _Day,
) -> tuple[float, int, bool]:
    """The best (start, charger) from the target on, and whether it keeps the car's promise."""
    ready, wanted, count = day.ready, day.wanted, len(room.kind)
    unseen = _get_ready(room, first, last, car, taken, peak_kw, came, target, turnover, day)
    own_kind = room.kind[car.charger] if car.charger != NO_CHARGER else -1
    best, chosen = (True, True, np.inf, np.inf, True, 0, np.inf, 0), NO_CHARGER
    # Its own charger comes first, since nothing beats that if it is free at once. Other cars begin
    # to look in different places, or the first chargers would all be taken and slow every search.
    charger = (car.charger if own_kind >= 0 else int(car.expected) * 37 % count) - 1
    for _ in range(count):
        charger = charger + 1 if charger + 1 < count else 0
        kind = room.kind[charger]
        if not wanted[kind]:
            continue
        length = taken[kind]
        start, until = _free(room, charger, came, ready[kind], length)
        if start > best[2] and not best[0] and not best[1]:
            continue
        while last and ready[kind] < start < np.inf:
            powered = _powered(room, first, last, start, length, peak_kw[kind])
            if powered == start:
                break
            start, until = _free(room, charger, came, powered, length)
        broken = start > min(came + car.wait, car.depart_by - length + turnover) + _NOISE
        rank = (
            broken,
            broken or (own_kind >= 0 and kind != own_kind),
            start,
            length,
            charger != car.charger,
            kind,
            until - start,  # The tightest gap, which leaves the wide ones to other cars.
            charger,
        )
        if start < np.inf and rank < best:
            best, chosen = rank, charger
        if start == ready[kind]:
            wanted[kind], unseen = wanted[kind] - 1, unseen - 1
            if not unseen or (charger == car.charger and not broken):
                break
    return best[2], chosen, not best[0]


@inner
def _get_ready(
    room: Room,
    first: int,
    last: int,
    car: np.record,
    taken: Floats,
    peak_kw: Floats,
    came: float,
    target: float,
    turnover: float,
    day: _Day,
) -> int:
    """The soonest start on each kind, were a charger free. Returns how many free ones to seek."""
    wanted = 0
    for kind in range(len(taken)):
        day.wanted[kind] = _ENOUGH_FREE if taken[kind] < np.inf else 0
        wanted += day.wanted[kind]
        latest = min(came + car.wait, car.depart_by - taken[kind] + turnover)
        start = max(came, car.not_before, min(target, latest))
        if last and day.wanted[kind]:
            start = _powered(room, first, last, start, taken[kind], peak_kw[kind])
        day.ready[kind] = start
    return wanted


@inner
def _free(room: Room, charger: int, now: float, start: float, length: float) -> tuple[float, float]:
    """The first start from `start` on with room on the charger, and when that room ends."""
    span = room.head[charger]
    while room.end[span] <= now:
        span = room.head[charger] = room.following[span]
    while room.start[span] < start + length - _NOISE:
        start = max(start, room.end[span])
        span = room.following[span]
    return start, room.start[span]


@inner
def _powered(room: Room, first: int, last: int, start: float, length: float, kw: float) -> float:
    """The first start from `start` on for which the site has the power."""
    for step in range(first, last):
        if room.times[step] >= start + length - _NOISE:
            break
        if room.spare_kw[step] < kw - _NOISE:
            start = max(start, room.times[step + 1] if step + 1 < last else np.inf)
    return start


@inner
def _occupy(room: Room, charger: int, span: int, start: float, end: float) -> None:
    before, after = -1, room.head[charger]
    while room.start[after] <= start:
        before, after = after, room.following[after]
    room.start[span], room.end[span], room.following[span] = start, end, after
    if before < 0:
        room.head[charger] = span
    else:
        room.following[before] = span


@inner
def _draw(room: Room, first: int, last: int, start: float, end: float, kw: float) -> int:
    """Takes the power. Returns the new number of steps."""
    for edge in (start, end):
        step = last
        while room.times[step - 1] > edge:
            room.times[step], room.spare_kw[step] = room.times[step - 1], room.spare_kw[step - 1]
            step -= 1
        room.times[step], room.spare_kw[step] = edge, room.spare_kw[step - 1]
        last += 1
    for step in range(first, last):
        if room.times[step] >= end:
            break
        if room.times[step] >= start:
            room.spare_kw[step] -= kw
    return last


@inner
def _reset(now: Room, room: Room) -> None:
    for charger in range(len(room.head)):
        now.head[charger] = room.head[charger]
    for span in range(len(room.following)):
        now.following[span] = room.following[span]
    for step in range(len(room.times)):
        now.times[step], now.spare_kw[step] = room.times[step], room.spare_kw[step]


@inner
def _sort(arrivals: Floats, order: Ints) -> int:
    """Lists the cars that come, by arrival. They are nearly in order, which suits insertion."""
    count = 0
    for j in range(len(arrivals)):
        if arrivals[j] < np.inf:
            place = count
            while place and arrivals[order[place - 1]] > arrivals[j]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = j
            count += 1
    return count
