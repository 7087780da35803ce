"""Stored holds and sums follow a change of the slots, the prices or the currency."""

from datetime import timedelta

import pytest

from tests.harness import DAY, at, car, hold, station


@pytest.fixture(params=["adaptive", "shared"])
def policy(request):
    return {"method": request.param, "no_show_minutes": 30}


def flat(price, currency="EUR"):
    return {"currency": currency, "default_price": price}


def costs(depot):
    return [each["session"]["cost"] for each in depot.get("/bookings")["items"]]


def a_day_under_way(depot):
    """Of three cars of 30 kWh, one has finished, one is charging and one is to come."""
    done, charging, _ = depot.book_all(car("08:00"), car("10:00"), car("14:00"))
    for booking, time, events in (
        (done, "08:00", ("arrived", "started")),
        (done, "08:30", ("finished",)),
        (charging, "10:00", ("arrived", "started")),
    ):
        depot.travel(time)
        for event in events:
            depot.report(booking, event)


def add_prices(depot, end="23:00"):
    prices = [{"start": at("00:00"), "end": at(end), "price": 0.1}]
    depot.send("POST", "/stations/s/prices", {"prices": prices})


def test_deleted_prices_leave_only_the_sessions_that_are_over(depot, policy):
    depot.put_station(**policy)
    add_prices(depot)
    a_day_under_way(depot)
    assert costs(depot) == [3, 3, 3]
    depot.send("DELETE", "/stations/s/prices")
    assert costs(depot) == [3, 9, 9]
    assert depot.schedule()["cost"] == 21


def test_what_waited_for_prices_is_final_once_the_station_has_none(depot, policy):
    depot.put_station(**policy)
    add_prices(depot, end="02:00")
    a_day_under_way(depot)
    assert {each["provisional"] for each in depot.schedule()["sessions"]} == {True}
    depot.send("DELETE", f"/stations/s/prices?start={DAY}T00:00&end={DAY}T02:00")
    assert {each["provisional"] for each in depot.schedule()["sessions"]} == {False}


def test_a_new_tariff_reaches_the_car_that_is_charging(depot, policy):
    depot.put_station(**policy)
    a_day_under_way(depot)
    depot.put_station(tariff=flat(0.5), **policy)
    assert costs(depot) == [9, 15, 15]


def test_a_new_currency_takes_the_whole_of_today(depot, policy):
    depot.put_station(**policy)
    a_day_under_way(depot)
    [warning] = depot.put_station(tariff=flat(2, "DKK"), **policy)["warnings"]
    assert f"from {DAY} on" in warning
    assert costs(depot) == [60, 60, 60]
    assert (depot.schedule()["currency"], depot.schedule()["cost"]) == ("DKK", 180)


def test_a_day_that_is_over_keeps_its_currency_whatever_touches_it(depot):
    depot.put_station()
    booking = depot.book(car("10:00", reference="r"))
    depot.now += timedelta(days=3)
    depot.put_station()
    depot.put_station(tariff=flat(2, "DKK"))
    depot.send("POST", f"/bookings/{booking['id']}/erase")
    assert (depot.schedule()["currency"], depot.schedule()["cost"]) == ("EUR", 9)
    day = depot.get(f"/stations/s/days/{DAY}")
    assert (day["currency"], day["totals"]["cost_on_arrival"], day["prices"]) == ("EUR", 9, [])


def test_holds_go_onto_new_slots_where_there_is_room_and_all_follow_the_prices(depot):
    depot.put_station()
    booked = depot.book_all(car("10:10", 20), car("10:30", 20), car("14:10", 20, wait=10))
    depot.send("PUT", "/stations/s", station() | {"slot_minutes": 15})
    holds = [hold(depot.fresh(each))[1:] for each in booked]
    assert holds == [("10:10", "10:30"), ("10:30", "10:50"), ("14:00", "14:45")]
    add_prices(depot)
    assert costs(depot) == [2, 2, 2]
    depot.send("DELETE", f"/bookings/{booked[0]['id']}")
    depot.improve()
    assert hold(depot.fresh(booked[1]))[1:] == ("10:30", "11:00")


def test_a_hold_that_is_about_to_begin_stays_off_the_new_slots(depot):
    depot.put_station()
    booking = depot.book(car("10:10", 20))
    depot.travel("10:00")
    depot.send("PUT", "/stations/s", station() | {"slot_minutes": 15})
    assert hold(depot.fresh(booking)) == hold(booking)
