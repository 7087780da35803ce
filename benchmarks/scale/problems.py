"""The benchmark's rows, and their problems as the JSON that a user would send."""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

_MIDNIGHT = datetime(2027, 1, 12, tzinfo=UTC)
_DAY = 24 * 60
# A working day's shape: cheap at night and at noon, dear in the morning and the evening.
_HOURS, _PRICES = (0, 4, 8, 13, 18, 24), (0.20, 0.16, 0.34, 0.21, 0.40, 0.20)


class Case(NamedTuple):
    name: str
    request: str
    optimum: float | None = None
    """The published least cost."""

    @property
    def cars(self) -> int:
        return len(json.loads(self.request)["bookings"])


@dataclass(frozen=True)
class Depot:
    """Two bus blocks a day on each charger, charges of 30 to 100 minutes, waits of 0 to 90."""

    chargers: int
    cars: int
    seconds: float
    days: int = 1
    powers: tuple[int, ...] = (60,)
    method: str = "deterministic"
    stays: str = "exact"
    site_limit_kw: float | None = None
    cabinets: bool = False
    """Each pair of chargers shares three quarters of their power, or the stronger one's."""
    slow_cars: bool = False
    """Two cars in three take a third or a half of the usual charger's power."""

    def cases(self, seeds: list[int], _data: Path | None) -> Iterator[Case]:
        for seed in seeds:
            yield Case(f"seed {seed}", json.dumps(self.problem(seed)))

    def problem(self, seed: int) -> dict[str, Any]:
        rng = np.random.default_rng(seed)
        hours = np.arange(24 * self.days + 12)
        prices = np.interp(hours % 24, _HOURS, _PRICES) * rng.uniform(0.85, 1.15, len(hours))
        powers = [self.powers[charger % len(self.powers)] for charger in range(self.chargers)]
        problem = _problem(powers, prices.round(4).tolist(), 60, self.seconds)
        problem["station"]["site_limit_kw"] = self.site_limit_kw
        problem["station"].setdefault("policy", {})["stays"] = self.stays
        if self.cabinets:
            problem["station"]["cabinets"] = [
                {"id": f"K{n}", "chargers": [f"C{n}", f"C{n + 1}"]}
                | {"power_kw": max(*powers[n : n + 2], 0.75 * sum(powers[n : n + 2]))}
                for n in range(0, self.chargers - 1, 2)
            ]
        return problem | {
            "method": self.method,
            "calendars": {f"C{n}": {"busy": self._blocks(rng)} for n in range(self.chargers)},
            "bookings": [self._booking(rng, car % self.days) for car in range(self.cars)],
        }

    def _blocks(self, rng: np.random.Generator) -> list[dict[str, str]]:
        starts = [day * _DAY + 10 * rng.integers(130) for day in [*range(self.days)] * 2]
        return [_period(start, start + 10 * rng.integers(7, 15)) for start in starts]

    def _booking(self, rng: np.random.Generator, day: int) -> dict[str, Any]:
        # Cars come day and night, so that no day can be planned apart from the next.
        last_arrival = _DAY if day < self.days - 1 else 22 * 60
        booking = {
            "expected_arrival": _at(day * _DAY + 10 * rng.integers(last_arrival // 10)),
            "max_wait_minutes": 10 * int(rng.integers(10)),
            "energy_kwh": round(rng.uniform(30, 100) / 60 * float(np.median(self.powers)), 1),
        }
        if self.slow_cars:
            part = int(rng.integers(1, 4))
            booking["max_power_kw"] = float(np.median(self.powers)) / part
            booking["energy_kwh"] /= part
        return booking


@dataclass(frozen=True)
class Published:
    """Instances of Gaggero, Paolucci and Ronco (EJOR 311(3), 2023): jobs on unlike machines."""

    numbers: range
    seconds: float

    def cases(self, _seeds: list[int], data: Path | None) -> Iterator[Case]:
        if data is None:
            return
        with (data / "optima.csv").open() as file:
            optima = {int(row["instance"]): row for row in csv.DictReader(file)}
        for number in sorted(optima.keys() & self.numbers):
            optimum = float(optima[number]["min_total_energy_cost"])
            yield Case(f"no. {number}", json.dumps(self.problem(data, number)), optimum)

    def problem(self, data: Path, number: int) -> dict[str, Any]:
        lengths, rates, prices = (
            np.loadtxt(data / f"Data_{letter}{number}.txt").tolist() for letter in "pec"
        )
        horizon = 10 * len(prices)
        car = {"expected_arrival": _at(0), "max_wait_minutes": horizon}
        return _problem([6 * rate for rate in rates], prices, 10, self.seconds) | {
            "method": "deterministic",
            "calendars": {f"C{n}": {"idle": [_period(0, horizon)]} for n in range(len(rates))},
            "bookings": [car | {"duration_minutes": 10 * length} for length in lengths],
        }


ROWS: dict[str, Depot | Published] = {
    "5x13": Depot(5, 13, seconds=10),
    "10x100": Depot(10, 100, seconds=10),
    "20x250": Depot(20, 250, seconds=10),
    "50x700": Depot(50, 700, seconds=5),
    "200x3000": Depot(200, 3000, seconds=10),
    "200x3000-hurried": Depot(200, 3000, seconds=1),
    "overloaded": Depot(50, 900, seconds=10),
    "site-limit": Depot(
        50, 400, seconds=10, powers=(50, 100, 150), method="adaptive", site_limit_kw=3000
    ),
    "10x120-mixed": Depot(10, 120, seconds=10, slow_cars=True),
    "50x600-mixed": Depot(50, 600, seconds=5, slow_cars=True),
    "200x2400-mixed": Depot(200, 2400, seconds=10, slow_cars=True),
    "shared": Depot(200, 3000, seconds=10, method="shared"),
    "learnt": Depot(200, 3000, seconds=10, method="shared", stays="learnt"),
    "ten-days": Depot(50, 7000, seconds=50, days=10),
    "published-small": Published(range(1, 61), seconds=2),
    "published-large": Published(range(61, 91), seconds=7),
}
_MIXED = ("10x120-mixed", "50x600-mixed", "200x2400-mixed")
_ALSO_ON_CABINETS = (*_MIXED, "5x13", "10x100", "50x700", "200x3000", "site-limit")
ROWS |= {f"{row}-cabinets": replace(ROWS[row], cabinets=True) for row in _ALSO_ON_CABINETS}


def _problem(powers: list[Any], prices: list[Any], step: int, seconds: float) -> dict[str, Any]:
    return {
        "station": {
            "timezone": "UTC",
            "chargers": [{"id": f"C{n}", "power_kw": power} for n, power in enumerate(powers)],
            "tariff": {"currency": "EUR", "default_price": 0.3},
        },
        "prices": [
            _period(n * step, (n + 1) * step) | {"price": price} for n, price in enumerate(prices)
        ],
        "time_limit_seconds": seconds,
    }


def _period(start: float, end: float) -> dict[str, str]:
    return {"start": _at(start), "end": _at(end)}


def _at(minute: float) -> str:
    return (_MIDNIGHT + timedelta(minutes=float(minute))).isoformat()
