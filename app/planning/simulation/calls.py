"""Asks the queue about the real yard: whom to call now, and when the others' turns will come."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app.domain.time import NOISE
from app.planning.simulation.runs import Simulation
from app.planning.situation import Situation
from app.yard.layout import PROMISED, UNPROMISED


class Turn(NamedTuple):
    booking_id: str | None
    charger_id: str | None
    """None if no charger is in sight."""
    start: float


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
    soon = np.maximum(cars["expected"], simulation.now + 100 * NOISE)
    arrivals = np.where(cars["admitted"] & (cars["rank"] == PROMISED), soon, cars["here"])
    run = simulation.run(cars, np.arange(len(cars)), arrivals[None])
    chargers = situation.depot.station.chargers
    places = zip(situation.waiting, run.chargers[0].tolist(), run.starts[0].tolist(), strict=False)
    found = [
        Turn(each.request.booking_id, chargers[row].id if start < np.inf else None, start)
        for each, row, start in places
    ]
    return sorted(found, key=lambda turn: turn.start)
