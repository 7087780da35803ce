"""Replays a plan's holds against many arrivals, by the rule that drivers are started by."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any, NamedTuple, Self

import numpy as np

from app.arrays import Floats
from app.domain import limits
from app.domain.charging import Charge, Profile
from app.domain.draw import Draw
from app.domain.errors import Flaw, InvalidInput, field_path, refuse
from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.risk import (
    DEFAULT_SAMPLES,
    MOST_ARRIVALS,
    SHARED_SAMPLES,
    CarRisk,
    Hold,
    Replay,
    RiskReport,
    RiskRequest,
)
from app.domain.station import FLEXIBLE_METHODS, Station
from app.domain.time import NOISE, Span, instant_at, localize, merge_spans, minutes
from app.planning.holds.start_rule import start_in_hold
from app.planning.peaks.meter import Meter
from app.planning.rounding import rounded
from app.planning.situation import Depot, Occupancy, Request, Situation
from app.planning.standalone import situation_of
from app.uncertainty.arrivals.replayed import replayed_arrivals

# Arrivals are replayed in batches, so that no table of the rule's has more entries than this.
_MOST_CELLS = 2_000_000
_MOST_METERED_DAYS, _MOST_METERED_CHARGES = 500, 30_000
_FURTHEST_MINUTES = limits.HOLD_MINUTES + limits.WAIT_MINUTES


class Held(NamedTuple):
    """A booking with its hold, or with its forecast as the request's `present`."""

    request: Request
    charger_id: str
    span: Span
    last_start: float

    @classmethod
    def of(cls, request: Request, session: Session) -> Self:
        return cls(
            replace(request, present=session),
            session.charger_id,
            session.hold,
            minutes(session.last_start),
        )

    @property
    def reach(self) -> Span:
        """The time in which the car can be charging, however late a replay makes it."""
        latest = minutes(self.request.terms.expected_arrival) + limits.WAIT_MINUTES
        return self.span[0], max(latest, self.last_start) + self.span[1] - self.last_start + 60


def measure_plan(request: RiskRequest) -> RiskReport:
    """For a plan from anywhere. Raises InvalidInput if it does not belong to its problem."""
    problem, plan = request.problem, request.plan
    situation = situation_of(problem.replace(method=plan.method or problem.method))
    holds = localize(plan.sessions, problem.station.zone, "plan", "sessions")
    return measure(
        situation.depot, _matched(holds, situation.requests, problem.station), request.replay
    )


def samples_for(replay: Replay, cars: int) -> int:
    most = MOST_ARRIVALS // max(cars, 1)
    if (replay.samples or 0) > most:
        raise InvalidInput.at("samples", f"for {cars:,} cars, ask for at most {most:,}")
    return replay.samples or min(DEFAULT_SAMPLES, most)


def measure(
    depot: Depot,
    booked: Sequence[Held],
    replay: Replay,
    occupied: Sequence[Occupancy] = (),
    drawn: Sequence[Draw] = (),
) -> RiskReport:
    """`occupied` is other time that the cars which share must work around.

    `drawn` is the other cars of the month, whose peaks are free.
    """
    count, station = samples_for(replay, len(booked)), depot.station
    # A hold stands on its own only while no car outstays it and no bus is early.
    sure = depot.stays.is_sure
    holds = [each for each in booked if sure and not each.request.shares]
    sharing = [each.request for each in booked if each.request.shares or not sure]
    if sharing and not replay.samples:
        count = min(count, SHARED_SAMPLES)
    chargers = {charger.id: charger for charger in station.chargers}
    prices = depot.price_curve(merge_spans(held.reach for held in holds) or [(0.0, 1.0)])
    random, total, cars = np.random.default_rng(replay.seed), np.zeros(count), []
    metered = min(_MOST_METERED_DAYS, _MOST_METERED_CHARGES // max(len(booked), 1) + 1, count)
    days: list[list[Draw]] = [[] for _ in range(metered if station.tariff.demand_charges else 0)]
    for held in holds:
        terms, grid = held.request.terms, station.grid(held.span[0])
        charge = Charge.on(terms, chargers[held.charger_id], station.policy, grid)
        arrivals = replayed_arrivals(terms, depot.history, replay, count)
        starts, costs = _started(held, arrivals, grid.step, prices, charge.billed)
        cars.append(_car_risk(held, arrivals, starts, costs))
        # Cars arrive independently, so each one's costs meet the others' in a random order.
        total += random.permutation(costs)
        for day in days:
            day.append(Draw(float(starts[random.integers(count)]), charge.draw))
    if sharing:
        # Here, since it loads the compiler.
        from app.planning.evaluation.queue_replay import replay_in_the_queue

        busy = [*occupied, *(Occupancy.of(s) for each in holds if (s := each.request.present))]
        risks, costs = replay_in_the_queue(Situation(depot, sharing, busy), replay, count, days)
        cars, total = cars + risks, total + costs
    meter = Meter(depot, drawn)
    rises = [meter.rise(day) for day in days] or [0.0]
    low, high = np.quantile(total, [0.05, 0.95])
    return RiskReport(
        samples=count,
        currency=station.tariff.currency,
        worst_wait_risk=max((car.wait_risk for car in cars), default=0),
        worst_late_risk=max((car.late_risk for car in cars), default=0),
        cost_mean=rounded(total.mean()),
        cost_std=rounded(total.std()),
        cost_p5=rounded(low),
        cost_p95=rounded(high),
        demand_cost_mean=rounded(float(np.mean(rises))),
        demand_cost_p95=rounded(float(np.quantile(rises, 0.95))),
        cars=cars,
    )


def _started(
    held: Held, arrivals: Floats, step: int, prices: PriceCurve, billed: Profile
) -> tuple[Floats, Floats]:
    request, starts = held.request, (held.span[0], held.last_start)
    wait = request.terms.max_wait_minutes if request.method in FLEXIBLE_METHODS else 0.0
    width = max((starts[1] - starts[0]) / step, len(billed.minutes))
    batches = np.array_split(arrivals, int(len(arrivals) * width / _MOST_CELLS) + 1)
    results = [start_in_hold(batch, starts, wait, step, prices, billed) for batch in batches]
    start, cost = map(np.concatenate, zip(*results, strict=True))
    return start, cost


def _car_risk(held: Held, arrivals: Floats, starts: Floats, costs: Floats) -> CarRisk:
    terms = held.request.terms
    in_time = arrivals <= held.last_start + NOISE
    waits = (starts - arrivals)[in_time]
    return CarRisk(
        reference=terms.reference,
        booking_id=held.request.booking_id,
        wait_risk=rounded(np.count_nonzero(waits > terms.max_wait_minutes + NOISE) / len(arrivals)),
        accepted_wait_risk=terms.wait_risk,
        late_risk=rounded(1 - in_time.mean()),
        accepted_late_risk=terms.late_risk,
        mean_wait_minutes=rounded(waits.mean()) if len(waits) else None,
        cost_mean=rounded(costs.mean()),
        cost_std=rounded(costs.std()),
    )


def _matched(holds: Sequence[Hold], requests: Sequence[Request], station: Station) -> list[Held]:
    """By reference. Those without one are taken in order, which is clear if all were served."""
    named = {request.terms.reference: request for request in requests}
    unnamed = [request for request in requests if request.terms.reference is None]
    if sum(hold.reference is None for hold in holds) not in (0, len(unnamed)):
        raise InvalidInput.at(
            "plan.sessions", "cannot be matched to bookings; give each booking a reference"
        )
    in_order, matched = iter(unnamed), []
    flaws: list[Flaw] = []
    for index, hold in enumerate(holds):
        request = next(in_order) if hold.reference is None else named.pop(hold.reference, None)
        try:
            matched.append(_held(hold, request, station, field_path("plan", "sessions", index)))
        except InvalidInput as error:
            flaws += error.flaws
    refuse(flaws)
    return matched


def _held(hold: Hold, request: Request | None, station: Station, path: str) -> Held:
    if request is None:
        raise InvalidInput.at(
            f"{path}.reference", "no booking has this reference, or an earlier session has it too"
        )
    charger = station.charger(hold.charger_id)
    if charger is None:
        raise InvalidInput.at(f"{path}.charger_id", station.unknown_charger(hold.charger_id))
    span = minutes(hold.hold_from), minutes(hold.hold_until)
    for name, minute in zip(("hold_from", "hold_until"), span, strict=True):
        if abs(minute - minutes(request.terms.expected_arrival)) > _FURTHEST_MINUTES:
            raise InvalidInput.at(f"{path}.{name}", "is too far from the booking's arrival")
    if request.shares:
        return Held.of(request, _forecast(hold, request, station))
    grid = station.grid(span[0])
    charge = Charge.on(request.terms, charger, station.policy, grid)
    last_start = minutes(hold.last_start) if hold.last_start else span[1] - charge.slots * grid.step
    if not span[0] <= last_start <= span[1] - charge.profile.duration + NOISE:
        raise InvalidInput.at(
            f"{path}.{'last_start' if hold.last_start else 'hold_until'}",
            f"must leave the charge's {charge.profile.duration:.0f} minutes inside the hold",
        )
    fields: dict[str, Any] = vars(hold) | {
        "last_start": instant_at(last_start, station.zone),
        "firm": True,
    }
    present = Session.model_construct(**fields, start=hold.hold_from, end=hold.hold_until)
    return Held(replace(request, present=present), charger.id, span, last_start)


def _forecast(hold: Hold, request: Request, station: Station) -> Session:
    """With the fields that the rule goes by."""
    grace = timedelta(minutes=station.policy.no_show_minutes or limits.SPREAD_MINUTES)
    fields = {**vars(hold)}
    fields["last_start"] = hold.last_start or request.terms.expected_arrival + grace
    return Session.model_construct(**fields, start=hold.hold_from, wait_risk=0.0, firm=False)
