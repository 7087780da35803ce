"""What follows when time is lost to a bus, an outage, or a vehicle that is really there."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Text, or_, select, type_coerce

from app.domain.plan import Session
from app.domain.records import Alert
from app.domain.time import DAY, localize, minutes, overlap, utc
from app.planning.allowance import TooLong
from app.planning.obstacles.clashes import clash, closure
from app.planning.situation import ALWAYS, Depot, Occupancy
from app.services.ledger import Ledger
from app.services.plans.publishing import publish, rows_of, shift_forecasts_around
from app.services.plans.replanning import place_briefly
from app.services.plans.snapshot import has_begun, request_of, snapshot
from app.services.yard import learning
from app.services.yard.sessions import TOLERATED_MINUTES
from app.services.yard.visits import add_fact
from app.storage.tables import BookingRow
from app.yard.occupancy import Occupant
from app.yard.visit import ON_A_CHARGER, Fact


def mind_cars(
    ledger: Ledger, depot: Depot, occupants: Sequence[Occupant], every: bool
) -> list[str]:
    """A car that was only called goes back to the queue. Of any other, someone must be told."""
    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id, BookingRow.stage.in_(ON_A_CHARGER)
    )
    if not every:
        conflicting = type_coerce(BookingRow.alert, Text).startswith('{"type":"conflict"')
        query = query.where(or_(BookingRow.charger_id.in_(ledger.touched), conflicting))
    there, now, warnings = {each.booking_id: each for each in occupants}, minutes(ledger.now), []
    cars = [each for each in ledger.db.scalars(query) if each.id in there and each.session]
    for booking in sorted(cars, key=lambda each: (each.stage != "called", -each.serial)):
        session, visit = booking.session, booking.facts.visit
        assert session is not None
        span = max(now, minutes(session.start)), max(minutes(session.end), now + 1e-3)
        own = Occupancy.of(session)._replace(span=span, peak_kw=there[booking.id].kw)
        others = [each for each in occupants if each.booking_id != booking.id]
        why = _in_its_way(depot, own, others)
        if visit.stage == "called" and not visit.is_parked:
            if why:
                fact = Fact(type="recalled", at=ledger.now, charger_id=session.charger_id)
                add_fact(ledger, booking, fact, f"Its call was taken back: {why}.")
                occupants = others
        elif not (booking.alert and booking.alert.type == "overstay"):
            warnings += _alert(ledger, booking, why)
    return warnings


def _in_its_way(depot: Depot, own: Occupancy, others: Sequence[Occupant]) -> str | None:
    """How long an overdue vehicle stays is a guess, so its power is not held against a charge."""
    if any(each.charger_id == own.charger_id and each.kind != "leaving" for each in others):
        return closure(depot, own) or f"another vehicle is on charger {own.charger_id} too"
    sure = (each for each in others if not each.is_overdue and each.kind != "leaving")
    return clash(depot, own, [_occupancy(each) for each in sure])


def _occupancy(occupant: Occupant) -> Occupancy:
    span = occupant.since, occupant.until
    return Occupancy(occupant.booking_id, occupant.charger_id, span, occupant.kw)


def _alert(ledger: Ledger, booking: BookingRow, why: str | None) -> list[str]:
    detail = f"The session of {booking.name} has begun and cannot be moved, but {why}."
    ledger.alert(booking, Alert(type="conflict", detail=detail, urgent=True) if why else None)
    return [f"Conflict: {detail}"] if why else []


def move_holds(ledger: Ledger, occupants: Sequence[Occupant]) -> None:
    """Moves those that a vehicle stands in, if there is room elsewhere.

    One is displaced only by a charge that is known to outlast its wait. A mere overstay may end
    at any moment, and the queue finds the car another charger if it does not.
    """
    fresh = [each for each in occupants if each.charger_id in ledger.touched]
    if not (fresh := [each for each in fresh if each.kind != "leaving"]):
        return
    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.busy_until > ledger.now,
        BookingRow.busy_from < utc(max(each.until for each in fresh)),
        BookingRow.charger_id.in_({each.charger_id for each in fresh}),
        BookingRow.stage.is_(None),
        BookingRow.simulated.is_(None),
    )
    lost = 0
    for booking in ledger.db.scalars(query.order_by(BookingRow.serial)).all():
        hold = booking.session
        if booking.status != "confirmed" or hold is None:
            continue
        begins = max(hold.hold[0], minutes(ledger.now))
        here = (each for each in fresh if each.charger_id == hold.charger_id)
        there = [o for o in here if o.until > begins + (TOLERATED_MINUTES if o.booking_id else 0)]
        limit = minutes(booking.terms.expected_arrival) + booking.terms.max_wait_minutes
        hopeless = any(not o.is_overdue and o.until > limit + TOLERATED_MINUTES for o in there)
        if there:
            cause = "Its time was taken by a vehicle that is at the depot."
            _place_again(ledger, booking, cause, or_displace=hopeless)
            lost += booking.session is None
    if lost:
        ledger.caller.warn(f"This car has displaced {lost} other booking{'s' * (lost > 1)}.")


def mind_fixed_holds(ledger: Ledger) -> list[str]:
    """Those that no plan may move, after a change of the depot. Returns their warnings."""
    seen, now = snapshot(ledger.db, ledger.row, [], ledger.now, ALWAYS), minutes(ledger.now)
    depot, fixed, warnings = seen.situation.depot, seen.holds.keys() - seen.movable.keys(), []
    occupied = [each for each in seen.situation.fixed if each.booking_id not in seen.movable]
    for booking in reversed(rows_of(ledger, fixed)):
        assert booking.session is not None
        hold, others = booking.session.hold, [o for o in occupied if o.booking_id != booking.id]
        own = Occupancy.of(booking.session)._replace(span=(max(hold[0], now), hold[1]))
        why = clash(depot, own, [each for each in others if each.booking_id in fixed])
        broken = (each.span for each in depot.outages if each.charger_id == own.charger_id)
        # Only the clock says that it has begun, and on a broken charger it has not.
        begun = has_begun(booking.status, hold[0], ledger.station, now)
        if begun and not any(overlap(each, own.span) for each in broken):
            warnings += _alert(ledger, booking, why)
        elif why:
            _place_again(ledger, booking, f"Its hold was lost: {why}.", or_displace=True)
            occupied = others
    return warnings


def _place_again(ledger: Ledger, booking: BookingRow, cause: str, or_displace: bool) -> None:
    request = replace(request_of(booking), standing="confirmed")
    draft = place_briefly(ledger, request, "brief" if or_displace else "at once")
    if or_displace or isinstance(draft.outcome.answers[0], Session):
        ledger.alert(booking, None)
        publish(ledger, draft, draft.outcome.answers, cause)


def restore_promise(ledger: Ledger, booking: BookingRow) -> None:
    """For a booking whose every report was undone: what it had, unless that was given away."""
    before, cause = booking.unreported, ledger.news.pop(booking.id)
    old = localize(before.answer, ledger.station.zone) if before else None
    old = old and old.replace(reference=booking.reference)
    booking.unreported = None
    learning.forget(ledger, booking)
    if before and before.status != "confirmed":
        ledger.record(booking, before.status, old, cause)
        if before.status == "no_show":
            learning.record_no_show(ledger, booking)
        return
    booking.simulated = before.simulated if before else None
    if isinstance(old, Session) and not harm_of(ledger, booking, old):
        ledger.record(booking, "confirmed", old, cause)
        shift_forecasts_around(ledger, booking.terms.expected_arrival)
        return
    draft = place_briefly(ledger, replace(request_of(booking), present=None))
    answer, *moved = draft.outcome.answers
    booking.simulated = draft.outcome.simulated.get(booking.id)
    ledger.record(
        booking, "confirmed" if isinstance(answer, Session) else "displaced", answer, cause
    )
    publish(ledger, draft, moved, "Another booking's event was undone.")


def harm_of(ledger: Ledger, booking: BookingRow, new: Session) -> str | None:
    """If it had this session from now on, in place of its present one."""
    span = max(new.hold[0], minutes(ledger.now)), max(new.hold[1], minutes(new.end))
    horizon = span[0] - DAY / 4, span[1] + DAY / 2
    seen = snapshot(ledger.db, ledger.row, [request_of(booking)], ledger.now, horizon)
    situation = replace(seen.under_the_lock().situation, requests=())
    if why := clash(situation.depot, Occupancy.of(new)._replace(span=span), situation.occupied):
        return why
    try:
        keeps = seen.planner.keeps_forecasts(situation, new, booking.session)
    except TooLong:
        return "it is not clear that the other cars would keep their promises"
    return None if keeps else "the time that it would take is promised to other cars"
