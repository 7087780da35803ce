"""A schedule as CSV, XLSX or iCalendar, and an empty template for each table."""

import csv
import io
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Literal
from zoneinfo import ZoneInfo

import icalendar
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.domain.plan import Rejection, Session
from app.domain.time import in_zone
from app.formats import arrivals, bookings
from app.formats.sheet import FORMULA_START

TableFormat = Literal["csv", "xlsx"]
TableName = Literal["bookings", "blocks", "arrivals", "prices"]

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
}
_SCHEDULE = (
    *("reference", "booking_id", "status", "charger_id", "hold_from", "hold_until", "last_start"),
    *("start", "end", "energy_kwh", "peak_kw", "cost", "expected_cost", "currency", "provisional"),
    *("wait_risk", "late_risk", "reason", "detail"),
)
_NOT_IN_XML = dict.fromkeys({*range(32), 0xFFFE, 0xFFFF} - {9, 10, 13}, "\ufffd")
_NOT_IN_ICALENDAR = dict.fromkeys([*range(32), 127], " ")

_Rows = Sequence[Sequence[object]]


def template(table: TableName, kind: TableFormat) -> bytes:
    rows = [_TEMPLATES[table]]
    return _csv(rows) if kind == "csv" else _xlsx(rows, table, ZoneInfo("UTC"))


def schedule_table(
    sessions: Sequence[Session],
    rejected: Sequence[Rejection],
    currency: str,
    zone: ZoneInfo,
    kind: TableFormat,
) -> bytes:
    """A row for each session, then one for each rejection."""
    records = [{**vars(each), "status": "served", "currency": currency} for each in sessions]
    records += [{**vars(each), "status": "rejected"} for each in rejected]
    rows = [_SCHEDULE, *([record.get(name) for name in _SCHEDULE] for record in records)]
    return _csv(rows) if kind == "csv" else _xlsx(rows, "schedule", zone)


def schedule_icalendar(
    sessions: Sequence[Session], currency: str, name: str, version: int, now: datetime
) -> bytes:
    """An event for each hold. Its UID stays, so that a calendar moves it on the next import."""
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Chargeslot//Schedule//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", name.translate(_NOT_IN_ICALENDAR))
    for number, session in enumerate(sessions, 1):
        event = icalendar.Event()
        title = f"{session.reference or session.booking_id or 'Car'} on {session.charger_id}"
        cost = f"{session.cost:.2f} {currency}{' (provisional)' if session.provisional else ''}"
        properties = {
            "uid": f"{session.booking_id or f'{name}-{number}'}@chargeslot",
            "sequence": version,
            "dtstamp": now.astimezone(UTC),
            "dtstart": session.hold_from.astimezone(UTC),
            "dtend": session.hold_until.astimezone(UTC),
            "summary": title.translate(_NOT_IN_ICALENDAR),
            "location": session.charger_id.translate(_NOT_IN_ICALENDAR),
            "description": f"Charges from {session.start:%H:%M} to {session.end:%H:%M}: "
            f"{session.energy_kwh:.1f} kWh for {cost}.",
        }
        for key, value in properties.items():
            event.add(key, value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _csv(rows: _Rows) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_csv_value(value) for value in row] for row in rows)
    text = stream.getvalue()
    # Excel needs the mark to see UTF-8, and plain ASCII is better off without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _csv_value(value: object) -> object:
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, bool):
        return str(value).lower()
    return f"'{value}" if isinstance(value, str) and FORMULA_START.match(value) else value


def _xlsx(rows: _Rows, title: str, zone: ZoneInfo) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for number in range(1, len(rows[0]) + 1):
        sheet.column_dimensions[get_column_letter(number)].width = 20
    for index, row in enumerate(rows):
        cells = [WriteOnlyCell(sheet, _xlsx_value(value, zone)) for value in row]  # type: ignore[arg-type]
        for cell in cells:
            if index == 0:
                cell.font = Font(bold=True)
            elif isinstance(cell.value, str):
                # Text, whatever it begins with, and still text once someone edits the cell.
                cell.data_type, cell.number_format = "s", "@"
            elif isinstance(cell.value, datetime):
                cell.number_format = "yyyy-mm-dd hh:mm"
        sheet.append(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _xlsx_value(value: object, zone: ZoneInfo) -> object:
    """A workbook's times have no offset, so one that the clocks repeat is written as text."""
    if isinstance(value, datetime):
        local = in_zone(value, zone)
        try:
            return in_zone(local.replace(tzinfo=None), zone).replace(tzinfo=None)
        except ValueError:
            return local.isoformat()
    return value.translate(_NOT_IN_XML) if isinstance(value, str) else value
