"""When a car starts inside its hold, given when it comes."""

import numpy as np

from app.arrays import Floats
from app.domain.charging import Profile
from app.domain.price_curve import PriceCurve
from app.domain.time import NOISE, Span


def cost_tie(costs: Floats) -> float:
    """Costs this close are equal but for rounding."""
    return 1e-7 * float(np.abs(costs).max(initial=0.0)) + 1e-9


def start_in_hold(
    arrivals: Floats, starts: Span, wait: float, step: int, prices: PriceCurve, billed: Profile
) -> tuple[Floats, Floats]:
    """The start and the cost for each arrival, where `starts` is (hold_from, last start).

    The car starts at the cheapest of its first chance and each later boundary within `wait` of
    its arrival, the earliest on a tie. A fixed start is the case of no wait. A car that comes
    after the last start has no start in the hold, and is priced as starting at once.
    """
    hold_from, last_start = starts
    start = np.maximum(arrivals, hold_from)
    cost = prices.cost(billed, start)
    boundaries = np.arange(hold_from + step, last_start + NOISE, step)
    if wait <= 0 or not len(boundaries):
        return start, cost
    boundary_costs = prices.cost(billed, boundaries)
    tie = cost_tie(boundary_costs)
    first = boundaries.searchsorted(start + NOISE)
    last = boundaries.searchsorted(arrivals + wait + NOISE, side="right")
    # Many arrivals share one range of boundaries, so each range is searched once.
    ranges, which = np.unique(first * (len(boundaries) + 1) + last, return_inverse=True)
    low, high = np.divmod(ranges[:, None], len(boundaries) + 1)
    index = np.arange(len(boundaries))
    offered = np.where((low <= index) & (index < high), boundary_costs, np.inf)
    least = offered.min(axis=1)
    best = (offered <= least[:, None] + tie).argmax(axis=1)[which]
    waits = least[which] < cost - tie
    return np.where(waits, boundaries[best], start), np.where(waits, boundary_costs[best], cost)
