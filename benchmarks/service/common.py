"""Stations and bookings to measure with."""

import random
import time
from collections.abc import Callable
from datetime import date, timedelta

import httpx
import numpy as np

DAY = date.today() + timedelta(days=3)
TARIFF = {
    "currency": "EUR",
    "default_price": 0.3,
    "bands": [
        {"start": f"{hour:02}:00", "end": f"{hour + 1:02}:00", "price": 0.15 + hour * 7 % 11 / 40}
        for hour in range(24)
    ],
}


def client(url: str) -> httpx.Client:
    return httpx.Client(base_url=url, timeout=150, trust_env=False)


def send(http: httpx.Client, method: str, path: str, body: object = None) -> dict:
    return http.request(method, path, params={"wait": 120}, json=body).raise_for_status().json()


def make_station(
    http: httpx.Client, name: str, chargers: int, draw: random.Random, **fields: object
) -> None:
    """Of 100 kW chargers, each with two bus blocks a day. `fields` are the station's."""
    ids = [f"C{number}" for number in range(chargers)]
    listed = [{"id": each, "power_kw": 100} for each in ids]
    station = {"timezone": "UTC", "chargers": listed, "tariff": TARIFF, **fields}
    send(http, "PUT", f"/stations/{name}", station)

    def block(hour: int) -> dict[str, str]:
        return {"start": f"{hour:02}:00", "end": f"{hour + 1:02}:30"}

    blocks = {each: {"weekly_busy": [*map(block, draw.sample(range(22), 2))]} for each in ids}
    send(http, "PUT", f"/stations/{name}/calendars", blocks)


def booking(draw: random.Random, day: date = DAY) -> dict:
    """With the default method, spread and risks."""
    return {
        "expected_arrival": f"{day}T{draw.randrange(22):02}:{draw.randrange(60):02}Z",
        "energy_kwh": draw.randrange(30, 100),
        "max_wait_minutes": 10 * draw.randrange(10),
    }


def book(http: httpx.Client, name: str, bookings: list[dict]) -> dict:
    return send(http, "POST", "/bookings", {"station_id": name, "bookings": bookings})


def let_improve(http: httpx.Client, name: str) -> None:
    """Waits for the background work that follows a change."""
    deadline = time.monotonic() + 60
    while send(http, "GET", f"/stations/{name}/days/{date.today()}")["planning"]:
        if time.monotonic() > deadline:
            raise TimeoutError(f"station {name} is still being planned")
        time.sleep(0.5)


def medians_in_turn(calls: list[Callable[[], object]], rounds: int) -> list[float]:
    """In milliseconds. They take turns, so that the machine's moods are the same for each."""
    times = [[timed(call)[0] for call in calls] for _ in range(rounds + 1)]
    return np.median(times[1:], axis=0).tolist()


def timed(call: Callable[..., object], *arguments: object) -> tuple[float, object]:
    """Milliseconds, and the result."""
    began = time.perf_counter()
    result = call(*arguments)
    return 1000 * (time.perf_counter() - began), result


def percentiles(milliseconds: list[float]) -> list[str]:
    """The median and the 95th."""
    return [f"{each:.1f}" for each in np.percentile(milliseconds, [50, 95])]
