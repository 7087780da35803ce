"""Three kinds of lateness: what the station has on record, and how late the drivers then are."""

import random
from collections.abc import Callable
from pathlib import Path
from statistics import pstdev
from typing import NamedTuple

from benchmarks.depot.inputs import read_lateness

KINDS = ("buses", "people", "heavy")
_DEVIATION, _NO_SHOWS, _SHORT_RECORD = 25, 0.1, 70


class Lateness(NamedTuple):
    """In minutes. None is a no-show."""

    record: list[float | None]
    draw: Callable[[random.Random], float | None]


def lateness(kind: str, data: Path, seed: int) -> Lateness:
    """The record and the draws share no value."""
    learnt, unseen = read_lateness(data)
    if kind == "buses":
        return Lateness(learnt, lambda draw: draw.choice(unseen))
    past, stretch = random.Random(f"record {seed}"), _DEVIATION / pstdev(learnt)
    if kind == "heavy":
        return Lateness([_student(past) for _ in range(_SHORT_RECORD)], _student)

    def person(late: float, draw: random.Random) -> float | None:
        return None if draw.random() < _NO_SHOWS else late * stretch

    return Lateness(
        [person(late, past) for late in learnt], lambda draw: person(draw.choice(unseen), draw)
    )


def _student(draw: random.Random) -> float:
    """With three degrees of freedom."""
    return _DEVIATION * draw.gauss(0, 1) / sum(draw.gauss(0, 1) ** 2 for _ in range(3)) ** 0.5
