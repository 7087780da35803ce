"""Whether each session's times, energy, power and cost follow from its booking."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from app.domain.charging import Charge
from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.time import merge_spans, minutes
from app.planning.situation import Depot, Request

SECOND = 1 / 60


def wrong_sums(depot: Depot, served: Sequence[tuple[Request, Session]]) -> Iterator[str]:
    # A session that is handed back untouched was checked when it was made.
    served = [(request, session) for request, session in served if session is not request.present]
    if not served:
        return
    station = depot.station
    grid = station.grid(served[0][1].hold[0])
    chargers = {charger.id: charger for charger in station.chargers}
    # Nameplate billing may run on for most of a slot past a hold that was cut to the charge.
    prices = depot.price_curve(merge_spans((s.hold[0], s.hold[1] + grid.step) for _, s in served))
    for request, session in served:
        charger = chargers[session.charger_id]
        charge = Charge.on(request.terms, charger, station.policy, grid)
        if not request.terms.suits(charger):
            yield f"{request.name}: charger {charger.id} does not suit the car"
        if (session.reference, session.booking_id) != (request.terms.reference, request.booking_id):
            yield f"{request.name}: the session names another booking"
        for figure in _wrong_figures(session, charge, prices):
            yield f"{request.name}: {figure} is wrong"


def _wrong_figures(session: Session, charge: Charge, prices: PriceCurve) -> Iterator[str]:
    (hold_from, hold_until), profile = session.hold, charge.profile
    start, last_start = minutes(session.start), minutes(session.last_start)
    if not session.firm:
        last_start = start  # A forecast's is the end of its promise, which no hold has to cover.
    if not hold_from - SECOND <= start <= last_start + SECOND:
        yield "the start"
    if last_start + profile.duration > hold_until + SECOND:
        yield "the last start"
    if abs(minutes(session.end) - start - profile.duration) > SECOND:
        yield "the end"
    if not math.isclose(session.energy_kwh, profile.energy_kwh, abs_tol=1e-5):
        yield "the energy"
    if not math.isclose(session.peak_kw, profile.peak_kw):
        yield "the peak power"
    if not math.isclose(session.draw_kw, profile.peak_kw / charge.efficiency):
        yield "the power from the grid"
    # Times are published to the millisecond, so the true start lies between these.
    costs = prices.cost(charge.billed, start + np.array([-2e-5, 0, 2e-5])).tolist()
    slack = 1e-5 + 1e-6 * abs(session.cost)
    if not min(costs) - slack <= session.cost <= max(costs) + slack:
        yield "the cost"
