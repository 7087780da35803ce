"""Scenarios of when each car comes. A car's draws follow from its seed alone."""

import numpy as np

from app.arrays import Floats, Records
from app.yard.compiled import compiled, inner

# Cars that come at one instant may check in in any order. This many minutes decide it.
_JOSTLE = 4e-7


@compiled
def draw(cars: Records, tables: Floats, now: float, first: int, count: int) -> Floats:
    """By scenario and car, given that none has come before `now`. Infinite for a no-show."""
    arrivals, cells = np.empty((count, len(cars))), tables.shape[1] - 1
    for j in range(len(cars)):
        car, table = cars[j], tables[cars[j].table]
        if car.here < np.inf:
            arrivals[:, j] = car.here
            continue
        comes = 1 - car.absent
        past = comes * _share_before(car, table, now)
        for scenario in range(count):
            chance = _uniform(car.seed, first + scenario)
            share = (past + chance * (1 - past)) / comes
            if past == comes:
                came = now if now <= car.promised_until else np.inf
            elif share >= 1:
                came = np.inf
            else:
                cell = int(share * cells)
                late = table[cell] + (share * cells - cell) * (table[cell + 1] - table[cell])
                came = max(min(car.expected + car.scale * late, car.latest), car.earliest, now)
            arrivals[scenario, j] = came + _JOSTLE * chance if came <= car.gone_after else np.inf
    return arrivals


@inner
def _share_before(car: np.record, table: Floats, now: float) -> float:
    if now <= max(car.earliest, car.expected + car.scale * table[0]):
        return 0.0
    if now >= min(car.latest, car.expected + car.scale * table[-1]):
        return 1.0
    late, cell = (now - car.expected) / car.scale, 0
    while cell < len(table) - 2 and table[cell + 1] <= late:
        cell += 1
    inside = (late - table[cell]) / max(table[cell + 1] - table[cell], 1e-12)
    return float(cell + min(inside, 1.0)) / (len(table) - 1)


@inner
def _uniform(seed: int, scenario: int) -> float:
    """SplitMix64, whose n-th number needs none of those before it."""
    bits = np.uint64(seed) + np.uint64(scenario + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53
