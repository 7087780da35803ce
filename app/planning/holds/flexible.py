"""Flexible holds: which (begin, last start) pairs are worth offering.

A longer hold is worth its room only if it is cheaper than every hold inside it. Whatever a
shortcut here may cost is returned as `forgone`, so that the plan's bound stays true.
"""

import math

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.price_curve import PriceCurve
from app.domain.time import Grid
from app.planning.holds.demand import Demand, Frame, Window
from app.planning.holds.fixed import Candidates, priced_shortest_holds
from app.planning.holds.hold_costs import HoldCosts
from app.uncertainty.arrivals.points import Arrivals

# A saving below this share of a booking's cost does not earn a longer hold. With the solver's
# own gap it stays inside the 0.01 % to which an optimum is proved.
WORTHWHILE = 4e-5
_MOST_LONGER_HOLDS = 300
LARGEST_TABLE = 400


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
    costs = prices.cost(billed, np.concatenate([times, arrivals.minutes]))
    costs, at_once = costs[: len(slots)], costs[len(slots) :]
    aside = _never_an_end(costs, _plain(starts, arrivals, wait, window, grid))
    used = ~aside
    if np.count_nonzero(used) > LARGEST_TABLE:
        return shortest_only(demand, arrivals, window, grid, prices, starts)
    table = HoldCosts(times[used], costs[used], arrivals, at_once, wait)
    slack = room[: len(slots)][used] - window.charge.slots
    holds = _worth_offering(table, slots[used], window, slack)
    if used.all():
        return holds
    return Candidates(
        np.append(holds.begin, slots[aside]),
        np.append(holds.last, slots[aside]),
        np.append(holds.cost, costs[aside]),
        holds.forgone,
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


def _plain(starts: range, arrivals: Arrivals, wait: float, window: Window, grid: Grid) -> slice:
    """Those of `starts` between E and L for which every arrival is in time, and can wait."""
    first = math.floor((arrivals.minutes[-1] - grid.phase) / grid.step)
    last = math.ceil((arrivals.minutes[0] + wait - grid.phase) / grid.step)
    first, last = max(first, window.earliest_last) + 1, min(last, window.latest_begin)
    return slice(first - starts.start, max(first, last) - starts.start)


def _never_an_end(costs: Floats, plain: slice) -> Bools:
    """The `plain` boundaries that only matter as holds of one start.

    A longer hold would only reach out to one that is cheaper than all on the way. Setting the
    rest aside keeps a long wait's table small.
    """
    aside = np.zeros(len(costs), dtype=bool)
    inner = costs[plain]
    if len(inner) > 2:
        before = np.minimum.accumulate(inner)[:-2]
        after = np.minimum.accumulate(inner[::-1])[::-1][2:]
        aside[plain][1:-1] = inner[1:-1] >= np.maximum(before, after)
    return aside


def _worth_offering(table: HoldCosts, slots: Ints, window: Window, slack: Ints) -> Candidates:
    """The holds of one start, and the longer ones that are clearly cheaper than all inside them.

    A hold that begins in `slots[i]` has room for a last start up to `slack[i]` slots later.
    """
    latest_begin, earliest_last = slots.searchsorted([window.latest_begin, window.earliest_last])
    single = earliest_last + (slack[earliest_last : latest_begin + 1] >= 0).nonzero()[0]
    singles = Candidates(slots[single], slots[single], table.of_one_start(single))
    begins, lasts = table.useful_ends(latest_begin, earliest_last)
    # A begin counts only if it has room to reach a last start, and a last start only if reached.
    reach = slots[lasts].searchsorted(slots[begins] + slack[begins], side="right")
    useful = lasts.searchsorted(np.maximum(begins + 1, earliest_last)) < reach
    if not useful.any():
        return singles
    begins = begins[useful]
    lasts = lasts[lasts.searchsorted(begins[0] + 1) : reach[useful].max()]
    allowed = slice(lasts.searchsorted(earliest_last), None)
    begin, last = slots[begins], slots[lasts[allowed]]
    length = last - begin[:, None]
    valid = (length > 0) & (length <= slack[begins, None])
    costs = np.where(valid, table.of_pairs(begins, lasts)[:, allowed], np.inf)
    kept, forgone = _clearly_cheaper(costs, _least_single(singles, begin, last), singles, table)
    row, column = kept.nonzero()
    begin, last = np.append(singles.begin, begin[row]), np.append(singles.last, last[column])
    order = np.lexsort((last, begin))
    cost = np.append(singles.cost, costs[row, column])
    return Candidates(begin[order], last[order], cost[order], forgone)


def _least_single(singles: Candidates, begin: Ints, last: Ints) -> Floats:
    """[a, b]: the least cost of a hold of one start from begin[a] to last[b]."""
    least = np.full((len(begin), len(singles.cost) + 1), np.inf)
    np.copyto(least[:, 1:], singles.cost, where=singles.begin >= begin[:, None])
    return np.minimum.accumulate(least, axis=1)[:, singles.last.searchsorted(last, side="right")]


def _clearly_cheaper(
    costs: Floats, least_single: Floats, singles: Candidates, table: HoldCosts
) -> tuple[Bools, float]:
    """Which longer holds beat all inside them by a step of cost, and the saving forgone."""
    least = min(costs.min(), singles.cost.min(initial=np.inf))
    step = WORTHWHILE * abs(least) + 1e-9 * table.scale + 1e-12
    inside = np.full((len(costs) + 1, costs.shape[1] + 1), np.inf)
    inside[:-1, 1:] = _least_inside(costs)
    rival = np.minimum(np.minimum(inside[1:, 1:], inside[:-1, :-1]), least_single)
    while True:
        kept = np.rint((costs - least) / step) < np.rint((rival - least) / step)
        if np.count_nonzero(kept & (rival < np.inf)) <= _MOST_LONGER_HOLDS:
            break
        step *= 4
    offered = np.minimum(_least_inside(np.where(kept, costs, np.inf)), least_single)
    valid = costs < np.inf
    return kept, float((offered[valid] - costs[valid]).max(initial=0))


def _least_inside(table: Floats) -> Floats:
    """[a, b]: the least entry among the holds that begin at or after a and end by b."""
    return np.minimum.accumulate(np.minimum.accumulate(table[::-1], axis=0)[::-1], axis=1)
