"""A report from the yard is a fact, and the plan follows it."""

from itertools import permutations

import pytest

from tests.harness import MORNING_PEAK, at, car, hold


def alert_of(yard, booking):
    return (yard.fresh(booking)["alert"] or {}).get("type")


def sums(booking):
    session = booking["session"]
    return session["energy_kwh"], session["cost"], session.get("energy_source")


def test_two_cars_started_on_one_charger_are_both_alerted_until_one_finishes(yard):
    first, second = yard.book(car("10:00", 60)), yard.book(car("11:30", 60, vehicle="B-XY 12"))
    yard.tell(first, "started", "10:00")
    reply = yard.tell(second, "started")
    assert (hold(reply), reply["session"]["firm"]) == (("A", "10:00", "11:00"), True)
    assert [alert_of(yard, each) for each in (first, second)] == ["conflict"] * 2
    assert reply["alert"]["detail"] in reply["warnings"]
    assert "B-XY 12" in reply["alert"]["detail"]
    assert second["id"] not in reply["alert"]["detail"]
    yard.tell(first, "finished", "10:10")
    assert alert_of(yard, second) is None


@pytest.mark.parametrize("event", ["arrived", "started"])
@pytest.mark.parametrize("other_has_come", [False, True])
def test_a_car_on_another_charger_moves_whoever_was_planned_there(yard, event, other_has_come):
    yard.open(2)
    one, other = yard.book(car("10:00", 60)), yard.book(car("10:00", 60))
    yard.travel("10:00")
    other = yard.tell(other, "arrived") if other_has_come else yard.fresh(other)
    taken = hold(other)[0]
    assert hold(yard.tell(one, event, charger_id=taken)) == (taken, "10:00", "11:00")
    moved = yard.fresh(other)
    assert (moved["status"], hold(moved)) == (
        other["status"],
        ("BA"[taken == "B"], "10:00", "11:00"),
    )
    assert (alert_of(yard, one), alert_of(yard, other)) == (
        None,
        "conflict" if other_has_come else None,
    )


def test_a_hold_that_the_car_takes_is_moved_before_the_reply_or_is_displaced(yard):
    yard.open(method="adaptive")
    early, patient, hurried = (
        yard.book(each) for each in (car("14:00", 60), car("10:10", wait=60), car("10:40", 10))
    )
    yard.travel("10:00")
    reply = yard.http.post(f"/bookings/{early['id']}/events", json={"type": "started"}).json()
    assert hold(yard.fresh(patient)) == ("A", "11:00", "11:30")
    assert yard.fresh(hurried)["status"] == "displaced"
    assert reply["warnings"] == ["This car has displaced 1 other booking."]


def test_a_charge_that_runs_into_a_bus_is_recorded_and_the_alert_names_the_bus(yard):
    yard.block("A", "10:40", "12:00")
    late = yard.tell(yard.book(car("10:00")), "started", "10:20")
    assert (late["status"], late["session"]["end"]) == ("charging", at("10:50"))
    assert "charger A has a bus from 10:40 to 12:00" in late["alert"]["detail"]


def test_a_start_over_the_site_limit_is_recorded_with_an_alert(yard):
    yard.open(2, site_limit_kw=100)
    first, second = yard.book(car("10:00", 60)), yard.book(car("12:00", 60))
    yard.tell(first, "started", "10:00", charger_id="A")
    assert "100 kW" in yard.tell(second, "started", charger_id="B")["alert"]["detail"]


def test_two_minutes_to_plug_in_move_nobody_and_are_no_overstay(yard):
    first, behind = yard.book(car("10:00")), yard.book(car("10:00", wait=30))
    yard.tell(first, "arrived", "10:00")
    behind = yard.tell(behind, "arrived")
    yard.tell(first, "started", "10:02")
    assert yard.fresh(behind)["session"] == behind["session"]
    yard.tell(first, "finished", "10:31")
    assert (yard.fresh(behind)["stage"], yard.fresh(behind)["alert"]) == ("called", None)
    assert {each["type"] for each in yard.events()} <= {"status_changed", "hold_changed"}


@pytest.mark.parametrize(
    ("need", "finished", "details", "expected"),
    [
        ({"energy_kwh": 60}, "10:30", {}, (0, 0, "estimated")),
        ({"energy_kwh": 60}, "11:10", {}, (40, 17, "estimated")),
        ({"energy_kwh": 30}, "11:20", {}, (30, 15, "estimated")),
        ({"energy_kwh": 60}, "11:30", {"energy_kwh": 20}, (20, 7, "metered")),
        ({"energy_kwh": 60}, "11:30", {"energy_kwh": 0}, (0, 0, "metered")),
        (
            {"initial_soc": 10, "target_soc": 90, "battery_kwh": 80},
            "10:45",
            {},
            (15, 7.5, "estimated"),
        ),
    ],
)
def test_the_energy_and_the_cost_follow_the_reports(yard, need, finished, details, expected):
    yard.open(1, MORNING_PEAK)
    booking = yard.book(car("10:30", None, **need))
    yard.tell(booking, "started", "10:30", charger_id="A")
    done = yard.tell(booking, "finished", finished, **details)
    assert sums(done) == pytest.approx(expected)
    assert ("estimated" in str(done.get("warnings"))) == (not details)
    assert (yard.schedule()["cost"], done["session"]["firm"]) == (pytest.approx(expected[1]), True)


def test_a_meter_reading_that_no_charger_could_give_is_questioned(yard):
    booking = yard.book(car("10:00"))
    yard.tell(booking, "started", "10:00")
    done = yard.tell(booking, "finished", "10:30", energy_kwh=30_000)
    assert "more than 60 kW give in 30 minutes" in done["warnings"][0]


@pytest.mark.parametrize(("details", "kwh"), [({"energy_kwh": 12}, 12), ({}, 20)])
def test_new_prices_keep_the_energy_that_was_reported(yard, details, kwh):
    def price(start, end, price):
        prices = [{"start": at(start), "end": at(end), "price": price}]
        yard.send("POST", "/stations/s/prices", {"prices": prices})

    price("08:00", "09:00", 0.1)
    booking = yard.book(car("10:00", 60))
    yard.tell(booking, "started", "10:00")
    yard.tell(booking, "finished", "10:20", **details)
    price("09:00", "12:00", 1)
    assert sums(yard.fresh(booking))[:2] == pytest.approx((kwh, kwh))


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_details_of_events_in_any_order_end_the_same(yard, order):
    yard.open(2)
    booking = yard.book(car("10:00"))
    events = [
        ("arrived", {"at": at("10:00")}),
        ("started", {"at": at("10:03"), "charger_id": "B"}),
        ("finished", {"at": at("10:21"), "energy_kwh": 10}),
    ]
    yard.travel("10:22")
    for event, details in (events[index] for index in order * 2):
        last = yard.tell(booking, event, **details)
    session = last["session"]
    assert (session["charger_id"], session["start"], session["end"]) == (
        "B",
        at("10:03"),
        at("10:21"),
    )
    assert (last["status"], sums(last), "warnings" in last) == (
        "completed",
        (10, 3, "metered"),
        False,
    )


@pytest.mark.parametrize("when", ["10:17", "10:45"])
def test_finished_alone_ends_in_a_firm_session_even_after_a_no_show(yard, when):
    done = yard.tell(yard.book(car("10:00")), "finished", when)
    kwh = min(int(when[3:]), 30)
    assert (done["status"], done["session"]["firm"], sums(done)[0]) == ("completed", True, kwh)
    assert yard.get("/stations/s/risk")["history"]["no_shows"] == 0


def test_only_holds_are_rounded_to_slots(yard):
    yard.open(turnover_minutes=2)
    booking = yard.book(car("10:00"))
    yard.tell(booking, "started", "10:03")
    expected = ("10:03", "10:19") if yard.method == "shared" else ("10:00", "10:20")
    assert hold(yard.tell(booking, "finished", "10:17"))[1:] == expected


@pytest.mark.parametrize("behind", [False, True])
@pytest.mark.parametrize(
    ("event", "time"), [("arrived", "12:00"), ("started", "12:00"), ("finished", "10:10")]
)
def test_a_time_in_the_future_is_warned_of_and_frees_no_charger(yard, event, time, behind):
    booking = yard.book(car("10:00", 60))
    others = [yard.book(car("11:30", 60))] if behind else []
    reply = yard.tell(booking, event, "10:00", at=at(time))
    assert (reply[f"{event}_at"], "future" in str(reply["warnings"])) == (at(time), True)
    assert yard.book(car("10:20"))["status"] == "rejected"
    assert all(hold(yard.fresh(each)) == hold(each) for each in others)


def test_an_order_of_times_that_cannot_be_is_refused_and_a_missing_time_fits_in(yard):
    booking = yard.book(car("10:00"))
    before = yard.tell(booking, "started", "10:05")
    yard.travel("10:10")
    for event, time in (("finished", "10:00"), ("arrived", "10:08")):
        body = {"type": event, "at": at(time)}
        status, detail = yard.refused("POST", f"/bookings/{booking['id']}/events", body)
        assert (status, "started at 2027-01-12 10:05" in detail) == (409, True)
    assert yard.fresh(booking)["session"] == before["session"]
    assert yard.tell(booking, "arrived")["arrived_at"] == at("10:05")


def test_a_repeat_that_differs_changes_nothing_and_names_the_correction(yard):
    yard.open(2)
    booking = yard.book(car("10:00"))
    first = yard.tell(booking, "started", "10:00", charger_id="A")
    for details in ({"charger_id": "B"}, {"at": at("09:50")}):
        again = yard.tell(booking, "started", **details)
        assert "/events/started" in again.pop("warnings")[0]
        assert again == first


@pytest.mark.parametrize("details", [{"charger_id": "Z"}, {"energy_kwh": 3}])
def test_details_that_cannot_be_are_refused(yard, details):
    booking = yard.book(car("10:00"))
    body = {"type": "started", **details}
    status, detail = yard.refused("POST", f"/bookings/{booking['id']}/events", body)
    assert (status, detail.split(":")[0], yard.fresh(booking)) == (422, *details, booking)


@pytest.mark.parametrize("reports", [True, False])
def test_a_car_that_has_not_checked_in_is_moved_when_its_charger_breaks(yard, reports):
    yard.open(2, **({} if reports else {"method": "adaptive", "no_show_minutes": None}))
    booking = yard.book(car("10:00", 60, wait=30, std=5))
    yard.travel("10:05")
    broken = hold(yard.fresh(booking))[0]
    yard.send("POST", "/stations/s/outages", {"charger_id": broken})
    moved = yard.fresh(booking)
    assert (moved["status"], moved["alert"], hold(moved)[0] != broken) == ("confirmed", None, True)


def test_a_displaced_booking_ends_when_its_time_has_passed_and_its_car_may_still_come(yard):
    booking = yard.book(car("10:00"))
    yard.block("A", "09:00", "12:00")
    yard.travel("10:05")
    assert yard.fresh(booking)["status"] == "displaced"
    yard.travel("11:00")
    ended = yard.fresh(booking)
    assert (ended["status"], "lost its place" in ended["rejection"]["detail"]) == ("rejected", True)
    assert hold(yard.tell(booking, "arrived")) == ("A", "12:00", "12:30")


def test_an_overstay_turns_urgent_half_an_hour_before_a_bus(yard):
    yard.block("A", "11:10", "12:00")
    booking = yard.book(car("10:00"))
    yard.tell(booking, "started", "10:00")
    for time, urgent in (("10:31", False), ("10:39", False), ("10:40", True)):
        yard.travel(time)
        assert yard.fresh(booking)["alert"]["urgent"] is urgent
