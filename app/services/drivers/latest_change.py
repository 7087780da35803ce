"""What last changed for a driver and why. An event's own sentence may tell of others' business."""

from datetime import datetime

from sqlalchemy import select

from app.domain.messages import Values
from app.domain.plan import Session
from app.domain.records import Change
from app.domain.time import minutes, overlap
from app.services.drivers.links import Linked
from app.services.events.causes import values_of
from app.services.messages.words import change_in_words
from app.services.plans.depots import read_depot
from app.storage.database import Transaction
from app.storage.tables import EventRow

_ASKED_FOR = "The booking was changed."


def latest_change(db: Transaction, linked: Linked, now: datetime) -> str | None:
    """For as long as it explains how the booking stands."""
    row, zone, visit = linked.row, linked.station.zone, linked.row.facts.visit
    if row.status in ("displaced", "rejected"):
        values = values_of(db, row, "displaced", zone)
        lost = row.last_session
        return change_in_words("lost", values | (_obstacle(db, linked, lost, now) if lost else {}))
    if row.alert and row.alert.type == "conflict" and (row.stage == "charging" or visit.is_parked):
        return change_in_words("trouble", _obstacle(db, linked, row.session, now))
    if visit.cut_short_at and row.stage != "charging" and not visit.finish:
        return change_in_words("cut_short", values_of(db, row, "cut_short", zone))
    is_awaited = row.status == "confirmed" or row.stage == "waiting"
    return _of_its_turn(db, linked, now) if is_awaited else None


def _of_its_turn(db: Transaction, linked: Linked, now: datetime) -> str | None:
    row, events = linked.row, _newest_events(db, linked.row.id)
    if len(events) < 2 or events[0].cause == _ASKED_FOR:
        return None
    new, fact = events[0], row.facts.standing[-1].type if row.stage else None
    if fact == "lapsed":
        return change_in_words("lapsed", {})
    if fact == "recalled":
        call = next((each.session for each in events if each.call), None)
        return change_in_words("recalled", _obstacle(db, linked, call, now))
    if (new.previous_status, new.cause_code) == ("displaced", "confirmed"):
        return change_in_words("restored", {})
    # An estimate moves often, so it is compared with the first that the driver was given.
    was = next((e for e in events[1:] if e.cause_code != "estimate_changed"), events[-1]).session
    if not (was and was.firm and row.session):
        return None
    before: Values = {"start": was.start.isoformat(), "charger_id": was.charger_id}
    if new.cause_code == "estimate_changed" and row.session.start != was.start:
        pace = "faster" if row.session.start < was.start else "slower"
        return change_in_words("turn", before | {"reason": pace} | _obstacle(db, linked, was, now))
    if new.cause_code == "changed" and was.stays != row.session.stays:
        why = _obstacle(db, linked, was, now) or {"reason": "plan"}
        return change_in_words("moved", before | why)
    return None


def _newest_events(db: Transaction, booking_id: str) -> list[Change]:
    """An alert only repeats the event before it."""
    query = select(EventRow.change).filter_by(booking_id=booking_id).where(EventRow.id.is_not(None))
    newest = db.scalars(query.order_by(EventRow.id.desc()).limit(20))
    return [each for each in newest if each and each.type.endswith("_changed")]


def _obstacle(db: Transaction, linked: Linked, place: Session | None, now: datetime) -> Values:
    """The reason, if a fault or a bus now takes some of that place."""
    if place is None:
        return {}
    depot = read_depot(db, linked.station_row, now, (minutes(now), minutes(now)))
    outages = (each.span for each in depot.outages if each.charger_id == place.charger_id)
    if any(overlap(each, place.hold) for each in outages):
        return {"reason": "fault"}
    is_known = depot.station.charger(place.charger_id) is not None
    return {"reason": "bus"} if is_known and depot.bus_spans(place.charger_id, place.hold) else {}
