"""Who changed what, and what an attendant may."""

import json
import re
from datetime import timedelta

import pytest

from app.services.retention.pruning import prune
from tests.harness import DAY, MORNING_PEAK, at, car, station


def gist(entry, *fields):
    return (
        entry["by"],
        entry["action"],
        *((entry["old"].get(f), entry["new"].get(f)) for f in fields),
    )


@pytest.fixture(autouse=True)
def _signed_in(office):
    office.sign_in("operator", "office")


def test_a_setting_has_its_old_and_new_value_and_a_put_that_changes_nothing_is_not_listed(office):
    stored = office.get("/stations/s")
    office.send("PUT", "/stations/s", stored)
    stored["driver_price"]["per_kwh"], stored["chargers"][0]["power_kw"] = 0.6, 50
    office.send("PUT", "/stations/s", stored)
    change, made = office.audit(subject="station")
    assert (change["by"], change["at"]) == ("office", "2027-01-11T13:00:00+01:00")
    assert change["old"] == {"driver_price.per_kwh": 0.5, "chargers.A.power_kw": 60}
    assert change["new"] == {"driver_price.per_kwh": 0.6, "chargers.A.power_kw": 50}
    assert gist(made, "timezone") == (None, "made", (None, "Europe/Berlin"))


def test_prices_buses_outages_customers_and_keys_are_all_there(office):
    hour = {"start": at("10:00"), "end": at("11:00")}
    for price in (0.2, 0.2, 0.4):
        office.send("POST", "/stations/s/prices", {"prices": [hour | {"price": price}]})
    office.block("A", "20:00", "21:00")
    outage = office.send("POST", "/stations/s/outages", {"charger_id": "A", **hour})
    office.send("DELETE", f"/stations/s/outages/{outage['id']}")
    office.customer(priority=1)
    key = office.send("POST", "/keys", {"role": "viewer", "client": "wall"})
    office.send("DELETE", f"/keys/{key['id']}")
    entries = [each for each in reversed(office.audit()) if each["by"]]
    assert [(each["subject"], each["action"]) for each in entries] == [
        *[("prices", "changed")] * 2,
        ("calendar", "made"),
        ("outage", "made"),
        ("outage", "removed"),
        ("customer", "made"),
        ("key", "made"),
        ("key", "removed"),
    ]
    assert [entries[1][side]["prices"][0]["price"] for side in ("old", "new")] == [0.2, 0.4]
    assert entries[-1]["old"] == {"role": "viewer", "client": "wall"}
    office.sign_in("viewer", "screen")
    assert "key" not in {each["subject"] for each in office.audit()}


def test_a_bookings_changes_name_who_made_each(office):
    office.sign_in("app", "parking")
    booking = office.book(car("10:00", wait=10))
    office.send("PATCH", f"/bookings/{booking['id']}", {"max_wait_minutes": 20})
    office.sign_in("attendant", "gate")
    office.tell(booking, "started", "10:00")
    office.tell(booking, "finished", "10:30", energy_kwh=30)
    office.sign_in("operator", "office")
    office.correct(booking, "finished", energy_kwh=12)
    corrected, finished, _, changed, made = office.audit(booking_id=booking["id"])
    assert gist(made, "status") == ("parking", "made", (None, "confirmed"))
    assert gist(changed, "max_wait_minutes") == ("parking", "changed", (10, 20))
    assert gist(finished, "status") == ("gate", "changed", ("charging", "completed"))
    assert gist(corrected, "energy_kwh", "price") == ("office", "changed", (30, 12), (15, 6))


def test_what_the_clock_does_during_a_request_is_not_put_on_its_key(office):
    missed, other = office.book_all(car("10:00"), car("15:00"))
    office.now += timedelta(hours=25)
    office.send("DELETE", f"/bookings/{other['id']}")
    last = [office.audit(booking_id=each["id"])[0] for each in (missed, other)]
    assert [(each["by"], each["new"]["status"]) for each in last] == [
        (None, "no_show"),
        ("office", "cancelled"),
    ]


def test_it_outlasts_the_feed_holds_no_secret_and_obeys_erasure(office):
    feed = {"url": "https://prices.invalid/?t={token}", "token": "secret-token"}
    office.send("PUT", "/stations/s", station() | {"bus_tags": ["secret-bus"], "price_feed": feed})
    office.customer(cards=["secret-card"], plates=["secret-plate"])
    key = office.send("POST", "/keys", {"role": "viewer", "client": "wall"})["key"]
    names = {"id_tag": "secret-tag", "contact": {"email": "secret@example.org"}}
    booking = office.book(car("10:00", vehicle="OLD-PLATE", **names))
    office.send("PATCH", f"/bookings/{booking['id']}", {"vehicle": "NEW-PLATE"})
    office.travel("23:00")
    office.now += timedelta(days=400)
    before = office.audit()
    while prune(office.service):
        pass
    assert (office.events(), office.audit()) == ([], before)
    text = json.dumps(before)
    assert re.findall(f"secret|drv_|{key}", text) == []
    assert set(re.findall(r"\w+-PLATE", text)) == {"OLD-PLATE", "NEW-PLATE"}
    office.send("POST", f"/bookings/{booking['id']}/erase")
    assert "PLATE" not in json.dumps(after := office.audit())
    assert (after[0]["by"], after[0]["new"], len(after)) == (
        "office",
        {"erased": True},
        len(before) + 1,
    )


def test_it_is_read_in_pages_and_by_days_and_takes_no_number_of_the_feed(office):
    office.book_all(car("10:00"), car("12:00"))
    assert [each["id"] for each in office.events()] == [1, 2, 3, 4]
    first = office.get("/stations/s/audit", limit=2)
    assert first["items"] + office.audit(cursor=first["next_cursor"]) == office.audit()
    assert office.audit(start=DAY) == office.audit(end="2027-01-10") == []


def test_an_attendant_runs_the_yard_and_sees_no_cost(office):
    tariff = MORNING_PEAK | {"default_price": 0.1357, "demand_charges": [{"price_per_kw": 0.2468}]}
    tariff["bands"] = [{"start": "00:00", "end": "01:00", "price": 0.2468}]
    office.send("PUT", "/stations/s", station(2, tariff, no_show_minutes=30))
    booking = office.book(car("10:00"))
    job = office.get("/jobs")["items"][-1]["id"]
    reads = ["/stations", f"/stations/s/days/{DAY}", "/events", f"/bookings/{booking['id']}"]
    assert all(re.search(r"0\.1357|4\.071", office.http.get(path).text) for path in reads)
    office.sign_in("attendant", "gate")
    assert office.tell(booking, "arrived", "10:00")["actions"]
    need = {"station_id": "s", "booking": {"duration_minutes": 30}}
    replies = [office.http.get(path) for path in (*reads, "/stations/s/yard", f"/jobs/{job}")]
    replies += [
        office.http.post("/bookings/walk-in", json=need),
        office.http.post("/quotes", json=need | {"booking": car("15:00")}),
        office.http.post("/stations/s/outages", json={"charger_id": "B", "start": at("20:00")}),
    ]
    for reply in replies:
        assert reply.is_success, reply.text
        assert not re.search(r"0\.1357|4\.071|0\.2468|14\.808", reply.text), reply.url


def test_an_attendant_changes_no_price_setting_or_key(office):
    office.sign_in("attendant", "gate")
    for route in (
        *(f"GET /stations/s/{each}" for each in ("report", "statement", "prices", "audit")),
        f"GET /stations/s/days/{DAY}/file",
        f"GET /schedules/s_{DAY}",
        *(f"PUT /stations/s{each}" for each in ("", "/tariff", "/calendars", "/customers/x")),
        *(f"POST {each}" for each in ("/keys", "/stations/s/prices", "/webhooks", "/studies")),
        "PUT /bookings/b/waiver",
        "POST /bookings/b/erase",
    ):
        assert office.http.request(*route.split()).status_code == 403, route
