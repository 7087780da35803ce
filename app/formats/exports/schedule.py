"""A schedule as CSV, XLSX or iCalendar, and an empty template for each table."""

import re
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

import icalendar

from app.domain.buses.views import ParkedBus
from app.domain.plan import Rejection, Session
from app.formats import bookings
from app.formats.exports.tables import TableFormat, plain_table
from app.formats.history import arrivals, stays

TableName = Literal["bookings", "blocks", "arrivals", "prices", "rotations", "stays"]

MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ics": "text/calendar",
}
_TEMPLATES: dict[TableName, list[str]] = {
    "bookings": [field.name for field in bookings.LAYOUT.own_fields],
    "blocks": ["charger_id", "start", "end", "load_kw"],
    "arrivals": [field.name for field in arrivals.LAYOUT.own_fields],
    "prices": ["start", "end", "price"],
    "rotations": ["id", "days", "leaves", "returns", "km", "bus"],
    "stays": [field.name for field in stays.LAYOUT.own_fields],
}
_SCHEDULE = (
    *("reference", "booking_id", "status", "charger_id", "hold_from", "hold_until", "last_start"),
    *("start", "end", "energy_kwh", "peak_kw", "cost", "expected_cost", "currency", "provisional"),
    *("wait_risk", "late_risk", "reason", "detail", "firm"),
)
_NOT_IN_ICALENDAR = dict.fromkeys([*range(32), 127], " ")


class CalendarEntry(NamedTuple):
    session: Session
    """The booking's, or its last."""
    sequence: int
    """Rises with every change to the booking, whichever day it moves to."""
    is_off: bool = False


class Verbatim(icalendar.vText):
    """The package's own text takes a backslash before N for a line break."""

    def to_ical(self) -> bytes:
        return re.sub(r"([\\;,])", r"\\\1", self.translate(_NOT_IN_ICALENDAR)).encode()


def template(table: TableName, kind: TableFormat) -> bytes:
    return plain_table([_TEMPLATES[table]], table, kind)


def schedule_table(
    sessions: Sequence[Session],
    rejected: Sequence[Rejection],
    currency: str,
    zone: ZoneInfo,
    kind: TableFormat,
    displaced: Collection[str] = (),
) -> bytes:
    """A row for each session, then one for each rejection. `displaced` holds booking ids."""
    records = [{**vars(each), "status": "served", "currency": currency} for each in sessions]
    records += [
        {**vars(each), "status": "displaced" if each.booking_id in displaced else "rejected"}
        for each in rejected
    ]
    rows = [_SCHEDULE, *([record.get(name) for name in _SCHEDULE] for record in records)]
    return plain_table(rows, "schedule", kind, zone)


def parking_table(buses: Sequence[ParkedBus], zone: ZoneInfo, kind: TableFormat) -> bytes:
    names = list(ParkedBus.model_fields)
    rows = [names, *([getattr(stay, name) for name in names] for stay in buses)]
    return plain_table(rows, "parking", kind, zone)


def schedule_icalendar(
    entries: Sequence[CalendarEntry], currency: str, name: str, now: datetime
) -> bytes:
    """An event for each session. Its UID stays, so that the next import moves or cancels it."""
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Chargeslot//Schedule//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", Verbatim(name))
    for number, (session, sequence, is_off) in enumerate(entries, 1):
        event = icalendar.Event()
        car = session.reference or session.booking_id or "Car"
        # A forecast's charger may change, and a driver who read it here would go to the wrong one.
        title = f"{car} on {session.charger_id}" if session.firm else f"{car} (forecast)"
        properties = {
            "uid": f"{session.booking_id or f'{name}-{number}'}@chargeslot",
            "sequence": sequence,
            "status": "CANCELLED" if is_off else "CONFIRMED" if session.firm else "TENTATIVE",
            "dtstamp": now.astimezone(UTC),
            "dtstart": session.hold_from.astimezone(UTC),
            "dtend": session.hold_until.astimezone(UTC),
            "summary": Verbatim(title),
            "location": Verbatim(session.charger_id if session.firm else "Named at check-in"),
            "description": _description(session, currency, is_off),
        }
        for key, value in properties.items():
            event.add(key, value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _description(session: Session, currency: str, is_off: bool) -> str:
    if is_off:
        return "This hold is off." if session.firm else "This booking is off."
    cost = f"{session.cost:.2f} {currency}{' (provisional)' if session.provisional else ''}"
    times = f"from {session.start:%H:%M} to {session.end:%H:%M}"
    verb = "Charges" if session.firm else "Forecast to charge"
    return f"{verb} {times}: {session.energy_kwh:.1f} kWh for {cost}."
