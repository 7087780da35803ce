"""The Day and Earnings pages as files, with their rows and their words, for a person to read."""

import math
from datetime import date, datetime
from decimal import Decimal

from app.domain.day import Day
from app.domain.records import StoredBooking
from app.domain.report import Report, ReportFigures
from app.formats.exports.schedule import CalendarEntry, schedule_icalendar
from app.formats.exports.tables import TableFormat, plain_table

# As in web/js/lib/words.js. A stage outranks a status.
_STATES = {
    "pending": "Being planned",
    "rejected": "Turned away",
    "displaced": "Lost its place",
    "no_show": "Did not come",
    "expected": "Confirmed",
    "done": "Done, still there",
    "left": "Completed",
    "gave_up": "Left without charging",
}


def name_of(booking: StoredBooking) -> str:
    return booking.vehicle or booking.reference or f"#{booking.id[-6:]}"


def day_table(day: Day, kind: TableFormat) -> bytes:
    """A row for each booking, in the page's order."""
    header = ["Booking", "Reference", "Status", "Expected", "Arrived", "Charger", "From", "Until"]
    header += ["kWh", f"Electricity ({day.currency})", f"Driver pays ({day.currency})", "Note"]
    rows = [[_reading(cell, kind) for cell in _booking_row(each)] for each in day.bookings]
    return plain_table([header, *rows], str(day.date), kind)


def _booking_row(booking: StoredBooking) -> list[object]:
    state, session = booking.stage or booking.status, booking.session
    plan: list[object] = [None] * 6
    note = booking.rejection.detail if booking.rejection else None
    if session:
        plan = [
            session.charger_id if session.firm else "At check-in",
            session.start,
            session.end,
            round(session.energy_kwh, 1),
            _rounded(session.expected_cost),
            session.price and _rounded(session.price),
        ]
        note = None if session.firm else "The times are a forecast."
    return [
        name_of(booking),
        booking.reference,
        "Unsettled" if booking.unsettled else _STATES.get(state, state.capitalize()),
        booking.expected_arrival,
        booking.arrived_at,
        *plan,
        "Its charge was cut short." if booking.cut_short else note,
    ]


def day_icalendar(day: Day, entries: list[CalendarEntry]) -> bytes:
    """Of a schedule's entries, each under the name that the page gives its car."""
    names: dict[str | None, str] = {each.id: name_of(each) for each in day.bookings}
    named = [
        each._replace(session=each.session.replace(reference=name))
        for each in entries
        if (name := names.get(each.session.booking_id, each.session.reference or "Moved car"))
    ]
    return schedule_icalendar(named, day.currency, f"{day.station_id}_{day.date}", day.now)


def earnings_table(report: Report, kind: TableFormat) -> bytes:
    """A row for each day, and then the totals."""
    records = [_figures(each.date, each.currency, each) for each in report.days]
    records.append(_figures("Total", report.currency, report.totals))
    return plain_table([[*records[0]], *([*each.values()] for each in records)], "Earnings", kind)


def _figures(day: date | str, currency: str, figures: ReportFigures) -> dict[str, object]:
    paid = _rounded(figures.revenue + figures.fees)
    cost = _rounded(figures.energy_cost + figures.demand_cost)
    ahead = figures.forecast
    return {
        "Day": day,
        "Charged": figures.completed,
        "Turned away": figures.refused,
        "kWh": round(figures.energy_kwh, 1),
        "Paid": paid,
        "Electricity": cost,
        "Margin": paid - cost,
        "Margin to come": _rounded(ahead.revenue) - _rounded(ahead.energy_cost + ahead.demand_cost),
        "Currency": currency,
        "Did not come": figures.no_shows,
        "Cancelled": figures.cancelled,
        "Unsettled": figures.unsettled,
        "Buses": figures.buses,
        "Found a car": figures.buses_blocked,
        "Bus minutes lost": round(figures.bus_minutes_lost),
    }


def _rounded(amount: float) -> Decimal:
    """To cents, and a half upwards, as the page does."""
    return Decimal(math.floor(round(amount * 100, 4) + 0.5)).scaleb(-2)


def _reading(cell: object, kind: TableFormat) -> object:
    """A time as the station's clock shows it, in a form that a spreadsheet takes for a time."""
    if not isinstance(cell, datetime):
        return cell
    shown = cell.replace(tzinfo=None, second=0, microsecond=0)
    return f"{shown:%Y-%m-%d %H:%M}" if kind == "csv" else shown
