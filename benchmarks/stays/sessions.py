"""The public charging sessions, with their real stays."""

import csv
import gzip
from datetime import datetime
from typing import NamedTuple

import numpy as np

SETS = ("epfl", "dundee")


class Sessions(NamedTuple):
    minute_of_day: np.ndarray
    energy_kwh: np.ndarray
    minutes: np.ndarray
    power_kw: float
    """Of the chargers at which they are replayed."""

    @property
    def lengths(self):
        return self.energy_kwh / self.power_kw * 60

    def take(self, which):
        return Sessions(*(column[which] for column in self[:3]), self.power_kw)

    def halves(self, seed=0):
        """One to learn from, and one to be judged on."""
        order = np.random.default_rng(seed).permutation(len(self.minutes))
        return self.take(order[::2]), self.take(order[1::2])


def read_sessions(data, name):
    if name == "epfl":
        with (data / "sessions" / "epfl_Session_data.csv").open() as file:
            rows = [
                (row["Arrival"], float(row["Energy (Wh)"]) / 1000, float(row["Stay (min)"]))
                for row in csv.DictReader(file)
            ]
    else:
        with gzip.open(data / "sessions" / "dundee_rapid_2017-18.csv.gz", "rt") as file:
            rows = [
                (row["start"], float(row["kwh"]), _minutes(row)) for row in csv.DictReader(file)
            ]
    table = np.array([(int(t[11:13]) * 60 + int(t[14:16]), kwh, stay) for t, kwh, stay in rows])
    return Sessions(*table[(table[:, 1:] > 0).all(axis=1)].T, 120 if name == "epfl" else 50)


def _minutes(row):
    start, end = (datetime.fromisoformat(row[name]) for name in ("start", "end"))
    return (end - start).total_seconds() / 60
