"""Admits many cars at once: as many as possible, at the least cost."""

from collections.abc import Iterator

import numpy as np

from app.arrays import Ints, Records
from app.domain.station import Method
from app.planning.shared.admission import Admission
from app.planning.shared.dropping import Dropping
from app.planning.shared.filling import filled
from app.planning.shared.judging import Judge
from app.planning.shared.saving import total_cost
from app.planning.shared.targets import AT_ONCE, as_planned
from app.solver.instance import Control

# Beyond this there is time for one source of targets only.
_MOST_TRIED_EVERY_WAY = 400
_MOST_JUDGED_CLOSELY = 1_500


def admit_all(admission: Admission, cars: Records, new: Ints, control: Control) -> Records:
    """Each source of targets loses cars until it passes, and filled again. The best stands."""
    simulation = admission.simulation
    new = np.array([j for j in new.tolist() if not admission.obstacle(j)], np.int64)
    if len(new) < 2:
        return one_by_one(admission, cars, new, control)
    # A close case takes seconds to decide among so many, so it counts as failed.
    is_large = len(new) > _MOST_JUDGED_CLOSELY
    judge, best, score = Judge(simulation, (simulation, cars), hasty=is_large), cars, (0, 0.0)
    floor = sum(admission.prospects(j).floor for j in np.flatnonzero(cars["admitted"]).tolist())
    floor += sum(admission.prospects(j).floor for j in new.tolist())
    for trial, left_out in _sources(admission, cars, new, control):
        share = control.within(control.seconds_left / 2)
        rank = np.full(len(cars), -np.inf)
        rank[new] = cars["quickest"][new]
        trial["admitted"][np.setdiff1d(new, left_out)] = True
        trial = Dropping(judge, rank, share).within_the_risk(trial)
        if not all(verdict.passed for verdict in judge.everywhere(trial)):
            trial = cars
        shortest_first = new[np.argsort(rank[new], kind="stable")]
        trial = one_by_one(admission, trial, shortest_first, share, patient=len(new) <= 10)
        served, cost = int(trial["admitted"][new].sum()), total_cost(admission, trial)
        if (served, -cost) > score:
            best, score = trial, (served, -cost)
        if control.over or (served == len(new) and cost <= floor + 1e-3 * abs(floor)):
            break
    return best


def one_by_one(
    admission: Admission, cars: Records, which: Ints, control: Control, patient: bool = True
) -> Records:
    """Unless it is `patient`, it ends at the deadline and plans no targets afresh."""
    for j in which[~cars["admitted"][which]].tolist():
        if control.should_stop() or (control.over and not patient):
            break
        if admitted := admission.admit(cars, j, control if patient else None):
            cars = admitted.cars
    return cars


def _sources(
    admission: Admission, cars: Records, new: Ints, control: Control
) -> Iterator[tuple[Records, Ints]]:
    """Targets, and the cars that are left out to begin with."""
    simulation, everyone = admission.simulation, np.union1d(np.flatnonzero(cars["admitted"]), new)
    outlooks = [admission.prospects(j) for j in new.tolist()]
    hopeless = new[[each.floor == np.inf for each in outlooks]]

    def planned(method: Method, share: float) -> tuple[Records, Ints]:
        brief = control.within(control.seconds_left * share)
        return as_planned(admission.situation, simulation, cars, everyone, method, brief)

    if len(everyone) > _MOST_TRIED_EVERY_WAY:
        if simulation.yard.depot.stays.is_exact:
            yield planned("deterministic", 1 / 3)
            return
        # A hold is then several times as long as a stay, so a plan of holds leaves most cars out.
        possible = np.setdiff1d(new, hopeless)
        full = filled(simulation, cars, possible, control.within(control.seconds_left * 2 / 3))
        left_out = new[~full["admitted"][new]]
        yield full, left_out
        if len(left_out) == len(hopeless):
            yield planned("deterministic", 1 / 3)[0], hopeless
        return
    own = cars.copy()
    own["target"][new] = [each.targets[0] if len(each.targets) else AT_ONCE for each in outlooks]
    forecast = simulation.punctual(own, everyone)
    own["charger"][new] = forecast.chargers[0, everyone.searchsorted(new)]
    yield own, hopeless
    yield planned("deterministic", 1 / 8)
    yield planned("adaptive", 1 / 8)[0], hopeless
