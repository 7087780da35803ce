"""Who must go when the depot loses time or power: the lowest priority first, and of those
as few as possible, the latest booked first.
"""

import numpy as np

from app.arrays import Bools, Floats, Records
from app.planning.shared.admission import Admission
from app.planning.shared.batch import one_by_one
from app.planning.shared.dropping import Dropping
from app.planning.shared.judging import Judge
from app.solver.instance import Control

# Admission leaves room for sampling error. Nobody loses a place for using that room.
_WHOLE_RISK = 1.15


def after_a_loss(admission: Admission, cars: Records, hit: Bools, control: Control) -> Records:
    """`hit`: the depot around the car has changed. Elsewhere a high risk is only the day's luck,
    which the promise allows for. The cars are in the order in which they were booked.
    """
    cars, confirmed = cars.copy(), np.flatnonzero(cars["admitted"])
    for j in confirmed[hit[confirmed]].tolist():
        if admission.obstacle(j) in ("no_compatible_charger", "no_idle_window"):
            cars["admitted"][j] = False
    judge = Judge(admission.simulation, share=_WHOLE_RISK)
    priority = admission.situation.depot.priority_of(admission.simulation.fleet.requests)

    def served(kept: Records) -> list[int]:
        return [kept["admitted"][priority == each].sum() for each in np.unique(priority)[::-1]]

    def without(rank: Floats) -> Records:
        rank = np.where(cars["admitted"], np.lexsort((rank, -priority)).argsort(), -np.inf)
        kept = Dropping(judge, rank, control, lambda near: bool(hit[near].any())).within_the_risk(
            cars
        )
        return one_by_one(admission, kept, confirmed[np.argsort(rank[confirmed])], control)

    latest_go = without(np.arange(len(cars), dtype=float))
    if len(confirmed) - latest_go["admitted"].sum() < 2 or control.over:
        return latest_go
    longest_go = without(cars["quickest"].clip(None, 1e9) + np.arange(len(cars)) * 1e-9)
    return longest_go if served(longest_go) > served(latest_go) else latest_go
