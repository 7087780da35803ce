"""Where a car should aim: by its own costs, or as a plan of holds has it."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.arrays import Floats, Ints, Records
from app.domain.plan import Session
from app.domain.station import Method
from app.domain.time import NOISE, minutes
from app.planning.holds.planner import try_plan
from app.planning.simulation.room import Kinds, copied
from app.planning.simulation.runs import Simulation
from app.planning.situation import Request, Situation
from app.planning.size_limits import Oversized
from app.solver.instance import Control
from app.yard.layout import NO_CHARGER

AT_ONCE = -math.inf
"""The target of a car that waits for nothing."""

_SHARES = (np.arange(16) + 0.5) / 16
_MOST_TIMES = 300
# A smaller share of its cost is not worth a driver's wait, or the room that it takes.
WORTHWHILE = 1e-3


class Prospects(NamedTuple):
    """What a car would cost with no other shared car at the depot."""

    targets: Floats
    """Those that save something, the cheapest first."""
    floor: float
    """If it always took its cheapest start."""


def prospects(simulation: Simulation, j: int) -> Prospects:
    car = simulation.fleet.cars[j]
    came = simulation.fleet.arrivals_at(j, _SHARES).clip(None, car["promised_until"])
    came = np.maximum(came, simulation.now)
    until = np.maximum(np.minimum(came + car["wait"], car["depart_by"] - car["quickest"]), came)
    grid = simulation.yard.depot.station.grid(came[0])
    slots = np.arange(grid.ceil(came[0]), grid.ceil(until[-1]) + 1)
    boundaries = grid.minutes(slots[:: len(slots) // _MOST_TIMES + 1])
    times = np.unique(np.concatenate([came, until, boundaries]))
    run = simulation.alone(j, times)
    starts = run.starts[:, 0]
    costs = simulation.cost(j, starts, run.chargers[:, 0])
    first = times.searchsorted(came)
    if not (served := starts[first] < np.inf).any():
        return Prospects(np.empty(0), math.inf)
    first, until = first[served], until[served]

    if len(simulation.fleet.charges[j]) == 1 and np.ptp(usable := costs[starts < np.inf]) < 1e-10:
        return Prospects(np.empty(0), float(usable.min()))  # As in most hours of most tariffs.

    ready = times.searchsorted(boundaries[:, None].clip(came[served], until))
    saved = (
        costs[first] - np.where(starts[ready] <= until + NOISE, costs[ready], costs[first])
    ).mean(axis=1)
    worthwhile = WORTHWHILE * abs(costs[first].mean()) + 1e-9
    level = np.floor(saved / worthwhile)
    best = np.argsort(-level, kind="stable")[: np.count_nonzero(level > 0)]

    possible = starts < np.inf
    least = np.full(len(times), np.inf)
    for charge in simulation.fleet.charges[j].values():
        on_kind = simulation.prices.cost(charge.billed, starts[possible])
        least[possible] = np.minimum(least[possible], on_kind)
    index = np.arange(len(times))
    in_reach = (index == first[:, None]) | ((index > first[:, None]) & (starts <= until[:, None]))
    return Prospects(boundaries[best], float(np.where(in_reach, least, np.inf).min(axis=1).mean()))


def as_planned(
    situation: Situation,
    simulation: Simulation,
    cars: Records,
    which: Ints,
    method: Method,
    control: Control,
) -> tuple[Records, Ints]:
    """`cars` with targets for `which` from a plan of holds, and those that the plan leaves out."""
    requests = simulation.fleet.requests
    which = which[cars["here"][which] == np.inf]
    asked = [
        Request(each.terms, method, each.booking_id, each.standing)
        for each in (requests[j] for j in which.tolist())
    ]
    quiet = replace(control, on_progress=lambda _: None)
    try:
        answers = try_plan(replace(situation, requests=asked, sharing=()), quiet).answers
    except Oversized:
        return without_targets(cars, which), which[:0]
    cars, rows, left_out = copied(cars), Kinds.of(situation.depot).rows, []
    for j, answer in zip(which.tolist(), answers, strict=True):
        cars["target"][j], cars["charger"][j] = AT_ONCE, NO_CHARGER
        if isinstance(answer, Session):
            start = minutes(answer.start)
            waits = start > cars["expected"][j] + NOISE
            cars["target"][j] = start if waits else AT_ONCE
            cars["charger"][j] = rows[answer.charger_id]
        else:
            left_out.append(j)
    return cars, np.array(left_out, dtype=np.int64)


def without_targets(cars: Records, which: Ints) -> Records:
    cars = copied(cars)
    cars["target"][which], cars["charger"][which] = AT_ONCE, NO_CHARGER
    return cars
