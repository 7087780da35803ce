"""Moves cars out of the peaks, wherever the promises have room for it."""

from dataclasses import replace

import numpy as np

from app.arrays import Records
from app.domain.time import NOISE
from app.planning.shared.admission import Admission, changed, reach_of_changes
from app.planning.shared.judging import Judge
from app.planning.shared.saving import total_cost
from app.planning.shared.simulation import Run
from app.planning.shared.stagger import Stagger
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
    typical_kw = admission.simulation.fleet.peak_kw[cars["admitted"]].max(axis=1).mean()
    for share in _BLURS:
        for j in np.flatnonzero(cars["admitted"]).tolist():
            if control.over:
                break
            cars = _moved(stagger, cars, j, share * typical_kw)
        if (cost := total_cost(admission, cars)) < least - WORTHWHILE * abs(least):
            best, least = cars, cost
        if control.over or not stagger.demand_cost(best):
            break
    return best


def _moved(stagger: Stagger, cars: Records, j: int, blur_kw: float) -> Records:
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


def off_the_peak(stagger: Stagger, cars: Records, by_the_rule: Run) -> Run:
    """For a car that has come: another start, if the rule's raises a peak and nobody suffers."""
    simulation, j, came = stagger.simulation, int(by_the_rule.members[0]), by_the_rule.arrivals
    others = cars.copy()
    others["admitted"][j] = False
    before = simulation.beside(simulation.placed(by_the_rule))
    draws = stagger.draws(by_the_rule) + stagger.draws(before.punctual(others))
    rise = stagger.meter.rise(draws) - stagger.demand_cost(others)
    if rise < NOISE:
        return by_the_rule
    cost = rise + simulation.mean_cost(by_the_rule, 0)
    for opening in stagger.openings(cars, j, float(came[0, 0]))[:_MOST_TRIED]:
        if opening.cost >= cost - WORTHWHILE * abs(cost):
            break
        run = by_the_rule._replace(
            starts=np.array([[opening.start]]), chargers=np.array([[opening.charger]])
        )
        judge = Judge.of_savings(before, others)
        judge = replace(judge, simulation=simulation.beside(simulation.placed(run)))
        if judge.around(others, (simulation.now, simulation.ends(run)[0, 0])).passed:
            return run
    return by_the_rule
