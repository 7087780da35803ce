"""What the queue would do on a day on which the cars come, and stay, as given."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from app.arrays import Floats
from app.planning.holds.start_rule import ready_beside
from app.planning.peaks.meter import Meter
from app.planning.simulation.runs import Run, Simulation
from app.planning.simulation.steering import Day, Steering
from app.planning.situation import Situation
from app.yard.layout import NO_CHANCE, Chance
from app.yard.queue import simulate


class Placed(NamedTuple):
    booking_id: str | None
    charger_id: str
    start: float
    end: float
    cost: float
    cut_short: bool


def days_with(
    situation: Situation,
    arrivals: Floats,
    stays: Floats,
    bus_lateness: Floats = NO_CHANCE.bus_lateness,
    mind_peaks: bool = False,
    checkpoint: Callable[[], None] = lambda: None,
) -> list[list[Placed]]:
    """The tables are by scenario and request. An infinite arrival is a no-show, and a stay of NaN
    is the usual one. The cars that are waiting already take part too. With `mind_peaks`, each car
    is steered round the peaks of those before it, as in the yard. `checkpoint` is called
    often, and may raise.
    """
    simulation, first = Simulation.of(situation), len(situation.waiting)
    fleet, chargers = simulation.fleet, situation.depot.station.chargers
    chance = NO_CHANCE._replace(bus_lateness=bus_lateness)
    run = with_holds(situation, simulation, arrivals, stays, chance, mind_peaks, checkpoint)
    stated = np.pad(~np.isnan(stays), ((0, 0), (first, 0))) | run.cut_short
    lengths = fleet.needs["length"][run.members, simulation.kinds[run.chargers]]
    ends = np.where(stated, run.leaves, run.starts + lengths)
    days: list[list[Placed]] = [[] for _ in arrivals]
    for j, request in enumerate(fleet.requests):
        checkpoint()
        which = np.flatnonzero(run.starts[:, j] < np.inf)
        starts, rows, until = run.starts[which, j], run.chargers[which, j], ends[which, j]
        # A car that goes before its energy is in pays for the share that it had.
        costs = simulation.cost(j, starts, rows) * ((until - starts) / lengths[which, j]).clip(0, 1)
        columns = which, rows, starts, until, costs, run.cut_short[which, j]
        for day, row, *figures in zip(*(each.tolist() for each in columns), strict=True):
            days[day].append(Placed(request.booking_id, chargers[row].id, *figures))
    return days


def with_holds(
    situation: Situation,
    simulation: Simulation,
    arrivals: Floats,
    stays: Floats,
    chance: Chance,
    mind_peaks: bool = False,
    checkpoint: Callable[[], None] = lambda: None,
) -> Run:
    """One scenario at a time, since a hold's start depends on when its car comes."""
    fleet, first = simulation.fleet, len(situation.waiting)
    arrivals = np.hstack([np.tile(fleet.cars["here"][:first], (len(arrivals), 1)), arrivals])
    targets = np.tile(fleet.cars["target"], (len(arrivals), 1))
    for j, request in enumerate(situation.requests, first):
        if not request.shares:
            checkpoint()
            meter = None if mind_peaks else Meter.of(situation, [request])
            targets[:, j] = ready_beside(situation.depot, request, arrivals[:, j], meter)
    cars, everyone = fleet.cars.copy(), np.arange(len(fleet.cars))
    steering, runs = Steering(situation, simulation), list[Day]()
    room = simulation.room_for(cars, everyone, arrivals)
    usual = fleet.needs if len(chance.stretches) else simulation.usual_needs
    for number, (came, stay) in enumerate(zip(arrivals, stays, strict=True), chance.first_scenario):
        cars["target"], needs, given = targets[len(runs)], usual.copy(), ~np.isnan(stay)
        needs["stay"][first:][given] = stay[given, None]
        own = chance._replace(first_scenario=number)
        play = partial(simulate, room, cars, needs, came[None], own, simulation.now)
        runs.append(steering.played(cars, came, play) if mind_peaks else play())
        checkpoint()
    return Run(everyone, arrivals, *map(np.concatenate, zip(*runs, strict=True)))
