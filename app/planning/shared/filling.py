"""From no newcomers to about as many as the depot takes, by a rough count of broken promises.

It gives a large batch its start. `Dropping` then judges that in full.
"""

import numpy as np

from app.arrays import Ints, Records
from app.planning.shared.judging import few_scenarios, sampled
from app.planning.simulation.room import copied
from app.planning.simulation.runs import Simulation, taking_part
from app.solver.instance import Control
from app.yard.layout import NO_CHARGER

# The first rounds each add this part of an hour's cars.
_FIRST_STRIDE = 1 / 6
# Of the judge's first scenarios, and of a car's risk. So few scenarios need a wide margin.
_ROUGH, _MARGIN = 1 / 5, 1 / 4


def filled(simulation: Simulation, cars: Records, new: Ints, control: Control) -> Records:
    """Each round adds the shortest charges of every hour. An hour that overflows takes them back,
    and next tries half as many. A newcomer whose own promise fails is left out.
    """
    if not len(new):
        return cars
    cars, left = copied(cars), new[np.argsort(cars["quickest"][new], kind="stable")]
    _, hour = np.unique(cars["expected"] // 60, return_inverse=True)
    strides = np.ceil(np.bincount(hour[new]) * _FIRST_STRIDE).astype(int)
    scenarios = range(int(few_scenarios(cars["risk"][new]) * _ROUGH))
    first, starts_by = cars["first"], cars["late"] + cars["wait"]
    gone = starts_by + simulation.fleet.needs["taken"].min(axis=1)
    _, before = sampled(simulation, cars, np.flatnonzero(taking_part(cars)), scenarios)
    allowed = np.maximum(cars["risk"] * _MARGIN, before.risk)
    while not control.over:
        added = np.concatenate([left[hour[left] == h][:n] for h, n in enumerate(strides)])
        if not len(added):
            break
        cars["admitted"][added] = True
        # Each keeps to the charger of its forecast, or any later booking would shift them all.
        cars["charger"][new] = NO_CHARGER
        forecast = simulation.punctual(cars)
        is_new = np.isin(forecast.members, new)
        cars["charger"][forecast.members[is_new]] = forecast.chargers[0, is_new]
        _, counts = sampled(simulation, cars, np.flatnonzero(taking_part(cars)), scenarios)
        over = counts.risk > allowed
        hurt = np.setdiff1d(np.flatnonzero(over), added)
        meets = (first[added, None] <= starts_by[hurt]) & (gone[added, None] >= first[hurt])
        blamed = meets.any(axis=1)
        cars["admitted"][added[blamed | over[added]]] = False
        strides[np.unique(hour[added[blamed]])] //= 2
        left = left[~np.isin(left, added[~blamed])]
    return cars
