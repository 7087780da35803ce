"""How an arrival deviates from the expected one, in minutes. Late is positive."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri

from app.arrays import Floats


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


class Distribution(Hashable, Protocol):
    def quantile(self, share: ArrayLike) -> Floats: ...

    def cdf(self, deviation: ArrayLike) -> Floats: ...

    def partial_mean(self, deviation: Floats) -> Floats:
        """The mean, with everything above `deviation` counted as 0."""


@dataclass(frozen=True)
class Normal:
    std: float

    def quantile(self, share: ArrayLike) -> Floats:
        return _floats(self.std * ndtri(_floats(share)))

    def cdf(self, deviation: ArrayLike) -> Floats:
        return _floats(ndtr(_floats(deviation) / self.std))

    def partial_mean(self, deviation: Floats) -> Floats:
        return -self.std * np.exp(-((deviation / self.std) ** 2) / 2) / math.sqrt(2 * math.pi)


@dataclass(frozen=True)
class Lognormal:
    """With mean 0, and never more than `lead` minutes early."""

    std: float
    lead: float

    @property
    def _shape(self) -> float:
        return math.sqrt(math.log1p((self.std / self.lead) ** 2))

    def _score(self, deviation: ArrayLike) -> Floats:
        ratio = np.maximum(_floats(deviation) / self.lead, -1.0)
        with np.errstate(divide="ignore"):
            return _floats(np.log1p(ratio) / self._shape + self._shape / 2)

    def quantile(self, share: ArrayLike) -> Floats:
        score = ndtri(_floats(share))
        return _floats(self.lead * np.expm1(self._shape * score - self._shape**2 / 2))

    def cdf(self, deviation: ArrayLike) -> Floats:
        return ndtr(self._score(deviation))

    def partial_mean(self, deviation: Floats) -> Floats:
        score = self._score(deviation)
        return self.lead * (ndtr(score - self._shape) - ndtr(score))


@dataclass(frozen=True, eq=False)
class Recorded:
    """Deviations that were seen, each as likely as the next."""

    deviations: Floats
    """Sorted."""
    no_shows: int = 0
    """The cars that were expected beside these, and never came."""

    @classmethod
    def of(cls, deviations: ArrayLike, no_shows: int = 0) -> Self:
        return cls(np.sort(_floats(deviations)), no_shows)

    def __len__(self) -> int:
        return len(self.deviations)

    def quantile(self, share: ArrayLike) -> Floats:
        rank = np.ceil(_floats(share) * len(self)).astype(int) - 1
        return _floats(self.deviations[np.clip(rank, 0, len(self) - 1)])

    def cdf(self, deviation: ArrayLike) -> Floats:
        return self._count_up_to(deviation) / len(self)

    def partial_mean(self, deviation: Floats) -> Floats:
        sums = np.append(0.0, np.cumsum(self.deviations))
        return _floats(sums[self._count_up_to(deviation)] / len(self))

    def _count_up_to(self, deviation: ArrayLike) -> NDArray[np.intp]:
        return np.searchsorted(self.deviations, _floats(deviation), side="right")


KNOWN = Recorded.of([0.0])
NO_HISTORY = Recorded.of([])
