"""A driver gets the price and the depot that the page showed."""

from datetime import datetime
from unittest.mock import ANY

import pytest
import vobject

from tests.drivers.test_public_booking import ask, book, opened, phone, seen
from tests.earnings.test_driver_price import PER_KWH, on_sqlite, sell
from tests.harness import at, car, station


@on_sqlite
def test_a_visitor_is_asked_if_the_price_has_risen(depot):
    driver = opened(depot)
    refusal = ask(driver, "10:00", max_price=15)
    assert (refusal.status_code, refusal.json()["price"]) == (409, 16)
    assert depot.get("/bookings")["items"] == []
    assert seen(driver, book(depot, driver, "10:00", max_price=16))["place"]["price"] == 16


@on_sqlite
@pytest.mark.parametrize("method", ["adaptive", "shared"])
@pytest.mark.parametrize("in_a_job", [False, True])
def test_a_booking_over_its_max_price_is_rejected_and_holds_nothing(depot, method, in_a_job):
    sell(depot, PER_KWH, method=method, no_show_minutes=30)
    if in_a_job:
        depot.queue_a_job()
    body = {"station_id": "s", "bookings": [car("10:00", max_price=15)]}
    reply = depot.send("POST", "/bookings", body)
    dear, plan = depot.fresh(reply["bookings"][0]), reply["job"]["result"]
    assert (dear["status"], dear["rejection"]["reason"]) == ("rejected", "price")
    assert (plan["served"], plan["sessions"], len(plan["rejected"])) == (0, [], 1)
    path = f"/bookings/{dear['id']}"
    assert depot.http.patch(path, json={}).json()["price"] == 16
    assert depot.send("PATCH", path, {"max_price": 16})["session"]["price"] == 16


@on_sqlite
def test_a_station_is_shown_by_its_name_under_a_link_that_works(depot):
    driver, body = phone(depot), station(public_booking=True)
    assert "Which depot?" in driver.get("/book").text
    shown = {"name": "North", "address": "1 Quay, Leith", "phone": "0131 496 0000"}
    depot.send("PUT", "/stations/Depot %232", body | shown)
    depot.send("PUT", "/stations/Depot %232", body)
    address = driver.get("/book/Depot %232/offer").json()["address"]
    assert address == "https://depot.example/book/Depot%20%232" == driver.get("/book").url
    assert driver.get(f"{address}/offer").json()["depot"] == shown | {"directions": ANY}
    plate = "Zoë; V,1 \\n " * 3 + "!"
    wanted = {"expected_arrival": "2027-01-12T10:00", "energy_kwh": 30, "vehicle": plate}
    link = driver.post(f"{address}/bookings", json=wanted).json()["driver_url"]

    # Read by a parser that shares no code with the one that wrote it.
    entry = vobject.readOne(driver.get(f"{link}/calendar.ics").text, validate=True).vevent
    view = seen(driver, link)
    assert entry.summary.value == f"Charge {plate} at North"
    assert (entry.location.value, entry.url.value) == (shown["address"], link)
    assert entry.dtstart.value == datetime.fromisoformat(at("10:00"))
    assert entry.dtend.value == datetime.fromisoformat(view["place"]["end"])
    for each in (link, shown["phone"], view["depot"]["directions"]):
        assert each in entry.description.value
