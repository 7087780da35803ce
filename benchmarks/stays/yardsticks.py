"""What the promise is held against: no bookings at all, and a plan that knows everything."""

import math
import random
from collections import defaultdict

from app.domain.problem import Problem
from app.domain.time import DAY, instant_at, minutes
from app.planning.standalone import solve_problem
from benchmarks.stays.month import CALENDARS


def first_come(month):
    """(wait, met a bus) of each car that charged, and how many left at their wait limit.

    A driver takes the first charger whose next bus leaves time for the energy.
    """
    depot, draw, charged, left = month.depot(), random.Random(month.seed), [], 0
    free_from = dict.fromkeys(CALENDARS, 0.0)
    late = defaultdict(lambda: draw.gauss(0, month.bus_std))
    for terms, came, stay in sorted(month.drivers, key=lambda each: each.arrives):
        if came == math.inf:
            break
        length = terms.energy_kwh / month.halves[0].power_kw * 60
        start, charger, bus = min(
            (start, charger, closes)
            for charger, free in free_from.items()
            for opens, closes in depot.idle_spans(charger, (came, came + 2 * DAY))
            if (start := max(came, free, opens)) + length <= closes
        )
        if start - came > terms.max_wait_minutes:
            left += 1
            continue
        free_from[charger] = min(start + stay, bus + late[charger, bus])
        charged.append((start - came, free_from[charger] < start + stay))
    return charged, left


def with_foresight(month):
    """How many cars a plan on 2-minute slots serves if it knows every arrival and every stay."""
    station, served = month.station("deterministic").replace(slot_minutes=2), 0
    flat = station.replace(tariff=station.tariff.replace(default_price=0))
    for day in range(month.days):
        known = [
            {"expected_arrival": instant_at(came, station.zone), "duration_minutes": stay}
            for terms, came, stay in month.drivers[day * month.cars : (day + 1) * month.cars]
            if came <= minutes(terms.expected_arrival) + DAY
        ]
        problem = {"station": flat, "calendars": CALENDARS, "bookings": known}
        served += solve_problem(Problem.parse(problem | {"time_limit_seconds": 1})).served
    return served
