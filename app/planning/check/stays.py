"""Whether simulated days drew the stays that were learnt, and left the buses their room."""

from collections.abc import Iterator

import numpy as np
from scipy.special import bdtr

from app.arrays import Floats, Ints
from app.uncertainty.stays.model import StayModel

_CARS, _TIGHTEST = 5, 3
_SHARES = 1 - np.geomspace(0.999, 0.001, 100)
_BY_CHANCE = 1e-7
# The tables are read between their rows, which the rule does in another way.
_LEEWAY = 1.25


def short_stays(
    stays: StayModel, lengths: Floats, starts: Floats, chargers: Ints, leaves: Floats
) -> Iterator[str]:
    """The tables are by scenario and car, and `lengths` by car and charger."""
    longer = count = 0
    for car in range(0, 0 if stays.is_exact else len(lengths), len(lengths) // _CARS + 1):
        called = starts[:, car] < np.inf
        own = lengths[car, chargers[called, car]]
        taken = leaves[called, car] - starts[called, car]
        for length in np.unique(own).tolist():
            longer += int((taken[own == length] > 0.95 * stays.median(length)).sum())
        count += len(own)
    if count and bdtr(longer, count, 0.5 - stays.bus_risk / 2) < _BY_CHANCE:
        yield f"only {longer} of {count} simulated stays last as long as half of all stays do"


def too_risky_for_a_bus(stays: StayModel, lengths: Floats, room: Floats) -> Ints:
    """Of the charges with the least room for their length, those that are over the risk."""
    late = stays.bus_lateness[5::10] if len(stays.bus_lateness) else np.zeros(1)
    tightest = np.argsort(room / (lengths + 10))[:_TIGHTEST]

    def risk(length: float, minutes: float) -> float:
        spare = minutes - stays.turnover + late + 1e-3
        if stays.is_exact:
            return float((spare < length).mean())
        return float(1 - np.interp(spare, stays.quantiles(length, _SHARES), _SHARES).mean())

    over = [risk(lengths[i], room[i]) > _LEEWAY * stays.bus_risk + 0.005 for i in tightest]
    return tightest[over] if len(tightest) else tightest
