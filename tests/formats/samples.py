"""Small stations and files for the readers' tests."""

import io
from datetime import datetime

import pytest
from openpyxl import Workbook

from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.formats.reading import ReadOptions

PLAIN = ReadOptions()


def station(timezone="Europe/Berlin", currency="EUR", chargers=("A", "B")):
    return Station.parse(
        {
            "timezone": timezone,
            "chargers": [{"id": id_, "power_kw": 60, "connectors": ["CCS"]} for id_ in chargers],
            "tariff": {"currency": currency, "default_price": 0.3},
        }
    )


def at(text):
    return datetime.fromisoformat(text)


def lines(*rows):
    return "\n".join(rows).encode()


def workbook(formats=None, **sheets):
    """`formats` gives number formats by cell."""
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def refusal(read, *arguments, **options):
    with pytest.raises(InvalidInput) as caught:
        read(*arguments, **options)
    return caught.value


def places(error):
    return [(flaw.row, flaw.column) for flaw in error.flaws]


def warned(reading, text):
    return any(text in warning for warning in reading.report.warnings)


def ics(*events, before=""):
    """Each event is its properties, with spaces between them and ~ for a space."""
    body = [
        line.replace("~", " ")
        for event in events
        for line in ("BEGIN:VEVENT", *event.split(), "END:VEVENT")
    ]
    return "\r\n".join(["BEGIN:VCALENDAR", *before.split(), *body, "END:VCALENDAR", ""])
