"""Operations on many ranges at once. Every range is half-open."""

import numpy as np

from app.arrays import Bools, Floats, Ints


def spread(begin: Ints, end: Ints) -> tuple[Ints, Ints]:
    """Every number in every range, as (which range, the number)."""
    length = np.maximum(end - begin, 0)
    which = np.repeat(np.arange(len(begin)), length)
    return which, np.arange(len(which)) + (begin - length.cumsum() + length)[which]


def covering(begin: Ints, end: Ints, inner_begin: Ints, inner_end: Ints) -> tuple[Ints, Ints]:
    """Each pair of a range and an inner range that it contains. `inner_begin` must be sorted."""
    outer, inner = spread(np.searchsorted(inner_begin, begin), np.searchsorted(inner_begin, end))
    contained = inner_end[inner] <= end[outer]
    return outer[contained], inner[contained]


def contained(begin: Ints, end: Ints, outer_begin: Ints, outer_end: Ints) -> Bools:
    """Whether each range lies inside one of the outer ranges."""
    order = np.argsort(outer_begin)
    reach = np.maximum.accumulate(np.append(-1, outer_end[order]))
    return np.less_equal(end, reach[np.searchsorted(outer_begin[order], begin, side="right")])


def depth(begin: Ints, end: Ints, size: int, weight: Floats | None = None) -> Floats:
    """For each point below `size`, the total weight of the ranges over it."""
    steps = np.bincount(begin, weight, size + 1) - np.bincount(end, weight, size + 1)
    return steps[:size].cumsum(dtype=np.float64)


def least_within(values: Floats, begin: Ints, end: Ints) -> Floats:
    """The least value in each range, from two overlapping runs of a power of two."""
    least = np.full(len(begin), np.inf)
    length, run = end - begin, 1
    while (length >= run).any():
        fitting = np.flatnonzero((length >= run) & (length < 2 * run))
        least[fitting] = np.minimum(values[begin[fitting]], values[end[fitting] - run])
        values = np.minimum(values[:-run], values[run:])
        run *= 2
    return least


def least_of_each(values: Floats, first: Ints) -> Floats:
    """The least value between each `first` and the next, or infinity where there is none."""
    least = np.full(len(first) - 1, np.inf)
    filled = first[:-1] < first[1:]
    least[filled] = np.minimum.reduceat(values, first[:-1][filled])
    return least


def rank_in_run(keys: Ints) -> Ints:
    """For sorted keys, how many equal ones come before each."""
    return np.arange(len(keys)) - np.searchsorted(keys, keys)
