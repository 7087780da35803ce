"""The times of a day at which a need can be booked, for an app's time picker."""

import math
from dataclasses import replace
from datetime import datetime

from app.domain.model import Model
from app.domain.time import Span, instant_at
from app.planning.holds.demand import Demand, Frame, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.options import OptionBuilder
from app.planning.peaks.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Depot, Request, Situation
from app.solver.instance import Control


class BookableTime(Model):
    expected_arrival: datetime
    expected_cost: float
    energy_kwh: float | None = None
    price: float | None = None
    """What the driver would pay, if the station has a `driver_price`."""


def requests_over(day: Span, request: Request, depot: Depot, now: float) -> list[Request]:
    """The request again for each slot of the day that is still to come and that its terms allow."""
    grid, zone = depot.station.grid(now), depot.station.zone
    slots = range(grid.ceil(max(day[0], now)), grid.ceil(day[1]))
    moved = (
        request.terms.replace(expected_arrival=instant_at(grid.minute(s), zone)) for s in slots
    )
    return [replace(request, terms=terms) for terms in moved if not any(terms.flaws())]


def bookable_times(situation: Situation) -> list[BookableTime]:
    """Those of the situation's requests that would each fit alone, with nobody moved."""
    frame = Frame.of(situation)
    demands = [Demand.of(request, situation, frame) for request in situation.requests]
    if not demands:
        return []
    ranges = merge_ranges(demand.reach(frame) for demand in demands)
    board = Board.of(situation, frame, ranges).without(situation.occupied)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges])
    builder = OptionBuilder(board, prices, Control(deadline=math.inf), Meter.of(situation))
    times = []
    for demand in demands:
        offers = (
            (builder.least_cost(replace(demand, windows=[each])), each.charge.profile.energy_kwh)
            for each in demand.windows
        )
        cost, energy = min(offers, default=(math.inf, 0))
        if cost < math.inf:
            time = BookableTime(
                expected_arrival=demand.request.terms.expected_arrival,
                expected_cost=rounded(cost),
                energy_kwh=rounded(energy),
            )
            times.append(time)
    return times
