"""How much a car took on each charger, and what it still needs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.domain.booking import Terms
from app.domain.charging import charging_profile
from app.domain.station import Station
from app.domain.time import minutes
from app.yard.meter import most_kwh
from app.yard.visit import Leg, Visit

# With less than this share of its need to go, a car is not sent to queue again.
AS_GOOD_AS_DONE = 0.1


class Part(NamedTuple):
    leg: Leg
    need: Terms
    """What was left when it began."""
    minutes: float
    energy_kwh: float
    is_as_booked: bool
    """It is the whole of that need, and no meter says otherwise."""


def parts_of(terms: Terms, station: Station, legs: Sequence[Leg]) -> tuple[list[Part], Terms]:
    """And the need that is left. A leg with no reading gave what its time allows."""
    parts = []
    for leg in legs:
        profile = charging_profile(terms, _power_kw(station, leg.charger_id), station.policy)
        stood = minutes(leg.end) - minutes(leg.start) if leg.end else math.inf
        taken = min(max(stood, 0), profile.duration)
        so_far = np.append(0, np.cumsum(np.diff(profile.minutes) * profile.power_kw / 60))
        energy = leg.metered_kwh
        energy = float(np.interp(taken, profile.minutes, so_far)) if energy is None else energy
        as_booked = leg.metered_kwh is None and taken == profile.duration
        parts.append(Part(leg, terms, taken, energy, as_booked))
        terms = _less(terms, energy, profile.peak_kw)
    return parts, terms


def rest_of(terms: Terms, station: Station, visit: Visit) -> Terms:
    return parts_of(terms, station, visit.legs)[1]


def is_short(terms: Terms, station: Station, visit: Visit, by: float = AS_GOOD_AS_DONE) -> bool:
    """Whether its legs left more than this share of its need."""
    if not visit.legs:
        return False
    power = _power_kw(station, visit.legs[-1].charger_id)
    whole, rest = (
        charging_profile(each, power, station.policy).energy_kwh
        for each in (terms, rest_of(terms, station, visit))
    )
    return rest > by * whole


def metered_kwh(visit: Visit) -> float | None:
    """Of the whole visit. Chargers' own readings count before a typed one, unless it corrects."""
    readings = [leg.metered_kwh for leg in visit.legs if leg.metered_kwh is not None]
    complete = bool(readings) and len(readings) == len(visit.legs)
    if visit.stated and (visit.stated.corrected or not complete):
        return visit.stated.energy_kwh
    return sum(readings) if complete else None


def doubted_kwh(terms: Terms, station: Station, visit: Visit) -> float | None:
    """More than this car could take, or than a charger could give in the time."""
    energy = metered_kwh(visit)
    if energy is None or (visit.stated and visit.stated.corrected):
        return None
    strongest = max(each.power_kw for each in station.chargers)
    most = 1.5 * charging_profile(terms, strongest, station.policy).energy_kwh + 20
    most = 1.2 * terms.battery_kwh if terms.battery_kwh else most
    stood = sum(minutes(leg.end) - minutes(leg.start) for leg in visit.legs if leg.end)
    return energy if energy > min(most, most_kwh(strongest, stood, stood)) else None


def _power_kw(station: Station, charger_id: str) -> float:
    """One that the station no longer has is taken to have been like its strongest."""
    charger = station.charger(charger_id)
    return charger.power_kw if charger else max(each.power_kw for each in station.chargers)


def _less(need: Terms, energy: float, power_kw: float) -> Terms:
    if need.duration_minutes is not None:
        return need.replace(duration_minutes=max(need.duration_minutes - energy / power_kw * 60, 0))
    if need.energy_kwh is not None:
        return need.replace(energy_kwh=max(need.energy_kwh - energy, 0))
    reached = (need.initial_soc or 0) + 100 * energy / (need.battery_kwh or math.inf)
    return need.replace(initial_soc=min(reached, need.target_soc or 0))
