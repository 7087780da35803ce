"""Draws instances as the paper describes them. Its own were not published."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

import numpy as np

from app.domain.plan import Plan
from app.domain.problem import Problem
from app.planning.standalone import solve_problem

SIZES = [
    *[(2, 3), (2, 5), (2, 7), (3, 5), (3, 7), (3, 9)],
    *[(4, 7), (4, 9), (4, 11), (5, 9), (5, 11), (5, 13)],
]
"""(chargers, cars)."""
DISTRIBUTIONS = ["normal", "lognormal"]
INITIAL_SOC = {"A1": (20, 60), "A2": (20, 30)}

OPENING = datetime(2025, 1, 15, 6, tzinfo=timezone(timedelta(hours=8)))
SLOT, SLOTS = 10, 72
RISK = 0.1
DRAWS, SCENARIOS = 100_000, 100

TARIFF = {
    "currency": "CNY",
    "default_price": 0.648,
    "bands": [
        {"start": "08:00", "end": "11:00", "price": 1.037},
        {"start": "18:00", "end": "21:00", "price": 1.037},
        {"start": "22:00", "end": "06:00", "price": 0.324},
    ],
}


@dataclass(frozen=True)
class Instance:
    problem: Problem
    """Its scenarios are the first of the draws."""
    draws: np.ndarray
    """Draws by cars, in minutes from the opening. They stand for the truth."""
    attempts: int
    """How many instances were drawn until P4 was feasible."""


def at(minute: float) -> datetime:
    return OPENING + timedelta(minutes=float(minute))


def is_feasible(plan: Plan) -> bool:
    """As the paper counts it: every car is served, and no window is empty."""
    return not plan.rejected and all(s.hold_from == s.last_start for s in plan.sessions)


def draw_instance(table: str, distribution: str, size: tuple[int, int], seed: int) -> Instance:
    keys = [seed, list(INITIAL_SOC).index(table), DISTRIBUTIONS.index(distribution), *size]
    random = np.random.default_rng(keys)
    attempts = 0
    while True:
        attempts += 1
        problem, draws = _draw(INITIAL_SOC[table], distribution, *size, random)
        if is_feasible(solve_problem(problem.replace(method="cantelli", scenarios=None))):
            return Instance(problem, draws, attempts)


def _draw(initial_soc, distribution, chargers, cars, random) -> tuple[Problem, np.ndarray]:
    mean = random.uniform(10, 60, cars)
    mean, std = SLOT * mean, SLOT * np.sqrt(0.1 * mean)
    if distribution == "normal":
        draws = random.normal(mean, std, (DRAWS, cars))
    else:
        variance = np.log1p((std / mean) ** 2)
        draws = random.lognormal(np.log(mean) - variance / 2, np.sqrt(variance), (DRAWS, cars))
    bookings = [
        {
            "reference": f"car{car + 1}",
            "distribution": distribution,
            "initial_soc": random.uniform(*initial_soc),
            "target_soc": random.uniform(80, 100),
            **_arrival(mean[car], std[car], draws[:, car]),
        }
        for car in range(cars)
    ]
    names = [f"charger{number + 1}" for number in range(chargers)]
    problem = {
        "station": {
            "timezone": "Asia/Shanghai",
            "slot_minutes": SLOT,
            "chargers": [{"id": name, "power_kw": 60} for name in names],
            "tariff": TARIFF,
            "policy": {"billing": "nameplate", "wait_risk": RISK},
        },
        "calendars": {name: _calendar(random) for name in names},
        "bookings": bookings,
        "cluster_weights": "equal",
        "scenarios": [
            {
                booking["reference"]: at(minute)
                for booking, minute in zip(bookings, row, strict=True)
            }
            for row in draws[:SCENARIOS]
        ],
    }
    return Problem.parse(problem), draws


def _arrival(mean: float, std: float, draws: np.ndarray) -> dict[str, object]:
    early = mean - draws[draws < mean]
    cantelli = -std * np.sqrt((1 - RISK) / RISK)
    return {
        "expected_arrival": at(mean),
        "arrival_std_minutes": std,
        "earliest_arrival": OPENING,
        "latest_arrival": at(draws.max()),
        "early_probability": len(early) / len(draws),
        "early_mean_minutes": early.mean(),
        "max_wait_minutes": 1.2 * draws.max() - (mean + cantelli),
    }


def _calendar(random: np.random.Generator) -> dict[str, object]:
    length = random.integers(np.ceil(0.1 * SLOTS), np.floor(0.2 * SLOTS), endpoint=True)
    first = random.integers(0, SLOTS - length, endpoint=True)
    return {
        "idle": [{"start": OPENING, "end": at(SLOTS * SLOT)}],
        "busy": [{"start": at(first * SLOT), "end": at((first + length) * SLOT)}],
    }
