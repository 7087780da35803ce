"""The holds that one booking is offered on one kind of charger."""

from typing import NamedTuple

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.charging import Charge
from app.domain.price_curve import PriceCurve
from app.domain.time import NOISE, Grid
from app.planning.holds.demand import Demand, Window
from app.planning.holds.start_rule import start_in_hold


class Candidates(NamedTuple):
    """Each begins in the slot `begin`, and has its last start in the slot `last`."""

    begin: Ints
    last: Ints
    cost: Floats
    forgone: float = 0.0
    """The most that a hold which is not listed saves over a listed one inside it."""
    every_start: bool = False
    """Of flexible holds: wherever a punctual car could start, a listed one has it start."""

    def where(self, chosen: Bools) -> "Candidates":
        return self._replace(
            begin=self.begin[chosen], last=self.last[chosen], cost=self.cost[chosen]
        )


def shortest_holds(window: Window) -> Candidates:
    """The holds of a fixed start, not yet priced. Every flexible hold contains one."""
    if window.earliest_last > window.latest_begin:
        return Candidates(
            np.array([window.latest_begin]), np.array([window.earliest_last]), np.zeros(1)
        )
    starts = np.arange(window.earliest_last, window.latest_begin + 1)
    return Candidates(starts, starts, np.zeros(len(starts)))


def priced_shortest_holds(
    demand: Demand, window: Window, grid: Grid, prices: PriceCurve
) -> Candidates:
    holds = shortest_holds(window)
    billed, arrivals = window.charge.billed, demand.arrivals
    begins = grid.minutes(holds.begin)
    if arrivals is None:
        return holds._replace(cost=prices.cost(billed, np.maximum(begins, demand.expected)))
    if window.earliest_last > window.latest_begin:
        slots = window.latest_begin, window.earliest_last
        return holds._replace(
            cost=np.array([expected_cost(demand, window.charge, slots, grid, prices)])
        )
    # With one start to a hold, a car pays for that start or, if it is late, for its own arrival.
    in_time = arrivals.minutes.searchsorted(begins + NOISE, side="right")
    share = np.append(0.0, np.cumsum(arrivals.weights))
    paid = np.append(0.0, np.cumsum(arrivals.weights * prices.cost(billed, arrivals.minutes)))
    cost = share[in_time] * prices.cost(billed, begins) + paid[-1] - paid[in_time]
    return holds._replace(cost=cost)


def expected_cost(
    demand: Demand, charge: Charge, slots: tuple[int, int], grid: Grid, prices: PriceCurve
) -> float:
    """Of any one hold, given as (begin, last)."""
    starts = grid.minute(slots[0]), grid.minute(slots[1])
    if demand.arrivals is None:
        return float(prices.cost(charge.billed, np.array([max(starts[0], demand.expected)]))[0])
    wait = demand.request.terms.max_wait_minutes
    _, cost = start_in_hold(demand.arrivals.minutes, starts, wait, grid.step, prices, charge.billed)
    return float(cost @ demand.arrivals.weights)
