"""The arrivals of one booking in a replay, which need not be those that it was planned for."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import stdtrit

from app.arrays import Floats
from app.domain import limits
from app.domain.booking import Terms
from app.domain.risk import Replay, ReplayDistribution
from app.domain.time import minutes
from app.uncertainty.arrivals.distributions import Lognormal, Normal, Recorded
from app.uncertainty.arrivals.outlook import distribution_of
from app.uncertainty.arrivals.scenarios import deviations, shares


def replayed_arrivals(terms: Terms, history: Recorded, replay: Replay, count: int) -> Floats:
    """Sorted minutes. They are stratified, so a share of them is right to 1 in `count`."""
    if replay.distribution == "planned":
        drawn = deviations(distribution_of(terms, history), count, replay.seed)
    else:
        drawn = terms.arrival_std_minutes * _standard(replay.distribution, count, replay.seed)
    moved = drawn * replay.spread_factor + replay.shift_minutes
    arrivals: Floats = minutes(terms.expected_arrival) + moved.clip(
        -limits.WAIT_MINUTES, limits.WAIT_MINUTES
    )
    earliest, latest = terms.earliest_arrival, terms.latest_arrival
    if replay.keep_bounds and earliest:
        arrivals = np.maximum(arrivals, minutes(earliest))
    if replay.keep_bounds and latest:
        arrivals = np.minimum(arrivals, minutes(latest))
    return arrivals


@lru_cache(maxsize=4)
def _standard(shape: ReplayDistribution, count: int, seed: int) -> Floats:
    """With mean 0 and deviation 1."""
    share = shares(count, seed)
    if shape == "uniform":
        return (2 * share - 1) * math.sqrt(3)
    if shape == "heavy_tailed":
        return np.asarray(stdtrit(3, share) / math.sqrt(3), dtype=float)
    return (Lognormal(1.0, lead=2.0) if shape == "skewed_late" else Normal(1.0)).quantile(share)
