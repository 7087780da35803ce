"""A few weighted arrival times that stand for all of them when a hold is priced."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from app.arrays import Floats
from app.domain import limits
from app.domain.time import Grid
from app.uncertainty.arrivals.distributions import KNOWN, Distribution

# Cells a quarter of a deviation wide, out to one arrival in a million.
_SHARES = ndtr(np.linspace(-4.75, 4.75, 39))
_MOST_BOUNDARIES = 400


@dataclass(frozen=True, eq=False)
class Arrivals:
    minutes: Floats
    """Sorted."""
    weights: Floats
    """They sum to 1."""


def integration_points(
    distribution: Distribution, expected: float, wait: float, grid: Grid
) -> Arrivals:
    """Points whose weighted cost is the mean cost over the distribution.

    A car's start jumps where its arrival, or the end of its wait, crosses a boundary. Cells end
    there, and each stands at its own mean, which is exact for a cost that is linear inside it.
    """
    if distribution is KNOWN:
        return Arrivals(np.array([expected]), np.ones(1))
    to_boundary = round(grid.minute(grid.floor(expected)) - expected, 6)
    deviations, weights = _cells(distribution, to_boundary, wait % grid.step, grid.step)
    return Arrivals(expected + deviations, weights)


@lru_cache(maxsize=4096)
def _cells(
    distribution: Distribution, to_boundary: float, wait: float, step: int
) -> tuple[Floats, Floats]:
    edges = np.clip(distribution.quantile(_SHARES), -limits.WAIT_MINUTES, limits.WAIT_MINUTES)
    low, high = edges[0], edges[-1]
    stride = step * np.ceil(max((high - low) / step / _MOST_BOUNDARIES, 1))
    boundaries = to_boundary + stride * np.arange(low // stride, high // stride + 2)
    edges = np.concatenate([edges, boundaries, boundaries - wait])
    edges = np.concatenate([[-np.inf], np.unique(np.clip(edges, low, high)), [np.inf]])
    weights = np.diff(distribution.cdf(edges))
    used = weights > 1e-12
    means = np.diff(distribution.partial_mean(edges))[used] / weights[used]
    # Rounding must not carry a mean out of its cell.
    means = np.clip(means, edges[:-1][used], edges[1:][used])
    return np.clip(means, low - step, high + step), weights[used] / weights[used].sum()
