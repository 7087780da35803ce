"""A shared station through its routes: booking, check-in, and what happens to the depot."""

import random
from datetime import datetime, timedelta

import pytest

from app.services.yard.follow_up import advance_all
from tests.harness import DAY, MORNING_PEAK, Harness, at, car, hold, station

SHARED = {"method": "shared", "no_show_minutes": 60}


@pytest.fixture
def depot(tmp_path):
    harness = Harness(f"sqlite:///{tmp_path / 'test.db'}")
    harness.put_station(**SHARED)
    yield harness
    harness.close()


def statuses(depot, bookings):
    return [depot.fresh(each)["status"] for each in bookings]


def come(depot, booking, clock_time):
    depot.travel(clock_time)
    return depot.report(booking, "arrived")


def what_if(depot, *scenarios):
    reply = depot.send("POST", f"/schedules/s_{DAY}/what-if", {"scenarios": scenarios})
    return [{each["reference"]: each for each in day["charges"]} for day in reply["scenarios"]]


def crowd(count, seed=0, **terms):
    draw = random.Random(seed)
    return [
        car(
            f"{draw.randrange(9, 15):02}:{draw.randrange(60):02}",
            draw.randrange(15, 45),
            reference=f"car{number}",
            **({"wait": 30, "std": 25} | terms),
        )
        for number in range(count)
    ]


def test_a_booking_gets_a_forecast_and_check_in_makes_it_firm(database_url):
    depot = Harness(database_url)
    depot.put_station(**SHARED)
    booking = depot.book(car("10:00", wait=30, std=25))
    session = booking["session"]
    assert (booking["status"], booking["method"], session["firm"]) == ("confirmed", "shared", False)
    assert (session["start"], session["last_start"]) == (at("10:00"), at("11:00"))
    firm = come(depot, booking, "10:37")["session"]
    assert (firm["firm"], firm["start"], firm["end"]) == (True, at("10:37"), at("11:07"))
    depot.close()


def test_shared_needs_check_in_and_is_chosen_for_the_station(depot):
    refused = depot.http.put("/stations/s", json=station(method="shared"))
    assert refused.json()["errors"][0]["field"] == "policy.no_show_minutes"
    depot.put_station()
    asked = {"station_id": "s", "booking": car("10:00"), "method": "shared"}
    assert "policy.method" in depot.http.post("/quotes", json=asked).json()["detail"]


def test_sharing_takes_far_more_unpunctual_cars_than_holds_do(depot):
    depot.put_station(3, **SHARED)
    shared = sum(depot.book(each)["status"] == "confirmed" for each in crowd(24))
    depot.send("PUT", "/stations/held", station(3))
    held = depot.send("POST", "/bookings", {"station_id": "held", "bookings": crowd(24)})
    assert shared >= 1.5 * held["job"]["result"]["served"]
    risk = depot.get(f"/schedules/s_{DAY}/risk", seed=7)
    assert 0.03 < risk["worst_wait_risk"] <= 0.11


def test_a_quote_and_its_booking_agree_and_twins_have_their_own_draws(depot):
    twin = car("10:00", 20, wait=25, std=25)
    for _ in range(2):
        quoted = depot.send("POST", "/quotes", {"station_id": "s", "booking": twin})["session"]
        booked = depot.book(twin | {"reference": f"car{_}"})["session"]
        assert quoted == booked | {"booking_id": None, "reference": None}
    # Were their draws the same, the third would wait 40 minutes on every day.
    depot.put_station(**SHARED, wait_risk=0.5)
    assert 0 < depot.book(twin)["session"]["wait_risk"] < 0.3


def test_forecasts_are_the_punctual_day_and_shift_without_an_event(depot):
    later = depot.book(car("10:10", wait=60, reference="later"))
    before = len(depot.events())
    depot.book(car("10:00", wait=0, reference="sooner"))
    assert hold(depot.fresh(later)) == ("A", "10:30", "11:00")
    assert {each["reference"] for each in depot.events()[before:]} == {"sooner"}
    [day] = what_if(depot, {})
    assert {k: v["start"] for k, v in day.items()} == {"sooner": at("10:00"), "later": at("10:30")}


def test_of_two_that_come_together_the_patient_one_is_made_to_wait(depot):
    patient = depot.book(car("10:00", wait=60))
    hurried = depot.book(car("10:00", wait=0))
    assert come(depot, patient, "10:00")["session"]["start"] == at("10:30")
    assert come(depot, hurried, "10:00")["session"]["start"] == at("10:00")


@pytest.mark.parametrize("method", ["shared", "adaptive"])
def test_what_if_is_what_check_in_then_does(depot, method):
    depot.put_station(3, MORNING_PEAK, 150, method=method, no_show_minutes=30, turnover_minutes=2)
    depot.block("B", "12:00", "13:00")
    booked = [each for each in depot.book_all(*crowd(14, std=15)) if each["session"]]
    draw = random.Random(1)
    came = {
        each["reference"]: datetime.fromisoformat(each["expected_arrival"])
        + timedelta(minutes=draw.choice([-100, -20, -5, 0, 10, 25, 50]), seconds=number)
        for number, each in enumerate(booked[1:])
    }
    scenario = {key: time.isoformat() for key, time in came.items()} | {booked[0]["id"]: None}
    [day] = what_if(depot, scenario)
    assert len(day) == len(came) > 5
    agenda = [(came[each["reference"]], "arrived", each) for each in booked[1:]]
    for booking in booked[1:]:
        told = day[booking["reference"]]
        times = (datetime.fromisoformat(told[name]) for name in ("start", "end"))
        agenda += zip(times, ("started", "finished"), [booking] * 2, strict=True)
    order = ("finished", "arrived", "started")
    for depot.now, event, booking in sorted(agenda, key=lambda e: (e[0], order.index(e[1]))):
        if event == "started":
            advance_all(depot.service)
            real, told = depot.fresh(booking), day[booking["reference"]]
            assert (real["stage"], told.pop("cut_short")) == ("called", False)
            assert told == {name: real["session"][name] for name in told}
        depot.report(booking, event)


def test_what_if_names_a_key_that_it_does_not_know(depot):
    depot.book(car("10:00"))
    reply = depot.http.post(f"/schedules/s_{DAY}/what-if", json={"scenarios": [{}, {"x": None}]})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "scenarios[1].x")


def test_a_car_waits_for_cheap_time_until_another_needs_the_room(depot):
    depot.put_station(1, MORNING_PEAK, **SHARED)
    thrifty = depot.book(car("10:30", wait=30))
    assert (thrifty["session"]["start"], thrifty["session"]["cost"]) == (at("11:00"), 6)
    other = depot.book(car("11:00"))
    assert (other["status"], hold(depot.fresh(thrifty))[1]) == ("confirmed", "10:30")
    depot.send("DELETE", f"/bookings/{other['id']}")
    depot.improve()
    assert hold(depot.fresh(thrifty))[1] == "11:00"


def test_a_car_far_outside_its_spread_lets_the_promised_go_first(depot):
    early, promised = depot.book(car("14:00", 60, wait=30, std=5)), depot.book(car("10:20"))
    assert come(depot, early, "10:00")["session"]["start"] >= at("10:50")
    assert come(depot, promised, "10:20")["session"]["start"] == at("10:20")


def test_a_no_show_is_learnt_from_and_is_still_taken_if_it_comes(depot):
    booking = depot.book(car("10:00", std=10))
    depot.travel("11:00")
    assert statuses(depot, [booking]) == ["confirmed"]
    depot.travel("11:01")
    assert statuses(depot, [booking]) == ["no_show"]
    assert depot.get("/stations/s/risk")["history"]["no_shows"] == 1
    assert come(depot, booking, "11:20")["session"]["start"] == at("11:20")
    history = depot.get("/stations/s/risk")["history"]
    assert (history["records"], history["no_shows"]) == (1, 0)


@pytest.mark.parametrize("method", ["shared", "adaptive"])
def test_a_driver_with_no_booking_is_taken_only_if_every_promise_holds(depot, method):
    depot.put_station(method=method, no_show_minutes=30)
    depot.book(car("10:40"))
    depot.travel("10:00")

    def walk_in(minutes):
        need = {"duration_minutes": minutes, "max_wait_minutes": 0}
        return depot.http.post("/bookings/walk-in", json={"station_id": "s", "booking": need})

    assert (walk_in(60).status_code, len(depot.get("/bookings")["items"])) == (409, 1)
    taken = walk_in(30).json()
    assert (taken["status"], hold(taken)) == ("arrived", ("A", "10:00", "10:30"))


def test_an_outage_displaces_the_latest_booked_and_its_end_brings_them_back(depot):
    depot.put_station(3, **SHARED)
    cars = [depot.book(car("10:00", 60, wait=20, std=5)) for _ in range(3)]
    elsewhere = depot.book(car("15:00", 60, wait=20, std=5))
    outage = depot.send("POST", "/stations/s/outages", {"charger_id": "A"})
    assert statuses(depot, [*cars, elsewhere]) == [*["confirmed"] * 2, "displaced", "confirmed"]
    depot.send("DELETE", f"/stations/s/outages/{outage['id']}")
    assert statuses(depot, cars) == ["confirmed"] * 3


def test_one_long_booking_goes_rather_than_two_later_ones(depot):
    depot.put_station(2, **SHARED)
    cars = [depot.book(each) for each in (car("10:00", 90), car("10:10"), car("10:50"))]
    depot.block("B", "09:00", "13:00")
    assert statuses(depot, cars) == ["displaced", "confirmed", "confirmed"]


def test_bad_luck_on_the_day_displaces_nobody(depot):
    first, second = (depot.book(car(time, 50, wait=10, std=10)) for time in ("10:00", "11:05"))
    come(depot, first, "10:45")
    depot.put_station(1, MORNING_PEAK, **SHARED)
    depot.block("A", "20:00", "21:00")
    depot.improve()
    second = depot.fresh(second)
    assert (second["status"], second["session"]["wait_risk"] > 0.5) == ("confirmed", True)


def test_an_overstay_displaces_nobody_but_keeps_newcomers_off(depot):
    first, second = depot.book(car("10:00")), depot.book(car("10:35", wait=10))
    come(depot, first, "10:00")
    depot.report(first, "started")
    depot.travel("10:32")
    depot.improve()
    assert statuses(depot, [first, second]) == ["charging", "confirmed"]
    assert depot.book(car("10:33", 1))["status"] == "rejected"


def test_a_bus_overrides_a_firm_charge_with_an_alert(depot):
    depot.put_station(2, MORNING_PEAK, **SHARED)
    booking = depot.book(car("10:30", wait=30))
    charger = come(depot, booking, "10:30")["session"]["charger_id"]
    depot.block(charger, "10:45", "12:00")
    moved = depot.fresh(booking)
    assert (moved["status"], moved["alert"]["type"]) == ("arrived", "conflict")
    assert moved["session"]["charger_id"] != charger


def test_a_queue_runs_past_midnight(depot):
    depot.book(car("23:50", 60))
    after = car("00:00", wait=10) | {"expected_arrival": "2027-01-13T00:10"}
    assert depot.book(after)["rejection"]["reason"] == "full"
    assert hold(depot.book(after | {"max_wait_minutes": 45})) == ("A", "00:50", "01:20")


def test_a_change_moves_the_promise_or_is_refused_whole(depot):
    booking, _ = depot.book(car("10:00")), depot.book(car("12:00"))
    path = f"/bookings/{booking['id']}"
    refused = depot.http.patch(path, json={"expected_arrival": at("12:10")})
    assert (refused.status_code, depot.fresh(booking)) == (409, booking)
    other = refused.json()["alternatives"][0]
    assert depot.send("PATCH", path, {"expected_arrival": other})["session"]["start"] == other
    assert depot.events()[-1]["type"] == "hold_changed"


def test_the_bookable_times_are_those_that_a_quote_accepts(depot):
    depot.book(car("10:00", 60))
    need = {"duration_minutes": 30, "max_wait_minutes": 0, "arrival_std_minutes": 0}
    times = depot.send("POST", "/quotes/times", {"station_id": "s", "date": DAY, "booking": need})
    listed = {each["expected_arrival"][11:16] for each in times["items"]}
    assert listed & {"09:30", "09:40", "10:50", "11:00"} == {"09:30", "11:00"}


def test_bookings_keep_their_method_and_promise_when_the_station_changes_its_own(depot):
    sharer = depot.book(car("10:00", 60, wait=10, std=10))
    depot.put_station(no_show_minutes=60)
    # It misses the forecast, but not the car if that is late.
    assert depot.book(car("11:00"))["rejection"]["reason"] == "full"
    holder = depot.book(car("13:00", 60))
    depot.put_station(1, MORNING_PEAK, **SHARED)
    assert depot.book(car("13:30"))["status"] == "rejected"
    job = depot.send("POST", "/schedules", {"station_id": "s", "method": "shared"})["job"]
    assert "the method stays" in job["result"]["warnings"][0]
    sharer, holder = depot.fresh(sharer), depot.fresh(holder)
    assert (sharer["method"], sharer["session"]["firm"]) == ("shared", False)
    assert (holder["method"], hold(holder)) == ("adaptive", ("A", "13:00", "14:00"))
    assert holder["session"]["cost"] == 12
    assert hold(come(depot, holder, "13:00")) == ("A", "13:00", "14:00")


def test_a_comparison_adds_shared_only_where_it_is_in_use(depot):
    depot.book(car("10:00"))
    for policy, rows in ((SHARED, 8), ({}, 7)):
        depot.put_station(**policy)
        job = depot.send("POST", f"/schedules/s_{DAY}/compare", {"replay": {"samples": 100}})["job"]
        assert [each["figures"]["served"] for each in job["result"]["rows"]] == [1] * rows


@pytest.mark.parametrize("dry_run", [True, False])
def test_no_shows_typed_as_closing_time_are_warned_of_and_can_be_removed(depot, dry_run):
    def upload(late):
        past = [{"deviation_minutes": late if n % 7 == 0 else n % 40 - 15} for n in range(140)]
        return depot.send("POST", f"/stations/s/arrivals?dry_run={dry_run}", {"arrivals": past})

    assert "warnings" not in upload(70)
    assert "20 of 140" in upload(420)["warnings"][0]
    assert depot.send("DELETE", "/stations/s/arrivals")["records"] == 0
