"""A month that is closed late, after mistakes and changes."""

from datetime import timedelta

import pytest

from tests.harness import at, car

MONTH = {"start": "2027-01-01", "end": "2027-01-31"}


def set_up(office, **changes):
    stored = office.get("/stations/s")
    for name, value in changes.items():
        stored[name] = stored[name] | value if isinstance(value, dict) else value
    office.send("PUT", "/stations/s", stored)


def charge(office, booking, start, end, kwh):
    office.tell(booking, "started", start)
    office.tell(booking, "finished", end, energy_kwh=kwh)
    return booking


def outages(office, start, end):
    span = {"start": at(start), "end": at(end)}
    return [office.send("POST", "/stations/s/outages", {"charger_id": c} | span) for c in "AB"]


def walk_in(office):
    need = {"station_id": "s", "booking": {"energy_kwh": 10}}
    return office.send("POST", "/bookings/walk-in", need)


def rows(office, *fields):
    """Of the statement, which must agree with the report."""
    statement = office.get("/stations/s/statement", **MONTH)
    report = office.get("/stations/s/report", **MONTH)
    sums, reported = statement["totals"], report["totals"]
    assert [sums[name] for name in ("energy_kwh", "cost", "price", "fees")] == pytest.approx(
        [reported[name] for name in ("energy_kwh", "energy_cost", "revenue", "fees")]
    )
    assert statement["currency"] == report["currency"]
    return [tuple(each[name] for name in fields) for each in statement["items"]]


def test_a_driver_whose_place_was_lost_owes_no_fee_even_if_it_came_back(either):
    set_up(either, driver_price={"no_show_fee": 7})
    _, back, _ = either.book_all(car("10:00"), car("14:00"), car("18:00"))
    outages(either, "17:00", "20:00")
    for each in outages(either, "13:00", "16:00"):
        either.send("DELETE", f"/stations/s/outages/{each['id']}")
    assert either.fresh(back)["status"] == "confirmed"
    either.travel("23:00")
    assert rows(either, "status", "fees") == [("no_show", 7), ("no_show", 0), ("rejected", 0)]


def test_a_walk_in_that_was_undone_has_no_row_and_one_that_was_cancelled_has(either):
    undone, cancelled = walk_in(either), walk_in(either)
    either.send("DELETE", f"/bookings/{undone['id']}?mistake=true")
    either.send("DELETE", f"/bookings/{cancelled['id']}")
    assert rows(either, "booking_id") == [(cancelled["id"],)]


def test_a_late_correction_is_at_the_prices_of_its_day(either):
    booking = charge(either, either.book(car("10:00")), "10:00", "10:30", None)
    either.now += timedelta(days=25)
    slower = [{"id": each, "power_kw": 30} for each in "AB"]
    set_up(either, tariff={"default_price": 0.9}, driver_price={"per_kwh": 2}, chargers=slower)
    either.correct(booking, "finished", energy_kwh=12)
    assert rows(either, "cost", "price") == [(3.6, 6)]
    either.send("POST", "/stations/s/report/reprice?start=2027-01-01&end=2027-01-31")
    either.correct(booking, "finished", energy_kwh=10)
    assert rows(either, "cost", "price") == [(9, 5)]


def test_a_new_currency_reaches_no_charge_of_an_earlier_day(either):
    own, early = either.book_all(car("10:00"), car("10:00", expected_arrival="2027-02-02T10:00"))
    charge(either, own, "10:00", "10:30", 30)
    charge(either, early, "11:00", "11:30", 10)
    either.now += timedelta(days=2)
    set_up(either, tariff={"currency": "SEK", "default_price": 3}, driver_price={"per_kwh": 5})
    either.correct(own, "finished", energy_kwh=20)
    either.book(car("10:00", expected_arrival="2027-01-20T10:00"))
    assert rows(either, "currency", "cost", "price") == [("EUR", 6, 10), ("EUR", 3, 5)]


def test_a_tax_that_was_forgotten_reaches_the_open_bookings_on_request(office):
    booking = office.book(car("10:00"))
    set_up(office, driver_price={"tax_percent": 25})
    counts = [office.send("POST", "/stations/s/reprice")["bookings"] for _ in range(2)]
    charge(office, booking, "10:00", "10:30", 30)
    assert (counts, rows(office, "total", "tax")) == ([1, 0], [(15, 3)])


def test_a_plate_that_is_added_later_names_the_customer_but_takes_no_apps_booking(office):
    office.customer(driver_price={"per_kwh": 0.2}, plates=["VAN 1"])
    office.sign_in("app", "parking")
    theirs = office.book(car("10:00"))
    office.sign_in("attendant", "gate")
    named = [
        office.send("PATCH", f"/bookings/{each['id']}", {"vehicle": "van1"})
        for each in (walk_in(office), theirs)
    ]
    assert [(e["customer"], e["session"]["price"]) for e in named] == [("vans", 2), (None, 15)]


def test_an_attendant_cannot_give_a_finished_charge_a_customers_price(office):
    office.customer(driver_price={"per_kwh": 0.2}, plates=["VAN 1"])
    office.sign_in("attendant", "gate")
    path = f"/bookings/{charge(office, office.book(car('10:00')), '10:00', '10:30', 30)['id']}"
    assert office.refused("PATCH", path, {"customer": "vans"})[0] == 409
    assert office.send("PATCH", path, {"vehicle": "VAN 1"})["session"]["price"] == 15


def test_a_new_zone_is_one_entry_of_the_audit(office):
    charge(office, office.book(car("10:00")), "10:00", "10:30", 30)
    before = len(office.audit())
    set_up(office, timezone="Europe/London")
    assert [each["new"] for each in office.audit()[:-before]] == [{"timezone": "Europe/London"}]
    assert rows(office, "start", "total") == [("2027-01-12T09:00:00Z", 15)]
