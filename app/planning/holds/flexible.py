"""Flexible holds: the expected cost of every (begin, last start) pair, and those worth offering.

A longer hold is worth its room only if it is cheaper than every hold inside it. Whatever a
shortcut here may cost is returned as `forgone`, so that the plan's bound stays true.
"""

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.price_curve import PriceCurve
from app.domain.time import NOISE, Grid
from app.planning.holds.demand import Demand, Frame, Window
from app.planning.holds.fixed import Candidates, priced_shortest_holds
from app.uncertainty.arrivals import Arrivals

# A saving below this share of a booking's cost does not earn a longer hold. With the solver's
# own gap it stays inside the 0.01 % to which an optimum is proved.
_WORTHWHILE = 4e-5
_MOST_LONGER_HOLDS = 300
_LARGEST_TABLE = 400


def start_range(demand: Demand, arrivals: Arrivals, window: Window, frame: Frame) -> range:
    """The slots in which a hold can usefully begin or have its last start."""
    grid, wait = frame.grid, demand.request.terms.max_wait_minutes
    first = min(window.latest_begin, window.earliest_last, grid.floor(arrivals.minutes[0]))
    last = max(window.earliest_last, window.latest_begin, grid.floor(arrivals.minutes[-1] + wait))
    return range(first, min(last, window.deadline) + 1)


def flexible_holds(
    demand: Demand,
    arrivals: Arrivals,
    window: Window,
    grid: Grid,
    prices: PriceCurve,
    starts: range,
    room: Ints,
) -> Candidates:
    """The holds worth offering. `room[i]` is the longest that can begin in slot `starts[i]`."""
    billed, wait = window.charge.billed, demand.request.terms.max_wait_minutes
    slots = np.arange(starts.start, starts.stop)
    times = grid.minutes(slots)
    costs = prices.cost(billed, times)
    plain = (slots > window.earliest_last) & (times > arrivals.minutes[-1])
    plain &= (slots < window.latest_begin) & (times < arrivals.minutes[0] + wait)
    aside = _never_an_end(costs, plain)
    if len(slots) - aside.sum() > _LARGEST_TABLE:
        return shortest_only(demand, arrivals, window, grid, prices, starts)
    axis = slots[~aside]
    table = _expected_costs(
        times[~aside], costs[~aside], arrivals, prices.cost(billed, arrivals.minutes), wait
    )
    begin, last = axis[:, None], axis[None, :]
    valid = (begin <= last) & (begin <= window.latest_begin) & (last >= window.earliest_last)
    valid &= last + window.charge.slots - begin <= room[: len(slots)][~aside, None]
    kept, forgone = _worth_offering(table, valid)
    rows, columns = np.nonzero(kept)
    return Candidates(
        np.append(axis[rows], slots[aside]),
        np.append(axis[columns], slots[aside]),
        np.append(table[rows, columns], costs[aside]),
        forgone,
    )


def shortest_only(
    demand: Demand,
    arrivals: Arrivals,
    window: Window,
    grid: Grid,
    prices: PriceCurve,
    starts: range,
) -> Candidates:
    """For when the table would take too long or be too large."""
    holds = priced_shortest_holds(demand, window, grid, prices)
    boundaries = grid.minutes(np.arange(starts.start, starts.stop))
    least = prices.cost(window.charge.billed, np.append(boundaries, arrivals.minutes)).min()
    return holds._replace(forgone=float(holds.cost.max() - least))


def _never_an_end(costs: Floats, plain: Bools) -> Bools:
    """The `plain` boundaries that only matter as holds of one start.

    Every arrival can wait for a plain boundary, so a longer hold would only reach out to one
    that is cheaper than all on the way. Setting the rest aside keeps a long wait's table small.
    """
    aside = plain.copy()
    inner = costs[plain]
    if len(inner):
        before = np.append(np.inf, np.minimum.accumulate(inner)[:-1])
        after = np.append(np.minimum.accumulate(inner[::-1])[::-1][1:], np.inf)
        aside[plain] = (inner >= before) & (inner >= after)
    return aside


def _expected_costs(
    times: Floats, costs: Floats, arrivals: Arrivals, at_once: Floats, wait: float
) -> Floats:
    """[a, b]: the mean cost of the hold from times[a] whose last start is times[b]."""
    size = len(times)
    index = np.arange(size)
    # [a, b]: the cheapest boundary from a to b, or a itself where b is before it.
    cheapest = np.minimum.accumulate(np.where(index >= index[:, None], costs, np.inf), axis=1)
    cheapest = np.minimum(cheapest, costs[:, None])
    ready = times.searchsorted(arrivals.minutes - NOISE)
    patience = times.searchsorted(arrivals.minutes + wait + NOISE, side="right") - 1

    # Cars that are there when the hold begins, grouped by the last boundary they can wait for.
    cells = ready * size + np.maximum(patience, 0)
    share = np.bincount(cells, arrivals.weights, (size + 1) * size).reshape(size + 1, size)
    share = share[:-1].cumsum(axis=0)
    waiting_longer = share.sum(axis=1, keepdims=True) - share.cumsum(axis=1)
    early = (share * cheapest).cumsum(axis=1) + waiting_longer * cheapest

    # Cars that come later start at once, or at a cheaper boundary if there is one.
    until = np.minimum(patience[:, None], index)
    waited = cheapest[np.minimum(ready, size - 1)[:, None], until]
    paid = np.minimum(np.where(until >= ready[:, None], waited, np.inf), at_once[:, None])
    from_each = np.zeros((len(ready) + 1, size))
    from_each[:-1] = (paid * arrivals.weights[:, None])[::-1].cumsum(axis=0)[::-1]
    table: Floats = early + from_each[ready.searchsorted(index, side="right")]
    return table


def _worth_offering(table: Floats, valid: Bools) -> tuple[Bools, float]:
    """The valid holds that are clearly cheaper than all inside them, and the saving forgone."""
    if not valid.any():
        return valid, 0.0
    costs = np.where(valid, table, np.inf)
    least = costs.min()
    tolerance = _WORTHWHILE * abs(least) + 1e-9 * np.abs(table).max() + 1e-12
    while True:
        level = np.round((costs - least) / tolerance)
        inside = np.full((len(level) + 1, len(level) + 1), np.inf)
        inside[:-1, 1:] = _least_inside(level)
        best_inside = np.minimum(inside[1:, 1:], inside[:-1, :-1])
        kept = level < best_inside
        if np.count_nonzero(kept & (best_inside < np.inf)) <= _MOST_LONGER_HOLDS:
            break
        tolerance *= 4
    offered = _least_inside(np.where(kept, costs, np.inf))
    return kept, float((offered[valid] - costs[valid]).max())


def _least_inside(table: Floats) -> Floats:
    """[a, b]: the least entry among the holds that begin at or after a and end by b."""
    return np.minimum.accumulate(np.minimum.accumulate(table[::-1], axis=0)[::-1], axis=1)
