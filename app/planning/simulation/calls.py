"""Asks the queue about the real yard: whom to call now, and when the others' turns will come."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.planning.simulation.runs import Simulation
from app.planning.situation import Situation
from app.yard.layout import PROMISED, UNPROMISED


class Turn(NamedTuple):
    booking_id: str | None
    charger_id: str | None
    """None if no charger is in sight."""
    start: float
    soonest: float
    """Its start if nobody else comes. Before then it can be called only upon some news."""


def turns(situation: Situation) -> list[Turn]:
    """Of the waiting cars, the soonest first. The requests are the holds that are awaited.

    Cars that have not come are taken to keep their holds, and otherwise to change nothing. Only
    a car with no promise must look out for them.
    """
    simulation, count = Simulation.of(replace(situation, sharing=())), len(situation.waiting)
    here = simulation.fleet.cars[:count]
    outside = (here["here"] > here["promised_until"]) | (here["here"] < here["promised_from"])
    if situation.sharing and (outside | (here["rank"] == UNPROMISED)).any():
        simulation = Simulation.of(situation)
    cars = simulation.fleet.cars.copy()
    cars["awaited_until"] = np.inf
    soon = np.maximum(cars["expected"], simulation.now + 1)
    punctual = np.where(cars["admitted"] & (cars["rank"] == PROMISED), soon, cars["here"])
    run = simulation.run(cars, np.arange(len(cars)), np.array([cars["here"], punctual]))
    chargers, found = situation.depot.station.chargers, []
    for j, each in enumerate(situation.waiting):
        (soonest, start), row = run.starts[:, j].tolist(), run.chargers[1, j]
        place = chargers[row].id if start < np.inf else None
        found.append(Turn(each.request.booking_id, place, start, soonest))
    return sorted(found, key=lambda turn: turn.start)
