"""Calls waiting cars to empty chargers, and tells the others when their turns will come."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from sqlalchemy import select
from sqlalchemy.orm import undefer

from app.domain.plan import Rejection, Session
from app.domain.records import Alert
from app.domain.time import DAY, NOISE, Span, instant_at, minutes
from app.planning.charges import session_at
from app.planning.check import check_calls
from app.planning.holds.start_rule import ready_times
from app.planning.obstacles.clashes import clash, closure
from app.planning.peaks.off_the_peak import off_the_peak
from app.planning.situation import Depot, Occupancy, Request, Situation, Waiting
from app.services.ledger import Ledger
from app.services.plans.snapshot import snapshot
from app.services.yard.clock import gives_up_at
from app.services.yard.sessions import session_of
from app.services.yard.visits import add_fact, show
from app.storage.tables import BookingRow
from app.yard.visit import Fact, Leg

if TYPE_CHECKING:
    from app.planning.simulation.calls import Turn

# Apps send a driver by what they were told, so that changes only if it is this far wrong.
_STEADY = timedelta(minutes=5)


class _Line(NamedTuple):
    """The queue as it stands, and what the rule makes of it."""

    situation: Situation
    turns: list[tuple[BookingRow, Request, "Turn"]]


def call_cars(ledger: Ledger) -> None:
    line = _read(ledger)
    # A car that stands at a charger stays there, which changes the others' turns.
    while parked := [each for each in line.turns if each[0].stage == "called"]:
        _give_start(ledger, line.situation, *parked[0])
        line = _read(ledger)
    due = _due_now(line)
    calls = [_session(line.situation, request, turn) for _, request, turn in due]
    check_calls(replace(line.situation, requests=[request for _, request, _ in due]), calls)
    for (booking, _, _), call in zip(due, calls, strict=True):
        _call(ledger, booking, call)
    for booking, request, turn in line.turns:
        if booking.stage == "waiting":
            _estimate(ledger, line.situation.depot, booking, request, turn)


def _read(ledger: Ledger) -> _Line:
    from app.planning.simulation.calls import turns  # It loads the compiler.

    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id, BookingRow.stage.in_(("waiting", "called"))
    )
    query = query.options(undefer(BookingRow.unreported))
    rows = {each.id: each for each in ledger.db.scalars(query) if each.facts.visit.needs_a_turn}
    last = max(map(gives_up_at, rows.values()), default=ledger.now)
    horizon = minutes(ledger.now), minutes(last) + DAY / 2
    situation = snapshot(ledger.db, ledger.row, [], ledger.now, horizon).for_the_queue()
    waiting = [_ready(situation, w, rows[w.request.booking_id or ""]) for w in situation.waiting]
    situation = replace(situation, waiting=waiting)
    requests = {each.request.booking_id: each.request for each in waiting}
    found = turns(situation) if waiting else []
    return _Line(situation, [(rows[t.booking_id or ""], requests[t.booking_id], t) for t in found])


def _ready(situation: Situation, waiting: Waiting, booking: BookingRow) -> Waiting:
    """A hold's cheap start, or a start that keeps a peak down, is chosen once its car has come."""
    request = waiting.request
    if booking.ready_at or not request.present:
        return waiting
    ready = waiting.ready
    if not request.shares:
        [ready] = ready_times(situation, request, np.array([waiting.since]))
    ready = off_the_peak(situation, request, waiting.since, ready)
    if request.shares and ready == waiting.ready:
        return waiting
    booking.ready_at = instant_at(ready, situation.depot.station.zone)
    return waiting._replace(ready=ready)


def _due_now(line: _Line) -> list[tuple[BookingRow, Request, "Turn"]]:
    """A car is called as soon as its charger is empty, and comes over during the turnover."""
    now, occupants = line.situation.now or 0, line.situation.occupants
    starts = {each.charger_id: each.until for each in occupants if each.kind == "leaving"}
    starts |= {each.charger_id: -np.inf for each in occupants if each.kind != "leaving"}
    here = {each.request.booking_id for each in line.situation.waiting if each.since <= now + 1e-4}
    return [
        (booking, request, turn)
        for booking, request, turn in line.turns
        if turn.start <= starts.get(turn.charger_id or "", now) + 100 * NOISE and booking.id in here
    ]


def _session(situation: Situation, request: Request, turn: "Turn") -> Session:
    charger = situation.depot.station.charger(turn.charger_id or "")
    assert charger is not None
    return session_at(situation.depot, request, charger, turn.start)


def _call(ledger: Ledger, booking: BookingRow, call: Session) -> None:
    told = _told(booking)
    offer = told.start if told and told.start > call.start else None
    at = max(ledger.now, booking.facts.standing[-1].at)
    fact = Fact(
        type="called", at=at, charger_id=call.charger_id, start=call.start, kept_until=offer
    )
    add_fact(ledger, booking, fact)
    _alert_if_moved(ledger, booking, told)


def _give_start(
    ledger: Ledger, situation: Situation, booking: BookingRow, request: Request, turn: "Turn"
) -> None:
    """It waits for its turn where it stands, if that charger can spare the time."""
    visit = booking.facts.visit
    at, start = booking.facts.standing[-1].at, max(ledger.now, booking.facts.standing[-1].at)
    if turn.start < np.inf and situation.depot.station.charger(visit.charger_id or ""):
        later = _session(situation, request, turn._replace(charger_id=visit.charger_id))
        others = [Occupancy.of(each.present) for each in situation.requests if each.present]
        in_time = request.terms.depart_by is None or later.end <= request.terms.depart_by
        own = Occupancy.of(later)._replace(span=(minutes(start), later.hold[1]), peak_kw=0)
        if in_time and not clash(situation.depot, own, others):
            start = later.start
    fact = Fact(type="called", at=at, charger_id=visit.charger_id, start=start)
    add_fact(ledger, booking, fact, ledger.news.get(booking.id))


def _estimate(
    ledger: Ledger, depot: Depot, booking: BookingRow, request: Request, turn: "Turn"
) -> None:
    told, zone = _told(booking), ledger.station.zone
    start = instant_at(turn.start, zone) if turn.charger_id else None
    still_there = told and not closure(depot, Occupancy.of(told)._replace(span=_charge(told)))
    if told and start and still_there and abs(told.start - start) <= _STEADY:
        if booking.id in ledger.news:
            show(ledger, booking, session_of(ledger, booking, Leg(told.charger_id, told.start)))
    else:
        leg = Leg(turn.charger_id, start) if turn.charger_id and start else None
        answer = session_of(ledger, booking, leg) if leg else _no_turn(request)
        if answer != (booking.session or booking.rejection) or booking.id in ledger.news:
            show(ledger, booking, answer, "Its place in the queue has changed.")
            _alert_if_moved(ledger, booking, told)
    soonest = instant_at(turn.soonest, zone) if turn.soonest < np.inf else None
    times = gives_up_at(booking), start, soonest, booking.facts.visit.queued_at
    booking.due_at = min(each for each in times if each and each > ledger.now)


def _charge(session: Session) -> Span:
    return minutes(session.start), minutes(session.end)


def _told(booking: BookingRow) -> Session | None:
    """What its driver was last told, since the car has come."""
    return booking.session if booking.status == "arrived" else None


def _alert_if_moved(ledger: Ledger, booking: BookingRow, told: Session | None) -> None:
    new = booking.session
    if told is None:
        return
    if new is None:
        fate = "has no charger in sight"
    elif new.charger_id != told.charger_id or new.start > told.start + _STEADY:
        fate = f"was moved to charger {new.charger_id} at {new.start:%H:%M}"
    else:
        ledger.alert(booking, None)
        return
    detail = f"{booking.name} has checked in, and {fate}."
    ledger.alert(booking, Alert(type="conflict", detail=detail, urgent=True))


def _no_turn(request: Request) -> Rejection:
    depart_by: datetime | None = request.terms.depart_by
    within = f"before {depart_by:%H:%M}" if depart_by else "within 12 hours"
    detail = f"No charger is expected to be free for the car {within}. It stays in the queue."
    return request.refusal("full", detail)
