"""Whether the model's quantiles cover unseen stays: python -m benchmarks.stays.coverage DATA"""

import argparse
from pathlib import Path

import numpy as np

from app.domain.station import Policy
from app.uncertainty.stays.fitting import learn
from app.uncertainty.stays.model import stay_model
from benchmarks.stays.prior import prior_of
from benchmarks.stays.sessions import SETS, read_sessions
from benchmarks.tables import print_table

_SHARES = np.array([0.5, 0.9, 0.98])


def covered(data, name, seed):
    """Rows for the smaller and the larger half of the charges, with two standard errors."""
    seen, unseen = read_sessions(data, name).halves(seed)
    prior = prior_of(data, *(each for each in SETS if each != name))
    model = stay_model(Policy(stays="learnt"), learn(seen.lengths, seen.minutes, start=prior))
    within = unseen.minutes[:, None] <= [model.quantiles(each, _SHARES) for each in unseen.lengths]
    small = unseen.lengths < np.median(unseen.lengths)
    for size, which in (("small", small), ("large", ~small)):
        errors = 2 * np.sqrt(_SHARES * (1 - _SHARES) / which.sum())
        cells = zip(within[which].mean(axis=0), errors, strict=True)
        yield [f"{name}, {size}", *(f"{share:.1%} ± {100 * error:.1f}" for share, error in cells)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    asked = parser.parse_args()
    rows = [row for name in SETS for row in covered(asked.data, name, asked.seed)]
    print_table(["charges", *(f"{each:.0%}" for each in _SHARES)], rows)
