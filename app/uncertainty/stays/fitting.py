"""Fits the quantiles of a stay, given the length of its charge.

The record is read around each of some lengths, and mixed with the prior, which counts the more
the fewer stays there are at that length and in that tail.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy.special import ndtri

from app.arrays import Bools, Floats
from app.bundled_files import bundled
from app.domain.yard.stays import STAY_RECORDS, Habits

LOG_LENGTHS = np.log(2) * np.arange(19) / 2
"""From 1 to 512 minutes."""
_TAIL = [0.001, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4]
SHARES = np.array([*_TAIL, 0.5, *(1 - share for share in reversed(_TAIL))])
MEDIAN = len(_TAIL)
PRIOR_FILE = "stay_prior.json"

# The prior counts as so many stays beyond a quantile, and as so many for the level of them all.
_PRIOR_IN_A_TAIL, _PRIOR_IN_THE_LEVEL = 0.5, 10
# Another depot's cars may stay longer than those of any record, and vary more.
_LONGER, _WIDER = 1.15, 1.2


@cache
def prior() -> Habits:
    return Habits.model_validate_json((bundled("models_store") / PRIOR_FILE).read_bytes())


def learn(
    lengths: Floats, minutes: Floats, cut_short: Bools | None = None, start: Habits | None = None
) -> Habits:
    """From stays, oldest first. One that was `cut_short` would have lasted longer."""
    if not len(lengths):
        return Habits()
    lengths, minutes = lengths[-STAY_RECORDS:], minutes[-STAY_RECORDS:]
    whole = np.ones(len(lengths), bool) if cut_short is None else ~cut_short[-STAY_RECORDS:]
    ratios = minutes / lengths
    table = _fitted(np.array((start or prior()).log_ratios), np.log(lengths), np.log(ratios), whole)
    ratio = round(float(np.median(ratios[whole])), 2) if whole.any() else None
    return Habits(stays=len(lengths), ratio=ratio, log_ratios=_stored(table))


def prior_from(records: Sequence[tuple[Floats, Floats]]) -> Habits:
    """Longer and wider than each of these (lengths, minutes), at every length and share."""
    plain = np.log(1.5) + 0.3 * ndtri(SHARES) * np.ones((len(LOG_LENGTHS), 1))
    start = Habits(log_ratios=_stored(plain))
    table = np.max([np.array(learn(*each, start=start).log_ratios) for each in records], axis=0)
    middle = table[:, [MEDIAN]]
    return Habits(log_ratios=_stored(np.log(_LONGER) + middle + _WIDER * (table - middle)))


def _stored(table: Floats) -> tuple[tuple[float, ...], ...]:
    return tuple(map(tuple, table.round(3).tolist()))


def _fitted(start: Floats, x: Floats, y: Floats, whole: Bools) -> Floats:
    x = x.clip(LOG_LENGTHS[0], LOG_LENGTHS[-1])
    left = y - np.interp(x, LOG_LENGTHS, start[:, MEDIAN])
    count = int(whole.sum())
    level = float(np.median(left[whole])) * count / (count + _PRIOR_IN_THE_LEVEL) if count else 0
    width, table = 0.8 * len(x) ** -0.2, start + level
    for row, centre in enumerate(LOG_LENGTHS):
        near = abs(x - centre) < 3 * width
        if not (near & whole).any():
            continue
        apart = x[near] - centre
        weights = np.exp(-0.5 * (apart / width) ** 2)
        own = _quantiles(_level(apart, left[near], weights), weights, whole[near])
        seen = weights[whole[near]].sum()
        own += (own - own[MEDIAN]).clip(0) / np.sqrt(1 + seen) / 4  # A short record is narrow.
        beyond = seen * np.minimum(SHARES, 1 - SHARES)
        trust = beyond / (beyond + _PRIOR_IN_A_TAIL)
        table[row] += trust * (start[row, MEDIAN] + own - table[row])
    return np.maximum.accumulate(table, axis=1)


def _level(apart: Floats, values: Floats, weights: Floats) -> Floats:
    """Without their trend, which would bias a length that has neighbours on one side only."""
    centred = apart - np.average(apart, weights=weights)
    slope = (weights * centred) @ values / ((weights * centred) @ centred + 3)
    levelled: Floats = values - slope * apart
    return levelled


def _quantiles(values: Floats, weights: Floats, whole: Bools) -> Floats:
    """Kaplan and Meier's: the weight of a lower bound passes to the values above it."""
    order = np.argsort(values)
    values, weights, whole = values[order], weights[order], whole[order]
    at_risk = np.cumsum(weights[::-1])[::-1]
    reached = 1 - np.cumprod(1 - weights * whole / at_risk)
    quantiles: Floats = np.interp(SHARES, reached - np.diff(reached, prepend=0) / 2, values)
    return quantiles
