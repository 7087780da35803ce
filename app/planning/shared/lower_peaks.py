"""Moves cars out of the peaks, wherever the promises have room for it."""

import numpy as np

from app.arrays import Records
from app.domain.time import NOISE
from app.planning.shared.admission import Admission, changed, reach_of_changes
from app.planning.shared.judging import Judge
from app.planning.shared.peak_starts import PeakStarts
from app.planning.shared.saving import total_cost
from app.planning.shared.targets import WORTHWHILE
from app.solver.instance import Control

# As shares of a typical charge's power: see `Peaks.cost_with_each`.
_BLURS = (0, 0.3, 0.1, 0.03, 0)
_MOST_TRIED = 3


def with_lower_peaks(admission: Admission, cars: Records, control: Control) -> Records:
    """Other targets, if energy and demand charges together then cost less."""
    stagger = admission.stagger
    if stagger is None or not stagger.demand_cost(cars):
        return cars
    best, least = cars, total_cost(admission, cars)
    typical_kw = admission.simulation.fleet.needs["kw"][cars["admitted"]].max(axis=1).mean()
    for share in _BLURS:
        for j in np.flatnonzero(cars["admitted"] & admission.own).tolist():
            if control.over:
                break
            cars = _moved(stagger, cars, j, share * typical_kw)
        if (cost := total_cost(admission, cars)) < least - WORTHWHILE * abs(least):
            best, least = cars, cost
        if control.over or not stagger.demand_cost(best):
            break
    return best


def _moved(stagger: PeakStarts, cars: Records, j: int, blur_kw: float) -> Records:
    simulation, run = stagger.simulation, stagger.simulation.punctual(cars)
    column = run.members.searchsorted(j)
    start, charger = run.starts[:, column], run.chargers[:, column]
    if start[0] == np.inf:
        return cars
    draw = simulation.fleet.charges[j][simulation.kinds[charger[0]]].draw
    [rise] = stagger.meter.beside(stagger.draws(stagger.others(cars, j))).rises(
        draw, start, blur_kw
    )
    [energy] = simulation.cost(j, start, charger)
    enough = energy + rise - WORTHWHILE * (abs(energy) + rise) - NOISE
    judge = Judge.of_savings(simulation, cars)
    for opening in stagger.openings(cars, j, stagger.arrival(cars, j), blur_kw)[:_MOST_TRIED]:
        if opening.cost >= enough:
            break
        trial = stagger.aimed(cars, j, opening)
        if changed(cars, trial).any() and judge.around(trial, reach_of_changes(cars, trial)).passed:
            return trial
    return cars
