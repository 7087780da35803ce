"""Random small problems, and a short way to solve one."""

from itertools import pairwise

from hypothesis import strategies as st

from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from tests.harness import at, station


def clock(minute):
    return at(f"{minute // 60:02}:{minute % 60:02}")


def solve(*bookings, depot=None, method="deterministic", **fields):
    problem = {"station": depot or station(), "bookings": bookings, "method": method, **fields}
    return solve_problem(Problem.parse(problem))


@st.composite
def bookings(draw):
    arrival = draw(st.integers(9 * 60, 11 * 60))
    booking = {
        "expected_arrival": clock(arrival),
        "arrival_std_minutes": draw(st.sampled_from([0, 3, 8])),
        "energy_kwh": draw(st.integers(5, 50)),
        "max_wait_minutes": draw(st.sampled_from([0, 25, 60, 110])),
        "wait_risk": draw(st.sampled_from([0.1, 0.3])),
        "late_risk": draw(st.sampled_from([0.05, 0.2])),
    }
    if draw(st.integers(0, 3)) == 0:
        booking["depart_by"] = clock(arrival + draw(st.integers(20, 150)))
    return booking


@st.composite
def problems(draw, methods):
    powers = draw(st.lists(st.sampled_from([40, 60]), min_size=1, max_size=3))
    chargers = [{"id": chr(65 + n), "power_kw": power} for n, power in enumerate(powers)]
    depot = station(
        chargers,
        site_limit_kw=draw(st.sampled_from([None, None, 70, 100])),
        turnover_minutes=draw(st.sampled_from([0, 7])),
    )
    if len(chargers) > 1 and draw(st.booleans()):
        power_kw = draw(st.sampled_from([50, 60, 100]))
        depot["cabinets"] = [{"id": "K", "power_kw": power_kw, "chargers": ["A", "B"]}]
    if draw(st.integers(0, 3)) == 0:
        start, limit_kw = clock(draw(st.integers(9 * 60, 12 * 60))), draw(st.sampled_from([0, 60]))
        depot["site_limits"] = [{"start": start, "end": at("12:05"), "limit_kw": limit_kw}]
    if draw(st.integers(0, 3)) == 0:
        depot["opening_hours"] = [{"start": "09:25", "end": "11:50"}]
    edges = sorted(draw(st.sets(st.integers(8 * 60, 14 * 60), min_size=2, max_size=6)))
    calendars = {}
    for charger in chargers:
        if draw(st.booleans()):
            start = draw(st.integers(8 * 60, 13 * 60))
            end = start + draw(st.integers(5, 70))
            calendars[charger["id"]] = {"busy": [{"start": clock(start), "end": clock(end)}]}
    return {
        "station": depot | {"slot_minutes": draw(st.sampled_from([15, 20, 30]))},
        "calendars": calendars,
        "prices": [
            {"start": clock(start), "end": clock(end), "price": draw(st.integers(-2, 8)) / 10}
            for start, end in pairwise(edges)
        ],
        "bookings": [
            booking | {"reference": f"car{n}"}
            for n, booking in enumerate(draw(st.lists(bookings(), min_size=1, max_size=4)))
        ],
        "method": draw(st.sampled_from(methods)),
    }
