"""Files on the routes, with the real service behind them."""

import csv
import io
import json
import re
from contextlib import closing
from pathlib import Path

import icalendar
import pytest
from openpyxl import load_workbook

from app.domain.errors import Conflict
from app.formats.exports.schedule import MEDIA_TYPES
from app.services.context import ANYONE
from app.services.depot import stations, uploads
from tests.formats.samples import ics, lines, workbook
from tests.harness import DAY, Harness, at, car, hold

BOOKINGS = lines("Ref;Arrival;Energy;Colour", f"=1+1;{DAY} 10:00;20,5;red")
BLOCKS = lines("charger,start,end", f"A,{DAY} 10:00,11:00")
PRICES = lines("start,end,Price (EUR/MWh)", f"{DAY} 00:00,10:15,100")
BUSES = ics("DTSTART:20270104T080000 DURATION:PT1H RRULE:FREQ=DAILY").encode()
URDB = {
    "energyratestructure": [[{"rate": 0.5}]],
    "energyweekdayschedule": [[0] * 24] * 12,
    "energyweekendschedule": [[0] * 24] * 12,
    "fixedchargefirstmeter": 10,
}
UPLOADS = {
    "bookings": ("POST", "/bookings?station_id=s", BOOKINGS),
    "blocks": ("PUT", "/stations/s/calendars?", BLOCKS),
    "icalendar": ("PUT", "/stations/s/calendars/A?", BUSES),
    "prices": ("POST", "/stations/s/prices?", PRICES),
    "tariff": ("PUT", "/stations/s/tariff?exchange_rate=0.5", json.dumps(URDB).encode()),
    "arrivals": ("POST", "/stations/s/arrivals?", lines("delay", "4", "-2")),
}


@pytest.fixture
def depot(depot):
    depot.put_station(2)
    return depot


def send(depot, method, path, data, media_type=None, status=(200, 202)):
    headers = {"content-type": media_type} if media_type else {}
    reply = depot.http.request(method, path, content=data, headers=headers)
    assert reply.status_code in status, reply.text
    depot.run_jobs()
    return reply.json()


def everything(depot):
    paths = ("", "/calendars", "/prices", "/risk")
    return [depot.get(path) for path in ("/bookings", "/jobs", *(f"/stations/s{p}" for p in paths))]


@pytest.mark.parametrize("kind", UPLOADS)
def test_a_dry_run_reads_what_the_upload_then_stores(depot, kind):
    method, path, data = UPLOADS[kind]
    before = everything(depot)
    preview = send(depot, method, f"{path}&dry_run=true", data, status=[200])
    assert preview["dry_run"]
    assert everything(depot) == before
    reply = depot.http.request(method, path, files={"file": ("any.bin", data)})
    assert reply.json()["file"] == preview["file"]
    assert everything(depot)[2:] != before[2:] or depot.get("/bookings")["items"]


@pytest.mark.parametrize(
    "media_type", [None, "text/csv", "application/x-www-form-urlencoded", "application/json"]
)
def test_a_table_is_told_by_its_content(depot, media_type):
    reply = send(depot, *UPLOADS["bookings"], media_type)
    booking = depot.fresh(reply["bookings"][0])
    assert (booking["status"], booking["energy_kwh"]) == ("confirmed", 20.5)
    assert "'Colour'" in reply["file"]["warnings"][0]


def test_our_own_json_needs_no_media_type_and_gets_no_report(depot):
    batch = json.dumps({"station_id": "s", "bookings": [car("10:00")]})
    assert send(depot, "POST", "/bookings?dry_run=1", batch)["bookings"][0]["wait_risk"] == 0.1
    assert depot.get("/bookings")["items"] == []
    assert send(depot, "POST", "/bookings", batch).keys() == {"job", "bookings"}


def test_the_media_types_charset_and_the_parameters_reach_the_reader(depot):
    data = "Имя,arrival,energy\nИван,01/12/2027 10:00,5".encode("cp1251")
    path = "/bookings?station_id=s&method=cantelli&date_order=mdy&columns=reference:Имя"
    (booking,) = send(depot, "POST", path, data, "text/csv; charset=windows-1251")["bookings"]
    assert (booking["reference"], booking["method"]) == ("Иван", "cantelli")
    assert booking["expected_arrival"] == at("10:00")


def test_a_refused_workbook_names_its_cells_and_stores_nothing(depot):
    data = workbook(
        data=[["arrival", "energy"], [f"{DAY} 9:00", 5], ["soon", 5], [f"{DAY} 9:00", -1]]
    )
    problem = send(depot, "POST", "/bookings?station_id=s", data, status=[422])
    assert [(e["row"], e["column"]) for e in problem["errors"]] == [(3, "arrival"), (4, "energy")]
    assert depot.get("/bookings")["items"] == []


def test_a_table_can_be_sent_again_and_a_conflict_names_its_row(depot):
    first, again = (send(depot, *UPLOADS["bookings"])["bookings"][0]["id"] for _ in range(2))
    assert first == again
    other = BOOKINGS.replace(b"20,5", b"9")
    problem = send(depot, "POST", "/bookings?station_id=s", other, status=[409])
    assert problem["detail"].startswith("row 2, reference")


@pytest.mark.parametrize(
    ("path", "arguments", "field"),
    [
        ("/bookings", {"content": BOOKINGS}, "station_id"),
        ("/bookings?station_id=s&dryrun=true", {"content": BOOKINGS}, "dryrun"),
        ("/bookings?station_id=s&timezone=Mars", {"content": BOOKINGS}, "timezone"),
        ("/bookings?station_id=s", {"files": {"f": BOOKINGS}, "data": {"dry_run": "1"}}, "dry_run"),
        ("/bookings?station_id=s", {"files": {"f": BOOKINGS, "g": BOOKINGS}}, "file"),
        ("/stations/s/prices?exchange_rate=0", {"content": PRICES}, "exchange_rate"),
        ("/stations/s/prices", {"content": b"[1]"}, "body"),
    ],
)
def test_a_faulty_request_names_its_parameter(depot, path, arguments, field):
    reply = depot.http.post(path, **arguments)
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, field)


def test_each_kind_of_file_replaces_only_its_own_part_of_a_calendar(depot):
    depot.send(
        "PUT", "/stations/s/calendars/A", {"weekly_busy": [{"start": "12:00", "end": "13:00"}]}
    )
    send(depot, *UPLOADS["icalendar"])
    send(depot, *UPLOADS["blocks"])
    idle = depot.get("/stations/s/calendars/A", start=at("08:00"), end=at("13:00"))["idle"]
    assert [(each["start"], each["end"]) for each in idle] == [
        (at("09:00"), at("10:00")),
        (at("11:00"), at("12:00")),
    ]
    assert [hold(each) for each in depot.book_all(car("08:00"), car("08:00"))].count(None) == 1


def test_a_charger_may_be_called_file(depot):
    depot.put_station([{"id": "file", "power_kw": 60}])
    assert depot.send("PUT", "/stations/s/calendars", {"file": {"idle": []}})["file"]["idle"] == []


def test_a_session_past_the_uploaded_prices_is_provisional_until_more_come(depot):
    send(depot, *UPLOADS["prices"])
    booking = depot.book(car("10:00"))
    assert (booking["session"]["provisional"], booking["session"]["cost"]) == (True, 6)
    start = 1_799_745_300_000
    entry = {"start_timestamp": start, "end_timestamp": start + 3_600_000, "unit": "Eur/MWh"}
    reply = depot.send("POST", "/stations/s/prices", {"data": [entry | {"marketprice": 200}]})
    assert (reply["file"]["format"], reply["file"]["start"]) == ("awattar", at("10:15"))
    session = depot.fresh(booking)["session"]
    assert (session["provisional"], session["cost"]) == (False, 4.5)


def test_a_tariff_is_urdbs_or_our_own(depot):
    booking = depot.book(car("10:00"))
    assert "fixed charges" in send(depot, *UPLOADS["tariff"])["file"]["warnings"][0]
    assert depot.fresh(booking)["session"]["cost"] == 7.5
    depot.send("PUT", "/stations/s/tariff", {"currency": "CHF", "default_price": 0.1})
    assert depot.get("/stations/s")["tariff"]["currency"] == "CHF"


def test_prices_that_were_read_in_a_former_currency_are_not_stored(depot):
    read_for = stations.get_station(depot.service, ANYONE, "s")
    depot.put_station(tariff={"currency": "SEK", "default_price": 2})
    with pytest.raises(Conflict):
        uploads.add_read_prices(depot.service, ANYONE, read_for, [])


def test_a_schedule_comes_as_a_table_or_a_calendar(depot):
    depot.book_all(car("10:00", reference="=1+1"), car("10:00", min_power_kw=999))
    table, book, calendar = (
        depot.http.get(f"/schedules/s_{DAY}?format={kind}") for kind in ("csv", "xlsx", "ics")
    )
    assert [
        (r["reference"], r["hold_from"], r["reason"]) for r in csv.DictReader(table.iter_lines())
    ] == [
        ("'=1+1", at("10:00"), ""),
        ("", "", "no_compatible_charger"),
    ]
    assert table.headers["content-disposition"] == f'attachment; filename="s_{DAY}.csv"'
    assert load_workbook(io.BytesIO(book.content)).active["E2"].value.hour == 10
    assert icalendar.Calendar.from_ical(calendar.content).events[0].start.hour == 9
    held = {"if-none-match": table.headers["etag"]}
    assert depot.http.get(table.url, headers=held).status_code == 304
    assert depot.http.get(book.url, headers=held).status_code == 200


def test_a_calendar_follows_a_booking_to_another_day_and_to_its_end(depot):
    def event(day):
        calendar = icalendar.Calendar.from_ical(
            depot.http.get(f"/schedules/s_{day}?format=ics").content
        )
        return next(each for each in calendar.events if each["UID"].startswith(booking["id"]))

    booking = depot.book(car("10:00"))
    for hour in range(11, 15):
        depot.book(car(f"{hour}:00"))
    path, first = f"/bookings/{booking['id']}", event(DAY)
    depot.send("PATCH", path, {"expected_arrival": "2027-01-13T10:00"})
    moved = event("2027-01-13")
    depot.send("DELETE", path)
    events = first, moved, event("2027-01-13")
    assert [(each["STATUS"], each.start.day) for each in events] == [
        *(("CONFIRMED", 12), ("CONFIRMED", 13), ("CANCELLED", 13))
    ]
    assert first["SEQUENCE"] < moved["SEQUENCE"] < events[2]["SEQUENCE"]


@pytest.mark.parametrize("kind", ["json", "csv", "ics"])
def test_a_restored_day_with_other_bookings_is_sent_again(tmp_path, kind):
    path, held, versions = f"/schedules/s_{DAY}?format={kind}", {}, set()
    for hour in ("10", "11"):
        with closing(Harness(f"sqlite:///{tmp_path / hour}.db")) as depot:
            depot.put_station()
            depot.book(car(f"{hour}:00"))
            reply = depot.http.get(path, headers=held)
            assert reply.status_code == 200
            held = {"if-none-match": reply.headers["etag"]}
            assert depot.http.get(path, headers=held).status_code == 304
            versions.add(depot.schedule()["version"])
    assert len(versions) == 1


def test_a_table_of_arrivals_stores_its_no_shows(depot):
    data = (Path(__file__).parent / "files" / "no-show.csv").read_bytes()
    assert send(depot, "POST", "/stations/s/arrivals", data)["stored"] == 2


def test_json_that_cannot_be_meant_is_taken_with_a_warning(depot):
    prices = {"prices": [{"start": at("09:00"), "end": at("10:00"), "price": 112.4}]}
    for path in "/stations/s/prices?dry_run=true", "/stations/s/prices":
        assert "112.4 EUR" in depot.send("POST", path, prices)["warnings"][0]
    assert depot.get("/stations/s/prices") == prices
    tariff = {"currency": "EUR", "default_price": 0.2}
    assert not any(
        "per kWh" in w for w in depot.send("PUT", "/stations/s/tariff", tariff).get("warnings", [])
    )
    reply = depot.send("PUT", "/stations/s/tariff", tariff | {"default_price": 805})
    assert "805 EUR" in reply["warnings"][0]


@pytest.mark.parametrize("name", ["nord-pool-list.json", "octopus-api.json"])
def test_a_markets_json_is_told_from_our_own(depot, name):
    data = (Path(__file__).parent / "files" / name).read_bytes()
    reply = send(depot, "POST", "/stations/s/prices?exchange_rate=2", data, "application/json")
    assert reply["prices"][0]["price"] in (1, 0.42)
    misspelled = json.dumps({"price": reply["prices"]})
    assert (
        "'prices'" in send(depot, "POST", "/stations/s/prices", misspelled, status=[422])["detail"]
    )


@pytest.mark.parametrize(
    ("accept", "kind"),
    [
        ("*/*", "json"),
        ("text/html,*/*;q=0.8", "json"),
        ("text/calendar, */*", "ics"),
        ("application/json;q=0.5, text/csv; charset=utf-8", "csv"),
        ("text/csv;q=0", "json"),
        (MEDIA_TYPES["xlsx"], "xlsx"),
    ],
)
def test_accept_chooses_a_schedules_format(depot, accept, kind):
    depot.book(car("10:00"))
    reply = depot.http.get(f"/schedules/s_{DAY}", headers={"accept": accept})
    assert reply.headers["content-type"].startswith(MEDIA_TYPES[kind])


def test_a_filled_template_loads(depot):
    filled = depot.http.get("/templates/prices").content + f"{DAY} 9:00,{DAY} 10:00,0.2".encode()
    assert send(depot, "POST", "/stations/s/prices", filled)["prices"][0]["price"] == 0.2


def test_every_schema_that_openapi_refers_to_exists(depot):
    reply = depot.http.get("/openapi.json")
    referred = set(re.findall(r'"\$ref": ?"#/components/schemas/([^"]+)"', reply.text))
    assert "Booking" in referred
    assert referred <= reply.json()["components"]["schemas"].keys()
