"""The report, against days that are worked out by hand."""

import csv
import io
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from app.domain.access import Grant
from app.services.access import keys
from app.services.earnings.closing import close_days
from tests.earnings.test_driver_price import METHODS, PER_KWH, on_sqlite, sell
from tests.harness import DAY, FLAT, car

PATH = "/stations/s/report"
NEXT_DAY = "2027-01-13"


def report(depot, start=DAY, end=DAY):
    return depot.get(PATH, start=start, end=end)


def some(figures, **expected):
    assert {name: figures[name] for name in expected} == pytest.approx(expected)


def charge(depot, booking, arrived, started, finished):
    for event, time in (("arrived", arrived), ("started", started), ("finished", finished)):
        depot.travel(time)
        depot.report(booking, event)


def next_morning(depot):
    depot.travel("23:00")
    depot.now += timedelta(hours=3)


def sign_in(depot, role, name=None):
    key = keys.create_key(depot.database, Grant(role=role, client=name or role), depot.now)
    depot.http.headers["Authorization"] = f"Bearer {key}"


@pytest.mark.parametrize("policy", METHODS)
def test_a_day_adds_up_and_what_is_to_come_stands_apart(depot, policy):
    sell(depot, PER_KWH, **policy | {"no_show_minutes": 60})
    depot.block("A", "00:00", "06:00")
    names = ("08:00", "09:00", "10:00", "13:00", "15:00", "20:00", "05:00")
    prompt, kept_waiting, _, gone, lost, _, refused = (depot.book(car(each)) for each in names)
    assert refused["status"] == "rejected"
    depot.send("DELETE", f"/bookings/{gone['id']}")
    charge(depot, prompt, "08:00", "08:00", "08:30")
    charge(depot, kept_waiting, "09:00", "09:10", "09:40")
    depot.travel("12:00")
    outage = {"charger_id": "A", "start": f"{DAY}T14:00", "end": f"{DAY}T16:00"}
    depot.send("POST", "/stations/s/outages", outage)
    assert depot.fresh(lost)["status"] == "displaced"

    found = report(depot)
    totals = found["totals"]
    assert found["days"] == [totals | {"date": DAY, "currency": "EUR"}]
    some(totals, booked=5, completed=2, no_shows=1, cancelled=1, displaced=1, refused=1)
    some(totals, energy_kwh=60, energy_cost=18, revenue=32, margin=14, demand_cost=0)
    some(totals, idle_hours=6, sold_hours=1, idle_share_sold=round(1 / 6, 6))
    some(totals, waits=2, mean_wait_minutes=5, long_waits=1, broken_promises=2)
    some(totals["forecast"], booked=1, energy_kwh=30, revenue=16, margin=7, idle_hours=10)
    assert totals["refused_by_reason"][refused["rejection"]["reason"]] == 1
    assert totals["refused_by_hour"] == [hour == 5 for hour in range(24)]


def test_a_closed_day_outlives_new_tariffs_and_calendars_but_follows_its_bookings(depot):
    sell(depot, PER_KWH, no_show_minutes=60)
    depot.block("A", "00:00", "06:00")
    booking = depot.book(car("22:00"))
    depot.travel("22:00")
    depot.report(booking, "started")
    next_morning(depot)
    close_days(depot.service)

    sell(depot, {"per_kwh": 5}, 3, no_show_minutes=60)
    depot.send("PUT", "/stations/s/calendars/A", {})
    some(report(depot)["totals"], idle_hours=18, completed=0)
    depot.report(booking, "finished", "22:30")
    before = report(depot)
    some(before["totals"], idle_hours=18, completed=1, energy_cost=9, revenue=16)
    dearer = FLAT | {"default_price": 2, "demand_charges": [{"price_per_kw": 10}]}
    sell(depot, None, tariff=dearer)
    assert report(depot) == before


@pytest.mark.parametrize("policy", METHODS)
def test_cars_are_charged_only_for_raising_the_months_peak(depot, policy):
    tariff = FLAT | {"demand_charges": [{"price_per_kw": 10}]}
    sell(depot, PER_KWH, 2, tariff, **policy)
    bus = {"start": "2027-01-25T01:00", "end": "2027-01-25T02:00", "load_kw": 40}
    depot.send("PUT", "/stations/s/calendars/A", {"busy": [bus]})
    first = depot.book(car("09:00"))
    depot.book_all(*[car("09:00") | {"expected_arrival": f"{NEXT_DAY}T09:00"}] * 2)
    charge(depot, first, "09:00", "09:00", "09:30")

    def costs():
        days = report(depot, end=NEXT_DAY)["days"]
        return [(each["demand_cost"], each["forecast"]["demand_cost"]) for each in days]

    assert costs() == [(200, 0), (0, 600)]
    some(report(depot)["totals"], margin=16 - 9 - 200)
    some(report(depot, NEXT_DAY, NEXT_DAY)["totals"]["forecast"], demand_cost=600)
    sell(depot, PER_KWH, 2, FLAT | {"demand_charges": [{"price_per_kw": 1}]}, **policy)
    assert costs() == [(200, 0), (0, 60)]
    next_morning(depot)
    assert costs() == costs() == [(200, 0), (0, 60)]


@on_sqlite
def test_two_currencies_are_never_added(depot):
    sell(depot, PER_KWH)
    depot.book(car("09:00"))
    next_morning(depot)
    sell(depot, {"per_kwh": 6}, tariff={"currency": "SEK", "default_price": 3})
    depot.book(car("09:00") | {"expected_arrival": f"{NEXT_DAY}T09:00"})
    found = report(depot, end=NEXT_DAY)
    assert {each["currency"]: each["revenue"] for each in found["days"]} == {"EUR": 16, "SEK": 0}
    some(found["totals"], energy_kwh=30, revenue=0)
    assert "leave out the sums in EUR" in found["warnings"][0]


@on_sqlite
def test_the_downloads_hold_the_same_figures(depot):
    sell(depot, {"per_kwh": 0.1})
    depot.book_all(car("09:00"), car("09:00"))
    next_morning(depot)
    asked = {"start": DAY, "end": NEXT_DAY}
    text = depot.http.get(PATH, params=asked, headers={"Accept": "text/csv"}).text
    data = depot.http.get(PATH, params=asked | {"format": "xlsx"}).content
    header, *rows = load_workbook(io.BytesIO(data)).active.values
    sheet = [dict(zip(header, row, strict=True)) for row in rows]
    for table in ([*csv.DictReader(io.StringIO(text))], sheet):
        assert [each["date"] for each in table] == [DAY, NEXT_DAY, "total"]
        assert [float(each["margin"]) for each in table] == [-6, 0, -6]
        assert [int(table[0][name]) for name in ("refused_full", "refused_at_09")] == [1, 1]


@on_sqlite
def test_the_period_is_this_month_unless_given_and_must_make_sense(depot):
    depot.put_station()
    found = depot.get(PATH)
    assert (found["start"], found["end"], len(found["days"])) == ("2027-01-01", "2027-01-31", 31)
    for end in ("2027-01-11", "2030-01-01", "9999-12-31"):
        assert depot.http.get(PATH, params={"start": DAY, "end": end}).status_code == 422


@on_sqlite
def test_viewers_see_it_and_apps_do_not(depot):
    depot.put_station()
    for role, status in (("viewer", 200), ("app", 403)):
        sign_in(depot, role)
        assert depot.http.get(PATH).status_code == status
