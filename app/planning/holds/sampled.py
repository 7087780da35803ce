"""The scenarios of a situation's bookings: the caller's own, or seeded samples."""

import zlib
from collections import Counter

import numpy as np

from app.arrays import Floats
from app.domain.station import Method
from app.domain.time import minutes
from app.planning.situation import Request, Situation
from app.uncertainty.arrivals.outlook import distribution_of
from app.uncertainty.arrivals.points import Arrivals
from app.uncertainty.arrivals.scenarios import (
    MOST_CLUSTERING_WORK,
    Scenarios,
    deviations,
    lone_labels,
    shuffled,
)


def joint_scenarios(situation: Situation, method: Method) -> Scenarios:
    """A column for each request. Under `ksaa`, the centres of the scenarios."""
    sampling, seen = situation.sampling, Counter[int]()
    table = np.empty((sampling.count, len(situation.requests)))
    for index, request in enumerate(situation.requests):
        table[:, index] = _samples(request, situation)
        if not sampling.scenarios:
            # The order follows from the booking and not from its place. Twins are told apart.
            name = request.booking_id or request.terms.model_dump_json(
                exclude={"vehicle", "id_tag", "contact"}, exclude_none=True
            )
            key = zlib.crc32(name.encode())
            seen[key] += 1
            table[:, index] = shuffled(table[:, index], (sampling.seed, key, seen[key]))
    scenarios = Scenarios.equally_likely(table)
    return scenarios.centres(sampling) if method == "ksaa" else scenarios


def can_cluster_jointly(situation: Situation) -> bool:
    sampling = situation.sampling
    return sampling.count * len(situation.requests) * sampling.centres <= MOST_CLUSTERING_WORK


def joint_centres(situation: Situation) -> Scenarios | None:
    """What `ksaa` prices over, or None where each booking is clustered alone.

    A stored station is planned again and again with other subsets of its bookings, and the
    cost of a hold must not change with the company that it is planned in.
    """
    wanted = situation.now is None and any(each.method == "ksaa" for each in situation.requests)
    if wanted and (situation.sampling.scenarios or can_cluster_jointly(situation)):
        return joint_scenarios(situation, "ksaa")
    return None


def lone_arrivals(request: Request, situation: Situation) -> Arrivals:
    """One booking's samples, or under `ksaa` their centres."""
    sampling = situation.sampling
    scenarios = Scenarios.equally_likely(np.sort(_samples(request, situation))[:, None])
    if request.method == "ksaa":
        labels = lone_labels(sampling.count, sampling.centres, sampling.seed)
        scenarios = scenarios.centres(sampling, labels)
    return scenarios.of_booking(0)


def _samples(request: Request, situation: Situation) -> Floats:
    sampling, terms = situation.sampling, request.terms
    if sampling.scenarios:
        return np.array([minutes(each[terms.reference or ""]) for each in sampling.scenarios])
    distribution = distribution_of(terms, situation.depot.history)
    return minutes(terms.expected_arrival) + deviations(distribution, sampling.count, sampling.seed)
