"""However a table was saved, it gives the clean file's result or names what is unclear."""

import gzip
import io
import zipfile
from datetime import date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.errors import InvalidInput
from app.formats import reading
from app.formats.bookings import read_bookings
from app.formats.buses.calendars import read_calendars
from app.formats.history.arrivals import read_arrivals
from app.formats.prices import read_prices
from app.formats.reading import ReadOptions
from tests.formats.samples import PLAIN, at, lines, places, refusal, station, warned, workbook

CLEAN = (
    "reference,expected_arrival,energy_kwh\nMüller,2027-01-13 09:30,20.5\nB,2027-01-03 14:00,30\n"
)


def read(data, zone="Europe/Berlin", **options):
    return read_bookings(data, station(zone), ReadOptions(**options))


def one(arrival="2027-01-13 09:30", energy="20", **options):
    return read(lines("arrival;energy", f"{arrival};{energy}"), **options).value[0]


SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "decomposed accents": CLEAN.replace("ü", "u\u0308").encode(),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "separator line": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "title": ("Bookings; week 2; north depot\n\n" + CLEAN).encode(),
    "empty rows": CLEAN.replace("\n", "\n,,\n  \n").encode(),
    "spaces": CLEAN.replace(",", " , ").encode(),
    "worded headers": CLEAN.replace(
        "expected_arrival,energy_kwh", "ARRIVAL TIME,Energy (kWh)"
    ).encode(),
    "row of units": CLEAN.replace("kwh\n", "kwh\n,,kWh\n").encode(),
    "code fence": f"```csv\n{CLEAN}```\n".encode(),
    "row of no units": CLEAN.replace("kwh\n", "kwh\n,,-\n").encode(),
    "total": (CLEAN + "Total,,50.5\n").encode(),
    "date apart": CLEAN.replace("expected_arrival", "Date,Time").replace("3 ", "3,").encode(),
    "workbook": workbook(
        notes=[["Read me"]],
        data=[
            ["Week 2"],
            [],
            [None, "Reference", "Arrival date", "Arrival time", "Energy Wh"],
            [None, "Müller", date(2027, 1, 13), time(9, 30), 20500],
            [None, "B", date(2027, 1, 3), time(14), "30000"],
        ],
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_clean_result(way):
    assert [(b.reference, b.expected_arrival, b.energy_kwh) for b in read(SAVED[way]).value] == [
        ("Müller", at("2027-01-13T09:30+01:00"), 20.5),
        ("B", at("2027-01-03T14:00+01:00"), 30),
    ]


@pytest.mark.parametrize(
    ("zone", "page", "name"),
    [
        ("Asia/Shanghai", "gb18030", "王伟"),
        ("Asia/Tokyo", "cp932", "佐藤"),
        ("Europe/Sofia", "cp1251", "Иван"),
        ("Europe/Warsaw", "cp1250", "Łoś"),
    ],
)
def test_the_zones_usual_code_page_is_taken_and_named(zone, page, name):
    data = CLEAN.replace("Müller", name).encode(page)
    result = read(data, zone)
    assert result.value[0].reference == name
    assert warned(result, page)
    assert read(data, charset=page).value[0].reference == name


def test_a_stray_byte_in_utf8_is_refused_at_its_row():
    error = refusal(read, CLEAN.encode().replace(b"B,", b"\xe9,"))
    assert (error.flaws[0].field, error.flaws[0].row) == ("charset", 3)


@pytest.mark.parametrize("charset", ["klingon", "hex", "idna"])
def test_an_unknown_charset_is_refused(charset):
    assert refusal(read, CLEAN.encode(), charset=charset).flaws[0].field == "charset"


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-13T21:30:00", "2027/1/13 21:30", "13.01.2027 21.30", "13/01/27 21:30"),
        *("1/13/2027 9:30 PM", "Wed, 13 Jan 2027 21:30", "January 13, 2027 at 9:30pm"),
        *("13-Jan-27 21:30", "13. Januar 2027 21:30 Uhr", "2027年1月13日 21:30", "20270113T213000"),
        *("2027-01-13T20:30Z", "2027-01-13 15:30:00.000 -0500", "2027-01-13 21:30 CET"),
        *("46400.89583", "1799872200", "２０２７-０１-１３ ２１:３０", "13-01-2027 21h30"),
    ],
)
def test_the_usual_spellings_of_a_time_agree(text):
    assert one(text).expected_arrival == at("2027-01-13T21:30+01:00")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2027-01-13", "no time of day"),
        ("09:30", "no date"),
        ("2027-02-30 09:30", "not a date"),
        ("2027-01-13 13:30 pm", "not a date and time"),
        ("2027-07-13 09:30 CET", "write the offset"),
        ("2027-03-28 02:30", "skip"),
        ("2027-10-31 02:30", "repeat"),
        ("1927-01-13 09:30", "year"),
        ("03/04/2027 09:30", "date_order"),
    ],
)
def test_an_unclear_time_is_refused_with_its_cause(text, cause):
    error = refusal(one, text)
    assert cause in str(error)
    assert places(error) == [(2, "arrival")]


def test_one_clear_date_or_the_parameter_settles_day_and_month():
    assert one("03/04/2027 09:30", date_order="mdy").expected_arrival.month == 3
    assert one("03/04/2027 09:30", date_order="dmy").expected_arrival.month == 4
    rows = ["arrival,energy", "03/04/2027 09:30,5", "03/14/2027 09:30,5"]
    assert read(lines(*rows)).value[0].expected_arrival.month == 3
    assert places(refusal(read, lines(*rows, "14/03/2027 09:30,5"))) == [(4, "arrival")]


def test_a_zone_in_the_header_or_the_parameter_sets_the_clock():
    expected = at("2027-01-13T10:30+01:00")
    assert one(timezone="UTC").expected_arrival == expected
    for title in ("Arrival (UTC)", "arrival_utc"):
        assert (
            read(lines(f"{title},energy", "2027-01-13 09:30,5")).value[0].expected_arrival
            == expected
        )


@pytest.mark.parametrize(
    "text", ["1234.5", "1234,5", "1,234.5", "1.234,5", "1\u00a0234,5", "1.2345E+03", "1234500 Wh"]
)
def test_the_usual_spellings_of_a_number_agree(text):
    assert one(energy=text).energy_kwh == 1234.5


@pytest.mark.parametrize(
    "text", ["NaN", "inf", "1e999", "#REF!", "about 20", "20-30", "20 km", "1,2,3"]
)
def test_what_is_no_number_is_refused(text):
    assert places(refusal(one, energy=text)) == [(2, "energy")]


def test_a_mark_that_may_group_thousands_needs_evidence_or_the_parameter():
    assert refusal(one, energy="1.234").flaws[0].field == "decimal"
    assert one(energy="1.234", decimal="comma").energy_kwh == 1234
    assert one(energy="1.234", decimal="point").energy_kwh == 1.234
    rows = lines("arrival;energy", "2027-01-13 09:30;1,234", "2027-01-13 09:30;2,5")
    assert read(rows).value[0].energy_kwh == 1.234
    assert read(lines("arrival,energy", "2027-01-13 09:30,1.234")).value[0].energy_kwh == 1.234


@pytest.mark.parametrize(
    "row", ["2027-01-13 09:30,20,5,", "2027-01-13 09:30,20,5,x", '2027-01-13 09:30,20,"open']
)
def test_a_stray_comma_or_quote_never_moves_values_in_silence(row):
    error = refusal(read, lines("arrival,energy,note", row, "2027-01-13 10:30,20,"))
    assert places(error) == [(2, None)]


def test_a_control_character_and_an_unknown_unit_below_the_header_are_named():
    assert "control character" in str(refusal(read, CLEAN.replace("B,", "\x1b[0mB,").encode()))
    assert "'kg' is not a unit" in str(refusal(read, CLEAN.replace("kwh", "kwh\n,,kg").encode()))


def test_a_workbooks_percentages_and_unsaved_formulas_are_seen():
    rows = [["arrival", "initial_soc", "target_soc", "battery"], [datetime(2027, 1, 13), 0.2, 0.8]]
    booking = read(workbook({"B2": "0%", "C2": "0%"}, data=rows)).value[0]
    assert (booking.initial_soc, booking.target_soc) == (20, 80)
    rows[1][1:] = [20, 80, "=30*2"]
    assert places(refusal(read, workbook(data=rows))) == [(2, "battery")]


def test_several_sheets_of_bookings_need_a_choice():
    data = workbook(
        **{n: [["arrival", "energy"], ["2027-01-13 09:30", len(n)]] for n in ("a", "bb")}
    )
    assert refusal(read, data).flaws[0].field == "sheet"
    assert read(data, sheet="bb").value[0].energy_kwh == 2


def test_a_workbook_may_not_declare_entities():
    source, stream = zipfile.ZipFile(io.BytesIO(SAVED["workbook"])), io.BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            doctype = b'<!DOCTYPE x [<!ENTITY e "x">]><worksheet'
            target.writestr(name, source.read(name).replace(b"<worksheet", doctype))
    assert "entities" in str(refusal(read, stream.getvalue()))


@pytest.mark.parametrize(
    ("limit", "value", "data", "cause"),
    [
        ("FILE_BYTES", 50, CLEAN.encode(), "over 50 bytes"),
        ("FILE_BYTES", 500, gzip.compress(CLEAN.encode() * 99), "unpacks"),
        ("UNPACKED_BYTES", 1000, SAVED["workbook"], "unpacks"),
        ("ROWS", 10, CLEAN.encode() * 50, "over 10 rows"),
        ("CELLS", 5, CLEAN.encode(), "over 5 cells"),
    ],
    ids=["size", "gzip", "workbook", "rows", "cells"],
)
def test_each_limit_is_named(monkeypatch, limit, value, data, cause):
    monkeypatch.setattr(reading, limit, value)
    assert cause in str(refusal(read, data))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "empty"),
        (b"\xd0\xcf\x11\xe0..", ".xls"),
        (b"<html>", "HTML"),
        (b"PK\x03\x04", "damaged"),
    ],
)
def test_a_file_of_another_kind_is_named(data, cause):
    assert cause in str(refusal(read, data))


_ODD_CELLS = st.sampled_from(
    [
        *("", "-", "0", "1,5", "1.234", "80 %", "1e308", "A", "9:30", "24:00", "46400.5", "€"),
        *("2027-10-31 02:30", "2199-12-31 47:00", "1980-01-01T00:00+14", "03/04/27", "999999"),
        *("2027-01-13 09:30 - 10:00", "2027-01-13T09:30Z", "0001-01-01 00:00", "EUR/MWh", "[[1]]"),
        *("053000", "3 pm", "no show", "1 h 5 min", "2027-03-28 01:00"),
    ]
) | st.text(st.characters(codec="utf-8", exclude_characters='";\r\n'), max_size=4)
_TABLES = {
    "arrival;depart_by;energy;curve": (
        "2027-01-{day} 09:30;;{day};",
        lambda data: [each.energy_kwh for each in read(data).value],
    ),
    "charger;start;end;load": (
        "A;2027-01-{day} 09:30;10:00;{day}",
        lambda data: [b.load_kw for b in read_calendars(data, station(), PLAIN).value["A"]["busy"]],
    ),
    "expected;actual;delay;date": (
        "09:00;09:{day};;2027-01-{day}",
        lambda data: [each.deviation for each in read_arrivals(data, station().zone, PLAIN).value],
    ),
    "start;end;price (ct/kWh);currency": (
        "2027-01-{day} 09:00;10:00;{day};EUR",
        lambda data: [round(p.price * 100) for p in read_prices(data, station(), PLAIN).value],
    ),
}


@settings(max_examples=400)
@given(st.sampled_from(list(_TABLES)), st.dictionaries(st.integers(0, 3), _ODD_CELLS, max_size=2))
def test_any_cells_give_a_result_or_a_refusal(header, changes):
    """Whatever one row holds, the rows around it are read as they are, and never blamed."""
    pattern, values_in = _TABLES[header]
    before, sound, after = (pattern.format(day=day) for day in (20, 21, 22))
    odd = ";".join(changes.get(n, cell) for n, cell in enumerate(sound.split(";")))
    try:
        values, flaws = values_in(lines(header, before, odd, after)), []
    except InvalidInput as error:
        values, flaws = [20, 22], error.flaws
    assert {20, 22} <= set(values)
    for flaw in flaws:
        assert flaw.row in (3, None) or "overlaps row 3" in flaw.message
        assert flaw.row or flaw.field in ("exchange_rate", "columns")
    assert changes or values == [20, 21, 22]
