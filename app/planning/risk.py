"""Replays a plan's holds against many arrivals, by the rule that drivers are started by."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

import numpy as np

from app.domain import limits
from app.domain.charging import Charge, Profile
from app.domain.errors import Flaw, InvalidInput, field_path, refuse
from app.domain.plan import Plan, Session
from app.domain.price_curve import PriceCurve
from app.domain.risk import DEFAULT_SAMPLES, MOST_ARRIVALS, CarRisk, Replay, RiskReport, RiskRequest
from app.domain.station import FLEXIBLE_METHODS, Station
from app.domain.time import NOISE, Span, localize, merge_spans, minutes
from app.planning.rule import start_in_hold
from app.planning.sessions import rounded
from app.planning.situation import Depot, Request
from app.planning.standalone import situation_of
from app.solver.instance import Floats
from app.uncertainty.replayed import replayed_arrivals

Held = tuple[Request, Session]

# Arrivals are replayed in batches, so that no table of the rule's has more entries than this.
_MOST_CELLS = 2_000_000
_FURTHEST = timedelta(minutes=limits.HOLD_MINUTES + 2 * limits.WAIT_MINUTES)
_TIMES = "hold_from", "last_start", "hold_until", "start", "end"


def measure_plan(request: RiskRequest) -> RiskReport:
    """For a plan from anywhere. Raises InvalidInput if it does not belong to its problem."""
    situation = situation_of(request.problem.replace(method=request.plan.method))
    held = _matched(request.plan, situation.requests, situation.depot.station)
    return measure(situation.depot, held, request.replay)


def samples_for(replay: Replay, cars: int) -> int:
    most = MOST_ARRIVALS // max(cars, 1)
    if (replay.samples or 0) > most:
        raise InvalidInput.at("samples", f"for {cars:,} cars, ask for at most {most:,}")
    return replay.samples or min(DEFAULT_SAMPLES, most)


def measure(depot: Depot, held: Sequence[Held], replay: Replay) -> RiskReport:
    count, station = samples_for(replay, len(held)), depot.station
    powers = {charger.id: charger.power_kw for charger in station.chargers}
    spans = merge_spans(_reach(request, session) for request, session in held)
    prices = depot.price_curve(spans or [(0.0, 1.0)])
    random, total, cars = np.random.default_rng(replay.seed), np.zeros(count), []
    for request, session in held:
        terms, grid = request.terms, station.grid(session.hold[0])
        billed = Charge.of(terms, powers[session.charger_id], station.policy, grid).billed
        arrivals = replayed_arrivals(terms, depot.history, replay, count)
        starts, costs = _started((request, session), arrivals, grid.step, prices, billed)
        cars.append(_car_risk((request, session), arrivals, starts, costs))
        # Cars arrive independently, so each one's costs meet the others' in a random order.
        total += random.permutation(costs)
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
        cars=cars,
    )


def _reach(request: Request, session: Session) -> Span:
    """The time in which a replayed car can be charging."""
    expected, (hold_from, hold_until) = minutes(request.terms.expected_arrival), session.hold
    latest = max(hold_until, expected + limits.WAIT_MINUTES)
    return hold_from, latest + (hold_until - hold_from) + 60


def _started(
    held: Held, arrivals: Floats, step: int, prices: PriceCurve, billed: Profile
) -> tuple[Floats, Floats]:
    request, session = held
    starts = session.hold[0], minutes(session.last_start)
    wait = request.terms.max_wait_minutes if request.method in FLEXIBLE_METHODS else 0.0
    width = max((starts[1] - starts[0]) / step, len(billed.minutes))
    batches = np.array_split(arrivals, int(len(arrivals) * width / _MOST_CELLS) + 1)
    results = [start_in_hold(batch, starts, wait, step, prices, billed) for batch in batches]
    start, cost = map(np.concatenate, zip(*results, strict=True))
    return start, cost


def _car_risk(held: Held, arrivals: Floats, starts: Floats, costs: Floats) -> CarRisk:
    (request, session), terms = held, held[0].terms
    in_time = arrivals <= minutes(session.last_start) + NOISE
    waits = (starts - arrivals)[in_time]
    return CarRisk(
        reference=terms.reference,
        booking_id=request.booking_id,
        wait_risk=rounded(np.count_nonzero(waits > terms.max_wait_minutes + NOISE) / len(arrivals)),
        accepted_wait_risk=terms.wait_risk,
        late_risk=rounded(1 - in_time.mean()),
        accepted_late_risk=terms.late_risk,
        mean_wait_minutes=rounded(waits.mean()) if len(waits) else None,
        cost_mean=rounded(costs.mean()),
        cost_std=rounded(costs.std()),
    )


def _matched(plan: Plan, requests: Sequence[Request], station: Station) -> list[Held]:
    """By reference. Those without one are taken in order, which is clear if all were served."""
    named = {request.terms.reference: request for request in requests}
    unnamed = [request for request in requests if request.terms.reference is None]
    if sum(session.reference is None for session in plan.sessions) not in (0, len(unnamed)):
        raise InvalidInput.at(
            "plan.sessions", "cannot be matched to bookings; give each booking a reference"
        )
    in_order, held, flaws = iter(unnamed), [], []
    for index, session in enumerate(plan.sessions):
        path = "plan", "sessions", index
        request = (
            next(in_order) if session.reference is None else named.pop(session.reference, None)
        )
        found = list(_flaws(request, session, station))
        flaws += [Flaw(message, field_path(*path, name)) for name, message in found]
        if request and not found:
            held.append((request, localize(session, station.zone, *path)))
    refuse(flaws)
    return held


def _flaws(
    request: Request | None, session: Session, station: Station
) -> Iterator[tuple[str, str]]:
    if request is None:
        yield "reference", "no booking has this reference, or an earlier session has it too"
        return
    if station.charger(session.charger_id) is None:
        yield "charger_id", station.unknown_charger(session.charger_id)
    times = {name: getattr(session, name) for name in _TIMES}
    times = {name: t if t.tzinfo else t.replace(tzinfo=station.zone) for name, t in times.items()}
    for name, time in times.items():
        if abs(time - request.terms.expected_arrival) > _FURTHEST:
            yield name, "is too far from the booking's expected_arrival"
    if not times["hold_from"] <= times["last_start"] < times["hold_until"]:
        yield "last_start", "must be from hold_from to before hold_until"
