"""Lateness as a table of quantiles to draw from, with an allowance for a short record."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import betaincinv

from app.arrays import Floats
from app.uncertainty.arrivals.distributions import Distribution, Recorded

SHARES = np.linspace(0, 1, 2049).clip(1e-6, 1 - 1e-6)
FEWEST_RECORDS = 30
"""With fewer, the booking's own deviation is used, and widened by UNLEARNT."""
UNLEARNT = 1.5

# An operator who forgets to report arrivals must not teach us that hardly anybody comes.
_MOST_NO_SHOWS = 0.3


@lru_cache(maxsize=256)
def quantiles(distribution: Distribution) -> Floats:
    """At SHARES. A record's are smoothed, reach past its ends, and are wider if it is short."""
    if not isinstance(distribution, Recorded):
        return distribution.quantile(SHARES)
    seen, count = distribution.deviations, len(distribution)
    table = np.interp(SHARES, np.arange(1, count + 1) / (count + 1), seen)
    tail, shares = max(count // 10, 1), SHARES.clip(1e-4, 1 - 1e-4)
    # The next car may be beyond all that were seen. Each tail goes on as an exponential.
    table -= (seen[tail] - np.median(seen[:tail])) * _beyond(shares, count)
    table += (np.median(seen[-tail:]) - seen[-tail - 1]) * _beyond(1 - shares, count)
    middle = float(np.median(seen))
    widened: Floats = middle + (table - middle) * (1 + 1 / math.sqrt(count))
    return widened


def _beyond(shares: Floats, count: int) -> Floats:
    """How many times the tail has halved since the last record."""
    return np.maximum(-np.log2(shares * (count + 1)), 0)


def usable_risk(risk: Floats, records: int) -> Floats:
    """Less the error with which so many records can tell a chance of that size."""
    return np.maximum(risk - 0.5 * np.sqrt(risk * (1 - risk) / records), risk / 2)


def no_show_rate(history: Recorded) -> float:
    """Taken low: the true rate is higher with 95 % confidence."""
    if not history.no_shows:
        return 0.0
    return min(float(betaincinv(history.no_shows, len(history) + 1, 0.05)), _MOST_NO_SHOWS)
