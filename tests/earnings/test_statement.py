"""Fees, and the statement that sums to the report."""

import csv
import io
from contextlib import closing

import pytest
from openpyxl import load_workbook

from app.domain.customers.statement import Statement
from tests.harness import DAY, car, station
from tests.yard.conftest import Yard

FEES = {"no_show_fee": 5, "idle_per_minute": 0.5, "idle_grace_minutes": 10, "tax_percent": 25}


@pytest.fixture
def yard(database_url):
    with closing(Yard(database_url)) as yard:
        set_price(yard, per_kwh=1, **FEES)
        yield yard


def set_price(yard, **price):
    yard.send("PUT", "/stations/s", station(1, no_show_minutes=30) | {"driver_price": price})


def finished_and_plugged_in(yard, **names):
    booking = yard.book(car("10:00", None, energy_kwh=30, id_tag="card", **names))
    yard.hear("started", "10:00", id_tag="card", meter_kwh=0)
    yard.hear("finished", "10:30", meter_kwh=30, plugged_in=True)
    return booking


def test_the_statement_has_every_ending_and_sums_to_the_report(yard):
    finished_and_plugged_in(yard, vehicle="=1+1")
    yard.book(car("12:00"))
    yard.send("DELETE", f"/bookings/{yard.book(car('14:00'))['id']}")
    yard.book(car("20:00"))
    yard.hear("unplugged", "11:00")
    yard.travel("15:00")
    period = {"start": DAY, "end": DAY}
    found = yard.get("/stations/s/statement", **period)
    assert Statement.parse(found).model_dump(mode="json") == found
    assert [(e["status"], e["price"], e["fees"], e["total"], e["tax"]) for e in found["items"]] == [
        ("completed", 30, 10, 40, 8),
        ("no_show", 0, 5, 5, 1),
        ("cancelled", 0, 0, 0, 0),
    ]
    report, totals = yard.get("/stations/s/report", **period)["totals"], found["totals"]
    assert [totals[name] for name in ("energy_kwh", "cost", "price", "fees")] == [
        report[name] for name in ("energy_kwh", "energy_cost", "revenue", "fees")
    ]
    assert report["margin"] == 30 + 15 - 9

    def file(kind):
        return yard.http.get("/stations/s/statement", params=period | {"format": kind})

    rows = [*csv.DictReader(io.StringIO(file("csv").text))]
    assert (rows[0]["vehicle"], sum(float(each["total"]) for each in rows)) == ("'=1+1", 45)
    assert load_workbook(io.BytesIO(file("xlsx").content)).active.max_row == 4


def test_idle_time_needs_evidence_that_the_car_stood_there(yard):
    booking = finished_and_plugged_in(yard)
    yard.hear("started", "12:00", id_tag="another")
    assert (yard.fresh(booking)["stage"], yard.fresh(booking)["fees"]) == ("left", 0)


def test_a_car_that_came_and_gave_up_owes_nothing(yard):
    booking = yard.book(car("10:00"))
    yard.tell(booking, "arrived", "10:00")
    gone = yard.tell(booking, "left", "10:05")
    assert (gone["status"], gone["fees"]) == ("no_show", 0)


def test_a_waiver_reaches_a_closed_day_and_can_be_taken_back(yard):
    booking = yard.book(car("10:00"))
    yard.travel("23:00")
    yard.now = yard.now.replace(day=14)
    for method, fees in (("DELETE", 5), ("PUT", 0), ("DELETE", 5)):
        assert yard.send(method, f"/bookings/{booking['id']}/waiver")["fees"] == fees
        assert yard.get("/stations/s/report", start=DAY, end=DAY)["totals"]["fees"] == fees


def test_a_booking_keeps_its_fees_and_a_put_keeps_those_that_it_omits(yard):
    booking = yard.book(car("10:00"))
    set_price(yard, per_kwh=2, no_show_fee=50)
    assert yard.get("/stations/s")["driver_price"].items() >= (FEES | {"no_show_fee": 50}).items()
    yard.travel("12:00")
    assert yard.fresh(booking)["fees"] == 5
