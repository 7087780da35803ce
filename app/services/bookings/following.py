"""Makes a booking's session follow what the yard has reported of its car."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from app.domain.errors import Conflict
from app.domain.plan import Session, Stay
from app.domain.records import Status
from app.domain.time import Span, in_zone, instant_at, minutes
from app.planning.check.room import Site
from app.planning.planners import planner_for
from app.planning.situation import Occupancy
from app.services.bookings.conflicts import make_way
from app.services.bookings.metering import charged
from app.services.bookings.placing import answer_for_car, record_answer, snapshot_around
from app.services.bookings.timekeeping import offer_freed_room
from app.services.ledger import Ledger
from app.services.plans.depots import read_depot
from app.services.plans.snapshot import request_of, snapshot
from app.storage.tables import BookingRow

_CLOCKS_DIFFER = timedelta(minutes=2)
# Plugging in takes a while. A charge that ends this little after its hold moves nobody.
_TOLERATED_MINUTES = 5
# This long before its hold, a car may already stand at the charger.
_EARLY = timedelta(hours=1)


def is_ahead(ledger: Ledger, at: datetime | None) -> bool:
    """A report dated so is no fact yet: it takes no time from others, and gives none up."""
    return at is not None and at > ledger.now + _CLOCKS_DIFFER


def follow_arrival(ledger: Ledger, booking: BookingRow, charger_id: str | None, cause: str) -> None:
    """The car is given its place. One that already stands at a charger stays there."""
    old, at = booking.session, booking.arrived_at or ledger.now
    answer, here = answer_for_car(ledger, booking), max(at, ledger.now)
    if charger_id:
        if not (isinstance(answer, Session) and answer.charger_id == charger_id):
            answer = session_of(ledger, booking, [stay_at(ledger, charger_id, here)])
        since = planner_for([booking.method]).around(ledger.station, minutes(here))[0]
        answer = _held(ledger, answer, (min(since, answer.hold[0]), answer.hold[1]))
    elif old and is_ahead(ledger, at):
        answer_is_own = isinstance(answer, Session) and answer.charger_id == old.charger_id
        new = answer if isinstance(answer, Session) and answer_is_own else None
        in_time = old.firm and at <= old.last_start
        if in_time or old.hold_from <= ledger.now + _EARLY:
            own = [stay_at(ledger, old.charger_id, max(at, old.hold_from))]
            answer = _giving_up_nothing(ledger, booking, new or session_of(ledger, booking, own))
        elif new and old.firm and (both := _stretched(ledger, booking, new, old.hold)):
            answer = both
    record_answer(ledger, booking, answer, "rejected", cause)
    if charger_id:
        make_way(ledger, booking)
    offer_freed_room(ledger)


def follow_charge(
    ledger: Ledger,
    booking: BookingRow,
    stays: Sequence[Stay],
    metered: float | None,
    status: Status,
    cause: str,
    exactly: bool = False,
) -> int:
    """The charge is a fact, whatever it clashes with. Returns how many lost their place to it.

    A start inside the hold keeps that hold, unless it is to fit the charge `exactly`.
    """
    new, old = session_of(ledger, booking, stays, metered), booking.session
    held = old if old and old.charger_id == new.charger_id else None
    if is_ahead(ledger, booking.started_at) or is_ahead(ledger, booking.finished_at):
        new = _giving_up_nothing(ledger, booking, new)
    elif booking.finished_at:
        new = _cut_short(ledger, booking, new, minutes(booking.finished_at))
    elif not exactly and held and held.firm and held.hold_from <= new.start < held.hold_until:
        span = held.hold[0], max(held.hold[1], new.hold[1])
        overrun = minutes(new.end) - minutes(held.end)
        slight = overrun <= _TOLERATED_MINUTES or new.end <= held.hold_until
        new = _held(ledger, new, span)
        if slight and span != held.hold and not has_room(ledger, booking, new):
            new = _held(ledger, new, held.hold)
    if booking.alert and booking.alert.type == "overstay" and new != old:
        ledger.alert(booking, None)
    ledger.record(booking, status, new, cause)
    lost = make_way(ledger, booking)
    offer_freed_room(ledger)
    return lost


def stay_at(ledger: Ledger, charger_id: str, start: datetime) -> Stay:
    return Stay(charger_id=charger_id, start=in_zone(start, ledger.station.zone))


def session_of(
    ledger: Ledger, booking: BookingRow, stays: Sequence[Stay], metered: float | None = None
) -> Session:
    """In the shortest hold around the whole of its need."""
    first, planner = stays[0].start, planner_for([booking.method])
    finished = minutes(booking.finished_at) if booking.finished_at else math.inf
    request = request_of(booking)
    last = planner.horizon_for_arrival(request, ledger.station, minutes(stays[-1].start))[1]
    # As of then, since a late report may be of a time whose prices are no longer at hand.
    depot = read_depot(ledger.db, ledger.row, min(first, ledger.now), (minutes(first), last))
    return charged(depot, booking, stays, finished, metered)


def likely_charger(ledger: Ledger, booking: BookingRow, start: datetime) -> str:
    """For a start that names none: the car's own if it has one, or else one that is free."""
    own = booking.session
    if own and (own.firm or is_ahead(ledger, start)):
        return own.charger_id
    suited = [each.id for each in ledger.station.chargers if booking.terms.suits(each)]
    suited.sort(key=lambda key: own is None or key != own.charger_id)
    situation = snapshot_around(ledger, request_of(booking), minutes(start)).situation
    site = Site(situation.depot, situation.occupied)
    for key in suited:
        session = charged(situation.depot, booking, [stay_at(ledger, key, start)])
        if not site.clashes([Occupancy.of(session)]):
            return key
    if own or len(suited) == 1:
        return own.charger_id if own else suited[0]
    raise Conflict(
        "The booking has lost its hold, and no charger is free. "
        "Give the charger_id that the car is on, or report `arrived`."
    )


def has_room(ledger: Ledger, booking: BookingRow, session: Session) -> bool:
    """From now on, beside the buses and all that have a hold or a firm charge."""
    start, end = max(session.hold[0], minutes(ledger.now)), session.hold[1]
    if start >= end:
        return True
    situation = snapshot(ledger.db, ledger.row, [], ledger.now, (start, end)).situation
    others = [each for each in situation.occupied if each.booking_id != booking.id]
    own = Occupancy.of(session)._replace(span=(start, end))
    return not Site(situation.depot, others).clashes([own])


def harms_nobody(ledger: Ledger, booking: BookingRow, session: Session) -> bool:
    return has_room(ledger, booking, session) and keeps_forecasts(ledger, booking, session)


def keeps_forecasts(ledger: Ledger, booking: BookingRow, session: Session) -> bool:
    now = max(minutes(ledger.now), session.hold[0])
    seen = snapshot_around(ledger, request_of(booking), now)
    return seen.planner.keeps_forecasts(replace(seen.situation, now=minutes(ledger.now)), session)


def _cut_short(ledger: Ledger, booking: BookingRow, new: Session, finished: float) -> Session:
    """With the time after the turnover given back. With no turnover, the present slot is too."""
    station, old, (first, last) = ledger.station, booking.session, new.hold
    turnover = station.policy.turnover_minutes
    before, after = planner_for([booking.method]).around(station, finished + turnover)
    if old and old.firm and old.charger_id == new.charger_id and old.hold_from <= new.start:
        had = minutes(booking.busy_until or old.hold_until)
        if minutes(new.start) < had:
            first, last = old.hold[0], max(had, min(last, finished))
    free_from = after if turnover and finished > first else before
    return _held(ledger, new, (first, min(max(free_from, first), last)))


def _giving_up_nothing(ledger: Ledger, booking: BookingRow, new: Session) -> Session:
    """It keeps all the time that it had, and gets the new time too only if that is free."""
    if (old := booking.session) is None:
        return new
    until = booking.busy_until if old.firm and booking.busy_until else old.hold_until
    had = old.hold[0], minutes(until)
    if both := _stretched(ledger, booking, new, had):
        return both
    if had[0] <= minutes(new.start) < had[1]:
        return _held(ledger, new, had)
    as_planned = [stay_at(ledger, new.charger_id, old.start)]
    return _held(ledger, session_of(ledger, booking, as_planned, new.metered_kwh), had)


def _stretched(ledger: Ledger, booking: BookingRow, new: Session, span: Span) -> Session | None:
    """With a hold that covers the span too, if that harms nobody."""
    both = _held(ledger, new, (min(span[0], new.hold[0]), max(span[1], new.hold[1])))
    return both if harms_nobody(ledger, booking, both) else None


def _held(ledger: Ledger, session: Session, span: Span) -> Session:
    hold_from, hold_until = (instant_at(edge, ledger.station.zone) for edge in span)
    return session.replace(hold_from=hold_from, hold_until=hold_until)
