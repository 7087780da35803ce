"""Flexible holds under demand charges, where it also matters when a punctual car starts."""

import numpy as np

from app.arrays import Floats, Ints
from app.domain.charging import Profile
from app.domain.price_curve import PriceCurve
from app.domain.time import NOISE, Grid
from app.planning.holds.demand import Demand, Window
from app.planning.holds.fixed import Candidates
from app.planning.holds.flexible import LARGEST_TABLE, WORTHWHILE, shortest_only
from app.planning.holds.hold_costs import HoldCosts
from app.planning.holds.start_rule import cost_tie
from app.uncertainty.arrivals.points import Arrivals


def holds_for_every_start(
    demand: Demand,
    arrivals: Arrivals,
    window: Window,
    grid: Grid,
    prices: PriceCurve,
    starts: range,
) -> Candidates:
    """All but those that have a hold inside them with the same start and much the same cost."""
    if len(starts) > LARGEST_TABLE:
        return shortest_only(demand, arrivals, window, grid, prices, starts)
    billed, wait = window.charge.billed, demand.request.terms.max_wait_minutes
    slots = np.arange(starts.start, starts.stop)
    times, at_once = grid.minutes(slots), prices.cost(billed, arrivals.minutes)
    table = HoldCosts(times, prices.cost(billed, times), arrivals, at_once, wait)
    begin, last = slots[slots <= window.latest_begin], slots
    costs = table.of_pairs(begin - starts.start, last - starts.start)
    valid = last >= np.maximum(begin, window.earliest_last)[:, None]
    start = _start_table(demand, billed, times[: len(begin)], times, prices)
    step = WORTHWHILE * float(np.abs(costs[valid]).min()) + 1e-9 * table.scale + 1e-12
    level, kept = np.where(valid, np.rint(costs / step), np.inf), valid.copy()
    kept[:-1] &= (start[:-1] != start[1:]) | (level[:-1] < level[1:])
    kept[:, 1:] &= (start[:, 1:] != start[:, :-1]) | (level[:, 1:] < level[:, :-1])
    row, column = kept.nonzero()
    forgone = step if np.count_nonzero(valid) > len(row) else 0.0
    # Where every arrival is on one side of the expected one, `starts` may leave its starts out.
    complete = arrivals.minutes[0] - NOISE <= demand.expected <= arrivals.minutes[-1] + NOISE
    return Candidates(begin[row], last[column], costs[row, column], forgone, bool(complete))


def punctual_starts(
    demand: Demand, billed: Profile, begin: Ints, last: Ints, grid: Grid, prices: PriceCurve
) -> Floats:
    """For each hold, by the rule of start_rule.py."""
    if demand.arrivals is None or (begin == last).all():
        return np.maximum(grid.minutes(begin), demand.expected)
    begins, row = np.unique(begin, return_inverse=True)
    slots = np.arange(begin.min(), last.max() + 1)
    table = _start_table(demand, billed, grid.minutes(begins), grid.minutes(slots), prices)
    return np.asarray(table[row, last - slots[0]], dtype=float)


def _start_table(
    demand: Demand, billed: Profile, begins: Floats, boundaries: Floats, prices: PriceCurve
) -> Floats:
    """[a, b]: a punctual car's start in the hold from begins[a] with its last at boundaries[b]."""
    first = np.maximum(begins, demand.expected)[:, None]
    wait_until = demand.expected + demand.request.terms.max_wait_minutes
    costs = prices.cost(billed, boundaries)
    offered = np.where((boundaries > first) & (boundaries <= wait_until + NOISE), costs, np.inf)
    before = np.minimum.accumulate(
        np.column_stack([prices.cost(billed, first[:, 0]), offered[:, :-1]]), axis=1
    )
    cheaper = offered < before - cost_tie(costs)
    return np.maximum.accumulate(np.where(cheaper, boundaries, first), axis=1)
