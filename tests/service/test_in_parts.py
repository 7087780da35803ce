"""A station that has outgrown one plan, under limits that a few bookings reach."""

from itertools import pairwise

import pytest

from app.domain import limits
from app.services.plans import replanning
from tests.harness import FLAT, MORNING_PEAK, at, car, hold, station

IN_PARTS = "The station is too large for one plan, so it was planned in parts."
HOURS = range(2, 22, 2)


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'test.db'}"


@pytest.fixture(params=[("OPTIONS", 40), ("CHARGER_SLOTS", 130)], ids=["options", "horizon"])
def lower_limit(request, monkeypatch):
    return lambda: monkeypatch.setattr(limits, *request.param)


def fill(depot):
    return depot.book_all(*(car(f"{hour:02}:00", wait=60) for hour in HOURS for _ in range(2)))


def statuses(depot):
    return [each["status"] for each in depot.get("/bookings")["items"]]


def test_its_jobs_give_the_plan_that_one_search_gives(depot, lower_limit):
    depot.put_station(2, MORNING_PEAK)
    fill(depot)
    whole = depot.send("POST", "/schedules", {"station_id": "s"})["job"]["result"]
    depot.put_station(2)
    lower_limit()
    plan = depot.put_station(2, MORNING_PEAK)["job"]["result"]
    assert (whole["warnings"], plan["warnings"]) == ([], [IN_PARTS])
    assert (plan["served"], plan["cost"]) == (20, pytest.approx(whole["cost"]))
    assert plan["cost_bound"] <= whole["expected_cost"] + 1e-6


def test_its_parts_share_one_peak(depot, monkeypatch):
    depot.put_station(2, FLAT | {"demand_charges": [{"price_per_kw": 10}]})
    depot.book_all(*(car(f"{hour}:00") for hour in (10, 12, 14, 16)))
    monkeypatch.setattr(limits, "BOOKING_KINDS", 2)
    plan = depot.send("POST", "/schedules", {"station_id": "s"})["job"]["result"]
    assert (plan["warnings"], plan["demand_cost"]) == ([IN_PARTS], 600)


def test_the_background_improvement_reaches_every_part(depot, lower_limit):
    depot.put_station(2)
    fill(depot)
    lower_limit()
    cheap = [(f"{hour:02}:30", f"{hour + 1:02}:00") for hour in HOURS]
    prices = [{"start": at(start), "end": at(end), "price": 0.1} for start, end in cheap]
    job = depot.http.post("/stations/s/prices", json={"prices": prices}).json()["job"]
    depot.send("DELETE", f"/jobs/{job['id']}")
    assert depot.schedule()["cost"] == pytest.approx(20 * 30 * 0.3)
    depot.improve()
    assert depot.schedule()["cost"] == pytest.approx(20 * 30 * 0.1)


@pytest.mark.parametrize("change", [station(1), station(2, site_limit_kw=60)])
def test_a_loss_displaces_no_more_than_it_must(depot, monkeypatch, change):
    depot.put_station(2)
    fill(depot)
    depot.book_all(car("23:00"), car("23:00"))
    monkeypatch.setattr(limits, "OPTIONS", 40)
    assert len(depot.send("PUT", "/stations/s?dry_run=true", change)["displaced"]) == 1
    plan = depot.send("PUT", "/stations/s", change)["job"]["result"]
    assert (plan["served"], plan["warnings"]) == (21, [IN_PARTS])
    assert statuses(depot).count("displaced") == 1
    holds = [hold({"session": each}) for each in depot.schedule()["sessions"]]
    assert all(one[2] <= other[1] for one, other in pairwise(holds))
    depot.put_station(2)
    assert set(statuses(depot)) == {"confirmed"}


def test_no_newcomer_takes_the_room_that_a_later_part_needs(depot, monkeypatch):
    depot.put_station(2)
    first, second = depot.book_all(car("10:10"), car("14:00", wait=300))
    monkeypatch.setattr(limits, "BOOKING_KINDS", 1)
    monkeypatch.setattr(replanning, "_FEW_BOOKINGS", 0)
    depot.http.post("/stations/s/outages", json={"charger_id": hold(first)[0]})
    batch = {"station_id": "s", "bookings": [car("10:00")]}
    depot.http.post("/bookings", json=batch).raise_for_status()
    depot.queue.job_ids.reverse()
    depot.run_jobs()
    assert statuses(depot) == ["confirmed", "confirmed", "rejected"]
    assert hold(depot.fresh(second))[0] != hold(first)[0]


def test_a_shared_station_goes_on_too(depot, monkeypatch):
    policy = {"method": "shared", "no_show_minutes": 30}
    depot.put_station(2, MORNING_PEAK, **policy)
    monkeypatch.setattr(limits, "OPTIONS", 30)
    for _ in range(3):
        depot.book_all(*(car("10:00", wait=60) for _ in range(3)))
    assert statuses(depot).count("confirmed") == 6
    depot.put_station(1, MORNING_PEAK, **policy)
    depot.improve()
    assert statuses(depot).count("confirmed") == 3
