"""What each method certifies about one side of an arrival.

A margin is a distance in minutes, outward from the expected arrival: earlier for the early tail,
later for the late one. Its risk is the chance that the car comes beyond it.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, Protocol

import numpy as np
from scipy.special import bdtrc, betaincinv

from app.arrays import Floats
from app.domain.time import NOISE
from app.uncertainty.arrivals.distributions import Distribution

Side = Literal["early", "late"]

CONFIDENCE = 0.95
"""With which a margin drawn from records holds."""


class Tail(Protocol):
    def margin(self, risk: float) -> float: ...

    def risk(self, margin: float) -> float: ...


@dataclass(frozen=True)
class NoTail:
    """The car comes exactly when expected."""

    def margin(self, risk: float) -> float:
        return 0.0

    def risk(self, margin: float) -> float:
        return float(margin < -NOISE)


@dataclass(frozen=True)
class CantelliTail:
    """Holds for every distribution with this deviation."""

    std: float

    def margin(self, risk: float) -> float:
        return self.std * math.sqrt((1 - risk) / risk)

    def risk(self, margin: float) -> float:
        return 1 / (1 + (max(margin, 0) / self.std) ** 2)


@dataclass(frozen=True)
class MarkovTail:
    """Holds for every distribution with this mean overshoot, which is the same on both sides."""

    overshoot: float

    def margin(self, risk: float) -> float:
        return self.overshoot / risk

    def risk(self, margin: float) -> float:
        return self.overshoot / max(margin, self.overshoot)


@dataclass(frozen=True)
class QuantileTail:
    """Exact, if the arrival has this distribution."""

    distribution: Distribution
    side: Side

    def margin(self, risk: float) -> float:
        if self.side == "early":
            return -float(self.distribution.quantile(risk))
        return float(self.distribution.quantile(min(1 - risk, math.nextafter(1, 0))))

    def risk(self, margin: float) -> float:
        if self.side == "early":
            return float(self.distribution.cdf(-margin))
        return 1 - float(self.distribution.cdf(margin))


@dataclass(frozen=True, eq=False)
class RecordedTail:
    """Order statistics: right with CONFIDENCE, whatever distribution the records come from."""

    outward: Floats
    """Each record's distance on this side, sorted."""

    def margin(self, risk: float) -> float:
        return float(self.outward[-safe_rank(len(self.outward), risk)])

    def risk(self, margin: float) -> float:
        within = int(np.searchsorted(self.outward, margin + NOISE, side="right"))
        beyond = len(self.outward) - within
        # The Clopper-Pearson limit, which is the inverse of `safe_rank`.
        return float(betaincinv(beyond + 1, within, CONFIDENCE)) if within else 1.0


@lru_cache(maxsize=256)
def safe_rank(records: int, risk: float) -> int:
    """The largest k for which the k-th most extreme record is a safe margin, or 0 if none is."""
    at_least = bdtrc(np.arange(records, dtype=float), records, risk)
    return int(np.count_nonzero(at_least >= CONFIDENCE))


def records_needed(risk: float) -> int:
    """The fewest records whose most extreme one is a safe margin."""
    return math.ceil(min(math.log(1 - CONFIDENCE) / math.log1p(-risk), 1e18))
