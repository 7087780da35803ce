"""Under demand charges: when a car that has come should be called."""

from collections.abc import Callable
from functools import cache, partial
from itertools import islice

import numpy as np

from app.domain.charging import Charge
from app.domain.time import NOISE, minutes, overlap
from app.planning.obstacles.clashes import closure
from app.planning.peaks.meter import Meter
from app.planning.situation import Depot, Occupancy, Request, Situation

# The wait was not simulated, so the forecasts must leave a charger to spare.
_FREE_CHARGERS = 2


def off_the_peak(situation: Situation, request: Request, came: float, target: float) -> float:
    if not (meter := Meter.of(situation, [request])):
        return target
    places = partial(forecast_places, situation)
    return off_the_peak_beside(situation.depot, request, came, target, meter, cache(places))


def forecast_places(situation: Situation) -> list[Occupancy]:
    awaited = *situation.requests, *situation.sharing
    return [*situation.occupied, *(Occupancy.of(each.present) for each in awaited if each.present)]


def off_the_peak_beside(
    depot: Depot,
    request: Request,
    came: float,
    target: float,
    meter: Meter,
    places: Callable[[], list[Occupancy]],
) -> float:
    """Its target, unless that raises a peak which another start within its wait limit avoids."""
    terms, forecast, station = request.terms, request.present, depot.station
    charger = station.charger(forecast.charger_id) if forecast else None
    if not (forecast and charger and came <= minutes(forecast.last_start)):
        return target
    grid, latest = station.grid(came), came + terms.max_wait_minutes
    charge = Charge.on(terms, charger, station.policy, grid)
    length = charge.profile.duration
    latest = min(latest, minutes(terms.depart_by) - length) if terms.depart_by else latest
    slots = grid.minutes(np.arange(grid.ceil(came), grid.floor(latest) + 1))
    times = np.array([max(came, min(target, latest) if request.shares else target), came, *slots])
    rises, prices = (
        meter.rises(charge.draw, times),
        depot.price_curve([(came, times.max() + length)]),
    )
    costs = (prices.cost(charge.billed, times) + rises).round(6)
    for index in np.lexsort((times, costs)).tolist():
        if costs[index] < costs[0] and rises[index] < rises[0] - NOISE:
            span = float(times[index]), float(times[index]) + depot.stays.safe(length)
            others = [each for each in places() if each.booking_id != request.booking_id]
            taken = {each.charger_id for each in others if overlap(each.span, span)}
            empty = (
                each for each in station.chargers if each.id not in taken and terms.suits(each)
            )
            free = (e for e in empty if not closure(depot, Occupancy(None, e.id, span, 0)))
            if len([*islice(free, _FREE_CHARGERS)]) == _FREE_CHARGERS:
                return float(times[index])
    return target
