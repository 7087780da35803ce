from itertools import permutations

import pytest

from tests.harness import MORNING_PEAK, at, car, hold

EVENTS = [("arrived", "10:00"), ("started", "10:02"), ("finished", "10:20")]
VAGUE = {"wait": 30, "std": 10}


@pytest.fixture
def depot(depot):
    depot.put_station(no_show_minutes=10)
    return depot


def arrive(depot, booking, clock_time):
    depot.travel(clock_time)
    return depot.report(booking, "arrived")


def start_of(booking):
    return booking["session"]["start"][11:16]


def alerts(depot):
    return [(each["type"], each["urgent"]) for each in depot.events() if each["type"] == "overstay"]


def test_an_arrived_car_starts_at_once_and_frees_the_rest_of_its_hold(depot):
    booking = depot.book(car("10:00", **VAGUE), method="cantelli")
    arrived = arrive(depot, booking, "09:53")
    assert (arrived["status"], start_of(arrived)) == ("arrived", "09:53")
    assert (hold(booking), hold(arrived)) == (("A", "10:00", "11:20"), ("A", "09:50", "10:30"))


def test_an_arrived_car_waits_for_a_lower_price_within_its_limit(depot):
    depot.put_station(tariff=MORNING_PEAK, no_show_minutes=10)
    assert start_of(arrive(depot, depot.book(car("10:40", **VAGUE)), "10:35")) == "11:00"


def test_an_arrived_car_never_starts_later_than_its_hold_gives(depot):
    depot.put_station(tariff=MORNING_PEAK, no_show_minutes=10)
    booking = depot.book(car("10:40", **VAGUE), method="cantelli")
    assert start_of(arrive(depot, booking, "10:45")) == "10:45"


def test_an_early_car_that_finds_no_room_waits_for_its_own_hold(depot):
    first, early = depot.book_all(car("09:00", 60), car("10:00"))
    assert start_of(arrive(depot, early, "08:55")) == "10:00"
    assert depot.fresh(first)["session"] == first["session"]


def test_an_early_car_takes_another_charger_that_is_free(depot):
    _, early = depot.book_all(car("09:00", 60), car("10:00"))
    depot.put_station(2, no_show_minutes=10)
    assert hold(arrive(depot, early, "08:55")) == ("B", "08:50", "09:30")


def test_a_late_car_gets_the_best_place_left_and_takes_no_promise(depot):
    late, behind = depot.book_all(car("10:00"), car("10:30"))
    assert hold(arrive(depot, late, "10:08")) == ("A", "11:00", "11:30")
    assert depot.fresh(behind)["session"] == behind["session"]


def test_a_late_car_with_no_place_left_waits_until_it_must_leave(depot):
    late, _ = depot.book_all(car("10:00", depart_by=at("11:00")), car("10:30", 60))
    refused = arrive(depot, late, "10:08")
    assert (refused["status"], refused["rejection"]["reason"]) == ("arrived", "full")
    assert "before 11:00" in refused["rejection"]["detail"]
    assert depot.report(late, "arrived") == refused
    depot.travel("11:00")
    assert (depot.fresh(late)["stage"], depot.fresh(late)["status"]) == ("gave_up", "no_show")


def test_a_late_car_takes_the_dearer_charger_that_ends_by_its_deadline(depot):
    chargers = [{"id": "slow", "power_kw": 30}, {"id": "fast", "power_kw": 120}]
    depot.put_station(chargers, MORNING_PEAK, no_show_minutes=60)
    booking = depot.book(car("10:00", None, energy_kwh=30, depart_by=at("11:20")))
    assert hold(arrive(depot, booking, "10:40"))[0] == "fast"


@pytest.mark.parametrize("order", list(permutations(EVENTS)))
def test_events_in_any_order_and_repeated_end_the_same(depot, order):
    booking = depot.book(car("10:00", **VAGUE))
    depot.travel("10:21")
    for event, time in order * 2:
        last = depot.report(booking, event, time)
    times = [last[f"{event}_at"] for event in ("arrived", "started", "finished")]
    assert (last["status"], times) == ("completed", [at("10:00"), at("10:02"), at("10:20")])
    assert depot.get("/stations/s/risk")["arrivals"] == 1
    assert depot.book(car("10:21"))["status"] == "confirmed"


def test_a_started_session_is_pinned_where_an_arrived_car_is_moved(depot):
    depot.put_station(4, no_show_minutes=10)
    pair = depot.book_all(car("10:00", 60, wait=30), car("10:00", 60, wait=30))
    charging, waiting = (arrive(depot, each, "10:00") for each in pair)
    charging = depot.report(charging, "started")
    for booking in (charging, waiting):
        depot.send("POST", "/stations/s/outages", {"charger_id": hold(booking)[0]})
    assert depot.fresh(charging)["session"] == charging["session"]
    assert depot.fresh(charging)["alert"]["type"] == "conflict"
    assert hold(depot.fresh(waiting))[0] not in {hold(charging)[0], hold(waiting)[0]}


def test_finishing_frees_the_charger_after_the_turnover(depot):
    depot.put_station(no_show_minutes=10, turnover_minutes=5)
    booking = depot.book(car("10:00", 120))
    depot.travel("10:00")
    depot.report(booking, "started")
    depot.travel("10:28")
    assert hold(depot.report(booking, "finished")) == ("A", "10:00", "10:40")


def test_an_overstay_is_flagged_displaces_nobody_and_turns_urgent_for_a_bus(depot):
    depot.block("A", "12:00", "13:00")
    staying, behind = depot.book_all(car("10:00"), car("10:30", wait=30))
    depot.travel("10:00")
    depot.report(staying, "started")
    depot.travel("10:30")
    assert alerts(depot) == [("overstay", False)]
    depot.travel("10:38")
    depot.improve()
    depot.send("POST", "/schedules", {"station_id": "s"})
    assert (depot.fresh(behind)["status"], hold(depot.fresh(behind))) == ("confirmed", hold(behind))
    depot.travel("11:40")
    assert alerts(depot) == [("overstay", False), ("overstay", True)]
    assert depot.report(staying, "finished")["alert"] is None
    assert depot.book(car("11:40", 20))["status"] == "confirmed"


def test_a_car_that_does_not_come_is_a_no_show_even_if_the_service_was_down(depot):
    booking = depot.book(car("10:00", 120))
    depot.travel("10:09")
    assert depot.fresh(booking)["status"] == "confirmed"
    depot.travel("11:00")
    assert (depot.fresh(booking)["status"], depot.schedule()["served"]) == ("no_show", 0)
    assert depot.book(car("11:00"))["status"] == "confirmed"
    assert hold(depot.report(booking, "arrived")) == ("A", "11:30", "13:30")


def test_without_reports_a_booking_begins_and_completes_by_the_clock(depot):
    depot.put_station()
    booking = depot.book(car("10:00"))
    depot.travel("10:29")
    assert (
        depot.http.patch(f"/bookings/{booking['id']}", json={"max_wait_minutes": 9}).status_code
        == 409
    )
    depot.travel("10:30")
    assert (depot.fresh(booking)["status"], depot.schedule()["served"]) == ("completed", 1)


def test_a_cancelled_booking_cannot_check_in(depot):
    booking = depot.book(car("10:00"))
    depot.send("DELETE", f"/bookings/{booking['id']}")
    reply = depot.http.post(f"/bookings/{booking['id']}/events", json={"type": "arrived"})
    assert reply.status_code == 409
