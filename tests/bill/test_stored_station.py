"""Demand charges at a stored station."""

import pytest

from tests.bill.stations import DEAR_PEAKS, car, each_family, start, tariff, yard
from tests.harness import DAY

FLAT_PEAKS = DEAR_PEAKS | {"bands": []}
NEED = {name: value for name, value in car().items() if name != "expected_arrival"}


def day(depot, date=DAY):
    return depot.get(f"/stations/s/days/{date}")


def quote(depot, booking):
    return depot.send("POST", "/quotes", {"station_id": "s", "booking": booking})


@each_family
def test_two_cars_that_book_one_by_one_charge_in_turn(depot, method):
    depot.send("PUT", "/stations/s", yard(DEAR_PEAKS, method))
    for time, cost, rise in ("10:00", 5, 500), ("11:00", 10, 0):
        quoted = quote(depot, car())
        assert (start(quoted), quoted["demand_cost"]) == (time, rise)
        asked = {"station_id": "s", "date": DAY, "booking": NEED}
        times = depot.send("POST", "/quotes/times", asked)["items"]
        assert [t["expected_cost"] for t in times if "T10:00" in t["expected_arrival"]] == [cost]
        reply = depot.http.post("/bookings", json={"station_id": "s", "bookings": [car()]}).json()
        assert (start(reply["bookings"][0]), depot.queue.job_ids) == (time, [])
        assert reply["job"]["result"]["demand_cost"] == rise

    depot.improve()
    seen = day(depot)
    assert sorted(map(start, seen["bookings"])) == ["10:00", "11:00"]
    assert (seen["totals"]["expected_cost"], seen["totals"]["demand_cost"]) == (15, 500)
    assert [(p["peak_kw"], p["at"][11:16], p["cost"]) for p in seen["peaks"]] == [
        (50, "10:00", 500)
    ]
    assert seen["proof"]["cost"] == 515

    depot.travel("10:00")
    arrived = [depot.report(each, "arrived") for each in reversed(seen["bookings"])]
    assert sorted(map(start, arrived)) == ["10:00", "11:00"]


@each_family
def test_a_new_demand_charge_spreads_the_cars_that_are_booked(depot, method):
    depot.send("PUT", "/stations/s", yard(DEAR_PEAKS | {"demand_charges": []}, method))
    booked = depot.book_all(car(), car())
    assert [*map(start, booked)] == ["10:00", "10:00"]
    plan = depot.send("PUT", "/stations/s/tariff", DEAR_PEAKS)["job"]["result"]
    assert (plan["cost"], plan["demand_cost"]) == (15, 500)
    assert sorted(start(depot.fresh(each)) for each in booked) == ["10:00", "11:00"]


@each_family
def test_the_peak_already_reached_is_free_until_the_month_ends(depot, method):
    depot.send("PUT", "/stations/s", yard(DEAR_PEAKS, method))
    pair = depot.book_all(car("06:00", wait=0), car("06:00", wait=0))
    for time, events in ("06:00", ["arrived", "started"]), ("07:00", ["finished"]):
        depot.travel(time)
        for event in events:
            for each in pair:
                depot.report(each, event)
    depot.travel("08:00")
    for date, times, rise in ("2027-01-31", {"10:00"}, 0), ("2027-02-01", {"10:00", "11:00"}, 500):
        later = [depot.book(car(expected_arrival=f"{date}T10:00")) for _ in range(2)]
        assert (set(map(start, later)), day(depot, date)["totals"]["demand_cost"]) == (times, rise)
    assert day(depot)["totals"]["demand_cost"] == 1000


def test_a_car_that_left_early_reached_less_of_a_peak(depot):
    depot.send("PUT", "/stations/s", yard(DEAR_PEAKS, "deterministic"))
    early = depot.book(car("06:00", wait=0))
    depot.travel("06:00")
    depot.report(early, "started")
    depot.travel("06:06")
    depot.report(early, "finished")
    assert quote(depot, car())["demand_cost"] == 300


@each_family
def test_an_early_car_does_not_raise_the_peak_for_a_few_cents(depot, method):
    cheap_early = tariff(bands=[{"start": "09:00", "end": "11:00", "price": 0.099}])
    depot.send("PUT", "/stations/s", yard(FLAT_PEAKS | cheap_early, method))
    first, second = depot.book(car(wait=0)), depot.book(car("11:00", arrival_std_minutes=5))
    depot.travel("10:00")
    depot.report(first, "arrived")
    depot.travel("10:30")
    assert start(depot.report(second, "arrived")) == "11:00"


@each_family
def test_a_car_waits_for_a_late_one_to_finish_as_what_if_foresees(depot, method):
    depot.send("PUT", "/stations/s", yard(FLAT_PEAKS, method))
    late, punctual = depot.book(car(wait=0)), depot.book(car("11:00", wait=30))
    asked = {"scenarios": [{late["id"]: f"{DAY}T{time}"} for time in ("10:30", "10:50")]}
    days = depot.send("POST", f"/schedules/s_{DAY}/what-if", asked)["scenarios"]
    assert [each["charges"][1]["start"][11:16] for each in days] == ["11:30", "11:00"]
    assert [each["demand_cost"] for each in days] == [500, pytest.approx(1000)]
    depot.travel("10:30")
    assert start(depot.report(late, "arrived")) == "10:30"
    depot.travel("11:00")
    assert start(depot.report(punctual, "arrived")) == "11:30"


@each_family
def test_a_day_s_risk_counts_from_the_earlier_days(depot, method):
    depot.send("PUT", "/stations/s", yard(DEAR_PEAKS, method))
    depot.book(car(wait=0))
    depot.book_all(*[car(expected_arrival="2027-01-13T10:00", wait=0)] * 2)
    risk = depot.get("/schedules/s_2027-01-13/risk", samples=100)
    assert risk["demand_cost_mean"] == 500
