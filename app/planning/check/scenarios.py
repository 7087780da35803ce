"""Whether the simulated days on which shared bookings were accepted bear them out."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np
from scipy.special import bdtrc

from app.arrays import Bools, Floats, Ints
from app.domain.charging import Profile, charging_profile
from app.domain.plan import Session
from app.domain.time import minutes
from app.planning.check.room import Site
from app.planning.check.sums import SECOND
from app.planning.situation import Occupancy, Request, Situation

# The plan rests on more days than these, so only a count that chance cannot explain refutes it.
_BY_CHANCE = 1e-7


class Scenarios(NamedTuple):
    """The tables are by scenario and request. An infinite time is one that never comes."""

    requests: Sequence[Request]
    vouched_for: Bools
    """The others only keep these company."""
    promised_until: Floats
    arrivals: Floats
    starts: Floats
    chargers: Ints
    earlier: Callable[[], tuple[Floats, Ints]]
    """The starts and chargers with the same arrivals, as things stood before this plan."""


def forecast_faults(request: Request, session: Session, situation: Situation) -> Iterator[str]:
    terms, policy = request.terms, situation.depot.station.policy
    expected = minutes(terms.expected_arrival)
    if minutes(session.start) < max(expected, situation.now or 0) - SECOND:
        yield f"{request.name}: its forecast starts before it comes"
    if session.hold[1] < minutes(session.end) + policy.turnover_minutes - SECOND:
        yield f"{request.name}: its forecast leaves no turnover"
    if request.standing != "confirmed" and session.wait_risk > terms.wait_risk:
        yield f"{request.name}: its wait risk is over what it accepts"


def scenario_faults(situation: Situation, days: Scenarios) -> Iterator[str]:
    if not days.starts.size:
        return
    if (days.starts < days.arrivals - SECOND).any():
        yield "a car starts before it has come"
    broken, promised = _broken(situation, days, days.starts, days.chargers)
    yield from _impossible_charges(situation, days, int(broken.sum(axis=1).argmax()))
    counts, cases = broken.sum(axis=0), promised.sum(axis=0)
    risks = np.array([request.terms.wait_risk for request in days.requests])
    over = days.vouched_for & _too_many(counts, cases, risks)
    if over.any():
        was = _broken(situation, days, *days.earlier())[0].sum(axis=0) / np.maximum(cases, 1)
        confirmed = np.array([request.standing == "confirmed" for request in days.requests])
        over &= ~confirmed | _too_many(counts, cases, np.minimum(was + risks, 1))
    for index in np.flatnonzero(over).tolist():
        name = days.requests[index].name
        yield f"{name}: its promise is broken on {counts[index]} of {cases[index]} simulated days"


def _too_many(counts: Ints, cases: Ints, risks: Floats) -> Bools:
    unlikely: Bools = bdtrc(np.maximum(counts - 1, 0), cases, risks) < _BY_CHANCE
    return unlikely & (counts > 1)


def _broken(
    situation: Situation, days: Scenarios, starts: Floats, chargers: Ints
) -> tuple[Bools, Bools]:
    """Where the promise is broken, and where it applies."""
    waits = np.array([request.terms.max_wait_minutes for request in days.requests])
    promised = days.arrivals <= days.promised_until
    broken = starts > days.arrivals + (waits + SECOND)
    for index, request in enumerate(days.requests):
        if request.terms.depart_by:
            leaves, profiles = minutes(request.terms.depart_by), _profiles(situation, request)
            lengths = np.array([each.duration if each else np.inf for each in profiles])
            promised[:, index] &= days.arrivals[:, index] + lengths.min() <= leaves
            broken[:, index] |= starts[:, index] + lengths[chargers[:, index]] > leaves + SECOND
    return broken & promised, promised


def _impossible_charges(situation: Situation, days: Scenarios, worst: int) -> Iterator[str]:
    station, cars, charges = situation.depot.station, [], []
    day = zip(
        days.requests, days.starts[worst].tolist(), days.chargers[worst].tolist(), strict=True
    )
    for request, start, row in day:
        if start == np.inf:
            continue
        profile, charger_id = _profiles(situation, request)[row], station.chargers[row].id
        if profile is None:
            yield f"{request.name}: charger {charger_id} does not suit the car"
            continue
        end = start + profile.duration + station.policy.turnover_minutes
        cars.append(request)
        draw = profile.peak_kw / station.chargers[row].efficiency
        charges.append(Occupancy(None, charger_id, (start + SECOND / 100, end), draw))
    for index, clash in Site(situation.depot, situation.occupied).clashes(charges).items():
        yield f"{cars[index].name}: on a simulated day, {clash}"


def _profiles(situation: Situation, request: Request) -> list[Profile | None]:
    """By charger. None where it does not suit the car."""
    station, terms = situation.depot.station, request.terms
    known = request.made.get(_profiles)
    if known is None or known[0] is not station:
        powers = {charger.power_kw for charger in station.chargers}
        by_power = {kw: charging_profile(terms, kw, station.policy) for kw in powers}
        profiles = [by_power[c.power_kw] if terms.suits(c) else None for c in station.chargers]
        known = request.made[_profiles] = station, profiles
    return cast(list[Profile | None], known[1])
