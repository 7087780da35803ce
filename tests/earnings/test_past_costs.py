"""A past period is priced again, and drivers pay what they paid."""

from contextlib import closing
from datetime import timedelta

import pytest

from app.services.earnings import past_costs
from app.services.earnings.closing import close_days
from app.services.yard.follow_up import advance_all
from tests.earnings.test_report import report, sign_in, some
from tests.harness import DAY, FLAT, at, car, station
from tests.yard.conftest import Yard

PATH = "/stations/s/report/reprice"
NEXT_DAY = "2027-01-13"


def settle(yard, tariff=FLAT, chargers=1, **policy):
    depot = station(chargers, tariff, **{"no_show_minutes": 30} | policy)
    yard.send("PUT", "/stations/s", depot | {"driver_price": {"margin_percent": 100}})


def demand(price_per_kw):
    return FLAT | {"demand_charges": [{"price_per_kw": price_per_kw}]}


def reprice(yard, start=DAY, end=DAY, **query):
    reply = yard.http.post(PATH, params={"start": start, "end": end, **query})
    assert reply.status_code == 200, reply.text
    return reply.json()


def true_prices(yard, *rows):
    prices = [{"start": at(start), "end": at(end), "price": price} for start, end, price in rows]
    yard.send("POST", "/stations/s/prices", {"prices": prices})


def a_week_later(yard):
    yard.now += timedelta(7)
    advance_all(yard.service)
    close_days(yard.service)


@pytest.fixture
def yard(database_url):
    with closing(Yard(database_url)) as yard:
        yield yard


def three_charges(yard):
    """Estimated, typed and read: 30 kWh from 08:00, 20 from 10:00, and 10 and 20 from 12:00."""
    cars = [yard.book(car(each, id_tag=each)) for each in ("08:00", "10:00", "12:00")]
    yard.tell(cars[0], "started", "08:00", charger_id="A")
    yard.tell(cars[0], "finished", "08:30")
    yard.tell(cars[1], "started", "10:00", charger_id="A")
    yard.tell(cars[1], "finished", "10:30", energy_kwh=20)
    for kind, time, kwh in (
        ("started", "12:00", 0),
        ("metered", "13:00", 10),
        ("finished", "14:00", 30),
    ):
        yard.hear(kind, time, id_tag="12:00", meter_kwh=kwh)
    return cars


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_a_closed_day_takes_the_true_prices_after_a_preview(yard, method, monkeypatch):
    monkeypatch.setattr(past_costs, "_BATCH", 2)
    settle(yard, method=method)
    cars = three_charges(yard)
    a_week_later(yard)
    assert reprice(yard)["bookings"] == 0
    true_prices(yard, ("00:00", "09:00", 0.3), ("09:00", "13:00", 0.1), ("13:00", "23:00", 0.7))
    before, seen = [yard.fresh(each) for each in cars], yard.events()[-1]["id"]

    preview = reprice(yard, dry_run=True)
    assert (preview["bookings"], "warnings" in preview) == (2, False)
    assert preview["before"] == {"energy_cost": 24, "demand_cost": 0, "margin": 24}
    assert preview["after"] == {"energy_cost": 9 + 2 + 15, "demand_cost": 0, "margin": 22}
    assert ([yard.fresh(each) for each in cars], yard.events(after=seen)) == (before, [])
    assert reprice(yard, "2027-01-13", "2027-01-31")["bookings"] == 0

    sign_in(yard, "operator", "accounts")
    assert reprice(yard) == preview | {"dry_run": False}
    edits = [e for e in yard.get("/stations/s/audit", limit=500)["items"] if e["by"] == "accounts"]
    assert sorted((e["old"]["cost"], e["new"]["cost"]) for e in edits) == [(6, 2), (9, 15)]
    some(report(yard)["totals"], revenue=48, **preview["after"])
    for old, cost in zip(before, (9, 2, 15), strict=True):
        costs = {"cost": cost, "expected_cost": cost}
        assert yard.fresh(old) == old | {"session": old["session"] | costs}
    told = [(e["booking_id"], e["session"]["cost"]) for e in yard.events(after=seen)]
    assert told == [(cars[1]["id"], 2), (cars[2]["id"], 15)]
    assert yard.get("/stations/s/statement", start=DAY, end=DAY)["totals"]["cost"] == 26
    assert reprice(yard)["bookings"] == 0


@pytest.mark.parametrize("was", [FLAT, demand(1)])
@pytest.mark.storage
def test_only_the_periods_peaks_take_the_present_demand_charges(yard, was):
    settle(yard, was, chargers=3, no_show_minutes=None)
    for cars, day in enumerate((DAY, NEXT_DAY, "2027-01-14"), 1):
        yard.book_all(*[car("10:00") | {"expected_arrival": f"{day}T10:00"}] * cars)
    a_week_later(yard)
    settle(yard, demand(5), chargers=3)

    def peaks():
        return [each["demand_cost"] for each in report(yard, DAY, "2027-01-14")["days"]]

    old = 60 if was != FLAT else 0
    reprice(yard, NEXT_DAY, NEXT_DAY, demand_charges=False)
    preview = reprice(yard, NEXT_DAY, NEXT_DAY, dry_run=True)
    assert (preview["before"]["demand_cost"], preview["after"]["demand_cost"]) == (old, 300)
    assert peaks() == [old, old, old]
    assert reprice(yard, NEXT_DAY, NEXT_DAY)["bookings"] == 0
    assert peaks() == [old, 300, old]
    edits = yard.get("/stations/s/audit", subject="prices")["items"]
    assert [(e["old"], e["new"]) for e in edits] == [({"demand_cost": old}, {"demand_cost": 300})]
    reprice(yard, "2027-01-14", "2027-12-31")
    settle(yard, demand(9), chargers=3)
    assert peaks() == [old, 300, 300]


@pytest.mark.parametrize(
    "chargers", [[{"id": "A", "power_kw": 22, "efficiency": 0.8}], [{"id": "B", "power_kw": 150}]]
)
def test_a_new_charger_changes_no_past_cost(yard, chargers):
    settle(yard)
    three_charges(yard)
    a_week_later(yard)
    settle(yard, FLAT | {"default_price": 0.1}, chargers)
    assert reprice(yard)["after"]["energy_cost"] == 8


def test_a_correction_between_reading_and_storing_is_not_undone(yard, monkeypatch):
    settle(yard)
    typed = three_charges(yard)[1]
    true_prices(yard, ("10:00", "23:00", 0.1))
    store = past_costs._store

    def after_a_correction(*arguments):
        yard.correct(typed, "finished", energy_kwh=10)
        store(*arguments)

    monkeypatch.setattr(past_costs, "_store", after_a_correction)
    assert "do not cover 1 of the charges" in reprice(yard)["warnings"][0]
    some(yard.fresh(typed)["session"], energy_kwh=10, cost=1, price=6)


def test_a_period_that_cannot_be_priced_again_is_refused(yard):
    def refusal(start, end):
        reply = yard.http.post(PATH, params={"start": start, "end": end})
        return reply.status_code, reply.json()["detail"]

    settle(yard)
    three_charges(yard)
    assert "after today" in refusal(NEXT_DAY, NEXT_DAY)[1]
    assert "before start" in refusal(DAY, "2027-01-01")[1]
    a_week_later(yard)
    settle(yard, FLAT | {"currency": "GBP"})
    assert f"Begin on {NEXT_DAY} or later" in refusal(DAY, NEXT_DAY)[1]
    sign_in(yard, "viewer")
    assert refusal(NEXT_DAY, NEXT_DAY)[0] == 403
