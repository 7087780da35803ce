"""Places a car that has come. Its arrival is certain now, and nobody else is moved for it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.arrays import Floats
from app.domain import limits
from app.domain.charging import Charge
from app.domain.plan import Rejection, Session
from app.domain.price_curve import PriceCurve
from app.domain.station import FLEXIBLE_METHODS, Charger, Station
from app.domain.time import NOISE, Span, instant_at, minutes
from app.planning.check import check_arrival
from app.planning.check.room import Site
from app.planning.holds.demand import Frame, may_last, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.start_rule import cost_tie, start_in_hold
from app.planning.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Depot, Occupancy, Request, Situation

LAST_RESORT_MINUTES = 12 * 60
"""How far ahead a car is offered a place when there is none within its wait limit."""


class _Start(NamedTuple):
    """A time and a charger that have room for the car."""

    minute: float
    row: int
    cost: float
    rise: float
    """In the demand charges."""
    overrun: float
    """Minutes by which the charge ends after `depart_by`."""
    overdue: float
    """Minutes by which it starts after the wait limit."""
    elsewhere: bool
    """On another charger than its hold's."""


def horizon_for_arrival(request: Request, station: Station, now: float) -> Span:
    """The time whose occupants and prices `place_arrival` needs."""
    terms, grid = request.terms, station.grid(now)
    powers = {charger.power_kw for charger in station.chargers}
    slots = max(Charge.of(terms, power, station.policy, grid).slots for power in powers) + 2
    last = now + max(terms.max_wait_minutes, LAST_RESORT_MINUTES)
    last = max(last, request.present.hold[1]) if request.present else last
    return grid.minute(grid.floor(now)), last + min(slots * grid.step, limits.HOLD_MINUTES)


def place_arrival(situation: Situation, arrived: float, now: float) -> Session | Rejection:
    """For the situation's one request, whose own hold is not among the occupants."""
    (request,), station = situation.requests, situation.depot.station
    terms, frame = request.terms, Frame.of(situation)
    grid = frame.grid
    charges = {
        kind: Charge.on(terms, charger, station.policy, grid)
        for kind, charger in enumerate(frame.kinds)
        if terms.suits(charger)
    }
    charges = {kind: charge for kind, charge in charges.items() if may_last(request, charge)}
    if not charges:
        return request.refusal("no_compatible_charger", "No charger suits the car any more.")
    wait_until = max(now, arrived + terms.max_wait_minutes)
    search_until = max(wait_until, now + LAST_RESORT_MINUTES)
    starts = np.append(now, grid.minutes(np.arange(grid.floor(now), grid.floor(search_until)) + 1))
    owed = _start_by_its_rule(situation, now, wait_until)
    meter = Meter.of(situation, [request])
    if owed is not None:
        later = starts[(starts > owed + NOISE) & (starts <= (wait_until if meter else 0) + NOISE)]
        starts = np.concatenate([starts[starts < owed - NOISE], [owed], later])
    if terms.depart_by and owed is None:
        starts = starts[starts < minutes(terms.depart_by)]

    longest = (
        min(max(charge.slots for charge in charges.values()), limits.HOLD_MINUTES // grid.step) + 2
    )
    ranges = merge_ranges((grid.floor(start), grid.floor(start) + longest) for start in starts)
    board = Board.of(situation, frame, ranges).without(situation.occupied)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges] or [(now, now + 1)])
    search = _StartSearch(situation, board, prices, starts, wait_until, meter)
    found = [start for kind, charge in charges.items() for start in search.on_kind(kind, charge)]
    if not found:
        return _no_place(request, min(c.profile.duration for c in charges.values()), now)
    best = _best(_worth_the_wait(found, owed) if meter and owed is not None else found)
    session = session_from(situation.depot, request, station.chargers[best.row], best.minute)
    check_arrival(situation, session)
    return session


@dataclass(frozen=True)
class _StartSearch:
    situation: Situation
    board: Board
    prices: PriceCurve
    starts: Floats
    wait_until: float
    meter: Meter | None

    def on_kind(self, kind: int, charge: Charge) -> list[_Start]:
        """Each start that has room on a charger of this kind."""
        board, grid, (request,) = self.board, self.board.frame.grid, self.situation.requests
        taken_for = charge.profile.duration + self.situation.depot.station.policy.turnover_minutes
        depart_by = minutes(request.terms.depart_by) if request.terms.depart_by else np.inf
        own_row = board.rows.get(request.present.charger_id) if request.present else None
        rows = np.flatnonzero(board.charger_kind == kind)
        found = []
        costs = self.prices.cost(charge.billed, self.starts)
        rises = self.meter.rises(charge.draw, self.starts) if self.meter else np.zeros(len(costs))
        for start, cost, rise in np.column_stack([self.starts, costs, rises]).tolist():
            first = board.column(grid.floor(start))
            slots = max(1, grid.ceil(start + taken_for) - grid.floor(start))
            free = board.free_rows(rows, slice(first, first + slots), charge.draw.peak_kw)
            if free:
                end, row = start + charge.profile.duration, own_row if own_row in free else free[0]
                overrun, overdue = _past(depart_by, end), _past(self.wait_until, start)
                found.append(_Start(start, row or 0, cost, rise, overrun, overdue, row != own_row))
        return found


def _past(limit: float, minute: float) -> float:
    return minute - limit if minute > limit + NOISE else 0.0


def _worth_the_wait(found: list[_Start], owed: float) -> list[_Start]:
    """A car is held past the start that its hold gives it only to keep a peak down."""
    least = min((each.rise for each in found if each.minute <= owed), default=np.inf)
    return [each for each in found if each.minute <= owed or each.rise < least - 1e-6]


def _best(found: list[_Start]) -> _Start:
    """Each rule chooses among the starts that the rules before it left."""
    same_cost = cost_tie(np.array([start.cost for start in found]))
    done_in_time = _least(found, lambda start: start.overrun)
    within_the_wait = _least(done_in_time, lambda start: start.overdue)
    cheapest = _least(within_the_wait, lambda start: start.cost + start.rise, tie=same_cost)
    soonest = _least(cheapest, lambda start: start.minute)
    on_its_own_charger = _least(soonest, lambda start: start.elsewhere)
    return min(on_its_own_charger, key=lambda start: start.row)


def _least(
    starts: list[_Start], measure: Callable[[_Start], float], tie: float = 0.0
) -> list[_Start]:
    least = min(map(measure, starts))
    return [start for start in starts if measure(start) <= least + tie]


def _start_by_its_rule(situation: Situation, now: float, wait_until: float) -> float | None:
    """When the car would start in its hold, if it is in time for it and the hold still stands."""
    (request,), depot = situation.requests, situation.depot
    present, station = request.present, depot.station
    charger = station.charger(present.charger_id) if present else None
    if not present or not charger or now > minutes(present.last_start) + NOISE:
        return None
    grid = station.grid(now)
    rest: Span = max(present.hold[0], grid.minute(grid.floor(now))), present.hold[1]
    if Site(depot, situation.occupied).clashes([Occupancy.of(present)._replace(span=rest)]):
        return None
    billed = Charge.on(request.terms, charger, station.policy, grid).billed
    wait = wait_until - now if request.method in FLEXIBLE_METHODS else 0.0
    ends = rest[0], minutes(present.last_start)
    starts, _ = start_in_hold(
        np.array([now]), ends, wait, grid.step, depot.price_curve([rest]), billed
    )
    return float(starts[0])


def session_from(depot: Depot, request: Request, charger: Charger, start: float) -> Session:
    """The session of a charge that starts at a known time, in the shortest hold around it."""
    station, zone = depot.station, depot.station.zone
    grid = station.grid(start)
    charge = Charge.on(request.terms, charger, station.policy, grid)
    end, first = start + charge.profile.duration, grid.floor(start)
    last = max(first + 1, grid.ceil(end + station.policy.turnover_minutes))
    prices = depot.price_curve([(start, end + grid.step)])
    cost = rounded(prices.cost(charge.billed, np.array([start]))[0])
    return Session(
        reference=request.terms.reference,
        booking_id=request.booking_id,
        charger_id=charger.id,
        hold_from=instant_at(grid.minute(first), zone),
        hold_until=instant_at(grid.minute(last), zone),
        last_start=instant_at(start, zone),
        start=instant_at(start, zone),
        end=instant_at(end, zone),
        energy_kwh=rounded(charge.profile.energy_kwh),
        peak_kw=charge.profile.peak_kw,
        grid_kw=charge.grid_kw,
        cost=cost,
        expected_cost=cost,
        wait_risk=0.0,
        late_risk=0.0,
        provisional=end > depot.priced_until + NOISE,
    )


def _no_place(request: Request, duration: float, now: float) -> Rejection:
    depart_by = request.terms.depart_by
    if depart_by and minutes(depart_by) <= now:
        return request.refusal("deadline", f"The car had to leave by {depart_by:%H:%M}.")
    within = (
        f"before {depart_by:%H:%M}" if depart_by else f"within {LAST_RESORT_MINUTES // 60} hours"
    )
    detail = f"The car's hold is gone, and no charger is free for {duration:.0f} minutes {within}."
    return request.refusal("full", detail)
