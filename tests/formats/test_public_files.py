"""Real files, with their values checked by plain reading that shares nothing with ours."""

import csv
import json
import re
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import mean, stdev
from zoneinfo import ZoneInfo

import icalendar
import pytest
import recurring_ical_events

from app.domain.calendar import Calendar
from app.domain.price_curve import PriceCurve
from app.domain.time import minutes
from app.formats.bookings import read_bookings
from app.formats.buses.calendars import read_calendars
from app.formats.history.arrivals import read_arrivals
from app.formats.prices import read_prices
from app.formats.prices.urdb import read_urdb
from app.formats.reading import ReadOptions
from tests.formats.samples import PLAIN, at, refusal, station, warned
from tests.shared_data import DATA, needs_public_data

pytestmark = needs_public_data


def prices(name, currency="EUR", **options):
    # A station far from every market shows that no file is read on the station's clock.
    data = (DATA / "prices" / name).read_bytes()
    return read_prices(data, station("Asia/Tokyo", currency), ReadOptions(**options))


def assert_evenly_spaced(result, first, step, values):
    assert result.value[0].start == at(first)
    assert {row.end - row.start for row in result.value} == {timedelta(minutes=step)}
    assert [row.price for row in result.value] == pytest.approx(values)


@pytest.mark.parametrize(
    ("name", "column", "first", "step"),
    [
        ("entsoe_new_FI_2024_60min.csv", 3, "2023-12-31T23:00Z", 60),
        ("entsoe_new_FI_2025-10_15min_cut.csv", 3, "2025-09-28T22:00Z", 15),
        ("entsoe_old_FR_2022_60min.csv", 1, "2021-12-31T23:00Z", 60),
    ],
)
def test_entsoe_tables_run_unbroken_through_the_clock_changes(name, column, first, step):
    rows = list(csv.reader((DATA / "prices" / name).read_text().splitlines()))[1:]
    result = prices(name)
    assert_evenly_spaced(result, first, step, [float(r[column]) / 1000 for r in rows if r[column]])
    assert all(one.end == other.start for one, other in pairwise(result.value))
    assert (result.report.format, result.report.gaps) == ("entsoe_csv", [])
    assert refusal(prices, name, "GBP").flaws[0].field == "exchange_rate"


@pytest.mark.parametrize(
    ("name", "column", "first", "gaps"),
    [
        ("octopus_agile_2022-11_2023-12.csv", 2, "2022-11-01T00:00Z", ["2023-10-29T01:00Z"]),
        ("octopus_agile_energystats_A_2020_cut.csv", 4, "2020-03-01T00:00Z", []),
    ],
)
def test_octopus_pence_become_pounds_and_the_lost_hour_a_gap(name, column, first, gaps):
    rows = [r for r in csv.reader((DATA / "prices" / name).read_text().splitlines()) if r[0] < "A"]
    result = prices(name, "GBP")
    assert_evenly_spaced(result, first, 30, [float(row[column]) / 100 for row in rows])
    assert [(gap.start, gap.end) for gap in result.report.gaps] == [
        (at(gap), at(gap) + timedelta(hours=1)) for gap in gaps
    ]


@pytest.mark.parametrize(
    ("name", "series", "part", "first", "hours"),
    [
        ("entsoe_A44_NL_2024-09-02.xml", None, 1, "2024-09-01T22:00Z", 24),
        ("entsoe_A44_BE_60M_15M_mix.xml", None, 1, "2024-10-05T22:00Z", 72),
        ("entsoe_A44_DE_60M_15M_overlap.xml", "PT60M", 1, "2024-10-05T22:00Z", 48),
        ("entsoe_A44_DE_60M_15M_overlap.xml", "PT15M", 2, "2024-10-05T22:00Z", 48),
    ],
)
def test_a44_documents_cover_their_periods(name, series, part, first, hours):
    text = (DATA / "prices" / name).read_text().split("<TimeSeries>")[part]
    expected = []
    for period in text.split("<Period>")[1:]:
        start, step = (
            at(re.search("<start>(.*?)<", period)[1]),
            int(re.search(r"PT(\d+)", period)[1]),
        )
        for n, amount in re.findall(r"<position>(\d+)<.*?amount>(.*?)<", period, re.DOTALL):
            begins = start + timedelta(minutes=step * (int(n) - 1))
            expected.append((begins, pytest.approx(float(amount) / 1000)))
    result = prices(name, series=series)
    assert [(row.start, row.price) for row in result.value] == expected
    assert (result.report.end, result.report.gaps) == (at(first) + timedelta(hours=hours), [])


@pytest.mark.parametrize(
    ("name", "area", "step"),
    [
        ("nordpool_DayAheadPrices.json", None, 60),
        ("nordpool_indices_single_area_15min.json", None, 15),
        ("nordpool_indices_multiple_area_hourly.json", "SE2", 60),
    ],
)
def test_nord_pool_files_give_their_areas_prices(name, area, step):
    document = json.loads((DATA / "prices" / name).read_text())
    entries = document.get("multiAreaEntries") or document["multiIndexEntries"]
    result = prices(name, area=area)
    values = [entry["entryPerArea"][area or result.report.area] / 1000 for entry in entries]
    assert_evenly_spaced(result, entries[0]["deliveryStart"], step, values)


def test_awattar_runs_unbroken_when_the_clocks_go_back():
    name = "awattar_AT_2024-10-27.json"
    values = [
        e["marketprice"] / 1000 for e in json.loads((DATA / "prices" / name).read_text())["data"]
    ]
    assert_evenly_spaced(prices(name), "2024-10-26T22:00Z", 60, values)


def test_files_that_are_ambiguous_or_tiered_get_their_named_refusal():
    assert refusal(prices, "entsoe_A44_DE_60M_15M_overlap.xml").flaws[0].field == "series"
    assert refusal(prices, "nordpool_indices_multiple_area_hourly.json").flaws[0].field == "area"
    tiered = json.loads((DATA / "tariffs" / "urdb_api_539f6a23.json").read_text())
    assert "tiers" in str(refusal(read_urdb, tiered, "USD", PLAIN))


@pytest.mark.parametrize("name", ["urdb_PGE_BEV-2-S.json", "urdb_SCE_TOU-8-D.json"])
def test_a_urdb_tariff_gives_the_files_price_in_every_hour_of_a_year(name):
    document, zone = (
        json.loads((DATA / "tariffs" / name).read_text()),
        ZoneInfo("America/Los_Angeles"),
    )
    item, result = document["items"][0], read_urdb(document, "USD", PLAIN)
    first = minutes(datetime(2027, 1, 1, tzinfo=zone))
    curve = PriceCurve.of(result.value, [], zone, [(first, first + 8760 * 60)])
    for hour in range(8760):
        minute = first + hour * 60 + 30
        time = datetime.fromtimestamp(minute * 60, zone)
        schedule = item["energyweekendschedule" if time.weekday() > 4 else "energyweekdayschedule"]
        (tier,) = item["energyratestructure"][schedule[time.month - 1][time.hour]]
        price = curve.prices[curve.edges.searchsorted(minute) - 1]
        assert abs(price - tier["rate"] - tier["adj"]) < 1e-9
    assert warned(result, "demand charges")


_LAST_DAYS = {
    "exchange_until_utc": ["2020-09-17", "2020-09-24"],
    "exchange_whole_day_moved": ["2026-08-18"],
}
"""Exchange's UNTIL is the local midnight at which these begin. The other library drops them."""


@pytest.mark.parametrize("all_busy", [False, True])
@pytest.mark.parametrize("path", sorted(DATA.glob("calendars/*.ics")), ids=lambda path: path.stem)
def test_calendars_agree_with_another_library(path, all_busy):
    london, data = station("Europe/London"), path.read_bytes()
    if path.stem == "exchange_ms_timezones":
        assert refusal(read_calendars, data, london, PLAIN, "A").flaws[0].column == "DTSTART"
        data = data.replace(b'"W. Europe Standard Time:20200609T090000"', b"UTC:20200609T070000")
        data = data.replace(b"W. Europe Standard Time:20200609T093000", b"UTC:20200609T073000")
    if all_busy:
        data = data.replace(b"TRANSPARENT", b"OPAQUE")

    def minute(value):
        timed = value if isinstance(value, datetime) else datetime(*value.timetuple()[:3])
        return minutes(timed.replace(tzinfo=timed.tzinfo or london.zone))

    events = recurring_ical_events.of(icalendar.Calendar.from_ical(data)).between(2020, 2027)
    spans = [(minute(e.start), minute(e.end)) for e in events if e.get("TRANSP") != "TRANSPARENT"]
    for day in map(at, _LAST_DAYS.get(path.stem, []) if all_busy else []):
        spans.append((minute(day), minute(day + timedelta(days=1))))
    calendar = Calendar(**read_calendars(data, london, PLAIN, "A").value["A"])
    times = calendar.bus_times(london.zone, (minute(at("2020-01-01")), minute(at("2027-01-01"))))
    assert events
    assert sorted(time.span for time in times) == sorted(s for s in spans if s[0] < s[1])


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_the_epfl_sessions_load_through_a_column_map_with_their_units(kind):
    columns = [
        *("reference:Session", "expected_arrival:Arrival", "initial_soc:SOC arrival"),
        *("target_soc:SOC departure", "battery_kwh:Energy capacity (Wh)", "max_power_kw:Pmax (W)"),
    ]
    data = (DATA / "sessions" / f"epfl_Session_data.{kind}").read_bytes()
    result = read_bookings(data, station("Europe/Zurich"), ReadOptions(columns=columns))
    second = result.value[1]
    assert len(result.value) == 1878
    assert (second.reference, second.expected_arrival) == ("897", at("2023-04-22T09:46+02:00"))
    assert (second.initial_soc, second.battery_kwh, second.max_power_kw) == (45, 94.83375, 87.201)
    assert warned(result, "'Energy (Wh)'")


def test_the_seattle_arrivals_load_through_a_column_map():
    data = (DATA / "arrivals" / "seattle_arrival_times_full.csv.gz").read_bytes()
    columns = ["date:OPD_DATE", "expected_arrival:SCH_STOP_TM", "actual_arrival:ACT_STOP_TM"]
    result = read_arrivals(data, ZoneInfo("America/Los_Angeles"), ReadOptions(columns=columns))
    deviations = [each.deviation_minutes for each in result.value]
    first_row = at("2016-03-26T01:11:57-07:00")
    assert 82 / 60 in [e.deviation_minutes for e in result.value if e.expected_arrival == first_row]
    assert (round(mean(deviations), 1), round(stdev(deviations), 1)) == (1.5, 4.9)
    assert warned(result, "lack of a time")
