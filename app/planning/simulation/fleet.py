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
from app.domain.plan import Session
from app.domain.time import NOISE, minutes
from app.planning.rounding import whole_milliseconds
from app.planning.simulation.room import Kinds
from app.planning.situation import Depot, Request, Waiting
from app.uncertainty.arrivals import spread
from app.uncertainty.arrivals.distributions import Lognormal, Normal
from app.yard.layout import CAR, CUT_SHORT, HOLDER, NEED, NO_CHARGER, PROMISED, UNPROMISED

GRACE_MINUTES = 10
"""A car keeps its promise if it comes no further than this outside its spread."""

# A car that misses its last start is often taken all the same, so it is simulated for this long.
_AWAITED_MINUTES = 60
_ZEROS = dict.fromkeys(CAR.names or (), 0)
_LIKELY = np.searchsorted(spread.SHARES, [0.01, 0.99])


class _Car(NamedTuple):
    """One booking's part of each array."""

    record: bytes
    needs: bytes
    charges: dict[int, Charge]


@dataclass(frozen=True)
class Fleet:
    requests: Sequence[Request]
    cars: Records
    """Of CAR. A plan is a copy of it with other values of `admitted`, `target` and `charger`."""
    needs: Records
    """Of NEED, by car and kind."""
    charges: list[dict[int, Charge]]
    tables: Floats

    @classmethod
    def of(cls, requests: Sequence[Request], depot: Depot, waiting: Sequence[Waiting] = ()) -> Self:
        """The waiting cars come first. They are not `admitted`, so no plan moves or drops them."""
        kinds, requests = Kinds.of(depot), [*(each.request for each in waiting), *requests]
        parts = [_known_car(request, depot, kinds) for request in requests]
        cars = np.frombuffer(bytearray().join([each.record for each in parts]), CAR)
        needs = np.frombuffer(bytearray().join([each.needs for each in parts]), NEED)
        needs = needs.reshape(-1, len(kinds.chargers))
        tables = _add_spreads(cars, depot)
        longest = np.where(needs["safe"] < np.inf, needs["safe"], 0).max(axis=1, initial=0)
        _add_reach(cars, tables, longest)
        _tell_twins_apart(cars)
        for car, each, stay in zip(cars, waiting, longest, strict=False):
            _add_arrival(car, each, stay)
        return cls(requests, cars, needs, [each.charges for each in parts], tables)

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
    station, habits, car = request.made.get(_Car, (None, None, None))
    if station is not depot.station or habits is not depot.habits:
        car = _car(request, depot, kinds)
        request.made[_Car] = depot.station, depot.habits, car
    return cast(_Car, car)


def _car(request: Request, depot: Depot, kinds: Kinds) -> _Car:
    terms, station, present = request.terms, depot.station, request.present
    expected, policy = minutes(terms.expected_arrival), station.policy
    charges = {
        kind: Charge.on(terms, charger, policy, station.grid(expected))
        for kind, charger in enumerate(kinds.chargers)
        if terms.suits(charger)
    }
    stays, needs = (
        depot.stays,
        np.array([(np.inf, np.inf, np.inf, 0, 0)] * len(kinds.chargers), NEED),
    )
    for kind, charge in charges.items():
        # A longer charge that is already confirmed stays so.
        if (length := charge.profile.duration) <= limits.CHARGE_MINUTES + NOISE or (
            present and length <= minutes(present.end) - minutes(present.start) + 1e-3
        ):
            times = length, stays.usual(length) + stays.turnover, stays.safe(length)
            median = stays.median(length)
            needs[kind] = *map(whole_milliseconds, times), charge.draw.peak_kw, median
    quickest = needs["length"].min()
    uncertain, grace = terms.arrival_std_minutes >= NOISE, policy.no_show_minutes
    values: dict[str, Any] = {
        "expected": expected,
        "earliest": minutes(terms.earliest_arrival) if terms.earliest_arrival else -math.inf,
        "latest": minutes(terms.latest_arrival) if terms.latest_arrival else math.inf,
        "depart_by": minutes(terms.depart_by) if terms.depart_by else math.inf,
        "last_start": math.inf if grace is None else expected + grace,
        "target": -math.inf,
        "rank": PROMISED,
        "here": math.inf,
        "hold_from": math.inf,
        "hold_until": -math.inf,
        "stay_row": stays.row(quickest),
        "shown_start": math.inf,
        "wait": terms.max_wait_minutes,
        "quickest": quickest,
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
    elif present and not request.shares:
        values |= _hold(present, kinds, grace)
    record = np.array(tuple((_ZEROS | values).values()), CAR)
    return _Car(record.tobytes(), needs.tobytes(), charges)


def _hold(hold: Session, kinds: Kinds, grace: float | None) -> dict[str, Any]:
    last_start, row = minutes(hold.last_start), kinds.rows.get(hold.charger_id, NO_CHARGER)
    values = {"rank": HOLDER, "last_start": last_start, "charger": row}
    values["awaited_until"] = math.inf if grace is None else last_start + grace
    if row != NO_CHARGER:
        values["hold_from"], values["hold_until"] = hold.hold
    return values


def _add_arrival(car: Any, waiting: Waiting, stay: float) -> None:
    car["admitted"], car["here"], car["target"] = False, waiting.since, waiting.ready
    car["first"], car["late"] = waiting.since, waiting.since
    car["last"] = waiting.since + car["wait"] + stay
    if waiting.cut_short:
        car["rank"], car["wait"], car["promised_until"] = CUT_SHORT, 0, math.inf
    elif waiting.request.present is None:
        car["rank"], car["promised_until"] = UNPROMISED, -math.inf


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
    holds = cars["rank"] == HOLDER
    cars["promised_from"][holds], cars["promised_until"][holds] = -np.inf, cars["last_start"][holds]
    cars["gone_after"] = cars["last_start"] + _AWAITED_MINUTES
    cars["first"] = np.minimum(first, cars["expected"])
    cars["late"] = likely.clip(cars["expected"], cars["gone_after"])
    cars["last"] = cars["late"] + cars["wait"] + longest
