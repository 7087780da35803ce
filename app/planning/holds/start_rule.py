"""When a car starts inside its hold, given when it comes."""

import numpy as np

from app.arrays import Floats
from app.domain.charging import Charge, Profile
from app.domain.price_curve import PriceCurve
from app.domain.station import FLEXIBLE_METHODS
from app.domain.time import NOISE, Span, minutes
from app.planning.peaks.meter import Meter
from app.planning.situation import Depot, Request, Situation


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


def ready_times(situation: Situation, request: Request, arrivals: Floats) -> Floats:
    return ready_beside(situation.depot, request, arrivals, Meter.of(situation, [request]))


def ready_beside(depot: Depot, request: Request, arrivals: Floats, meter: Meter | None) -> Floats:
    """From when a car with a hold may be called, for each arrival.

    That is its cheapest start within its wait limit, the earliest on a tie, and no later than
    its hold would start it unless that keeps a peak down.
    """
    hold, ready = request.present, arrivals.copy()
    charger = depot.station.charger(hold.charger_id) if hold else None
    if not (hold and charger and (in_time := arrivals <= minutes(hold.last_start) + NOISE).any()):
        return ready
    came, which = np.unique(arrivals[in_time], return_inverse=True)
    grid, wait = depot.station.grid(came[0]), request.terms.max_wait_minutes
    charge = Charge.on(request.terms, charger, depot.station.policy, grid)
    ends = hold.hold[0], minutes(hold.last_start)
    prices = depot.price_curve([(min(came[0], ends[0]), hold.hold[1] + grid.step)])
    own_wait = wait if request.method in FLEXIBLE_METHODS else 0.0
    owed = start_in_hold(came, ends, own_wait, grid.step, prices, charge.billed)[0]
    slots = np.arange(grid.ceil(came[0]), grid.floor(min(ends[1], came[-1] + wait)) + 1)
    times = np.concatenate([came, owed, grid.minutes(slots)])
    rises = meter.rises(charge.draw, times) if meter else np.zeros(len(times))
    costs = prices.cost(charge.billed, times) + rises
    tie, first = cost_tie(costs), 2 * len(came)
    edges = first + times[first:].searchsorted([came, came + wait + NOISE])
    # Most arrivals have no cheaper start at all.
    for index in np.flatnonzero(costs[: len(came)] - tie > costs[first:].min(initial=np.inf)):
        later = slice(*edges[:, index])
        lower = rises[later] < rises[len(came) + index] - 1e-6
        offered = np.where((times[later] <= owed[index] + NOISE) | lower, costs[later], np.inf)
        if offered.min(initial=np.inf) < costs[index] - tie:
            came[index] = times[later][(offered <= offered.min() + tie).argmax()]
    ready[in_time] = came[which]
    return ready
