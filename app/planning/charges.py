"""A charge at a known time on a known charger, as a session."""

import math
from typing import Any

import numpy as np

from app.domain.booking import Terms
from app.domain.charging import Charge
from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.station import Charger
from app.domain.time import DAY, NOISE, instant_at, minutes
from app.planning.rounding import rounded, whole_milliseconds
from app.planning.situation import Depot, Request


def session_at(
    depot: Depot, request: Request, charger: Charger, start: float, prices: PriceCurve | None = None
) -> Session:
    """A shared booking takes its usual stay and the turnover. A hold takes whole slots."""
    station, stays, zone = depot.station, depot.stays, depot.station.zone
    grid = station.grid(start)
    charge = Charge.on(request.terms, charger, station.policy, grid)
    length = charge.profile.duration
    end = start + whole_milliseconds(length)
    if request.shares:
        first, last = start, start + whole_milliseconds(stays.usual(length) + stays.turnover)
    else:
        first = grid.minute(grid.floor(start))
        last = max(first + grid.step, grid.minute(grid.ceil(start + stays.safe(length))))
    prices = prices or depot.price_curve([(start, end + grid.step)])
    cost = rounded(prices.cost(charge.billed, np.array([start]))[0])
    begins = instant_at(start, zone)
    return Session(
        reference=request.terms.reference,
        booking_id=request.booking_id,
        charger_id=charger.id,
        hold_from=instant_at(first, zone),
        hold_until=instant_at(last, zone),
        last_start=begins,
        start=begins,
        end=instant_at(end, zone),
        energy_kwh=rounded(charge.profile.energy_kwh),
        peak_kw=charge.profile.peak_kw,
        grid_kw=charge.grid_kw,
        cost=cost,
        expected_cost=cost,
        wait_risk=0.0,
        late_risk=0.0,
        provisional=end > depot.priced_until + NOISE,
        **stay_fields(depot, request.terms, charger.id, start, length),
    )


def stay_fields(
    depot: Depot, terms: Terms, charger_id: str, start: float, length: float
) -> dict[str, Any]:
    """What a session tells its driver of the stay."""
    within = start, start + length + DAY
    closing = (begins for begins, _ in depot.station.closed_spans(within))
    buses = (begins - depot.stays.bus_lead for begins, _ in depot.bus_spans(charger_id, within))
    by = min(minutes(terms.depart_by) if terms.depart_by else math.inf, *closing, *buses, math.inf)
    # To the minute before, as a driver is told it.
    leave_by = instant_at(math.floor(by + NOISE), depot.station.zone) if by < math.inf else None
    return {"leave_by": leave_by, "expected_stay_minutes": round(depot.stays.usual(length), 1)}
