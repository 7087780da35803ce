"""Made-up instances, and a check and a brute force that share no logic with the solver."""

import time
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from app.solver.cabinets import Cabinets
from app.solver.instance import NONE, POWER_NOISE, Control, Instance, Options, Placement
from app.solver.solve import solve


def run(instance, seconds=60, **control):
    """A checked solution. The limit is far off, so that a busy machine changes nothing."""
    solution = solve(instance, Control(time.monotonic() + seconds, **control))
    check(instance, solution)
    return solution


def placed(bookings, places=None):
    """From {booking: (option, charger)}."""
    placement = Placement.empty(bookings)
    for booking, (option, charger) in (places or {}).items():
        placement.option[booking], placement.charger[booking] = option, charger
    return placement


def instance_of(
    rows, idle, *, kinds=None, headroom=None, initial=None, present=None, bookings=None
):
    """From rows of (booking, kind, charger, begin, end, power, cost)."""
    table = np.array(rows, dtype=float).reshape(-1, 7).T.copy()
    options = Options(*table[:5].astype(np.int64), *table[5:])
    idle = np.array(idle, dtype=bool)
    bookings = bookings or int(options.booking.max(initial=-1)) + 1
    return Instance(
        options=options,
        charger_kind=np.array([0] * len(idle) if kinds is None else kinds),
        idle=idle,
        headroom=None if headroom is None else np.array(headroom, dtype=float),
        initial=placed(bookings, initial),
        present=placed(bookings, present),
    )


def limits_on(instance, charger):
    """The site's row of the room, and its cabinet's."""
    cabinet = instance.cabinets.of_charger[charger] if instance.cabinets else NONE
    return [0] if cabinet == NONE else [0, 1 + cabinet]


def fits(instance, free, room, option, charger):
    options = instance.options
    span = slice(options.begin[option], options.end[option])
    return (
        instance.charger_kind[charger] == options.kind[option]
        and options.charger[option] in (NONE, charger)
        and free[charger, span].all()
        and (room[limits_on(instance, charger), span] + POWER_NOISE >= options.power[option]).all()
    )


def occupy(instance, free, room, option, charger, taken=True):
    span = slice(instance.options.begin[option], instance.options.end[option])
    free[charger, span] = not taken
    room[limits_on(instance, charger), span] += instance.options.power[option] * (
        -1 if taken else 1
    )


def empty_station(instance):
    slots, headroom = instance.idle.shape[1], instance.headroom
    site = np.full(slots, np.inf) if headroom is None else headroom
    cabinets = instance.cabinets.headroom if instance.cabinets else []
    return instance.idle.copy(), np.array([site, *cabinets])


def check_placement(instance, placement):
    free, room = empty_station(instance)
    for booking in np.flatnonzero(placement.served):
        option, charger = placement.option[booking], placement.charger[booking]
        assert instance.options.booking[option] == booking
        assert charger != NONE
        assert fits(instance, free, room, option, charger)
        occupy(instance, free, room, option, charger)
    assert (placement.charger[~placement.served] == NONE).all()
    assert placement.served[instance.initial.served].all()


def check(instance, solution):
    placement, score = solution.placement, solution.score
    check_placement(instance, placement)
    assert score.served == placement.served.sum() <= score.served_bound
    assert score.cost == pytest.approx(instance.options.cost[placement.chosen].sum())
    assert score.cost_bound <= score.cost


def outcome(instance, placement):
    """(served, cost, moved, sum of begins, sum of lengths)."""
    holds, present = instance.options.take(placement.chosen), instance.present
    stayed = (placement.option == present.option) & (placement.charger == present.charger)
    return (
        len(holds),
        float(holds.cost.sum()),
        int((present.served & ~stayed).sum()),
        int(holds.begin.sum()),
        int((holds.end - holds.begin).sum()),
    )


def every_outcome(instance):
    """Of every valid placement, as `outcome` would give it."""
    (free, room), options, present = empty_station(instance), instance.options, instance.present
    own = [np.flatnonzero(options.booking == each).tolist() for each in range(instance.bookings)]
    cost, begin, end = options.cost.tolist(), options.begin.tolist(), options.end.tolist()
    places = [*zip(present.option.tolist(), present.charger.tolist(), strict=True)]
    found = []

    def extend(booking, served, spent, moved, begins, lengths):
        if booking == instance.bookings:
            found.append((served, spent, moved, begins, lengths))
            return
        if not instance.initial.served[booking]:
            extend(booking + 1, served, spent, moved, begins, lengths)
        for option, charger in product(own[booking], range(len(free))):
            if fits(instance, free, room, option, charger):
                occupy(instance, free, room, option, charger)
                stays, length = places[booking] == (option, charger), end[option] - begin[option]
                sums = spent + cost[option], moved - stays, begins + begin[option], lengths + length
                extend(booking + 1, served + 1, *sums)
                occupy(instance, free, room, option, charger, taken=False)

    extend(0, 0, 0.0, int(present.served.sum()), 0, 0)
    return found


def tiny(seed):
    """Small enough for brute force, with a little of everything that an instance can have."""
    rng = np.random.default_rng(seed)
    chargers, slots, bookings = rng.integers(1, 4), rng.integers(5, 14), rng.integers(2, 8)
    chargers += seed % 2  # Odd seeds have cabinets.
    kinds = np.unique(rng.integers(0, 2, chargers), return_inverse=True)[1]
    scale, lowest = rng.choice([0, 0.01, 1, 1 / 3, 1e7]), rng.choice([-3, 0, 1])
    noise = rng.choice([0, 1])
    rows, own = [], []
    for booking in range(bookings):
        if not own or rng.random() > 0.2:
            own, arrival = [], rng.integers(0, slots - 1)
            for _ in range(rng.integers(0, 5)):
                charger, begin = rng.integers(chargers), min(arrival + rng.integers(3), slots - 1)
                pin = charger if rng.random() < 0.1 else NONE
                end = min(begin + rng.integers(1, 5), slots)
                cost = scale * (rng.integers(lowest, 4) + noise * rng.random())
                own.append((kinds[charger], pin, begin, end, rng.choice([11, 22, 49.9]), cost))
        rows += [(booking, *option) for option in own]
    idle = rng.random((chargers, slots)) > 0.12
    headroom = rng.choice([22, 50, 72, 100], slots) if rng.random() < 0.4 else None
    instance = instance_of(rows, idle, kinds=kinds, headroom=headroom, bookings=bookings)
    if seed % 2:
        ratings = rng.choice([22, 33, 50, 72], (2, 1)) - rng.choice(
            [0, 0, 0, 0, 11, 22], (2, slots)
        )
        of_charger = rng.choice([NONE, 0, 0, 0, 0, 1], chargers)
        instance = replace(instance, cabinets=Cabinets(of_charger, ratings.astype(float)))
    free, room = empty_station(instance)
    for option in rng.permutation(len(rows))[: rng.choice([0, 3, 12])]:
        booking, charger = instance.options.booking[option], rng.integers(chargers)
        if not instance.present.served[booking]:
            instance.present.option[booking], instance.present.charger[booking] = option, charger
            if fits(instance, free, room, option, charger):
                occupy(instance, free, room, option, charger)
                instance.initial.option[booking] = option
                instance.initial.charger[booking] = charger
    return instance


def day(chargers, bookings, seed=0, *, powers=(60,), limit=None):
    """144 slots, hourly prices, two bus blocks a charger, holds of 3 to 10 slots."""
    rng = np.random.default_rng(seed)
    spent = np.append(0, np.repeat(rng.uniform(0.1, 0.4, 24), 6).cumsum())
    idle = np.ones((chargers, 144), dtype=bool)
    for charger in [*range(chargers)] * 2:
        begin = rng.integers(0, 132)
        idle[charger, begin : begin + rng.integers(6, 13)] = False
    rows = []
    for booking in range(bookings):
        length, wait = rng.integers(3, 11), rng.integers(0, 10)
        arrival = rng.integers(0, 145 - length - wait)
        rows += [
            (booking, kind, NONE, at, at + length, power, (spent[at + length] - spent[at]) * 10)
            for kind, power in enumerate(powers)
            for at in range(arrival, arrival + wait + 1)
        ]
    headroom = None if limit is None else np.full(144, limit)
    return instance_of(rows, idle, kinds=np.arange(chargers) % len(powers), headroom=headroom)
