"""The rule that calls cars to empty chargers, and the day that follows from it.

Admission, forecasts, what-if and the real yard all run `simulate`, so what was simulated is what
happens. In the real yard, the calls that it makes at `now` are carried out.
"""

from typing import NamedTuple

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.yard.compiled import borrowed, compiled, inner
from app.yard.layout import (
    CUT_SHORT,
    HOLDER,
    LAST_RESORT_MINUTES,
    NO_CHARGER,
    PROMISED,
    UNPROMISED,
    Chance,
    Room,
)

_NOISE, _KW_NOISE = 1e-6, 1e-5
# Having seen so many chargers of one kind that it could take, a car looks at no more of them.
_ENOUGH = 4
# Plugging in takes a while, so a hold may run this far into the next, whatever that one's limit.
_TOLERATED_MINUTES = 5

_TURN = np.dtype(
    [
        ("rank", np.int64),  # -1 until the car has come.
        ("deadline", float),
        ("ready", float),
        ("gives_up", float),
        ("rest", float),  # The share of its charge that is still to do.
        ("least", float),  # The room that its whole charge needs on the best kind of charger.
        ("kept_from", float),  # What is left of its hold.
        ("kept_until", float),
    ]
)


class _Yard(NamedTuple):
    """One scenario as it unfolds."""

    chargers: Records
    closures: Records
    groups: Records
    members: Ints
    steps: Records
    free_until: Floats
    """By charger: when its next closure begins, or minus infinity while a car is on it."""
    changes: Floats
    """By charger: when that car has left, or that closure has ended."""
    cars: Records
    needs: Records
    turns: Records
    due_by: Floats
    """By car: no later than it must start. Infinite once it is called."""
    holders: Ints
    queue: Ints
    wanted: Ints
    """By kind, as is `powered`."""
    powered: Floats
    stretches: Floats
    bus_lateness: Floats
    turnover: float


def simulate(
    room: Room, cars: Records, needs: Records, arrivals: Floats, chance: Chance, now: float
) -> tuple[Floats, Ints, Floats, Bools]:
    """By scenario and car: its start, its charger, when it leaves, and whether a bus made it.

    `needs` is by car and kind. An infinite arrival is a no-show, and an infinite start is a car
    that is never called. Cars that come together join the queue in their order here.
    """
    count, kinds, chargers = len(cars), needs.shape[1], room.chargers.copy()
    holders = np.flatnonzero(cars["hold_from"] < np.inf)
    holders = holders[np.argsort(cars["charger"][holders], kind="stable")]
    edges = cars["charger"][holders].searchsorted(np.arange(len(chargers) + 1))
    chargers["first_hold"], chargers["last_hold"] = edges[:-1], edges[1:]
    yard = _Yard(
        chargers.copy(),
        room.closures,
        room.groups.copy(),
        room.members,
        room.steps,
        np.empty(len(chargers)),
        np.empty(len(chargers)),
        cars,
        needs,
        np.empty(count, _TURN),
        np.empty(count),
        holders,
        np.empty(count, np.int64),
        np.empty(kinds, np.int64),
        np.empty(kinds),
        chance.stretches,
        chance.bus_lateness,
        room.turnover,
    )
    return _days(yard, chargers, room.groups, arrivals, chance.first_scenario, now)


@compiled
def _days(
    owned: _Yard, chargers: Records, groups: Records, arrivals: Floats, first: int, now: float
) -> tuple[Floats, Ints, Floats, Bools]:
    yard = _borrowed(owned)
    starts, ends = np.full(arrivals.shape, np.inf), np.full(arrivals.shape, np.inf)
    places = np.full(arrivals.shape, NO_CHARGER, np.int64)
    cut_short = np.zeros(arrivals.shape, np.bool_)
    order = np.empty(len(yard.cars), np.int64)
    for index in range(len(arrivals)):
        scenario, came = first + index, arrivals[index]
        _reset(yard, chargers, groups, scenario, now)
        coming, arrived, waiting, wake = _sort(came, order), 0, 0, np.inf
        while arrived < coming or wake < np.inf:
            moment = max(min(came[order[arrived]] if arrived < coming else np.inf, wake), now)
            while arrived < coming and came[order[arrived]] <= moment:
                j, arrived = order[arrived], arrived + 1
                waiting = _join(yard, waiting, j, came[j])
                if moment > now:
                    break  # It is called, or not, before the next is known of.
            while True:
                place, charger, wake = call_next(yard, waiting, moment, scenario)
                if charger == NO_CHARGER:
                    break
                j, waiting = _leave_queue(yard.queue, waiting, place), waiting - 1
                end, is_cut = _occupy(yard, j, charger, moment, scenario)
                if starts[index, j] == np.inf:
                    starts[index, j], places[index, j] = moment, charger
                    ends[index, j], cut_short[index, j] = end, is_cut
                if is_cut:
                    waiting = _rejoin(yard, waiting, j, charger, moment, end)
            waiting = _drop_those_who_gave_up(yard, waiting, moment)
    return starts, places, ends, cut_short


@inner
def call_next(yard: _Yard, waiting: int, now: float, scenario: int) -> tuple[int, int, float]:
    """The first in the queue who can be called now, and its charger. Else when to look again."""
    wake, widest, looked = np.inf, -np.inf, False
    for place in range(waiting):
        j = yard.queue[place]
        turn = yard.turns[j]
        if turn.ready > now + _NOISE:
            wake = min(wake, turn.ready)
        elif now < turn.gives_up:
            if not looked:
                (widest, changes), looked = _survey(yard, now), True
                wake = min(wake, changes)
                if widest <= now:
                    break
                for group in range(len(yard.groups)):
                    yard.groups[group].claimed_kw = 0
            if widest < _soonest_end(turn, now):
                continue  # Most of a long queue waits beside chargers whose buses are too near.
            charger, retry = _choose(yard, j, now, scenario)
            if charger != NO_CHARGER:
                return place, charger, now
            wake = min(wake, retry)
    return 0, NO_CHARGER, wake


@inner
def _survey(yard: _Yard, now: float) -> tuple[float, float]:
    """Brings the chargers up to date. The latest that one is free until, and the next change."""
    widest, changes = -np.inf, np.inf
    for charger in range(len(yard.chargers)):
        if yard.changes[charger] <= now + _NOISE:
            place = yard.chargers[charger]
            while yard.closures[place.closure].end <= now + _NOISE:
                place.closure += 1
            closure = yard.closures[place.closure]
            yard.free_until[charger], yard.changes[charger] = closure.start, closure.end
        widest = max(widest, yard.free_until[charger])
        changes = min(changes, yard.changes[charger])
    return widest, changes


@inner
def _soonest_end(turn: np.record, now: float) -> float:
    return float(now + turn.least * turn.rest - _NOISE)


@inner
def _choose(yard: _Yard, j: int, now: float, scenario: int) -> tuple[int, float]:
    """The best charger that the car may take now. Else the first time at which that may change."""
    car, turn, count = yard.cars[j], yard.turns[j], len(yard.chargers)
    (unseen, retry), short_of = _kinds_that_suit(yard, j, now), -1
    own_kind = yard.chargers[car.charger].kind if car.charger != NO_CHARGER else -1
    best, chosen = (True, True, np.inf, True, 0, np.inf, 0), NO_CHARGER
    # Cars begin to look in different places, or the first chargers would slow every search.
    charger = (car.charger if own_kind >= 0 else int(car.expected) * 37 % count) - 1
    soonest_end = _soonest_end(turn, now)
    for _ in range(count):
        charger = charger + 1 if charger + 1 < count else 0
        if yard.free_until[charger] < soonest_end or not yard.wanted[yard.chargers[charger].kind]:
            continue
        kind = yard.chargers[charger].kind
        need = yard.needs[j, kind]
        own = turn.rank == HOLDER and charger == car.charger and now < car.hold_until
        until, lifted = _room(yard, j, charger, now, now + need.safe * turn.rest, own, scenario)
        if lifted == now:
            lifted, group = _power(yard, j, charger, now, own and now >= car.hold_from - _NOISE)
            short_of = charger if group >= 0 else short_of
        if lifted > now:
            retry = min(retry, lifted)
            continue
        late = now + need.length * turn.rest > car.depart_by + _NOISE
        # The tightest gap leaves the wide ones to longer charges.
        rank = (
            late,
            own_kind >= 0 and kind != own_kind,
            need.length,
            charger != car.charger,
            kind,
            until - now,
            charger,
        )
        if rank < best:
            best, chosen = rank, charger
        yard.wanted[kind], unseen = yard.wanted[kind] - 1, unseen - 1
        if not unseen or (charger == car.charger and not late):
            break
    if chosen == NO_CHARGER:
        return chosen, min(retry, _claim_power(yard, j, short_of, now))
    lifted = _leaves_room_for_the_promised(yard, j, chosen, now)
    return (chosen, now) if lifted == now else (NO_CHARGER, min(retry, lifted))


@inner
def _kinds_that_suit(yard: _Yard, j: int, now: float) -> tuple[int, float]:
    """Notes how many chargers of each to look at. Returns their sum, and when that changes."""
    car, rest, wanted, retry = yard.cars[j], yard.turns[j].rest, 0, np.inf
    last_chance = car.depart_by - car.quickest * rest
    for kind in range(len(yard.wanted)):
        length = yard.needs[j, kind].length * rest
        # While it can still be done by its deadline, it waits for a charger that is fast enough.
        too_slow = now < last_chance - _NOISE and now + length > car.depart_by + _NOISE
        retry = last_chance if too_slow else retry
        yard.wanted[kind] = _ENOUGH if length < np.inf and not too_slow else 0
        yard.powered[kind], wanted = -np.inf, wanted + yard.wanted[kind]
    return wanted, retry


@inner
def _room(
    yard: _Yard, j: int, charger: int, now: float, end: float, own: bool, scenario: int
) -> tuple[float, float]:
    """Until when the charger is free. And `now` if that is until `end`, or else when to retry."""
    place = yard.chargers[charger]
    closure = yard.closures[place.closure]
    until = closure.start
    if until < end - _NOISE or _bus_comes(yard, charger, scenario) <= now:
        return until, closure.end
    for index in range(place.first_hold, place.last_hold):
        other = yard.holders[index]
        turn, kept_from = yard.turns[other], yard.turns[other].kept_from
        lapses = _kept_until(yard, other)
        if other == j or lapses <= now + _NOISE:
            continue
        if own and kept_from > now + _NOISE:
            # Held up in its own hold, it may make the next one wait, but not past its limit.
            car = yard.cars[other]
            deadline = max(car.expected, now) + car.wait if turn.rank < 0 else turn.deadline
            if now >= yard.cars[j].hold_from - _NOISE:
                kept_from = max(kept_from + _TOLERATED_MINUTES, deadline)
        elif own and yard.cars[other].hold_from < yard.cars[j].hold_from <= now + _NOISE:
            continue
        if kept_from < end - _NOISE:
            soon = yard.cars[j].hold_from
            return kept_from, min(lapses, soon) if own and soon > now + _NOISE else lapses
        until = min(until, kept_from)
    return until, now


@inner
def _kept_until(yard: _Yard, j: int) -> float:
    turn = yard.turns[j]
    return float(min(turn.kept_until, yard.cars[j].awaited_until if turn.rank < 0 else np.inf))


@inner
def _power(yard: _Yard, j: int, charger: int, now: float, in_hold: bool) -> tuple[float, int]:
    """`now` if its whole charge fits the limits. Else when to retry, and the group that lacks."""
    place, lifted = yard.chargers[charger], now
    need = yard.needs[j, place.kind]
    end = now + need.taken * yard.turns[j].rest
    if place.site >= 0:
        lifted = yard.powered[place.kind]
        if in_hold or lifted < now:
            lifted = _group_power(yard, place.site, j, now, end, need.kw, in_hold)
            yard.powered[place.kind] = -np.inf if in_hold else lifted
        if lifted > now:
            return lifted, place.site
    if place.cabinet >= 0:
        lifted = _group_power(yard, place.cabinet, j, now, end, need.kw, in_hold)
    return lifted, place.cabinet if lifted > now else -1


@inner
def _group_power(
    yard: _Yard, number: int, j: int, now: float, end: float, kw: float, in_hold: bool
) -> float:
    """Holds were given their power together, so a car in its own need not count the others'."""
    group, moment = yard.groups[number], now
    while yard.steps[group.step + 1].time <= now + _NOISE:
        group.step += 1
    step = group.step
    while moment < end - _NOISE:
        drawn, lifted, following = _drawn(yard, number, j, now, moment, in_hold)
        spare, ends = yard.steps[step].kw - drawn, yard.steps[step + 1].time
        lifted, following = min(lifted, ends), min(following, ends)
        if spare < kw - _KW_NOISE:
            soon = yard.cars[j].hold_from
            return float(min(lifted, soon) if soon > now + _NOISE else lifted)
        moment = following
        while moment < np.inf and yard.steps[step + 1].time <= moment + _NOISE:
            step += 1
    return now


@inner
def _drawn(
    yard: _Yard, number: int, j: int, now: float, moment: float, in_hold: bool
) -> tuple[float, float, float]:
    """What others will probably draw then, when a hold of theirs ends, and the next rise."""
    group, drawn, lifted, following = yard.groups[number], 0.0, np.inf, np.inf
    for member in range(group.first, group.last):
        place = yard.chargers[yard.members[member]]
        # One that is overdue may stay throughout.
        if place.leaves > now + _NOISE and not now < place.until <= moment + _NOISE:
            drawn += place.kw
        for index in range(place.first_hold, place.first_hold if in_hold else place.last_hold):
            other = yard.holders[index]
            kept_from, lapses = yard.turns[other].kept_from, _kept_until(yard, other)
            if other == j or lapses <= now + _NOISE:
                continue
            if kept_from > moment + _NOISE:
                following = min(following, kept_from)
            elif yard.turns[other].kept_until > moment + _NOISE:
                drawn, lifted = drawn + yard.needs[other, place.kind].kw, min(lifted, lapses)
    if group.claimed_kw and group.claimed_from > moment + _NOISE:
        return drawn, lifted, min(following, group.claimed_from)
    return drawn + group.claimed_kw, lifted, following


@inner
def _claim_power(yard: _Yard, j: int, charger: int, now: float) -> float:
    """A smaller charge behind it may go first only if that leaves it the power by its deadline.

    `charger` is one for which it lacks power, if any. Returns when the claim ends.
    """
    if charger < 0 or yard.turns[j].rank == UNPROMISED or now >= yard.turns[j].deadline:
        return np.inf
    place, deadline = yard.chargers[charger], yard.turns[j].deadline
    kw = yard.needs[j, place.kind].kw
    for number in (place.site, place.cabinet):
        if number >= 0 and not yard.groups[number].claimed_kw:
            group = yard.groups[number]
            step = group.step
            while yard.steps[step + 1].time <= deadline:
                step += 1
            if yard.steps[step].kw >= kw:
                group.claimed_from, group.claimed_kw = deadline, kw
    return float(deadline)


@inner
def _leaves_room_for_the_promised(yard: _Yard, j: int, charger: int, now: float) -> float:
    """A car with no promise leaves a charger for each that must start before it would be gone."""
    if yard.turns[j].rank != UNPROMISED and now >= yard.cars[j].promised_from:
        return now
    gone = now + yard.needs[j, yard.chargers[charger].kind].taken
    due, lifted = 0, yard.cars[j].promised_from if now < yard.cars[j].promised_from else np.inf
    for other in range(len(yard.cars)):
        car = yard.cars[other]
        if yard.due_by[other] >= gone or car.rank != PROMISED or other == j:
            continue
        if yard.turns[other].rank < 0:
            awaited = car.admitted and now < car.promised_until
            if awaited and max(car.expected, now) + car.wait < gone - _NOISE:
                due, lifted = due + 1, min(lifted, car.promised_until)
        elif now + _NOISE < yard.turns[other].ready and yard.turns[other].deadline < gone - _NOISE:
            due += 1
    for other in range(len(yard.chargers) if due else 0):
        place = yard.chargers[other]
        free = place.leaves <= now + _NOISE or now < place.until < gone
        due -= other != charger and free and yard.closures[place.closure].start > gone
    return float(lifted) if due > 0 else now


@inner
def _join(yard: _Yard, waiting: int, j: int, came: float) -> int:
    car, turn = yard.cars[j], yard.turns[j]
    turn.rank = car.rank if came <= car.promised_until + _NOISE else UNPROMISED
    # A car that is far too early has its promise from the time for which it booked.
    counted = came if came >= car.promised_from or turn.rank != PROMISED else car.expected
    turn.deadline = min(counted + car.wait, car.depart_by - car.quickest)
    turn.ready = max(came, min(car.target, came + car.wait, turn.deadline))
    turn.gives_up = min(car.depart_by, counted + max(car.wait, LAST_RESORT_MINUTES))
    turn.least = np.inf
    for kind in range(len(yard.wanted)):
        turn.least = min(turn.least, yard.needs[j, kind].safe)
    if turn.rank == UNPROMISED:
        turn.deadline = turn.ready = came
    if turn.rank == HOLDER and car.charger != NO_CHARGER:
        turn.ready, safe = (
            max(came, car.target),
            yard.needs[j, yard.chargers[car.charger].kind].safe,
        )
        turn.kept_from = max(turn.ready, car.hold_from)
        turn.kept_until = min(turn.kept_from + safe, car.hold_until)
        turn.gives_up = max(turn.gives_up, car.hold_until)
    else:
        turn.kept_until = -np.inf
    return _enqueue(yard, waiting, j)


@inner
def _rejoin(yard: _Yard, waiting: int, j: int, charger: int, start: float, end: float) -> int:
    """A car that a bus has taken off goes to the head of the queue for the rest of its charge."""
    turn = yard.turns[j]
    turn.rest -= (end - start) / yard.needs[j, yard.chargers[charger].kind].length
    if turn.rest < 0.1:
        return waiting
    turn.rank, turn.deadline, turn.ready = CUT_SHORT, end, end
    return _enqueue(yard, waiting, j)


@inner
def _enqueue(yard: _Yard, waiting: int, j: int) -> int:
    place, yard.due_by[j] = waiting, yard.turns[j].deadline
    while place and _order(yard, yard.queue[place - 1]) > _order(yard, j):
        yard.queue[place] = yard.queue[place - 1]
        place -= 1
    yard.queue[place] = j
    return waiting + 1


@inner
def _order(yard: _Yard, j: int) -> tuple[int, float]:
    turn = yard.turns[j]
    return turn.rank, turn.kept_from if turn.rank == HOLDER else turn.deadline


@inner
def _leave_queue(queue: Ints, waiting: int, place: int) -> int:
    j = queue[place]
    for index in range(place, waiting - 1):
        queue[index] = queue[index + 1]
    return int(j)


@inner
def _drop_those_who_gave_up(yard: _Yard, waiting: int, now: float) -> int:
    kept = 0
    for place in range(waiting):
        j = yard.queue[place]
        if now < yard.turns[j].gives_up:
            yard.queue[kept], kept = j, kept + 1
    return kept


@inner
def _occupy(yard: _Yard, j: int, charger: int, now: float, scenario: int) -> tuple[float, bool]:
    """When the car leaves, and whether that is because a bus has come."""
    car, turn, place = yard.cars[j], yard.turns[j], yard.chargers[charger]
    need = yard.needs[j, place.kind]
    stretch = _stretch(yard.stretches, car.stay_row, _uniform(~car.seed, scenario))
    end, bus = now + need.stay * stretch * turn.rest, _bus_comes(yard, charger, scenario)
    place.leaves, yard.due_by[j] = min(end, bus) + yard.turnover, np.inf
    yard.free_until[charger], yard.changes[charger] = -np.inf, place.leaves
    place.until, place.kw, turn.kept_until = now + need.taken * turn.rest, need.kw, -np.inf
    return min(end, bus), bus < end - _NOISE


@inner
def _bus_comes(yard: _Yard, charger: int, scenario: int) -> float:
    """Infinite unless the charger's next closure is a bus's."""
    closure, table = yard.closures[yard.chargers[charger].closure], yard.bus_lateness
    if not (closure.bus and len(table)):
        return float(closure.start) if closure.bus else np.inf
    share = _uniform(int(closure.start) * 1009 + charger, scenario)
    return float(min(closure.start + table[int(share * len(table))], closure.end))


@inner
def _stretch(table: Floats, row: float, share: float) -> float:
    if not len(table):
        return 1.0
    low, cell = min(int(row), len(table) - 2), int(share * table.shape[1])
    return float(table[low, cell] + (row - low) * (table[low + 1, cell] - table[low, cell]))


@inner
def _uniform(seed: int, scenario: int) -> float:
    """SplitMix64, whose n-th number needs none of those before it."""
    bits = np.uint64(seed) + np.uint64(scenario + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


@inner
def _borrowed(yard: _Yard) -> _Yard:
    return _Yard(
        borrowed(yard.chargers),
        borrowed(yard.closures),
        borrowed(yard.groups),
        borrowed(yard.members),
        borrowed(yard.steps),
        borrowed(yard.free_until),
        borrowed(yard.changes),
        borrowed(yard.cars),
        borrowed(yard.needs),
        borrowed(yard.turns),
        borrowed(yard.due_by),
        borrowed(yard.holders),
        borrowed(yard.queue),
        borrowed(yard.wanted),
        borrowed(yard.powered),
        borrowed(yard.stretches),
        borrowed(yard.bus_lateness),
        yard.turnover,
    )


@inner
def _reset(yard: _Yard, chargers: Records, groups: Records, scenario: int, now: float) -> None:
    for charger in range(len(chargers)):
        yard.chargers[charger] = chargers[charger]
        place = yard.chargers[charger]
        if place.stay and len(yard.stretches):
            share = place.past + (1 - place.past) * _uniform(-charger, scenario)
            stay = place.stay * _stretch(yard.stretches, place.stay_row, share)
            place.leaves = max(place.since + stay, now + 1) + yard.turnover
        yard.free_until[charger], yard.changes[charger] = -np.inf, place.leaves
    for group in range(len(groups)):
        yard.groups[group].step = groups[group].step
    for j in range(len(yard.cars)):
        turn, car = yard.turns[j], yard.cars[j]
        turn.rank, turn.rest, turn.kept_from, turn.kept_until = -1, 1, car.hold_from, car.hold_until
        yard.due_by[j] = car.expected + car.wait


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
