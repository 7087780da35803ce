"""What flexible holds cost on average, when each car starts by the rule in start_rule.py."""

import numpy as np

from app.arrays import Floats, Ints
from app.domain.time import NOISE
from app.uncertainty.arrivals.points import Arrivals

_ROUNDING = 1e-11
"""Costs that differ by less than this share are the same."""


class HoldCosts:
    """A hold is a pair of indices into the boundaries: its begin and its last start."""

    def __init__(
        self, times: Floats, costs: Floats, arrivals: Arrivals, at_once: Floats, wait: float
    ) -> None:
        """`costs` are of a start at each boundary, and `at_once` of one at each arrival."""
        self._costs, self._at_once, self._weights = costs, at_once, arrivals.weights
        self.scale = float(np.abs(costs).max())
        """The size of the largest cost."""
        self._ready = times.searchsorted(arrivals.minutes - NOISE)
        """For each car, the first boundary for which it is in time."""
        self._gone = times.searchsorted(arrivals.minutes + wait + NOISE, side="right")
        """And the first for which it will not wait."""
        self._share = np.concatenate([[0.0], arrivals.weights.cumsum()])
        """The weight of the cars before each."""

    def useful_ends(self, latest_begin: int, earliest_last: int) -> tuple[Ints, Ints]:
        """The begins and the last starts that can make a hold cheaper than the next one inside.

        Beginning a boundary sooner only pays where costs rise, and ending one later where they
        fall. So on fine slots nearly all pairs need no price.
        """
        costs, noise = self._costs, _ROUNDING * self.scale
        # Of the starts on the way to each boundary: the one before it, and arrivals in between.
        least = np.concatenate([costs[:1], costs])
        most = least.copy()
        np.minimum.at(least, self._ready, self._at_once)
        np.maximum.at(most, self._ready, self._at_once)
        rising = least[1:] < np.concatenate([costs[1:], costs[-1:]]) - noise
        falling = costs < most[:-1] - noise
        rising[latest_begin] = falling[earliest_last] = True
        return rising[: latest_begin + 1].nonzero()[0], falling.nonzero()[0]

    def of_one_start(self, starts: Ints) -> Floats:
        """A car pays for that start or, if it is late, for its own arrival."""
        in_time = self._ready.searchsorted(starts, side="right")
        paid = np.concatenate([[0.0], (self._weights * self._at_once).cumsum()])
        cost: Floats = self._share[in_time] * self._costs[starts] + (paid[-1] - paid[in_time])
        return cost

    def of_pairs(self, begins: Ints, lasts: Ints) -> Floats:
        """Begins by lasts. `lasts` must have each boundary on the way to which costs fall."""
        in_time = self._ready.searchsorted(begins, side="right")
        return self._early_cars(begins, lasts, in_time) + self._later_cars(lasts, in_time)

    def _early_cars(self, begins: Ints, lasts: Ints, in_time: Ints) -> Floats:
        """They pay for the begin, less each saving after it for which they can still wait."""
        cheapest = np.empty((len(begins), len(lasts) + 1))
        cheapest[:, 0] = self._costs[begins]
        cheapest[:, 1:] = np.where(lasts > begins[:, None], self._costs[lasts], np.inf)
        cheapest = np.minimum.accumulate(cheapest, axis=1)
        there = self._share[in_time, None]
        waiting = np.maximum(there - self._share[self._gone.searchsorted(lasts, side="right")], 0)
        saved = ((cheapest[:, :-1] - cheapest[:, 1:]) * waiting).cumsum(axis=1)
        paid: Floats = there * cheapest[:, :1] - saved
        return paid

    def _later_cars(self, lasts: Ints, in_time: Ints) -> Floats:
        """They start at once, or at a cheaper boundary within their wait."""
        cars, at_once = slice(in_time[0], None), self._at_once[in_time[0] :, None]
        within = (self._ready[cars, None] <= lasts) & (lasts < self._gone[cars, None])
        paid = np.minimum.accumulate(np.where(within, self._costs[lasts], at_once), axis=1)
        paid = np.minimum(paid, at_once) * self._weights[cars, None]
        from_each = np.zeros((len(paid) + 1, len(lasts)))
        paid[::-1].cumsum(axis=0, out=from_each[1:])
        total: Floats = from_each[len(self._weights) - in_time]
        return total
