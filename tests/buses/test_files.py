"""Rotations from tables and GTFS feeds."""

import io
import zipfile
from datetime import date
from zoneinfo import ZoneInfo

import pytest

from app.domain.errors import InvalidInput
from app.formats import reading
from app.formats.buses.options import RotationOptions
from app.formats.buses.rotations import read_rotations
from tests.buses.support import ROUTE, coming, site
from tests.shared_data import DATA, needs_public_data

WORKDAYS = ["mon", "tue", "wed", "thu", "fri"]
FEED = {
    "agency.txt": "agency_name,agency_timezone\nTown,Europe/Berlin",
    "routes.txt": "route_id,route_short_name,route_type\nr1,1,3\nr2,2,3\nr3,Tram,0",
    "calendar.txt": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nwork,1,1,1,1,1,0,0,20270104,20270115",
    "calendar_dates.txt": "service_id,date,exception_type\nwork,20270113,2\nwork,20270116,1",
    "trips.txt": "route_id,service_id,trip_id,block_id,shape_id\n"
    "r1,work,t1,b1,north\nr1,work,t2,b1,north\nr2,work,t3,b2,\nr3,work,t4,b3,north",
    "stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t1,6:00:00,6:00:00,s,1\nt1,07:00:00,07:00:00,n,2\nt2,16:00:00,16:00:00,n,1\n"
    "t2,17:00:00,17:00:00,s,2\nt3,23:30:00,23:30:00,s,1\nt3,25:10:00,25:10:00,n,2\n"
    "t4,06:00:00,06:00:00,s,1\nt4,07:00:00,07:00:00,n,2",
    # A tenth of a degree of latitude is 11.12 km.
    "stops.txt": "stop_id,stop_lat,stop_lon\ns,52.0,13.0\nn,52.1,13.0",
    "shapes.txt": "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon\n"
    "north,10,52.2,13\nnorth,1,52.0,13\nnorth,2,52.1,13",
}


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'test.db'}"


def zipped(folder="", **changes):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in FEED.items():
            archive.writestr(folder + name, changes.get(name.removesuffix(".txt"), text))
    return stream.getvalue()


def read(data, today=date(2027, 1, 11), zone="Europe/Berlin", **options):
    data = data.encode() if isinstance(data, str) else data
    return read_rotations(data, RotationOptions(**options), ZoneInfo(zone), today)


def brief(data, **options):
    """(id, leaves, returns, km), and its days if it has any."""

    def short(time):
        return time if isinstance(time, str) else f"{time:%d %H:%M}"

    return [
        (each["id"], short(each["leaves"]), short(each["returns"]), round(each["km"], 1))
        + ((each["days"],) if "days" in each else ())
        for each in read(data, **options).value
    ]


def flaws(data, **options):
    with pytest.raises(InvalidInput) as refusal:
        read(data, **options)
    return refusal.value.flaws


def test_a_table_of_rotations_may_be_weekly_or_dated():
    weekly = "Umlauf;Tage;Ausfahrt;Einfahrt;km\n7;Mo-Fr;5:30;19:00;180,5\n7;Sa;22:00;02:00;60"
    assert brief(weekly) == [
        ("7", "05:30", "19:00", 180.5, WORKDAYS),
        ("7", "22:00", "02:00", 60, ["sat"]),
    ]
    dated = "id,date,leaves,returns,distance (mi)\n7,2027-01-12,22:00,02:00,100"
    assert brief(dated) == [("7", "12 22:00", "13 02:00", 160.9)]
    assert brief(dated, week="2027-01-17") == [("7", "22:00", "02:00", 160.9, ["tue"])]
    assert brief(dated, days="Mon-Fri") == [("7", "22:00", "02:00", 160.9, WORKDAYS)]


def test_trips_are_joined_by_rotation_and_day():
    rows = ["block,departure,arrival,distance"]
    for day in 12, 13:
        rows += [f"7,2027-01-{day} {hour}:00,2027-01-{day} {hour}:50,20000" for hour in (6, 21)]
    assert brief("\n".join(rows), deadhead_minutes=10, deadhead_km=3) == [
        ("7", "12 05:50", "12 22:00", 46),
        ("7", "13 05:50", "13 22:00", 46),
    ]
    night = (
        "block,trip,days,departure,arrival,km\nN,1,Fri+Sat,23:00,23:50,20\nN,2,Sat,00:10,1:00,20"
    )
    assert brief(night.replace("2,Sat", "2,Fri+Sat")) == [
        ("N", "23:00", "01:00", 40, ["fri", "sat"])
    ]


def test_a_row_is_named_whether_it_cannot_be_read_or_cannot_be_served(depot):
    depot.send("PUT", "/stations/s", site("AB"))

    def send(last_row, **query):
        table = f"id,leaves,returns,km\n1,06:00,18:00,100\n{last_row}"
        return depot.http.put(ROUTE, content=table, params=query).json()

    def places(reply):
        return [(each.get("row"), each["field"]) for each in reply["errors"]]

    fleet = {"kwh_per_km": 1, "battery_kwh": 300}
    assert places(send("2,07:00,soon,90", **fleet)) == [(3, "returns")]
    assert places(send("2,07:00,19:00,900", **fleet)) == [(3, "km")]
    assert places(send("")) == [(None, "kwh_per_km"), (None, "battery_kwh")]
    assert send("", **fleet)["file"]["weekly"]
    assert send("2,07:00,19:00,90", shunting=True)["battery_kwh"] == 300
    assert coming(depot)[1][2:] == ("19:00", "19:54", "19:54")


def test_a_feeds_blocks_run_on_the_days_of_its_calendars():
    assert brief(zipped("feed/"), routes=["1"], deadhead_minutes=15, deadhead_km=2) == [
        ("b1", f"{day} 05:45", f"{day} 17:15", 48.5) for day in (11, 12, 14, 15, 16)
    ]
    assert brief(zipped(), week="2027-01-06", break_minutes=120) == [
        ("b1", "06:00", "07:00", 22.2, WORKDAYS),
        ("b1", "16:00", "17:00", 22.2, WORKDAYS),
        ("b2", "23:30", "01:10", 14.5, WORKDAYS),
    ]
    assert brief(zipped(), zone="Europe/London")[0][1] == "11 05:00"


def test_a_feed_is_told_what_it_lacks():
    [ended] = flaws(zipped(), today=date(2027, 2, 1))
    assert "ran out on 2027-01-16" in ended.message
    assert "week=2027-01-04" in ended.message
    no_blocks = zipped(trips="route_id,service_id,trip_id\nr1,work,t1")
    assert "the feed has no blocks" in flaws(no_blocks)[0].message
    assert "it has 1, 2" in flaws(zipped(), routes=["9"])[0].message
    assert "no block runs" in flaws(zipped(), week="2026-01-01")[0].message
    [bad] = flaws(zipped(stop_times=FEED["stop_times.txt"].replace("t2,16:00:00", "t2,4pm")))
    assert (bad.row, bad.column) == (4, "arrival_time")
    assert "stop_times.txt" in bad.message


def test_a_feed_that_unpacks_past_the_limit_is_refused_unread(monkeypatch):
    large = zipped(stops="x" * 10_000)
    monkeypatch.setattr(reading, "UNPACKED_BYTES", 10_000)
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    assert "may have 10,000" in flaws(large)[0].message


@needs_public_data
def test_luebbens_trips_are_parked_once_its_broken_rows_are_mended(depot):
    text = (DATA / "buses" / "luebben_trips.csv").read_text(encoding="utf-8")
    options = {"depot": "Luebben Betriebshof", "days": "Mon-Fri"}
    assert {each.row for each in flaws(text, **options)} == {34, 70, 437}
    lines = text.splitlines()
    lines[33] = lines[33].replace('"', "")
    lines[69] = lines[69].replace("22:2:00", "22:22:00")
    lines[436] = lines[436].replace(",0,", ",900,0,")
    depot.send("PUT", "/stations/s", site("ABCD", "EFGHIJKL", 150))
    query = {"kwh_per_km": 1.1, "battery_kwh": 400, "shunting": True, "time_limit_seconds": 2}
    reply = depot.http.put(ROUTE, content="\n".join(lines), params=options | query).json()
    first = {"id": "50103", "leaves": "05:55", "returns": "07:49", "km": 67.531, "bus": None}
    assert reply["rotations"][0] == first | {"days": WORKDAYS}
    assert len(reply["buses"]) < len(reply["rotations"]) == 31


@needs_public_data
def test_reddings_feed_has_run_out_and_one_of_its_weeks_is_parked(depot):
    data = (DATA / "buses" / "redding_gtfs.zip").read_bytes()
    depot.send("PUT", "/stations/s", site("ABCD", "EFGH", 150, timezone="America/Los_Angeles"))
    query = {"kwh_per_km": 1, "battery_kwh": 650, "shunting": True, "time_limit_seconds": 2}
    assert "ran out on 2025-12-31" in depot.http.put(ROUTE, content=data, params=query).text
    query |= {"week": "2025-06-02", "deadhead_minutes": 10, "deadhead_km": 4}
    reply = depot.http.put(ROUTE, files={"file": data}, params=query).json()
    assert len({each["id"] for each in reply["rotations"]}) == 16
