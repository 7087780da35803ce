"""Under demand charges: when a car that has come should be called."""

import numpy as np

from app.domain.charging import Charge
from app.domain.time import NOISE, minutes
from app.planning.clashes import clash
from app.planning.meter import Meter
from app.planning.situation import Occupancy, Request, Situation

# The wait was not simulated, so the forecasts must leave a charger to spare.
_FREE_CHARGERS = 2


def off_the_peak(situation: Situation, request: Request, came: float, target: float) -> float:
    """Its target, unless that raises a peak which another start within its wait limit avoids."""
    depot, terms, forecast = situation.depot, request.terms, request.present
    meter, station = Meter.of(situation, [request]), depot.station
    charger = station.charger(forecast.charger_id) if forecast else None
    if not (meter and forecast and charger and came <= minutes(forecast.last_start)):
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
    awaited = (each for each in (*situation.requests, *situation.sharing) if each is not request)
    others = [*situation.occupied, *(Occupancy.of(e.present) for e in awaited if e.present)]
    for index in np.lexsort((times, costs)).tolist():
        if costs[index] < costs[0] and rises[index] < rises[0] - NOISE:
            span = times[index], times[index] + depot.stays.safe(length)
            places = (Occupancy(None, e.id, span, 0) for e in station.chargers if terms.suits(e))
            if sum(not clash(depot, each, others) for each in places) >= _FREE_CHARGERS:
                return float(times[index])
    return target
