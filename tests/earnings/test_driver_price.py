"""What the driver pays, from the quote to the end of the charge."""

import pytest

from app.domain.problem import Problem
from app.planning.standalone import solve_problem
from tests.harness import DAY, FLAT, MORNING_PEAK, car, hold, station

METHODS = [{"method": "adaptive"}, {"method": "shared", "no_show_minutes": 60}]
PER_KWH = {"per_kwh": 0.5, "per_session": 1}
on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def sell(depot, driver_price, *args, **kwargs):
    depot.send("PUT", "/stations/s", station(*args, **kwargs) | {"driver_price": driver_price})


def price(depot, booking):
    return depot.fresh(booking)["session"]["price"]


def times(depot, **need):
    asked = {"station_id": "s", "date": DAY, "booking": {"arrival_std_minutes": 0, **need}}
    found = depot.send("POST", "/quotes/times", asked)["items"]
    return {each["expected_arrival"][11:16]: each["price"] for each in found}


@on_sqlite
@pytest.mark.parametrize("policy", METHODS)
@pytest.mark.parametrize(
    ("driver_price", "expected"),
    [(PER_KWH, 16), ({"margin_percent": 20, "per_session": 2}, 20), (None, None)],
)
def test_every_reply_gives_the_same_price(depot, policy, driver_price, expected):
    sell(depot, driver_price, tariff=MORNING_PEAK, **policy)
    offered = times(depot, duration_minutes=30, max_wait_minutes=0)
    quote = depot.send("POST", "/quotes", {"station_id": "s", "booking": car("09:00")})
    reply = depot.send("POST", "/bookings", {"station_id": "s", "bookings": [car("09:00")]})
    again = depot.send("POST", "/schedules", {"station_id": "s"})
    sessions = [
        quote["session"],
        reply["bookings"][0]["session"],
        reply["job"]["result"]["sessions"][0],
        again["job"]["result"]["sessions"][0],
        depot.schedule()["sessions"][0],
        depot.events()[-1]["session"],
    ]
    assert [offered["09:00"], quote["price"], *(s["price"] for s in sessions)] == [expected] * 8


@pytest.mark.parametrize("policy", METHODS)
def test_the_rate_outlives_a_new_tariff_a_new_price_and_a_move(depot, policy):
    sell(depot, {"margin_percent": 50}, 2, **policy)
    booking = depot.book(car("09:00"))
    assert price(depot, booking) == 13.5

    sell(depot, PER_KWH, 2, FLAT | {"default_price": 0.9}, **policy)
    taken = hold(depot.fresh(booking))[0]
    plan = depot.block(taken, "08:00", "12:00")["job"]["result"]
    moved = depot.fresh(booking)["session"]
    assert (moved["cost"], moved["price"], plan["sessions"][0]["price"]) == (27, 13.5, 13.5)
    assert moved["charger_id"] != taken
    assert price(depot, depot.book(car("14:00"))) == 16

    sell(depot, None, 2, **policy)
    longer = {"station_id": "s", "booking": car("09:00", 60), "replacing": booking["id"]}
    assert depot.send("POST", "/quotes", longer)["price"] == 27
    depot.send("PATCH", f"/bookings/{booking['id']}", {"duration_minutes": 60})
    assert price(depot, booking) == 27


@pytest.mark.parametrize("policy", METHODS)
def test_the_final_price_follows_the_meter(depot, policy):
    sell(depot, PER_KWH, **policy)
    booking = depot.book(car("09:00"))
    depot.travel("09:00")
    depot.report(booking, "started")
    sell(depot, {"per_kwh": 9}, **policy)
    depot.travel("09:20")
    depot.send("POST", f"/bookings/{booking['id']}/events", {"type": "finished", "energy_kwh": 12})
    assert price(depot, booking) == 7
    depot.send("PATCH", f"/bookings/{booking['id']}/events/finished", {"energy_kwh": 14})
    assert price(depot, booking) == 8


@on_sqlite
def test_a_booking_keeps_its_rate_through_displacement_even_if_that_is_none(depot):
    sell(depot, None)
    free = depot.book(car("09:00"))
    sell(depot, PER_KWH)
    paid = depot.book(car("10:00"))
    depot.block("A", "08:00", "12:00")
    assert depot.fresh(paid)["status"] == "displaced"
    sell(depot, {"per_kwh": 9})
    depot.block("A", "20:00", "21:00")
    assert [price(depot, free), price(depot, paid)] == [None, 16]


@on_sqlite
def test_a_rate_does_not_pass_into_another_currency(depot):
    sell(depot, PER_KWH)
    booking = depot.book(car("09:00"))
    sell(depot, {"per_kwh": 6}, tariff={"currency": "SEK", "default_price": 3})
    assert price(depot, booking) == 180


@on_sqlite
def test_a_margin_never_pays_the_driver(depot):
    sell(depot, {"margin_percent": 20, "per_session": 1}, tariff=FLAT | {"default_price": -0.1})
    assert price(depot, depot.book(car("09:00"))) == 1


@on_sqlite
def test_a_time_is_priced_on_the_charger_that_is_free_then(depot):
    sell(depot, {"per_kwh": 1}, [{"id": "A", "power_kw": 20}, {"id": "B", "power_kw": 100}])
    depot.block("A", "08:00", "12:00")
    offered = times(depot, duration_minutes=30, max_wait_minutes=0)
    booked = [price(depot, depot.book(car(each))) for each in ("09:00", "14:00")]
    assert [offered["09:00"], offered["14:00"]] == booked == [50, 10]


def test_a_problem_with_no_server_is_priced_too():
    problem = {"station": station() | {"driver_price": PER_KWH}, "bookings": [car("09:00")]}
    assert solve_problem(Problem.parse(problem)).sessions[0].price == 16


@on_sqlite
@pytest.mark.parametrize("wrong", [{"per_kwh": 1, "margin_percent": 5}, {"per_kwh": -1}])
def test_a_price_that_cannot_be_meant_is_refused(depot, wrong):
    reply = depot.http.put("/stations/s", json=station() | {"driver_price": wrong})
    assert reply.status_code == 422
    assert reply.json()["errors"][0]["field"].startswith("driver_price.")
