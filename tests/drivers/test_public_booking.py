"""Booking with no key, and what a driver's link opens."""

import logging
from contextlib import closing
from datetime import datetime
from typing import get_args

import icalendar
import pytest
import segno
from fastapi.testclient import TestClient

from app.api.visitors import VisitorRate
from app.domain.station import Method
from app.logs import _Lines
from tests.earnings.test_driver_price import METHODS, PER_KWH, on_sqlite, sell
from tests.earnings.test_report import sign_in
from tests.harness import DAY, Harness, at, car, station


def phone(depot, address="203.0.113.7"):
    """In this process, as from that address."""
    return TestClient(depot.http.app, base_url="https://depot.example", client=(address, 1))


def opened(depot, *args, **policy):
    sell(depot, PER_KWH, *args, public_booking=True, **policy)
    sign_in(depot, "operator")
    return phone(depot)


def ask(driver, time, vehicle="B-EV 1", **fields):
    wanted = {"expected_arrival": at(time), "energy_kwh": 30, "vehicle": vehicle} | fields
    return driver.post("/book/s/bookings", json=wanted)


def book(depot, driver, *args, **fields):
    reply = ask(driver, *args, **fields)
    assert reply.status_code == 200, reply.text
    depot.run_jobs()
    return reply.json()["driver_url"]


def seen(driver, link):
    return driver.get(f"{link}/booking").raise_for_status().json()


@pytest.mark.parametrize("method", get_args(Method))
@on_sqlite
def test_a_driver_books_runs_late_and_checks_in_under_every_method(depot, method):
    driver = opened(depot, method=method, no_show_minutes=60, max_wait_minutes=60)
    offered = driver.post("/book/s/times", json={"date": DAY, "need": {"energy_kwh": 30}})
    assert {"expected_arrival": at("10:00"), "price": 16, "minutes": [30, 30]} in offered.json()
    link = book(depot, driver, "10:00")
    booked = seen(driver, link)
    assert (booked["status"], booked["place"]["price"]) == ("confirmed", 16)
    assert booked["place"]["charger_id"] == (None if method == "shared" else "A")

    depot.travel("09:45")
    later = {"expected_arrival": booked["later_arrivals"][1]}
    assert driver.post(f"{link}/delay", json=later).json()["expected_arrival"] == at("10:30")
    depot.travel("10:30")
    here = driver.post(f"{link}/arrive")
    assert (here.json()["status"], here.json()["place"]["charger_id"]) == ("arrived", "A")
    assert driver.post(f"{link}/arrive").json() == here.json()
    assert "cost" not in offered.text + here.text
    depot.now = datetime.fromisoformat(here.json()["place"]["start"])
    assert driver.post(f"{link}/cancel").status_code == 409


def test_the_page_is_off_until_turned_on_and_a_link_works_regardless(depot):
    depot.put_station()
    link, driver = depot.book(car("09:00"))["driver_url"], phone(depot)
    for path in ("", "/poster", "/qr.svg", "/offer"):
        assert driver.get(f"/book/s{path}").status_code == 404
    assert ask(driver, "12:00").status_code == 404
    assert driver.get("/book/s/offer").json() == driver.get("/book/none/offer").json()
    page = driver.get(link)
    assert (page.status_code, page.headers["referrer-policy"]) == (200, "no-referrer")
    assert seen(driver, link)["place"]["price"] is None
    assert driver.get(link[:-1] + ("1" if link[-1] == "0" else "0")).status_code == 404


@pytest.mark.parametrize("policy", METHODS)
@on_sqlite
def test_a_delay_that_does_not_fit_and_a_tap_too_early_change_nothing(depot, policy):
    driver = opened(depot, arrival_std_minutes=0, max_wait_minutes=0, **policy)
    link, _ = book(depot, driver, "10:00"), book(depot, driver, "10:30", "Another")
    before = seen(driver, link)
    refused = driver.post(f"{link}/delay", json={"expected_arrival": at("10:30")})
    assert refused.status_code == 409
    assert "stays as it was" in refused.text
    assert "too early" in driver.post(f"{link}/arrive").json()["detail"]
    assert driver.post(f"{link}/delay", json={"expected_arrival": at("18:00")}).status_code == 422
    assert seen(driver, link) == before


def test_one_visitor_can_book_only_so_much(depot):
    driver = opened(depot)
    links = [book(depot, driver, f"{hour}:00") for hour in (10, 13, 16)]
    assert ask(driver, "19:00").status_code == 429
    assert book(depot, phone(depot, "203.0.113.8"), "22:00") not in links
    assert ask(driver, "19:00", energy_kwh=900).status_code == 422
    assert ask(driver, "19:00", expected_arrival="2027-06-01T10:00").status_code == 422

    link = links[0]
    for _ in range(12):
        assert driver.post(f"{link}/cancel").json()["status"] == "cancelled"
        link = book(depot, driver, "10:00")
    driver.post(f"{link}/cancel")
    assert "too often" in ask(driver, "10:00").json()["detail"]


@on_sqlite
def test_a_network_of_ipv6_addresses_is_one_visitor_and_may_ask_only_so_often(depot):
    opened(depot)
    depot.http.app.state.visitor_rate = VisitorRate(clock=lambda: 0)
    first, second, other = (phone(depot, f"2001:db8:{each}") for each in ("1::1", "1::2", "2::1"))
    statuses = {first.post("/my/none/cancel").status_code for _ in range(60)}
    assert statuses == {404}
    assert [each.post("/my/none/cancel").status_code for each in (second, other)] == [429, 404]


@on_sqlite
def test_only_operators_and_its_own_client_see_a_link_or_a_card(depot):
    depot.send("PUT", "/stations/s", station() | {"bus_tags": ["BUS]7"]})
    sign_in(depot, "app")
    booking = depot.book(car("09:00", id_tag='CARD"1', reference='"id_tag":"x"'))
    secret = booking["driver_url"].removeprefix("http://127.0.0.1/my/")
    assert (len(secret), booking["id_tag"]) == (36, 'CARD"1')
    paths = [
        *("/bookings", f"/bookings/{booking['id']}", f"/stations/s/days/{DAY}", "/events", "/jobs"),
        *(f"/schedules/s_{DAY}?format={kind}" for kind in ("json", "csv", "ics")),
        "/stations/s",
    ]
    for role, name, sees in (("operator", "o", True), ("viewer", "v", False), ("app", "x", False)):
        sign_in(depot, role, name)
        text = "".join(depot.http.get(path).text for path in paths)
        assert [each in text for each in (secret, "CARD", "BUS]7")] == [sees] * 3
    sign_in(depot, "viewer")
    assert depot.fresh(booking) == booking | {"driver_url": None, "id_tag": None, "actions": []}


@on_sqlite
def test_a_kept_reply_is_never_given_to_a_visitor(depot):
    driver = opened(depot, 2)
    other = phone(depot, "203.0.113.8")
    driver.headers["Idempotency-Key"] = other.headers["Idempotency-Key"] = "1"
    assert book(depot, driver, "10:00") != book(depot, other, "10:00")


def test_erasure_kills_the_link(depot):
    driver = opened(depot)
    link = book(depot, driver, "10:00")
    driver.post(f"{link}/cancel")
    [booking] = depot.get("/bookings")["items"]
    depot.send("POST", f"/bookings/{booking['id']}/erase")
    assert depot.fresh(booking)["driver_url"] is None
    assert {driver.get(link + path).status_code for path in ("", "/booking")} == {404}


@on_sqlite
def test_the_log_has_no_link(depot, caplog):
    driver = opened(depot)
    link = book(depot, driver, "10:00")
    caplog.handler.setFormatter(_Lines(as_text=False))
    with caplog.at_level(logging.INFO, "app"):
        seen(driver, link)
        driver.get(link[:-3])
    assert caplog.text.count("/my/drv_...") >= 2
    assert link[-32:-12] not in caplog.text


def test_the_calendar_entry_and_the_qr_code_use_the_public_address(tmp_path):
    url = f"sqlite:///{tmp_path / 'test.db'}"
    with closing(Harness(url, public_url="https://bus.example/cars")) as depot:
        driver = opened(depot, arrival_std_minutes=0, max_wait_minutes=0)
        link = book(depot, driver, "10:00", "A;B\\N")
        file = driver.get(f"{link.removeprefix('https://bus.example/cars')}/calendar.ics")
        code = driver.get("/book/s/qr.svg").text
    [event] = icalendar.Calendar.from_ical(file.text).events
    assert link.startswith("https://bus.example/cars/my/")
    assert (event["url"], event["summary"]) == (link, "Charge A;B\\N at s")
    assert [f"{each:%H:%M %Z}" for each in (event.start, event.end)] == ["09:00 UTC", "09:30 UTC"]
    expected = segno.make_qr("https://bus.example/cars/book/s", error="m")
    assert expected.svg_inline(light="#fff", omitsize=True).split(">", 1)[1] in code


@on_sqlite
def test_a_driver_sees_the_queue_and_can_come_back_after_giving_up(depot):
    depot.put_station(method="shared", no_show_minutes=60)
    depot.block("A", "14:00", "15:00")
    cars = depot.book_all(*(car("10:00", wait=120) for _ in range(3)))
    driver, links = phone(depot), [each["driver_url"] for each in cars]
    depot.travel("10:00")
    views = [driver.post(f"{link}/arrive").json() for link in links]
    assert [(each["stage"], each["cars_ahead"]) for each in views] == [
        *(("called", None), ("waiting", 0), ("waiting", 1))
    ]
    assert {each["place"]["leave_by"] for each in views} == {at("14:00")}
    assert [each["may_cancel"] for each in views] == [False, True, True]

    depot.report(cars[1], "left")
    assert seen(driver, links[1])["stage"] == "gave_up"
    depot.travel("10:01")
    assert driver.post(f"{links[1]}/arrive").json()["stage"] == "waiting"
    depot.travel("10:40")
    assert seen(driver, links[0])["unsettled"]
    back = driver.post(f"{links[0]}/arrive").json()
    assert (back["stage"], back["unsettled"]) == ("waiting", False)
