"""Bookings as the arrays that the simulation takes."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, cast

import numpy as np

from app.arrays import Floats, Records
from app.domain import limits
from app.domain.booking import Terms
from app.domain.charging import Charge
from app.domain.time import NOISE, minutes
from app.planning.shared.dispatch import NO_CHARGER
from app.planning.shared.yard import Kinds
from app.planning.situation import Depot, Request
from app.uncertainty import spread
from app.uncertainty.distributions import Lognormal, Normal

GRACE_MINUTES = 10
"""A car keeps its promise if it comes no further than this outside its spread."""

# A car that misses its last start is often taken all the same, so it is simulated for this long.
_AWAITED_MINUTES = 60
_LIKELY = np.searchsorted(spread.SHARES, [0.01, 0.99])

CAR = np.dtype(
    [
        ("expected", float),
        ("earliest", float),
        ("latest", float),
        ("wait", float),
        ("depart_by", float),
        ("last_start", float),
        ("quickest", float),  # The minutes of its charge on the best kind.
        ("risk", float),  # What the simulation may use of its wait risk.
        ("learns", bool),
        ("lognormal", bool),
        ("table", np.int64),  # It comes late by `scale` times a draw from this table,
        ("scale", float),
        ("absent", float),  # or with this chance not at all.
        ("seed", np.int64),
        ("promised_from", float),  # If it comes between these, it has its promise.
        ("promised_until", float),
        ("gone_after", float),
        ("first", float),  # It very likely comes between these, and has left by `last`.
        ("late", float),
        ("last", float),
        ("admitted", bool),
        ("target", float),
        ("charger", np.int64),
        ("not_before", float),  # For a car that has come, and is placed later.
        ("shown_start", float),  # Its forecast, as it is stored.
        ("shown_charger", np.int64),
        ("shown_risk", float),
    ],
    align=True,
)


class _Car(NamedTuple):
    """One booking's part of each array."""

    record: bytes
    taken: bytes
    peak_kw: bytes
    charges: dict[int, Charge]


@dataclass(frozen=True)
class Fleet:
    requests: Sequence[Request]
    cars: Records
    """Of CAR. A plan is a copy of it with other values of `admitted`, `target` and `charger`."""
    taken: Floats
    """By car and kind: the minutes with the turnover, or infinity where the kind does not suit."""
    peak_kw: Floats
    charges: list[dict[int, Charge]]
    tables: Floats

    @classmethod
    def of(cls, requests: Sequence[Request], depot: Depot) -> Self:
        kinds = Kinds.of(depot)
        parts = [_known_car(request, depot, kinds) for request in requests]
        cars = np.frombuffer(bytearray().join([each.record for each in parts]), CAR)
        taken, peak_kw = (
            np.frombuffer(bytearray().join(rows)).reshape(-1, len(kinds.chargers))
            for rows in ([each.taken for each in parts], [each.peak_kw for each in parts])
        )
        tables = _add_spreads(cars, depot)
        _add_reach(cars, tables, np.where(taken < np.inf, taken, 0).max(axis=1, initial=0))
        _tell_twins_apart(cars)
        return cls(requests, cars, taken, peak_kw, [each.charges for each in parts], tables)

    def arrivals_at(self, j: int, shares: Floats) -> Floats:
        """The car's arrivals at these quantiles."""
        car = self.cars[j]
        late = np.interp(shares, spread.SHARES, self.tables[car["table"]])
        arrivals: Floats = (car["expected"] + car["scale"] * late).clip(
            car["earliest"], car["latest"]
        )
        return arrivals

    def late_risk(self, j: int) -> float:
        return float(
            (self.arrivals_at(j, spread.SHARES) > self.cars[j]["last_start"] + NOISE).mean()
        )


def _known_car(request: Request, depot: Depot, kinds: Kinds) -> _Car:
    station, car = request.made.get(_Car, (None, None))
    if station is not depot.station:
        car = _car(request, depot, kinds)
        request.made[_Car] = depot.station, car
    return cast(_Car, car)


def _car(request: Request, depot: Depot, kinds: Kinds) -> _Car:
    terms, station, present = request.terms, depot.station, request.present
    expected, policy = minutes(terms.expected_arrival), station.policy
    charges = {
        kind: Charge.on(terms, charger, policy, station.grid(expected))
        for kind, charger in enumerate(kinds.chargers)
        if terms.suits(charger)
    }
    taken, peak_kw = np.full(len(kinds.chargers), np.inf), np.zeros(len(kinds.chargers))
    for kind, charge in charges.items():
        if charge.profile.duration <= limits.CHARGE_MINUTES + NOISE:
            taken[kind] = whole_milliseconds(charge.profile.duration + policy.turnover_minutes)
            peak_kw[kind] = charge.draw.peak_kw
    uncertain, grace = terms.arrival_std_minutes >= NOISE, policy.no_show_minutes
    values: dict[str, Any] = {
        "expected": expected,
        "earliest": minutes(terms.earliest_arrival) if terms.earliest_arrival else -math.inf,
        "latest": minutes(terms.latest_arrival) if terms.latest_arrival else math.inf,
        "depart_by": minutes(terms.depart_by) if terms.depart_by else math.inf,
        "last_start": math.inf if grace is None else expected + grace,
        "target": -math.inf,
        "not_before": -math.inf,
        "shown_start": math.inf,
        "wait": terms.max_wait_minutes,
        "quickest": taken.min() - policy.turnover_minutes,
        "scale": terms.arrival_std_minutes,
        "risk": terms.wait_risk,
        "seed": request.simulated.seed if request.simulated else _seed(terms),
        "charger": NO_CHARGER,
        "shown_charger": NO_CHARGER,
        "learns": uncertain and terms.distribution == "history",
        "lognormal": uncertain and terms.distribution == "lognormal",
    }
    if present and not present.firm:
        values |= {
            "admitted": True,
            "last_start": minutes(present.last_start),
            "target": minutes(present.target_start) if present.target_start else -math.inf,
            "charger": kinds.rows.get(present.target_charger_id or "", NO_CHARGER),
            "shown_start": minutes(present.start),
            "shown_charger": kinds.rows.get(present.charger_id, NO_CHARGER),
            "shown_risk": present.wait_risk,
        }
    record = np.array(tuple(values.get(name, 0) for name in CAR.names or ()), CAR)
    return _Car(record.tobytes(), taken.tobytes(), peak_kw.tobytes(), charges)


def whole_milliseconds(duration: float) -> float:
    """As times are published, so that a charge ends alike in the simulation and when stored."""
    return math.ceil(duration * 60_000 - 1e-3) / 60_000


def _seed(terms: Terms) -> int:
    """From what a quote and its booking share, so that they agree."""
    need = terms.energy_kwh, terms.duration_minutes, terms.initial_soc, terms.target_soc
    text = repr((minutes(terms.expected_arrival), *(float(each or 0) for each in need)))
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:7])


def _tell_twins_apart(cars: Records) -> None:
    used = set(cars["seed"][cars["admitted"]].tolist())
    for j in np.flatnonzero(~cars["admitted"]).tolist():
        seed = int(cars["seed"][j])
        while seed in used:
            seed += 1
        cars["seed"][j] = seed
        used.add(seed)


def _add_spreads(cars: Records, depot: Depot) -> Floats:
    tables, history, learns = [spread.quantiles(Normal(1.0))], depot.history, cars["learns"]
    if len(history) < spread.FEWEST_RECORDS:
        cars["scale"][learns] *= spread.UNLEARNT
    elif learns.any():
        cars["table"][learns], cars["scale"][learns] = len(tables), 1
        cars["absent"][learns] = spread.no_show_rate(history)
        cars["risk"][learns] = spread.usable_risk(cars["risk"][learns], len(history))
        tables.append(spread.quantiles(history))
    for j in np.flatnonzero(cars["lognormal"]).tolist():
        car = cars[j]
        tables.append(spread.quantiles(Lognormal(car["scale"], car["expected"] - car["earliest"])))
        car["table"], car["scale"] = len(tables) - 1, 1
    return np.array(tables)


def _add_reach(cars: Records, tables: Floats, longest: Floats) -> None:
    late = tables[:, [0, *_LIKELY, -1]][cars["table"]].T * cars["scale"]
    late = late.clip(-limits.WAIT_MINUTES, limits.WAIT_MINUTES)
    soonest, first, likely, latest = (cars["expected"] + late).clip(
        cars["earliest"], cars["latest"]
    )
    latest = np.maximum(latest, cars["expected"])
    cars["last_start"] = np.where(cars["last_start"] < np.inf, cars["last_start"], latest)
    cars["promised_from"] = np.minimum(soonest, cars["expected"]) - GRACE_MINUTES
    cars["promised_until"] = np.minimum(latest + GRACE_MINUTES, cars["last_start"])
    cars["gone_after"] = cars["last_start"] + _AWAITED_MINUTES
    cars["first"] = np.minimum(first, cars["expected"])
    cars["late"] = likely.clip(cars["expected"], cars["gone_after"])
    cars["last"] = cars["late"] + cars["wait"] + longest
