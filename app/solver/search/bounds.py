"""What is proved about the best placement. Nothing here trusts a solver's own arithmetic
further than the prices that it suggests: any prices give a true bound."""

from collections.abc import Sequence

import numpy as np

from app.arrays import Bools, Floats
from app.solver.instance import Instance
from app.solver.ranges import least_of_each

_ROUNDING = 1e-11
"""More than floating point can lose in these sums, as a share of their terms."""


class Bounds:
    """For each count of bookings served, a cost that no such placement is below."""

    def __init__(self, instance: Instance) -> None:
        self._kept = instance.initial.served
        self.cost = _least_sums(instance.cheapest, self._kept)
        """Infinite for a count that cannot be."""

    @property
    def served(self) -> int:
        return int(np.flatnonzero(np.isfinite(self.cost))[-1])

    def at(self, served: int) -> float:
        return float(self.cost[served:].min())

    def limit_served(self, served: int) -> None:
        self.cost[served + 1 :] = np.inf

    def raise_cost(self, served: int, cost: float) -> None:
        """For this count and all above it."""
        self.cost[served:] = np.maximum(self.cost[served:], cost)

    def price(self, least_charge: Floats, least_total: Floats, worth: float) -> Floats:
        """Lagrange's bound, from prices at which the whole station has this `worth`.

        No placement pays more than the worth in charges, and each booking pays at least its
        `least_charge`, or its `least_total` with its cost. Returns the bound for each count.
        """
        worth += _ROUNDING * worth
        priced = _least_sums(least_total, self._kept) - worth
        priced[_least_sums(least_charge, self._kept) > worth] = np.inf
        self.cost = np.maximum(self.cost, priced)
        return priced

    def round_up(self, unit: float, slack: float) -> None:
        """For costs whose every sum is within `slack` of a multiple of `unit`."""
        self.cost = np.maximum(self.cost, np.ceil((self.cost - 2 * slack) / unit) * unit - slack)


def cost_unit(instance: Instance) -> tuple[float, float] | None:
    """A step of which all costs are multiples, as under a tariff, and the slack of their sums."""
    costs = instance.options.cost
    noise = instance.typical_cost * 1e-9
    unit = 0.0
    for cost in np.unique(np.abs(costs[:: len(costs) // 200 + 1])).tolist():
        while cost > 100 * noise:
            unit, cost = cost, abs(unit - round(unit / cost) * cost)
    if unit < instance.typical_cost * 1e-4:
        return None
    error = float(np.abs(costs - np.rint(costs / unit) * unit).max())
    return unit, (error + noise) * instance.bookings


def joint_bound(parts: Sequence[tuple[Bounds, int]]) -> float:
    """The cost bound of independent parts, each with the count that it serves now.

    It can be below the sum of theirs: one part might serve more, and a dearer one fewer.
    """
    spare = [bounds.served - served for bounds, served in parts]
    total = sum(spare)
    costs, extras, slopes = [], [], [0.0]
    for (bounds, served), own in zip(parts, spare, strict=True):
        counts = np.arange(max(served - (total - own), 0), served + own + 1)
        costs.append(bounds.cost[counts])
        extras.append(counts - served)
        if own:
            slopes.append(max(bounds.cost[served + 1] - bounds.cost[served], 0))
    cost, extra = np.concatenate(costs), np.concatenate(extras)
    first = np.cumsum([0, *map(len, costs)])
    return max(
        float(least_of_each(cost - slope * extra, first).sum())
        for slope in sorted(slopes)[:: len(slopes) // 16 + 1]
    )


def _least_sums(values: Floats, kept: Bools) -> Floats:
    """For each count, the least sum of so many values that includes all that are kept."""
    sums = values[kept].sum() + np.append(0, np.sort(values[~kept]).cumsum())
    return np.append(np.full(int(kept.sum()), np.inf), sums)
