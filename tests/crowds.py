"""Bookings for a running server, which keeps the real time."""

import random
from datetime import date, timedelta

from tests.harness import station

DAY = date.today() + timedelta(days=5)


def booking(minute, **fields):
    arrival = f"{DAY}T{minute // 60:02}:{minute % 60:02}Z"
    known = {"arrival_std_minutes": 0, "max_wait_minutes": 0, "duration_minutes": 30}
    return {"expected_arrival": arrival, **known, **fields}


def crowded_problem():
    """Far too tangled to be proved within its limit."""
    draw = random.Random(0)
    chargers = [{"id": f"c{n}", "power_kw": draw.choice([50, 90, 150])} for n in range(40)]
    bands = [
        {"start": f"{h:02}:00", "end": f"{h + 1:02}:00", "price": draw.random()} for h in range(24)
    ]
    tariff = {"currency": "EUR", "default_price": 0.3, "bands": bands}
    needs = [
        {
            "duration_minutes": None,
            "energy_kwh": draw.uniform(30, 90),
            "max_wait_minutes": 90,
            "arrival_std_minutes": 8,
        }
        for _ in range(700)
    ]
    return {
        "station": station(chargers, tariff, site_limit_kw=2111),
        "bookings": [booking(draw.randrange(360, 1200), **need) for need in needs],
        "time_limit_seconds": 600,
    }
