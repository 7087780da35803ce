"""Whether the promise holds for real stays: python -m benchmarks.stays.promise DATA"""

import argparse
import math
import time
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean

import numpy as np

from app.domain.time import minutes
from app.planning.simulation.what_if import days_with
from app.planning.situation import Situation
from app.planning.study.living import book, live
from benchmarks.stays.month import CALENDARS, Month
from benchmarks.stays.sessions import SETS
from benchmarks.stays.yardsticks import first_come, with_foresight
from benchmarks.tables import print_table

WAYS = {
    "learnt": ("shared", "learnt", True),
    "learnt, no record": ("shared", "learnt", False),
    "exact": ("shared", "exact", True),
    "holds, learnt": ("adaptive", "learnt", True),
    "holds, exact": ("adaptive", "exact", True),
}
_COLUMNS = ["taken a day", "charged a day", "long waits", "mean wait", "worst car", "buses blocked"]
_REPLAYS, _DAYS_REPLAYED = 1_000, 3


def booked_month(month, way):
    depot, began = month.depot(*WAYS[way]), time.process_time()
    drivers = month.drivers
    booked = book(depot, drivers, minutes(month.midnight()) - 240)
    charges = live(depot, drivers, booked, month.bus_lateness)
    seconds = time.process_time() - began
    waits = [
        (charges[n].start if n in charges else math.inf) - drivers[n].arrives
        for n, request in booked.items()
        if drivers[n].arrives <= minutes(request.present.last_start)
    ]
    blocked = sum(each.cut_short for each in charges.values())
    return [
        *_figures(
            month, len(booked), len(charges), waits, blocked, _worst_car(month, depot, booked)
        ),
        f"{seconds:.0f}",
    ]


def _worst_car(month, depot, booked):
    """The highest risk among the first days' cars, when those days are lived again and again.

    Each car is given the lateness of some unseen driver, and the stay of one of the unseen
    sessions that are nearest to it in energy.
    """
    requests = [r for n, r in sorted(booked.items()) if n < _DAYS_REPLAYED * month.cars]
    draw, unseen = np.random.default_rng(month.seed), month.halves[1]
    unseen = unseen.take(np.argsort(unseen.energy_kwh))
    places = unseen.energy_kwh.searchsorted([each.terms.energy_kwh for each in requests])
    shape, near = (_REPLAYS, len(requests)), len(unseen.minutes) // 20
    picks = places.clip(near, len(unseen.minutes) - near) + draw.integers(-near, near, shape)
    expected = np.array([minutes(each.terms.expected_arrival) for each in requests])
    late = [each.arrives - minutes(each.terms.expected_arrival) for each in month.drivers]
    arrivals = expected + draw.choice(late, shape)
    starts = np.full(shape, np.inf)
    numbered = [replace(each, booking_id=str(n)) for n, each in enumerate(requests)]
    days = days_with(
        Situation(depot, numbered), arrivals, unseen.minutes[picks], month.bus_lateness
    )
    for row, day in zip(starts, days, strict=True):
        row[[int(each.booking_id) for each in day]] = [each.start for each in day]
    in_time = arrivals <= [minutes(each.present.last_start) for each in requests]
    return ((starts > arrivals + 30 + 1e-4) & in_time).sum(axis=0) / in_time.sum(axis=0)


def _figures(month, taken, charged, waits, blocked, risks=None):
    return [
        f"{taken / month.days:.1f}",
        f"{charged / month.days:.1f}",
        f"{fmean(each > 30 + 1e-4 for each in waits):.1%}",
        f"{fmean(each for each in waits if each < math.inf):.0f}",
        "" if risks is None else f"{risks.max():.1%}",
        f"{blocked / (2 * len(CALENDARS) * month.days):.1%}",
    ]


def unbooked_month(month):
    """A driver who leaves at the wait limit counts as a long wait."""
    charged, left = first_come(month)
    waits = [wait for wait, _ in charged] + [math.inf] * left
    blocked = sum(met for _, met in charged)
    return [*_figures(month, len(month.drivers), len(charged), waits, blocked), ""]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--sessions", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--cars", nargs="+", type=int, default=[60, 110], help="a day")
    parser.add_argument("--bus-std", nargs="+", type=float, default=[0, 10])
    parser.add_argument("--ways", nargs="*", choices=WAYS, default=WAYS)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--no-foresight", action="store_true")
    asked = parser.parse_args()
    for sessions, cars, bus_std in product(asked.sessions, asked.cars, asked.bus_std):
        month = Month(asked.data, sessions, cars, bus_std, asked.days, asked.seed)
        rows = [[way, *booked_month(month, way)] for way in asked.ways]
        rows.append(["first come", *unbooked_month(month)])
        if not (bus_std or asked.no_foresight):
            rows.append(["all known", "", f"{with_foresight(month) / month.days:.1f}", *[""] * 5])
        print_table([f"{sessions}, {cars} a day, buses {bus_std:g} off", *_COLUMNS, "CPU s"], rows)


if __name__ == "__main__":
    main()
