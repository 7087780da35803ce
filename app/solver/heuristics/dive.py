"""From a fractional answer to a whole one: round a few columns up, solve again, repeat."""

import numpy as np

from app.arrays import Ints
from app.solver.instance import Control
from app.solver.pooling.relaxation import TOLERANCE, Relaxation


def dive(relaxation: Relaxation, control: Control, rng: np.random.Generator, share: float) -> Ints:
    """How often to use each column. Each step fixes this `share` of the fractional ones.

    Once half of the time has gone, the steps grow.
    """
    capacity, pools = relaxation.capacity, relaxation.pools
    group = pools.columns.booking
    size = pools.groups.size[group].astype(np.float64)
    lower, upper = np.zeros(len(size)), size.copy()
    room, wanted = capacity.limit + TOLERANCE / 10, pools.groups.size.astype(np.float64)
    seconds = control.seconds_left
    while True:
        whole = np.floor(relaxation.values + TOLERANCE)
        part, split = relaxation.values - whole, relaxation.fractional
        if not len(split):
            break
        order = np.argsort(-part[split] - 0.1 * rng.random(len(split)))
        haste = 1 - 2 * control.seconds_left / seconds if seconds else 1
        batch = split[order[: int(max(share, 2 * haste) * len(split)) + 1]]
        position, rows, weights = capacity.entries(batch)
        for index, column in enumerate(batch.tolist()):
            own, more = position == index, whole[column] + 1 - lower[column]
            if more <= wanted[group[column]] and (room[rows[own]] >= more * weights[own]).all():
                room[rows[own]] -= more * weights[own]
                wanted[group[column]] -= more
                lower[column] += more
            else:
                upper[column] = whole[column]
        relaxation.restrict(batch, lower[batch], upper[batch])
        if not relaxation.solve(control):
            break
    touched = np.flatnonzero((lower > 0) | (upper < size))
    relaxation.restrict(touched, np.zeros(len(touched)), size[touched])
    return np.floor(relaxation.values + TOLERANCE).astype(np.int64)
