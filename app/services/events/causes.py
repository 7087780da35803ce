"""The cause of an event as a code with values, from which an app can make its own sentence."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.domain.messages import Values
from app.domain.records import CauseCode, Status
from app.domain.time import in_zone
from app.storage.database import Transaction
from app.storage.tables import BookingRow, OutageRow

# A charger may end a charge first, and report its fault afterwards.
_REPORTED_WITHIN = timedelta(minutes=2)
_BY_STATUS: dict[Status, CauseCode] = {
    "pending": "received",
    "confirmed": "confirmed",
    "rejected": "rejected",
    "cancelled": "cancelled",
    "displaced": "displaced",
    "completed": "presumed",
    "no_show": "no_show",
}


def code_of(booking: BookingRow, before: Status | None, is_news: bool) -> CauseCode:
    """`is_news`: a fact of its visit has just been added."""
    if booking.stage and is_news:
        return booking.facts.standing[-1].type
    if booking.stage == "waiting":
        return "estimate_changed"
    if booking.stage or (before == booking.status and booking.session):
        return "changed"
    return _BY_STATUS.get(booking.status, "changed")


def values_of(db: Transaction, booking: BookingRow, code: CauseCode, zone: ZoneInfo) -> Values:
    session, rejection, visit = booking.session, booking.rejection, booking.facts.visit
    values: dict[str, object] = {}
    if session:
        values = {"start": session.start, "leave_by": session.leave_by}
        if session.firm and booking.stage != "waiting":
            values["charger_id"] = session.charger_id
        if booking.status == "completed" and visit.has_evidence and not booking.unsettled:
            values |= {"energy_kwh": session.energy_kwh, "price": session.price}
            values["currency"] = booking.rate and booking.rate.currency
    if rejection:
        times = [in_zone(each, zone).isoformat() for each in rejection.alternatives]
        values = {"reason": rejection.reason, "alternatives": times}
    if code == "displaced" and (lost := booking.last_session):
        charger_id = lost.charger_id if lost.firm else None
        if _is_broken(db, booking, charger_id, lost.hold_from, lost.hold_until):
            values["reason"] = "fault"
    if code == "cut_short" and (at := visit.cut_short_at):
        broken = _is_broken(db, booking, visit.legs[-1].charger_id if visit.legs else None, at, at)
        values["reason"] = "fault" if broken else "bus"
    return {name: _plain(value, zone) for name, value in values.items() if value is not None}


def _plain(value: object, zone: ZoneInfo) -> str | float | list[str]:
    if isinstance(value, datetime):
        return in_zone(value, zone).isoformat(timespec="seconds")
    return value if isinstance(value, float | list) else str(value)


def _is_broken(
    db: Transaction, booking: BookingRow, charger_id: str | None, start: datetime, end: datetime
) -> bool:
    """Any charger, if none is named."""
    lasting = OutageRow.ends_at.is_(None) | (OutageRow.ends_at > start)
    query = select(OutageRow.outage).filter_by(station_id=booking.station_id).where(lasting)
    return any(
        charger_id in (None, each.charger_id) and (each.start or end) <= end + _REPORTED_WITHIN
        for each in db.scalars(query)
    )
