"""Sampled arrivals, and the k-means centres that stand for them.

Samples are stratified: one falls in each of `count` equally likely slices of a distribution.
Every booking has the same seeded shares, in an order of its own. So its own samples do not
depend on which other bookings are planned with it, and no two bookings move together.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import ndtri

from app.arrays import Floats, Ints
from app.domain import limits
from app.domain.problem import Sampling
from app.uncertainty.arrivals.distributions import Distribution
from app.uncertainty.arrivals.points import Arrivals

# Scenarios times bookings times centres. Up to the first, k-means is restarted a few times.
_QUICK_WORK = 1e6
MOST_CLUSTERING_WORK = 2e8


@dataclass(frozen=True, eq=False)
class Scenarios:
    minutes: Floats
    """Scenarios by bookings: when each car arrives."""
    weights: Ints
    """Whole numbers, so that a sum of them is held against a risk exactly."""

    @classmethod
    def equally_likely(cls, minutes: Floats) -> Self:
        return cls(minutes, np.ones(len(minutes), dtype=np.int64))

    def centres(self, sampling: Sampling, labels: Ints | None = None) -> Self:
        """One scenario for each cluster. Without `labels`, k-means finds the clusters."""
        offsets = self.minutes - self.minutes[0]
        if labels is None:
            labels = cluster_labels(offsets, sampling.centres, sampling.seed)
        sizes = np.bincount(labels)
        sums = np.zeros((len(sizes), offsets.shape[1]))
        np.add.at(sums, labels, offsets)
        weights = sizes if sampling.cluster_weights == "size" else np.ones_like(sizes)
        return type(self)(self.minutes[0] + sums / sizes[:, None], weights)

    def of_booking(self, index: int) -> Arrivals:
        order = self.minutes[:, index].argsort()
        return Arrivals(self.minutes[order, index], self.weights[order] / self.weights.sum())


@lru_cache(maxsize=8)
def shares(count: int, seed: int) -> Floats:
    """Rising, with one in each of `count` equal parts of (0, 1)."""
    inside = np.random.default_rng(seed).random(count)
    return np.clip((np.arange(count) + inside) / count, 1e-12, 1 - 1e-12)


def deviations(distribution: Distribution, count: int, seed: int) -> Floats:
    """Sorted samples."""
    drawn = distribution.quantile(shares(count, seed))
    return np.clip(drawn, -limits.WAIT_MINUTES, limits.WAIT_MINUTES)


def shuffled(samples: Floats, seeds: Sequence[int]) -> Floats:
    return np.random.default_rng(seeds).permutation(samples)


@lru_cache(maxsize=8)
def lone_labels(count: int, centres: int, seed: int) -> Ints:
    """The clusters of one booking's sorted samples: found once, on the normal scale, for all."""
    return cluster_labels(ndtri(shares(count, seed))[:, None], centres, seed)


def cluster_labels(points: Floats, centres: int, seed: int) -> Ints:
    """For each row, the number of its cluster. No cluster is empty."""
    _, firsts, labels = np.unique(points, axis=0, return_index=True, return_inverse=True)
    if len(firsts) <= centres:
        # Each distinct row is a centre already, and repeats of them make up the number.
        repeats = np.setdiff1d(np.arange(len(points)), firsts)[: centres - len(firsts)]
        labels[repeats] = len(firsts) + np.arange(len(repeats))
        return labels

    # Importing scikit-learn takes about a second, which only `ksaa` should pay.
    from sklearn.cluster import KMeans

    restarts = 4 if points.size * centres <= _QUICK_WORK else 1
    found = KMeans(centres, n_init=restarts, max_iter=50, random_state=seed).fit_predict(points)
    return np.unique(found, return_inverse=True)[1]
