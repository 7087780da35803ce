"""Two 50 kW chargers and cars that take an hour on them, under each family of methods."""

import pytest

from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from tests.harness import at, station

every_method = pytest.mark.parametrize(
    "method", ["deterministic", "cantelli", "markov", "bp", "adaptive", "saa", "ksaa", "shared"]
)
each_family = pytest.mark.parametrize("method", ["deterministic", "adaptive", "shared"])


def tariff(price=0.1, **fields):
    return {"currency": "EUR", "default_price": price, **fields}


def yard(tariff, method, chargers=2, efficiency=1, **fields):
    listed = [{"id": name, "power_kw": 50, "efficiency": efficiency} for name in "ABC"[:chargers]]
    return station(listed, tariff, method=method, no_show_minutes=120) | fields


def car(time="10:00", wait=60, **fields):
    terms = {"energy_kwh": 50, "max_wait_minutes": wait, "arrival_std_minutes": 0}
    return {"expected_arrival": at(time), **terms, **fields}


def solve(depot, *bookings, **fields):
    return solve_problem(Problem.parse({"station": depot, "bookings": bookings, **fields}))


def starts(plan):
    return sorted(f"{session.start:%H:%M}" for session in plan.sessions)


def start(booking):
    return booking["session"]["start"][11:16]


DEAR_PEAKS = tariff(
    bands=[{"start": "11:00", "end": "24:00", "price": 0.2}], demand_charges=[{"price_per_kw": 10}]
)
