"""What the passing of time does to bookings. Due times are stored, so none is ever missed."""

from datetime import datetime, timedelta

from sqlalchemy import bindparam, select

from app.domain.plan import Session
from app.domain.records import Alert
from app.domain.time import in_zone, instant_at, minutes, utc
from app.planning.situation import Depot, Request
from app.services.ledger import Ledger
from app.services.plans.depots import depot_at
from app.services.yard import learning
from app.services.yard.sessions import session_of
from app.services.yard.visits import add_fact, show, touch
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow
from app.yard.layout import LAST_RESORT_MINUTES
from app.yard.visit import CLOCKS_DIFFER, HERE, Fact

BUS_DUE_MINUTES = 30
"""Whatever stands on a charger this shortly before its bus is urgent."""
_LOOK_AGAIN = timedelta(minutes=15)
_TO_UNPLUG = timedelta(minutes=2)
# A back office that has said nothing of a charger for this long no longer watches it.
_WATCHED_FOR = timedelta(days=7)
_DUE = (
    select(BookingRow)
    .where(BookingRow.station_id == bindparam("station_id"), BookingRow.due_at <= bindparam("now"))
    .order_by(BookingRow.due_at, BookingRow.serial)
)


def apply_timers(ledger: Ledger) -> list[BookingRow]:
    """Returns the bookings that were due. A waiting car stays due until the queue has run."""
    due = ledger.db.scalars(_DUE, {"station_id": ledger.row.id, "now": ledger.now}).all()
    for booking in due:
        if booking.stage:
            _follow_visit(ledger, booking)
        elif booking.status == "displaced":
            _reject(ledger, booking)
        elif (ledger.has_check_in or booking.simulated) and booking.status == "confirmed":
            ledger.record(booking, "no_show", None, "The car did not come in time.")
            learning.record_no_show(ledger, booking)
            ledger.touched.add("")
        else:
            ledger.record(booking, "completed", booking.session, "Its hold has ended.")
    return [*due]


def _reject(ledger: Ledger, booking: BookingRow) -> None:
    cause = "It lost its place, and no other appeared before its time had passed."
    request = Request(booking.terms, booking.method, booking.id)
    rejection = booking.rejection or request.refusal("in_the_past", "")
    detail = f"{cause} {rejection.detail}".rstrip()
    ledger.record(booking, "rejected", rejection.replace(detail=detail, alternatives=[]), cause)


def _follow_visit(ledger: Ledger, booking: BookingRow) -> None:
    visit, now = booking.facts.visit, ledger.now
    touch(ledger, [visit.charger_id])
    if visit.stage == "waiting" and (end := gives_up_at(booking)) <= now:
        add_fact(ledger, booking, Fact(type="gave_up", at=end))
    elif visit.needs_a_turn:
        return
    elif visit.is_ahead(now):
        booking.due_at = max(visit.times.values()) - CLOCKS_DIFFER
    elif visit.stage not in HERE:
        show(ledger, booking, session_of(ledger, booking), "The time of its report has come.")
    elif session := booking.session:
        fact = _next_fact(ledger, booking, session)
        if fact and fact.at <= now:
            add_fact(ledger, booking, fact)
        else:
            booking.due_at = fact.at if fact else _mind_overstay(ledger, booking, session)


def gives_up_at(booking: BookingRow) -> datetime:
    terms, visit = booking.terms, booking.facts.visit
    since = max(terms.expected_arrival, visit.queued_at or terms.expected_arrival)
    end = since + timedelta(minutes=max(terms.max_wait_minutes, LAST_RESORT_MINUTES))
    end = min(end, terms.depart_by or end)
    promised = booking.unreported and booking.unreported.answer
    if isinstance(promised, Session) and promised.firm:
        end = max(end, promised.hold_until)
    return max(end, booking.facts.standing[-1].at + timedelta(seconds=1))


def _next_fact(ledger: Ledger, booking: BookingRow, session: Session) -> Fact | None:
    """What will be taken to have happened if nothing is heard of a car that has a charger."""
    visit, call = booking.facts.visit, booking.facts.visit.call
    ends, last = max(session.hold_until, session.end), booking.facts.standing[-1].at
    if visit.stage == "called" and call and not visit.is_parked:
        told = call.kept_until or session.start
        if _is_watched(ledger, session.charger_id):
            lapses = session.start + timedelta(minutes=ledger.station.policy.call_minutes)
            held = booking.method != "shared" and not visit.has_lost_its_promise
            at = max(lapses, told, (held and booking.promised_until) or told, last)
            return Fact(type="gave_up" if visit.lapses else "lapsed", at=at)
        return Fact(type="presumed", at=max(ends + (told - session.start), last))
    if (visit.stage != "called" and ledger.has_check_in) or _transaction_of(ledger, booking):
        return None
    return Fact(type="presumed", at=max(ends, last))


def _is_watched(ledger: Ledger, charger_id: str) -> bool:
    """Something would have told us if a car had plugged in there."""
    row, charger = ledger.db.get(ChargerRow, (ledger.row.id, charger_id)), ledger.station.charger
    if row is None or (known := charger(charger_id)) is None:
        return False
    if known.ocpp and row.alive_until:
        return row.alive_until > ledger.now
    return row.reported_at is not None and row.reported_at + _WATCHED_FOR > ledger.now


def _transaction_of(ledger: Ledger, booking: BookingRow) -> TransactionRow | None:
    query = select(TransactionRow).filter_by(booking_id=booking.id, gone_at=None)
    return ledger.db.scalar(query.limit(1))


def _mind_overstay(ledger: Ledger, booking: BookingRow, session: Session) -> datetime:
    """Alerts of a car that is still on its charger after its time. Returns when to look again."""
    now, zone, visit = minutes(ledger.now), ledger.station.zone, booking.facts.visit
    depot = depot_at(ledger)
    ends = _overstays_at(ledger, depot, booking, session)
    ahead = depot.bus_spans(session.charger_id, (now, now + BUS_DUE_MINUTES + 60))
    bus = ahead[0][0] if ahead else None
    urgent_at = utc(bus - BUS_DUE_MINUTES) if bus else None
    urgent = urgent_at is not None and urgent_at <= ledger.now
    if visit.stage == "done" and bus and urgent:
        # Unless it was stopped for that very bus, and must be given a moment.
        spare = bus - minutes(visit.times["finished"]) - max(depot.stays.turnover, 1)
        ends = min(ends, ledger.now) if spare > 1 else ends
    if ends <= ledger.now:
        since = in_zone(min(session.hold_until, ends), zone)
        why = "it has finished" if visit.stage == "done" else f"its time ended at {since:%H:%M}"
        detail = (
            f"{booking.name} is still plugged in at charger {session.charger_id}, though {why}."
        )
        if bus and urgent:
            detail += f" A bus is due there at {instant_at(bus, zone):%H:%M}."
        if not (
            booking.alert and (booking.alert.type, booking.alert.urgent) == ("overstay", urgent)
        ):
            ledger.alert(booking, Alert(type="overstay", detail=detail, urgent=urgent))
    elif booking.alert and booking.alert.type == "overstay":
        ledger.alert(booking, None)
    soon = (ends, urgent_at if visit.stage == "done" or ends <= ledger.now else None)
    later = (
        max(ends, ledger.now + _LOOK_AGAIN) if visit.stage != "done" else ledger.now + _LOOK_AGAIN
    )
    return min([each for each in soon if each and each > ledger.now] + [later])


def _overstays_at(ledger: Ledger, depot: Depot, booking: BookingRow, session: Session) -> datetime:
    ends, visit = max(session.hold_until, session.end), booking.facts.visit
    if booking.method == "shared":
        ends += timedelta(minutes=1)  # A hold is rounded up to a slot, which allows for that.
    if not depot.stays.is_exact:
        # Half of all cars outlast a forecast, and that is no news.
        length = minutes(session.end) - minutes(session.start)
        rare = max(ends, utc(minutes(session.start) + depot.stays.safe(length)))
        ends = max(min(rare, session.leave_by or rare), session.end)
    if visit.stage == "done":
        return max(ends, visit.times["finished"] + _TO_UNPLUG)
    stopping = ends <= ledger.now and (row := _transaction_of(ledger, booking)) and row.stop_due
    return ends + _TO_UNPLUG if stopping else ends
