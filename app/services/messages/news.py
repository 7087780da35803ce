"""What a driver should hear, from how their booking stands and what they were last told.

It looks at states and not at events, so several changes in one transaction make one message, and
small shifts add up until they are worth one.
"""

from datetime import datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from app.domain.messages import Kind, Notice, Told
from app.domain.records import CauseCode, Status
from app.services.events.causes import values_of
from app.storage.database import Transaction
from app.storage.tables import BookingRow

_WORTH_TELLING = timedelta(minutes=15)
_BEFORE_ARRIVAL, _BEFORE_LEAVING = timedelta(hours=1), timedelta(minutes=15)
_ENDS: dict[Status, Kind] = {
    "confirmed": "confirmed",
    "displaced": "displaced",
    "rejected": "rejected",
    "cancelled": "cancelled",
    "no_show": "missed",
}
_CAUSES: dict[Kind | None, CauseCode] = {"displaced": "displaced", "cut_short": "cut_short"}
_SAME: dict[Kind | None, Kind] = {
    "changed": "confirmed",
    "recalled": "turn",
    "cut_short": "turn",
    "no_turn": "turn",
}
"""Other ways to come to one state."""


class Ahead(NamedTuple):
    """A reminder."""

    notice: Notice
    due_at: datetime
    stale_at: datetime


def standing(db: Transaction, booking: BookingRow, told: Told, zone: ZoneInfo) -> Notice:
    kind = _kind(booking, told)
    values = values_of(db, booking, _CAUSES.get(kind, "changed"), zone)
    if kind in ("confirmed", "changed", "displaced", "rejected", "cancelled"):
        values["arrival"] = booking.terms.expected_arrival.isoformat()
    if kind in ("confirmed", "changed") and booking.session and not booking.session.firm:
        values["start"] = values["arrival"]  # A forecast is no promise, and shifts all day.
    return Notice(kind=kind, values=values)


def _kind(booking: BookingRow, told: Told) -> Kind | None:
    visit, alert, last = booking.facts.visit, booking.alert, told.last and told.last.kind
    if booking.stage == "waiting":
        if visit.cut_short_at and visit.cut_short_at != told.cut_short_at:
            return "cut_short"
        return "recalled" if last == "called" else "turn" if booking.session else "no_turn"
    if booking.status == "completed" and not told.is_done:
        has_sum = visit.has_evidence and not (visit.presumed or booking.unsettled)
        if has_sum and booking.session:
            return "done"
    if alert and (booking.stage in ("charging", "done") or visit.is_parked):
        return "move" if alert.type == "overstay" else "trouble"
    if booking.stage == "called" and not visit.is_parked:
        return "called"
    if booking.status == "confirmed" and last in ("confirmed", "changed"):
        return "changed"
    return _ENDS.get(booking.status)


def is_news(notice: Notice, last: Notice | None) -> bool:
    if last is None or notice.kind in ("cut_short", "recalled"):
        return True
    if _SAME.get(notice.kind, notice.kind) != _SAME.get(last.kind, last.kind):
        return True
    if notice.kind == "called":
        return notice.values.get("charger_id") != last.values.get("charger_id")
    if notice.kind in ("changed", "turn", "no_turn"):
        return any(_has_moved(notice, last, name) for name in ("arrival", "start"))
    return False


def goes_without_saying(notice: Notice, last: Notice | None) -> bool:
    """A driver who checks in sees the estimate, and one who was displaced has had the bad news."""
    before = last.kind if last else None
    return notice.kind is None or (notice.kind, before) in (
        ("turn", "confirmed"),
        ("turn", "changed"),
        ("rejected", "displaced"),
    )


def _has_moved(notice: Notice, last: Notice, name: str) -> bool:
    new, old = notice.values.get(name), last.values.get(name)
    if not (isinstance(new, str) and isinstance(old, str)):
        return new != old
    return abs(datetime.fromisoformat(new) - datetime.fromisoformat(old)) > _WORTH_TELLING


def ahead(booking: BookingRow) -> Ahead | None:
    session, arrival = booking.session, booking.terms.expected_arrival
    if booking.status == "confirmed":
        notice = Notice(kind="reminder", values={"arrival": arrival.isoformat()})
        return Ahead(notice, arrival - _BEFORE_ARRIVAL, arrival)
    is_there = booking.stage in ("charging", "done") or booking.facts.visit.is_parked
    if is_there and booking.stage and session and (by := session.leave_by):
        notice = Notice(kind="leave_by", values={"leave_by": by.isoformat()})
        return Ahead(notice, by - _BEFORE_LEAVING, by)
    return None
