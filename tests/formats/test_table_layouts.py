"""Bookings, bus blocks and past arrivals as other programs and people write them."""

import io
import zipfile
from pathlib import Path

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from app.formats.bookings import read_bookings
from app.formats.buses.calendars import read_calendars
from app.formats.history.arrivals import read_arrivals
from app.formats.reading import ReadOptions
from tests.formats.samples import PLAIN, at, ics, refusal, station, warned, workbook

FILES = Path(__file__).parent / "files"
NEW_YORK = "America/New_York"


def content(data):
    """A file's bytes, its name, or its lines between bars."""
    if isinstance(data, bytes):
        return data
    return data.replace("|", "\n").encode() if "|" in data else (FILES / data).read_bytes()


def bookings(data, *columns, zone="Europe/Berlin"):
    return read_bookings(content(data), station(zone), ReadOptions(columns=columns))


def blocks(data, zone="Europe/Berlin", **options):
    return read_calendars(content(data), station(zone), ReadOptions(**options), "A")


def shown(result):
    return ", ".join(f"{b.start:%d %H:%M}-{b.end:%d %H:%M}" for b in result.value["A"]["busy"])


def arrivals(data, *columns):
    return read_arrivals(content(data), station().zone, ReadOptions(columns=columns))


def edited(rows, edit):
    book, stream = load_workbook(io.BytesIO(workbook(data=rows))), io.BytesIO()
    edit(book.active)
    book.save(stream)
    return stream.getvalue()


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def test_durations_in_the_exports_are_90_minutes():
    mapped = bookings("hours-in-header.csv", "duration_minutes:chargeTimeHrs")
    for result in mapped, bookings("hours-in-header.csv"), bookings("duration-hhmmss.csv"):
        assert result.value[0].duration_minutes == 90


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *((title, "1.5") for title in (
            "Hours of charging", "DURATIONHRS", "Min. charge (h) planned", "Dauer in Std.",
            "minChargeHours", "duration_h_total", "充电时长（小时）",
        )),
        *(("durationSecs", "5400"), ("duration_ms", "5400000"), ("Driver's time", "90")),
        *(("Duration [mm:ss]", "90:00"), ("Duration hh:mm", "01:30")),
        *(("d", cell) for cell in ("1h30", "1 h 30 min", "PT1H30M", "0 days 01:30:00", "90m")),
    ],
)  # fmt: skip
def test_a_length_of_time_is_read_in_any_spelling(title, cell):
    result = bookings(f"arrival,{title}|2027-01-13 09:00,{cell}", f"duration_minutes:{title}")
    assert result.value[0].duration_minutes == 90


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        *(("kWhDelivered", 20), ("WhDelivered", 20_000), ("PackWh", 20_000), ("energykWh", 20)),
        *(("ENERGYWH", 20_000), ("Energy in watt-hours", 20_000), ("MWh wanted", 0.02)),
    ],
)
def test_an_energy_is_read_in_any_spelling(title, cell):
    result = bookings(f"arrival,{title}|2027-01-13 09:00,{cell}", f"energy_kwh:{title}")
    assert result.value[0].energy_kwh == 20


def test_a_word_of_a_header_is_not_taken_for_a_unit():
    data = "arrival,energy,arrival std,Peak hour wait,Power w/ limit|2027-01-13 09:00,5,5,5,5"
    (booking,) = bookings(
        data, "max_wait_minutes:Peak hour wait", "max_power_kw:Power w/ limit"
    ).value
    assert (booking.arrival_std_minutes, booking.max_wait_minutes, booking.max_power_kw) == (
        5,
        5,
        5,
    )


def test_a_bare_number_under_a_clocks_notation_is_refused():
    assert "hh:mm" in str(refusal(bookings, "arrival,duration (hh:mm)|2027-01-13 09:00,130"))


def test_numbers_that_cannot_be_meant_are_questioned_by_row():
    data = "arrival,start soc (%),end soc (%)|2027-01-13 09:00,20,80|2027-01-13 09:00,0.2,0.8"
    assert bookings(data).report.warnings == [
        "Row 3: target_soc is 0.8 %. If 80 % was meant, write 80."
    ]


@pytest.mark.parametrize(
    ("title", "hour"),
    [
        *((title, 10) for title in ("ArrivalUTC", "UTC arrival", "Arrival (GMT) time", "etaUtc")),
        *(("Arrival UTC+2", 8), ("Arrival (Europe/London)", 10), ("Arrival (Eastern Time)", 15)),
        *(("Arrival PST", 18), ("Arrival (MEZ)", 9), ("Arrival (local time)", 9)),
        *(("ARRIVALUTC", 10), ("arrival_z", 10), ("arrival +02:00", 8), ("eta Europe/London", 10)),
    ],
)
def test_a_zone_counts_wherever_it_stands(title, hour):
    assert bookings(f"{title},energy|2027-01-13 09:00,5").value[0].expected_arrival.hour == hour


@pytest.mark.parametrize("title", ["Est. arrival", "EST ARRIVAL", "Ankunft IST", "West gate"])
def test_a_word_is_not_taken_for_a_zone(title):
    result = bookings(f"{title},energy|2027-01-13 09:00,5", f"expected_arrival:{title}")
    assert result.value[0].expected_arrival == at("2027-01-13T09:00+01:00")


def test_a_merged_value_counts_for_each_of_its_rows():
    assert [each.battery_kwh for each in bookings("merged-value.xlsx").value] == [60, 60]
    rows = [["date", "start", "end"], ["2027-01-13", "9:00", "10:00"], [], [None, "11:00", "12:00"]]
    data = edited(rows, lambda sheet: sheet.merge_cells("A2:A4"))
    assert shown(blocks(data)) == "13 09:00-13 10:00, 13 11:00-13 12:00"


def test_what_a_person_does_not_see_in_a_workbook_is_named():
    assert warned(bookings("hidden-row.xlsx"), "hidden: row 3")

    def hide(sheet):
        sheet["A2"].font = Font(strike=True)
        sheet.column_dimensions["B"].hidden = True

    result = bookings(edited([["arrival", "energy"], ["2027-01-13 09:00", 5]], hide))
    assert warned(result, "struck through: row 2")
    assert warned(result, "hidden: the column 'energy'")


@pytest.mark.parametrize(
    ("number_format", "value"),
    [('0" Wh"', 20_000), ("0\\ \\W\\h", 20_000), ('0.0," kWh"', 20_000), ("#,##0.0_);(0.0)", 20)],
)
def test_a_unit_in_a_cells_format_counts(number_format, value):
    data = workbook(
        {"B2": number_format}, data=[["arrival", "energy"], ["2027-01-13 09:00", value]]
    )
    assert bookings(data).value[0].energy_kwh == 20


@pytest.mark.parametrize(
    ("data", "right"),
    [
        ("one-pm-for-two-times.csv", "13 13:00-13 15:00"),
        ("date,period|2027-01-13,1:00\u2009–\u20093:00\u202fPM", "13 13:00-13 15:00"),
        ("date,period|2027-01-13,1-3pm", "13 13:00-13 15:00"),
        ("date,period|2027-01-13,11:00 – 1:00 p.m.", "13 11:00-13 13:00"),
        ("date,period|2027-01-13,12:00 - 12:30 PM", "13 12:00-13 12:30"),
        ("date,period|2027-01-13,10 to 2 am", "13 22:00-14 02:00"),
        ("date,period|2027-01-13,1:00 pm - 3:00", "13 13:00-13 15:00"),
        ("date,start,end|2027-01-13,1:00,3:00 pm", "13 13:00-13 15:00"),
        ("period|2027-01-13 1:00 - 3:00 pm", "13 13:00-13 15:00"),
        ("date,period|2027-01-13,09:00 - 10:00 UTC", "13 10:00-13 11:00"),
        ("times-without-colons.csv", "13 05:30-13 06:15"),
        ("date,start,end|2027-01-13,530,1615", "13 05:30-13 16:15"),
        (
            "date,start,end|2027-01-13,1500,43000|2027-01-13,53000,141500",
            "13 00:15-13 04:30, 13 05:30-13 14:15",
        ),
        ("start,end|20270113053000,202701130615", "13 05:30-13 06:15"),
        ("start,end|46400.5,46401", "13 12:00-14 00:00"),
        ("Datum;Von;Bis|13.01.2027;9:00;10:00", "13 09:00-13 10:00"),
        ("block-of-no-length.csv", "13 13:00-13 14:00"),
    ],
)
def test_a_bus_blocks_the_time_that_was_meant(data, right):
    assert shown(blocks(data)) == right


def test_a_block_of_no_length_or_of_months_is_named():
    assert warned(blocks("block-of-no-length.csv"), "no time: row 2")
    assert warned(blocks("start,end|2027-01-13 09:00,2028-01-13 10:00"), "31 days in row 2")
    assert "no date" in str(refusal(blocks, "start,end|53000,61500"))


@pytest.mark.parametrize(
    ("zone", "name"),
    [
        (NEW_YORK, "EST"),
        ("America/Los_Angeles", "PST"),
        ("Europe/London", "GMT"),
        ("Europe/Berlin", "CET"),
    ],
)
def test_a_winter_zone_in_summer_blocks_both_readings(zone, name):
    data = content("est-in-summer.csv").replace(b"EST", name.encode())
    assert shown(blocks(data, zone)) == "13 11:00-13 13:00"
    assert warned(blocks(data, zone), "both readings")
    for settled in blocks(data, zone, timezone=zone), blocks(data.replace(b"-07-", b"-01-"), zone):
        assert (shown(settled), settled.report.warnings) == ("13 11:00-13 12:00", [])


def test_a_booking_in_est_in_summer_is_on_the_clock_with_a_warning():
    result = bookings("arrival (EST),energy|2027-07-13 11:00,5", zone=NEW_YORK)
    assert (result.value[0].expected_arrival.hour, warned(result, "'EST'")) == (11, True)


def test_the_zone_of_another_column_is_asked_about():
    cure = "expected_arrival:expected [local]"
    assert cure in str(refusal(arrivals, "zone-of-another-column.csv"))
    assert arrivals("zone-of-another-column.csv", cure).value[0].deviation == 4
    assert shown(blocks("start,end (UTC)|2027-01-13 10:00,10:00")) == "13 10:00-13 11:00"


@pytest.mark.parametrize(
    "data",
    [
        "no-show.csv",
        "expected,actual|9:00,NO-SHOW|10:00,10:04|11:00,cancelled",
        "expected,delay|9:00,did not arrive|10:00,4",
        "expected,actual,status|9:00,,No show|10:00,10:04,arrived|11:00,,cancelled",
        "expected,actual,no_show|9:00,,TRUE|10:00,10:04,false",
    ],
)
def test_a_car_that_never_came_is_a_no_show(data):
    assert [(a.no_show, a.deviation) for a in arrivals(data).value] == [(True, None), (False, 4)]


def test_a_no_show_with_an_arrival_is_named():
    result = arrivals("expected,actual,no_show|9:00,9:05,yes")
    assert (result.value[0].deviation, warned(result, "no-show")) == (5, True)


def test_an_archive_of_one_file_is_opened_and_one_of_several_is_named():
    calendar = ics("DTSTART:20270113T090000 DURATION:PT1H")
    data = zipped(**{"a/buses.ics": calendar, "__MACOSX/a/._buses.ics": "x"})
    assert read_calendars(data, station(), PLAIN, "A").value["A"] == {"icalendar": calendar}
    assert "'b'); unzip it" in str(refusal(blocks, zipped(a=calendar, b=calendar)))
    assert "save it as XLSX" in str(refusal(blocks, zipped(mimetype="ods", content="x")))
