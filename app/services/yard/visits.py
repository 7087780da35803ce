"""Stores a car's facts, and what its booking shows as a result. No plan can refuse them."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import select

from app.domain.plan import Rejection, Session
from app.domain.records import Unreported
from app.planning.rounding import rounded
from app.services.ledger import Ledger
from app.services.yard import learning
from app.services.yard.sessions import price_level, session_of
from app.storage.rows.yard import VehicleRow
from app.storage.tables import BookingRow
from app.yard.energy import doubted_kwh
from app.yard.visit import HERE, STATUS, Fact, Facts

_CAUSES = {
    "arrived": "The car arrived.",
    "arrived at a charger": "The car is at charger {}.",
    "called": "The car was called to charger {}.",
    "recalled": "The call to charger {} was taken back.",
    "lapsed": "The car did not plug in after it was called.",
    "started": "The car started charging.",
    "cut_short": "The charge was cut short by a bus or a fault.",
    "finished": "The car finished.",
    "finished, plugged in": "The car finished, and is still plugged in.",
    "left": "The car left.",
    "presumed": "Its time has ended.",
    "gave_up": "The car did not take up its turn.",
}


def add_fact(ledger: Ledger, booking: BookingRow, fact: Fact, cause: str | None = None) -> None:
    store(ledger, booking, booking.facts.plus(fact), cause)


def store(ledger: Ledger, booking: BookingRow, facts: Facts, cause: str | None = None) -> None:
    """A car that now needs a turn is shown by the queue, so that one event tells both."""
    before, visit = booking.facts.visit, facts.visit
    if facts == booking.facts:
        return
    level = price_level(ledger, booking)
    if not booking.facts.standing:
        _keep_promise(booking)
    booking.facts, booking.stage = facts, visit.stage if facts.standing else None
    booking.arrived_at, booking.started_at, booking.finished_at = (
        visit.times.get(each) for each in ("arrived", "started", "finished")
    )
    booking.unsettled = (visit.presumed and not visit.has_evidence and ledger.has_check_in) or (
        doubted_kwh(booking.terms, ledger.station, visit) is not None
    )
    if before.queued_at != visit.queued_at:
        booking.ready_at = None
    touch(ledger, (before.charger_id, visit.charger_id))
    ledger.news[booking.id] = cause or cause_of(facts)
    if before.cut_short_at or booking.alert:
        _make_way_for_a_bus(ledger, booking)
    if visit.stage == "left":
        ledger.alert(booking, None)
    if visit.needs_a_turn or not facts.standing:
        booking.due_at = ledger.now
        return
    if (session := session_of(ledger, booking)) and level != 1:
        cost = rounded(session.cost * level)
        session = session.replace(cost=cost, expected_cost=cost)
    show(ledger, booking, session)


def show(
    ledger: Ledger, booking: BookingRow, answer: Session | Rejection | None, cause: str = ""
) -> None:
    """Gives the booking the status of its stage. `cause` is for a change that no fact made."""
    visit, is_news = booking.facts.visit, booking.id in ledger.news
    ledger.record(booking, STATUS[visit.stage], answer, ledger.news.get(booking.id, cause))
    ledger.announce_news(booking)
    # Until the clock has given it a time of its own.
    booking.due_at = ledger.now if visit.stage in HERE or visit.is_ahead(ledger.now) else None
    if is_news or visit.stage != "waiting":
        learning.learn_from(ledger, booking)


def touch(ledger: Ledger, charger_ids: Iterable[str | None]) -> None:
    """Something has happened on these chargers, so the queue must look at them."""
    ledger.touched.update(each or "" for each in charger_ids)
    ledger.row.yard_in_use = True
    ledger.outdate_plans()


def cause_of(facts: Facts) -> str:
    last = facts.standing[-1] if facts.standing else None
    return _CAUSES[last.step].format(last.charger_id) if last else "Its reports were withdrawn."


def _keep_promise(booking: BookingRow) -> None:
    answer = booking.session or booking.rejection
    booking.unreported = Unreported(
        status=booking.status,
        # With no name in it, a change of name or an erasure need not reach it.
        answer=answer and answer.replace(reference=None),
        simulated=booking.simulated,
    )


def _make_way_for_a_bus(ledger: Ledger, booking: BookingRow) -> None:
    """A bus that found this car loses no more time once the car is known to be elsewhere."""
    blocked = select(VehicleRow).filter_by(booking_id=booking.id, kind="bus", cleared_at=None)
    for bus in ledger.db.scalars(blocked).all():
        bus.cleared_at = _gone_after(booking.facts, bus.charger_id, bus.came_at)


def _gone_after(facts: Facts, charger_id: str, since: datetime) -> datetime | None:
    for fact in facts.standing:
        elsewhere = fact.type in ("arrived", "started") and fact.charger_id not in (
            None,
            charger_id,
        )
        if fact.at >= since and (elsewhere or fact.step in ("finished", "left")):
            return fact.at
    return None
