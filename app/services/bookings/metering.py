"""The energy and the cost of a charge, from where and for how long the car was plugged in."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from app.domain.booking import Terms
from app.domain.charging import charging_profile
from app.domain.plan import Session, Stay
from app.domain.station import Charger
from app.domain.time import instant_at, minutes
from app.planning.planners import planner_for
from app.planning.rounding import rounded
from app.planning.situation import Depot
from app.services.plans.snapshot import request_of
from app.storage.tables import BookingRow


def charged(
    depot: Depot,
    booking: BookingRow,
    stays: Sequence[Stay],
    finished: float = math.inf,
    metered: float | None = None,
) -> Session:
    """The session on the last charger, with the sums of all. Its hold is the whole need's."""
    request, planner = request_of(booking), planner_for([booking.method])

    def session(terms: Terms, stay: Stay) -> Session:
        charger = _charger(depot, booking, stay.charger_id)
        return planner.session_from(
            depot, replace(request, terms=terms), charger, minutes(stay.start)
        )

    parts, need = [], booking.terms
    for stay, left in zip(stays, [*(minutes(s.start) for s in stays[1:]), finished], strict=True):
        power = _charger(depot, booking, stay.charger_id).power_kw
        profile = charging_profile(need, power, depot.station.policy)
        taken = min(max(left - minutes(stay.start), 0), profile.duration)
        so_far = np.append(0, np.cumsum(np.diff(profile.minutes) * profile.power_kw / 60))
        energy = float(np.interp(taken, profile.minutes, so_far))
        parts.append((stay, need, taken, energy, taken == profile.duration))
        need = _rest(need, taken, energy)

    estimate, cost = sum(energy for *_, energy, _ in parts), 0.0
    for stay, terms, taken, energy, whole in parts:
        if metered is not None:
            energy = metered * (energy / estimate if estimate else stay is stays[-1])
        if energy:
            as_booked = whole and metered is None
            cost += session(terms if as_booked else _steady(terms, energy, taken), stay).cost
    stay, terms, taken, *_ = parts[-1]
    return session(terms, stay).replace(
        end=instant_at(minutes(stay.start) + taken, depot.station.zone),
        energy_kwh=rounded(estimate if metered is None else metered),
        cost=rounded(cost),
        expected_cost=rounded(cost),
        earlier=[*stays[:-1]] or None,
        energy_source=_source(finished, metered),
    )


def repriced(depot: Depot, booking: BookingRow) -> Session | None:
    """Its firm session at the depot's prices, with the same times and the same energy."""
    if (old := booking.session) is None:
        return None
    finished = minutes(old.end) if old.energy_source else math.inf
    new = charged(depot, booking, old.stays, finished, old.metered_kwh)
    return old.replace(cost=new.cost, expected_cost=new.cost, provisional=new.provisional)


def _source(finished: float, metered: float | None) -> str | None:
    if finished == math.inf:
        return None
    return "estimated" if metered is None else "metered"


def _charger(depot: Depot, booking: BookingRow, charger_id: str) -> Charger:
    """One that the station no longer has is known only by what the car drew from it."""
    known = depot.station.charger(charger_id)
    return known or Charger(id=charger_id, power_kw=booking.peak_kw or 1.0)


def _steady(terms: Terms, energy: float, taken: float) -> Terms:
    """The energy spread evenly over the time, or over longer if the charger cannot give it."""
    power = energy / taken * 60 if taken else terms.max_power_kw
    return terms.replace(duration_minutes=None, energy_kwh=energy, max_power_kw=power)


def _rest(need: Terms, taken: float, energy: float) -> Terms:
    if need.duration_minutes is not None:
        return need.replace(duration_minutes=max(need.duration_minutes - taken, 0))
    if need.energy_kwh is not None:
        return need.replace(energy_kwh=max(need.energy_kwh - energy, 0))
    reached = (need.initial_soc or 0) + 100 * energy / (need.battery_kwh or math.inf)
    return need.replace(initial_soc=min(reached, need.target_soc or 0))
