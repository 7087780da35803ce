"""Tables with no date: weekly bus blocks, and the tariff's bands."""

import io
import json
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from typer.testing import CliRunner

from app.cli import cli
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.domain.weekly import WEEKDAYS
from app.formats.buses.calendars import read_calendars
from app.formats.prices.bands import read_prices_or_bands
from app.formats.reading import ReadOptions
from tests.harness import MORNING_PEAK, Harness, at, car, station

STATION = Station.parse(station([{"id": id, "power_kw": 60} for id in ("A1", "A2", "7", "Sa")]))
WORKDAYS = "mon tue wed thu fri"
NIGHT = f"A1 {WORKDAYS} 22:00 05:30"
CHEAP_NIGHT = ["00:00 07:00 0.12", "07:00 24:00 0.3"]


def as_bytes(table):
    return table if isinstance(table, bytes) else table.replace("|", "\n").encode()


def words(rule, *more):
    parts = [*(rule.days or []), rule.start, rule.end, *more]
    return " ".join(str(part) for part in parts if part is not None)


def blocks(table, charger=None, **options):
    read = read_calendars(as_bytes(table), STATION, ReadOptions(**options), charger).value
    return [f"{id} {words(r, r.load_kw)}" for id, each in read.items() for r in each["weekly_busy"]]


def read_bands(table, **options):
    return read_prices_or_bands(as_bytes(table), STATION, ReadOptions(**options))


def bands(table, **options):
    return [words(band, band.price, band.months) for band in read_bands(table, **options)[1]]


@pytest.mark.parametrize(
    "table",
    [
        "A1,Mon-Fri,22:00,05:30",
        "A1;Mo–Fr;22.00;5.30",
        "A1\tweekdays\t10 pm\t5:30 AM",
        "A1,Monday to Friday,2200,0530",
        "A1,M-F,22:00:00,29:30",
        "A1,Mon,Tue,Wed,Thu,Fri,22:00,05:30",
        'A1,"Mon, Tues, Wed, Thurs & Fri",22:00-05:30',
        "22:00,05:30,Mon-Fri,A1",
        "A1,Mon-Fri 22:00-05:30",
        "A1,Mon-Fri 22:00,Tue-Sat 05:30",
        "Winter timetable from 2027-01-01|A1,Mon-Fri,22:00,05:30",
        "charger,days,start,end|A1,Mon-Fri,22:00,05:30",
        "Charger,Day,From,To,Line|A1,Mon-Fri,22:00,05:30,12",
        "Ladepunkt;Verkehrstage;von;bis|A1;Montag bis Freitag;22:00 Uhr;05:30 Uhr",
        "charger,date,start (CET),end (CET)|A1,lun-ven,22h00,5h30",
    ],
)
def test_a_weekly_block_in_each_spelling(table):
    assert blocks(table) == [NIGHT]


@pytest.mark.parametrize(
    ("table", "right"),
    [
        ("A1,22:00,05:30", ["A1 22:00 05:30"]),
        ("7,Fri-Mon,09:00,10:00,40", ["7 mon fri sat sun 09:00 10:00 40.0"]),
        ("Sa,Sa+So,00:00,24:00|A2,daily,1:00,2:00", ["Sa sat sun 00:00 24:00", "A2 01:00 02:00"]),
        ("A1,Sun,24:30,26:00", ["A1 mon 00:30 02:00"]),
        ("charger,days,start,end|A1,weekend,22,6", ["A1 sat sun 22:00 06:00"]),
    ],
)
def test_other_weekly_blocks(table, right):
    assert blocks(table) == right


def test_a_route_that_names_the_charger_needs_no_column_for_it():
    assert blocks("Mon-Fri,22:00,05:30", "A1") == [NIGHT]
    assert blocks("A1,Mon-Fri,22:00,05:30|A2,Sat,1:00,2:00", "A1") == [NIGHT]


def test_a_workbook_holds_times_of_day():
    book, data = Workbook(), io.BytesIO()
    book.active.append(["A1", "Mon-Fri", time(22), time(5, 30)])
    book.save(data)
    assert blocks(data.getvalue()) == [NIGHT]


@settings(max_examples=40)
@given(st.sets(st.integers(0, 6), min_size=1, max_size=6), st.sampled_from(["+", " ", "/", ","]))
def test_any_list_of_days_is_read_as_written(days, mark):
    names = [WEEKDAYS[day] for day in sorted(days)]
    assert blocks(f"A1,{mark.join(names)},8:00,9:00") == [f"A1 {' '.join(names)} 08:00 09:00"]


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("A1,Mon,22:00,05:30|A1,Mno,22:00,05:30", "row 2, column days: 'Mno' names no days"),
        ("A1,Mno,22:00,05:30", "row 1"),
        ("A1,Mon,22:00,05:30|A9,Tue,22:00,05:30", "row 2, column charger_id: the station has no"),
        ("A1,Mon,22:00,05:30|A1,Tue,22:00,", "row 2, column end: is empty"),
        ("A1,Mon,22:00,22:00", "same as the start"),
        ("A1,Fri 22:00,Mon 05:00", "over a day"),
        ("A1,Mon,1:00,2:00,14:00,15:00", "need a column"),
        ("charger,start UTC,end UTC|A1,22:00,05:30", "cannot be in utc"),
        ("charger,start,end,mon,tue,wed,thu,fri|A1,1:00,2:00,x,,,,", "days in one column"),
        ("charger,Betriebstag,start,end|A1,12.01.2027,22:00,05:30", "no date"),
        ("charger,Betriebstag,start,end|A1,12 Jan,22:00,05:30", "no date"),
        ("Buses of 2027-01-12|charger,start,end|A1,22:00,05:30", "no date"),
        ("charger,start,end|A1,2027-01-12 22:00,23:00|A1,22:00,23:00", "no date"),
    ],
)
def test_what_may_not_be_meant_for_every_week_is_refused(table, says):
    with pytest.raises(InvalidInput) as refusal:
        blocks(table)
    assert says in str(refusal.value)


@pytest.mark.parametrize(
    "table",
    [
        "00:00,07:00,0.12|07:00,24:00,0.30",
        "0:00;7:00;0,12|7:00;0:00;0,30",
        "00:00-06:59,12 ct|07:00-23:59,30 ct",
        "Night,12am,7am,€0.12|Day,7am,12am,€0.30",
        "0.12,00:00,07:00|0.3,07:00,24:00",
        "00:00,0.12|07:00,0.30",
        "start,end,price|0,7,0.12|7,24,0.3",
        "From,To,Rate (EUR/MWh)|00:00,07:00,120|07:00,24:00,300",
        "von;bis;Preis (ct/kWh)|00:00;07:00;12|07:00;24:00;30",
    ],
)
def test_bands_in_each_spelling(table):
    assert [each.replace(" 00:00 0.3", " 24:00 0.3") for each in bands(table)] == CHEAP_NIGHT


def test_bands_may_name_days_and_months():
    right = [f"{WORKDAYS} 17:00 20:00 -0.05 [1, 2, 11, 12]"]
    assert bands("Mon-Fri,Nov-Feb,17:00,20:00,-0.05") == right
    assert bands("months,days,start,end,price|11-2,weekdays,17:00,20:00,-0.05") == right


def test_bands_that_overlap_or_leave_hours_open_are_named():
    def warnings(table):
        return " ".join(read_bands(table)[0].report.warnings)

    assert "some hours of row 2" in warnings("Sun,22:00,06:00,0.1|Mon,05:00,07:00,0.2")
    assert "standard price, 0.3 EUR" in warnings("00:00,07:00,0.12")
    assert "hours" not in warnings("22:00,06:00,0.1|06:00,22:00,0.2").lower()


@pytest.mark.parametrize(
    "table",
    ["00:00,07:00,0,12", "00:00,07:00,120", "1,2,3", "hour,price|0,0.1|1,0.2", "a,b,c|0:00,7:00,1"],
)
def test_prices_that_are_unclear_do_not_become_the_tariff(table):
    with pytest.raises(InvalidInput):
        bands(table)


@pytest.fixture
def depot(tmp_path):
    harness = Harness(f"sqlite:///{tmp_path / 'test.db'}")
    harness.put_station(tariff=MORNING_PEAK)
    yield harness
    harness.close()


def upload(depot, method, path, table, **params):
    reply = depot.http.request(method, f"/stations/s/{path}", content=table, params=params)
    depot.run_jobs()
    return reply.raise_for_status().json()


def test_weekly_blocks_replace_or_join_the_weekly_ones_and_keep_cars_out(depot):
    depot.block("A", "14:00", "15:00")
    upload(depot, "PUT", "calendars", "A,Tue,10:00,11:00")
    assert depot.book(car("10:00"))["status"] == "rejected"
    joined = upload(depot, "PUT", "calendars", "A,Wed,10:00,11:00", replace="span")
    assert [rule["days"] for rule in joined["A"]["weekly_busy"]] == [["tue"], ["wed"]]
    replaced = upload(depot, "PUT", "calendars", "A,Wed,10:00,11:00")
    [warning] = replaced["warnings"]
    assert "10:00 to 11:00 on tue" in warning
    assert [block["start"] for block in replaced["A"]["busy"]] == [at("14:00")]


def test_prices_with_no_date_replace_only_the_bands(depot):
    before = depot.get("/stations/s")["tariff"]
    preview = upload(depot, "POST", "prices", "00:00,07:00,0.12", dry_run=True)
    assert "08:00 to 11:00 at 0.5" in preview["warnings"][0]
    assert depot.get("/stations/s")["tariff"] == before
    upload(depot, "POST", "prices", "00:00,07:00,0.12")
    assert depot.get("/stations/s")["tariff"] == before | {"bands": preview["bands"]}
    assert depot.book(car("03:00", 60))["session"]["cost"] == pytest.approx(60 * 0.12)


def test_a_column_of_days_can_be_named_and_no_option_is_called_unknown(depot):
    table, options = "x,start,end\nSat,1:00,2:00", {"columns": "days:x", "decimal": "point"}
    reply = upload(depot, "PUT", "calendars", table, **options)
    assert reply["A"]["weekly_busy"][0]["days"] == ["sat"]
    assert "warnings" not in reply


def test_the_tariff_takes_the_same_table(depot):
    reply = upload(depot, "PUT", "tariff", "00:00,07:00,0.12")
    assert (reply["default_price"], [band["price"] for band in reply["bands"]]) == (0.2, [0.12])


def test_a_dry_run_of_buses_can_say_whom_they_would_displace(depot):
    booking = depot.book(car("10:00"))
    tried = upload(depot, "PUT", "calendars", "A,Tue,10:00,11:00", dry_run=True, affected=True)
    assert [each["id"] for each in tried["affected"]["displaced"]] == [booking["id"]]
    assert depot.fresh(booking) == booking
    assert depot.get("/stations/s/calendars/A")["weekly_busy"] == []


def test_the_command_reads_both(tmp_path):
    problem = {"station": station(2), "bookings": [car("03:00", 60)]}
    files = {"p.json": json.dumps(problem), "b.csv": "A,daily,2:00,5:00", "t.csv": "0:00,7:00,0.12"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    problem, buses, tariff = (str(tmp_path / name) for name in files)
    arguments = ["solve", problem, "--calendars", buses, "--prices", tariff, "--json"]
    [session] = json.loads(CliRunner().invoke(cli, arguments).stdout)["sessions"]
    assert (session["charger_id"], session["cost"]) == ("B", pytest.approx(7.2))
