"""A download tells a forecast from a firm charge, and a displaced car from a rejected one."""

import csv
import io

import icalendar

from tests.harness import DAY, car


def rows(depot):
    text = depot.http.get(f"/schedules/s_{DAY}?format=csv").text
    return {row["reference"]: row for row in csv.DictReader(io.StringIO(text))}


def test_a_forecast_is_tentative_and_names_no_charger_until_check_in(depot):
    def event():
        text = depot.http.get(f"/schedules/s_{DAY}?format=ics").content
        [found] = icalendar.Calendar.from_ical(text).walk("VEVENT")
        return [found[name] for name in ("status", "summary", "location")]

    depot.put_station(method="shared", no_show_minutes=30)
    booking = depot.book(car("10:00", wait=30, std=10, reference="van"))
    assert list(rows(depot)["van"].items())[-1] == ("firm", "false")
    assert event() == ["TENTATIVE", "van (forecast)", "Named at check-in"]

    depot.travel("10:00")
    depot.report(booking, "arrived")
    assert rows(depot)["van"]["firm"] == "true"
    assert event() == ["CONFIRMED", "van on A", "A"]


def test_a_car_that_lost_its_place_is_displaced(depot):
    depot.put_station()
    for reference in ("first", "second"):
        depot.book(car("10:00", reference=reference))
    depot.block("A", "09:00", "12:00")
    statuses = {name: row["status"] for name, row in rows(depot).items()}
    assert statuses == {"first": "displaced", "second": "rejected"}
