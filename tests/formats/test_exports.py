import csv
import io
from datetime import UTC, datetime, timedelta

import icalendar
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from app.domain.calendar import Calendar
from app.domain.plan import Rejection, Session
from app.domain.time import in_zone
from app.formats import bookings
from app.formats.buses import calendars
from app.formats.exports.schedule import CalendarEntry, schedule_icalendar, schedule_table, template
from app.formats.history import arrivals
from app.formats.prices import tables
from app.formats.reading import ReadOptions
from app.formats.tables.table import Table
from tests.formats.samples import PLAIN, station

ZONE = station().zone
NOW = datetime(2027, 10, 30, 22, tzinfo=UTC)
"""The night on which the clocks go back."""


def session(reference, slot=0, energy=20.0):
    start, end = (in_zone(NOW + timedelta(minutes=10 * n), ZONE) for n in (slot, slot + 3))
    times = dict.fromkeys(("hold_from", "last_start", "start"), start)
    figures = dict.fromkeys(
        (
            "peak_kw",
            "cost",
            "expected_cost",
        ),
        -0.5,
    )
    return Session(
        reference=reference,
        booking_id=f"id{slot}",
        charger_id="A",
        hold_until=end,
        end=end,
        energy_kwh=energy,
        wait_risk=0.1,
        late_risk=0.05,
        **times,
        **figures,
    )


_REFERENCES = st.text("aZ09 ,;\t\"'=+-@|ü王\\\n", min_size=1, max_size=8).filter(
    lambda t: t == t.strip()
)
_SESSIONS = st.lists(
    st.builds(
        session, _REFERENCES, st.integers(0, 40), st.integers(1, 99_999).map(lambda n: n / 1000)
    ),
    min_size=1,
    max_size=5,
    unique_by=(lambda each: each.reference, lambda each: each.booking_id),
)


@settings(max_examples=60)
@given(_SESSIONS, st.sampled_from(["csv", "xlsx"]))
def test_an_exported_table_reads_back_as_it_was(sessions, kind):
    data = schedule_table(sessions, [], "EUR", ZONE, kind)
    as_bookings = ReadOptions(columns=["expected_arrival:start"])
    read = bookings.read_bookings(data, station(), as_bookings).value
    assert [(each.reference, each.expected_arrival, each.energy_kwh) for each in read] == [
        (each.reference, each.start, each.energy_kwh) for each in sessions
    ]
    as_blocks = ReadOptions(columns=["start:hold_from", "end:hold_until"])
    blocks = calendars.read_calendars(data, station(), as_blocks).value["A"]["busy"]
    assert [block.span for block in blocks] == [each.hold for each in sessions]


@settings(max_examples=40)
@given(_SESSIONS)
def test_an_exported_calendar_reads_back_as_the_holds(sessions):
    data = schedule_icalendar([CalendarEntry(each, 3) for each in sessions], "EUR", "depot", NOW)
    changes = calendars.read_calendars(data, station(), PLAIN, "A").value["A"]
    times = Calendar(**changes).bus_times(ZONE, (0, 1e9))
    assert sorted(time.span for time in times) == sorted(each.hold for each in sessions)


def test_a_reference_cannot_add_lines_to_a_calendar():
    entry = CalendarEntry(session("x\r\nEND:VEVENT\r\nBEGIN:VEVENT"), 1)
    data = schedule_icalendar([entry], "EUR", "d", NOW)
    (event,) = icalendar.Calendar.from_ical(data).events
    assert event["SUMMARY"].startswith("x  END:VEVENT")


def test_a_backslash_stays_a_backslash_in_a_calendar():
    data = schedule_icalendar([CalendarEntry(session(r"FLEET\North;a\n,"), 1)], "EUR", "d", NOW)
    assert rb"SUMMARY:FLEET\\North\;a\\n\, on A" in data.splitlines()


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_no_way_of_splitting_a_csv_file_finds_a_formula(delimiter):
    text = f"x{delimiter}=1+1{delimiter}"
    rejected = [Rejection(reference=text, booking_id=None, reason="full", detail=f"No {text}")]
    data = schedule_table([], rejected, "EUR", ZONE, "csv").decode()
    cells = [cell for row in csv.reader(io.StringIO(data), delimiter=delimiter) for cell in row]
    assert not any(cell.startswith("=") for cell in cells)
    assert next(csv.DictReader(io.StringIO(data)))["reference"] == text


@pytest.mark.parametrize("reference", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1"])
def test_a_reference_stays_text_in_a_spreadsheet(reference):
    rejected = [Rejection(reference=reference, booking_id=None, reason="full", detail="No room.")]
    arguments = [session(reference)], rejected, "EUR", ZONE
    rows = list(csv.DictReader(io.StringIO(schedule_table(*arguments, "csv").decode())))
    assert [(row["reference"], row["cost"], row["reason"]) for row in rows] == [
        (f"'{reference}", "-0.5", ""),
        (f"'{reference}", "", "full"),
    ]
    sheet = load_workbook(io.BytesIO(schedule_table(*arguments, "xlsx"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(reference, "s")] * 2


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("name", "reader"),
    [("bookings", bookings), ("blocks", calendars), ("arrivals", arrivals), ("prices", tables)],
)
def test_a_template_is_empty_and_its_reader_knows_every_column(name, reader, kind):
    table = Table.open(template(name, kind), reader.LAYOUT, PLAIN, ZONE)
    assert table.rows == []
    assert list(table.columns) == table.titles
