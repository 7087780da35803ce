"""Gives a car that has come its charger and its start, by the rule that was simulated."""

from dataclasses import replace

import numpy as np

from app.arrays import Bools, Floats, Records
from app.domain.plan import Rejection, Session
from app.domain.time import NOISE
from app.planning.check import check_arrival
from app.planning.shared.dispatch import LAST_RESORT_MINUTES
from app.planning.shared.forecasts import session_from
from app.planning.shared.judging import Judge
from app.planning.shared.shaving import off_the_peak
from app.planning.shared.simulation import Run, Simulation
from app.planning.shared.stagger import Stagger
from app.planning.shared.targets import without_targets
from app.planning.situation import Request, Situation

# How long a car with no promise may be asked to let others go first.
_DELAYS = np.array([0, 5, 10, 15, 20, 30, 45, *range(60, LAST_RESORT_MINUTES + 1, 30)])


def place_arrival(situation: Situation, arrived: float) -> Session | Rejection:
    """For the situation's one request."""
    simulation, [request] = Simulation.of(situation), situation.requests
    cars, j = simulation.fleet.cars.copy(), len(situation.sharing)
    lost_its_place = request.present is not None and request.present.firm
    cars["not_before"][j], arrived = simulation.now, round(arrived * 60, 3) / 60
    if not (lost_its_place or (cars["admitted"][j] and is_promised(cars, arrived)[j])):
        cars = as_a_stray(simulation, cars, j, arrived)
    run = simulation.run(cars, np.array([j]), np.array([[arrived]]))
    if run.starts[0, 0] == np.inf:
        return _no_place(simulation, request, j)
    if stagger := Stagger.of(situation, simulation):
        run = off_the_peak(stagger, cars, run)
    charger = situation.depot.station.chargers[run.chargers[0, 0]]
    session = session_from(situation.depot, request, charger, float(run.starts[0, 0]))
    check_arrival(situation, session)
    return session


def is_promised(cars: Records, arrivals: Floats | float) -> Bools:
    inside: Bools = (cars["promised_from"] <= arrivals) & (
        arrivals <= cars["promised_until"] + NOISE
    )
    return inside


def as_a_stray(simulation: Simulation, cars: Records, j: int, arrived: float) -> Records:
    """The car has no promise, so it is held back until it puts nobody else over their risk."""
    now, member = simulation.now, np.array([j])
    # A car that is early has its own place to fall back on.
    own_time = (
        cars["expected"][j] if cars["admitted"][j] and arrived < cars["expected"][j] else np.inf
    )
    others, cars = cars.copy(), without_targets(cars, member)
    others["admitted"][j] = False
    placed = -np.inf
    for earliest in (now + _DELAYS[now + _DELAYS < own_time]).tolist():
        if earliest <= placed:
            continue
        cars["not_before"][j] = earliest
        run = simulation.run(cars, member, np.array([[arrived]]))
        if (placed := run.starts[0, 0]) == np.inf:
            break
        judge = Judge(simulation.beside(simulation.placed(run)), (simulation, others), hasty=True)
        if judge.around(others, (now, simulation.ends(run)[0, 0])).passed:
            return cars
    cars["not_before"][j] = max(own_time, now)
    return cars


def check_ins(simulation: Simulation, arrivals: Floats) -> Run:
    """What check-in would do with all of the fleet, in each scenario."""
    cars, everyone = simulation.fleet.cars, np.arange(arrivals.shape[1])
    run = simulation.run(cars, everyone, arrivals)
    strays = ~is_promised(cars, arrivals) & (arrivals < np.inf)
    for scenario in np.flatnonzero(strays.any(axis=1)).tolist():
        came, day = arrivals[scenario : scenario + 1], cars.copy()
        order = np.argsort(came[0], kind="stable")
        for place in np.flatnonzero(strays[scenario, order]).tolist():
            j, there = int(order[place]), order[:place]
            placed = simulation.placed(simulation.run(day, there, came.take(there, axis=1)))
            awaited = day.copy()
            awaited["admitted"] = day["last_start"] >= came[0, j]
            awaited["admitted"][there] = False
            then = replace(simulation.beside(placed), now=came[0, j])
            day[j] = as_a_stray(then, awaited, j, came[0, j])[j]
        again = simulation.run(day, everyone, came)
        run.starts[scenario], run.chargers[scenario] = again.starts[0], again.chargers[0]
    return run


def _no_place(simulation: Simulation, request: Request, j: int) -> Rejection:
    depart_by, car = request.terms.depart_by, simulation.fleet.cars[j]
    if not simulation.fleet.charges[j]:
        return request.refusal("no_compatible_charger", "No charger suits the car any more.")
    if car["depart_by"] <= simulation.now:
        return request.refusal("deadline", f"The car had to leave by {depart_by:%H:%M}.")
    within = (
        f"before {depart_by:%H:%M}" if depart_by else f"within {LAST_RESORT_MINUTES // 60} hours"
    )
    return request.refusal(
        "full", f"No charger can be spared for {car['quickest']:.0f} minutes {within}."
    )
