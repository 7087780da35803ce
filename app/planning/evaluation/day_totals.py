"""What a stored day adds up to: its totals, and the site's load."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np

from app.domain.charging import Charge, Profile
from app.domain.day import ChargerDay, Peak, SiteLoad, Totals
from app.domain.draw import Draw
from app.domain.plan import Session
from app.domain.records import StoredBooking
from app.domain.station import Station
from app.domain.time import Span, instant_at, merge_spans, minutes
from app.planning.peaks.meter import month_peaks
from app.planning.rounding import rounded
from app.planning.situation import Depot


def totals_of(bookings: Sequence[StoredBooking], depot: Depot, demand_cost: float) -> Totals:
    served = [(booking, booking.session) for booking in bookings if booking.session]
    charges = [
        (_billed(booking, session, depot.station), [came_at(booking), minutes(session.start)])
        for booking, session in served
    ]
    costs = np.zeros(2)
    if charges:
        spans = merge_spans((min(at), max(at) + draw.duration) for draw, at in charges)
        prices = depot.price_curve(spans)
        costs += sum(prices.cost(draw, np.array(at)) for draw, at in charges)
    on_arrival, as_planned = costs.tolist()
    return Totals(
        served=len(served),
        rejected=sum(booking.status == "rejected" for booking in bookings),
        displaced=sum(booking.status == "displaced" for booking in bookings),
        energy_kwh=rounded(sum(session.energy_kwh for _, session in served)),
        expected_cost=rounded(sum(session.expected_cost for _, session in served)),
        cost_on_arrival=rounded(on_arrival),
        saving=rounded(on_arrival - as_planned),
        demand_cost=rounded(demand_cost),
    )


def peaks_of(depot: Depot, draws: Iterable[Draw], day: date) -> list[Peak]:
    zone = depot.station.zone
    return [
        Peak(
            charge=p.charge,
            peak_kw=rounded(p.kw),
            at=instant_at(p.minute, zone),
            cost=rounded(p.cost),
        )
        for p in month_peaks(depot, draws, day)
    ]


def came_at(booking: StoredBooking) -> float:
    """The best that is known of when the car comes."""
    return minutes(booking.arrived_at or booking.started_at or booking.expected_arrival)


def _billed(booking: StoredBooking, session: Session, station: Station) -> Profile:
    # A session outlives a charger that is taken out of the station.
    charger = station.charger(session.charger_id)
    power = charger.power_kw if charger else session.peak_kw
    charge = Charge.of(booking, power, station.policy, station.grid(session.hold[0]))
    return charge.billed.from_grid(session.peak_kw / session.draw_kw)


def site_load(
    chargers: Sequence[ChargerDay],
    sessions: Sequence[Session],
    within: Span,
    zone: ZoneInfo,
    efficiency: float = 1,
) -> list[SiteLoad]:
    """Steps that cover `within`. `efficiency` is that of the chargers' `PowerGroup`."""
    buses = [draw for charger in chargers for draw in _bus_draws(charger)]
    cars = [
        ((minutes(each.start), minutes(each.end)), each.draw_kw * efficiency) for each in sessions
    ]
    holds = [(each.hold, each.draw_kw * efficiency) for each in sessions]
    changes: defaultdict[float, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for column, draws in enumerate((buses, cars, holds)):
        for span, power in draws:
            first, last = (min(max(edge, within[0]), within[1]) for edge in span)
            changes[first][column] += power
            changes[last][column] -= power
    edges = sorted({*changes, *within})
    levels = np.cumsum([changes[edge] for edge in edges[:-1]], axis=0).tolist()
    return [
        SiteLoad.model_construct(
            start=instant_at(first, zone),
            end=instant_at(last, zone),
            bus_kw=rounded(bus_kw),
            car_kw=rounded(car_kw),
            held_kw=rounded(held_kw),
        )
        for (first, last), (bus_kw, car_kw, held_kw) in zip(pairwise(edges), levels, strict=True)
    ]


def _bus_draws(charger: ChargerDay) -> list[tuple[Span, float]]:
    """Where blocks overlap, the charger draws what the heaviest does."""
    blocks = [(block.span, block.load_kw or 0.0) for block in charger.buses]
    edges = sorted({edge for span, _ in blocks for edge in span})
    return [
        ((start, end), max((kw for span, kw in blocks if span[0] <= start < span[1]), default=0))
        for start, end in pairwise(edges)
    ]
