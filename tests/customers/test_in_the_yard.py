"""What a customer's priority and price do when places are given and lost."""

import pytest

from tests.harness import at, car


def statuses(office, *bookings):
    return [office.fresh(each)["status"] for each in bookings]


def lose(office, charger_id):
    outage = {"charger_id": charger_id, "start": at("09:00"), "end": at("12:00")}
    return office.send("POST", "/stations/s/outages", outage)


@pytest.mark.parametrize("lost", ["A", "B"])
@pytest.mark.parametrize("first", [0, 1])
def test_the_lower_priority_is_displaced_whoever_booked_first_and_whichever_charger_fails(
    either, lost, first
):
    either.customer(priority=1)
    cars = [car("10:00", customer="vans"), car("10:00")]
    booked = {index: either.book(cars[index]) for index in (first, 1 - first)}
    bystander = either.book(car("15:00"))
    lose(either, lost)
    assert statuses(either, booked[0], booked[1], bystander) == [
        "confirmed",
        "displaced",
        "confirmed",
    ]


def test_the_higher_priority_gets_room_back_first(either):
    either.customer(priority=1)
    plain, own = either.book(car("10:00")), either.book(car("10:00", customer="vans"))
    outages = [lose(either, each) for each in "AB"]
    either.send("DELETE", f"/stations/s/outages/{outages[0]['id']}")
    assert statuses(either, own, plain) == ["confirmed", "displaced"]


def test_no_priority_admits_a_newcomer_in_place_of_a_confirmed_booking(either):
    either.customer(priority=9)
    there = either.book_all(car("10:00"), car("10:00"))
    late = either.book(car("10:00", customer="vans"))
    either.improve()
    assert statuses(either, *there, late) == ["confirmed", "confirmed", "rejected"]


def test_a_quote_and_a_walk_in_have_the_customers_price(either):
    either.customer(driver_price={"per_kwh": 0.35}, client="fleet")
    asked = {"station_id": "s", "booking": car("10:00", customer="vans")}
    assert either.send("POST", "/quotes", asked)["price"] == 10.5
    asked["booking"] = {"energy_kwh": 10, "customer": "vans", "reference": "once"}
    first, again = (either.send("POST", "/bookings/walk-in", asked) for _ in range(2))
    assert (first["session"]["price"], again["id"]) == (3.5, first["id"])
