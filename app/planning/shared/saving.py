"""Moves targets into cheaper time, wherever the promises have room for it."""

from collections.abc import Iterator

import numpy as np

from app.arrays import Records
from app.planning.shared.admission import Admission, aimed, changed, reach_of_changes
from app.planning.shared.judging import Judge
from app.planning.shared.targets import AT_ONCE, WORTHWHILE
from app.planning.simulation.runs import Run
from app.solver.instance import Control
from app.yard.layout import NO_CHARGER

_SCENARIOS = range(100)
_FEW_CARS = 30


def total_cost(admission: Admission, cars: Records) -> float:
    simulation = admission.simulation
    run = simulation.drawn(cars, np.flatnonzero(cars["admitted"]), _SCENARIOS)
    energy = sum(simulation.mean_cost(run, column) for column in range(len(run.members)))
    return energy + admission.demand_cost(cars)


def cheaper(admission: Admission, cars: Records, control: Control) -> Records:
    simulation = admission.simulation
    run, gains = simulation.drawn(cars, np.flatnonzero(cars["admitted"]), _SCENARIOS), []
    for column, j in enumerate(run.members.tolist()):
        if control.over:
            return cars
        if not admission.own[j]:
            continue
        cost, outlook = simulation.mean_cost(run, column), admission.prospects(j)
        if cost - outlook.floor > WORTHWHILE * abs(cost):
            gains.append((outlook.floor - cost, j))
    for _, j in sorted(gains):
        if control.over:
            break
        judge = Judge.of_savings(simulation, cars)
        for trial in _other_targets(admission, cars, j):
            if (
                _saves(admission, cars, trial, j)
                and judge.around(trial, reach_of_changes(cars, trial)).passed
            ):
                cars = trial
                break
    return cars


def _other_targets(admission: Admission, cars: Records, j: int) -> Iterator[Records]:
    simulation, targets = admission.simulation, admission.prospects(j).targets.tolist()
    if cars["target"][j] == (best := targets[0] if targets else AT_ONCE):
        return
    others = np.flatnonzero(cars["admitted"])
    around = simulation.around(simulation.punctual(cars, others[others != j]))
    # A target that is sooner saves less, and takes less room.
    sooner = [each for each in targets if cars["target"][j] < each < best]
    for target in [best, *sooner[:1], *sooner[2:3]]:
        trial = aimed(around, cars, j, target)
        # Where others are forecast on every charger, a saving seldom passes, and a try is dear.
        promising = trial["charger"][j] != NO_CHARGER or len(others) <= _FEW_CARS
        if promising and changed(cars, trial).any():
            yield trial


def _saves(admission: Admission, cars: Records, trial: Records, j: int) -> bool:
    """For all the cars together, since one's saving may push others into dearer time."""
    simulation = admission.simulation
    near = simulation.company(cars, np.array([j]), [])
    runs: list[Run] = [simulation.drawn(each, near, _SCENARIOS) for each in (cars, trial)]
    moved = np.flatnonzero((runs[0].starts != runs[1].starts).any(axis=0)).tolist()
    before, after = (sum(simulation.mean_cost(run, column) for column in moved) for run in runs)
    saving = before - after - 1e-9
    return saving > 0 and saving > admission.demand_cost(trial) - admission.demand_cost(cars)
