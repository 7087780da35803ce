"""Spells out a chosen hold as a session."""

from dataclasses import dataclass

import numpy as np

from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.time import NOISE, instant_at, minutes
from app.planning.charges import stay_fields
from app.planning.holds.demand import Demand, Frame, Slots
from app.planning.holds.fixed import expected_cost
from app.planning.holds.start_rule import start_in_hold
from app.planning.rounding import rounded
from app.planning.situation import Depot


@dataclass(frozen=True)
class SessionWriter:
    depot: Depot
    frame: Frame
    prices: PriceCurve

    def session(
        self, demand: Demand, charger_id: str, slots: Slots, mean: float | None, kept: bool
    ) -> Session:
        """`mean` is the hold's expected cost, where it is already known.

        A hold that is `kept` as it was keeps its last start too, whatever the turnover is now.
        """
        grid, zone, request = self.frame.grid, self.depot.station.zone, demand.request
        charge = demand.charges[self.frame.kind_of[charger_id]]
        hold_from, hold_until = self.frame.span(slots)
        last_start = grid.minute(slots[1] - charge.slots)
        if kept and request.present:
            last_start = minutes(request.present.last_start)
        wait = request.terms.max_wait_minutes if demand.arrivals else 0.0
        starts, costs = start_in_hold(
            np.array([demand.expected]),
            (hold_from, last_start),
            wait,
            grid.step,
            self.prices,
            charge.billed,
        )
        if mean is None:
            ends = slots[0], grid.floor(last_start)
            mean = expected_cost(demand, charge, ends, grid, self.prices)
        start = float(starts[0])
        end = start + charge.profile.duration
        overrun = self.depot.stays.overrun_risk(request.terms.wait_risk)
        return Session(
            reference=request.terms.reference,
            booking_id=request.booking_id,
            charger_id=charger_id,
            hold_from=instant_at(hold_from, zone),
            hold_until=instant_at(hold_until, zone),
            last_start=instant_at(last_start, zone),
            start=instant_at(start, zone),
            end=instant_at(end, zone),
            energy_kwh=rounded(charge.profile.energy_kwh),
            peak_kw=charge.profile.peak_kw,
            grid_kw=charge.grid_kw,
            cost=rounded(costs[0]),
            expected_cost=rounded(mean if demand.arrivals else costs[0]),
            wait_risk=rounded(demand.outlook.wait_risk(hold_from - demand.expected) + overrun),
            late_risk=rounded(demand.outlook.late_risk(last_start - demand.expected)),
            provisional=end > self.depot.priced_until + NOISE,
            **stay_fields(self.depot, request.terms, charger_id, start, charge.profile.duration),
        )
