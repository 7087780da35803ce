"""A car is called to an empty charger, in its turn, and its visit is stored whatever happens."""

from datetime import datetime, timedelta

import pytest

from app.domain.access import Grant
from app.planning.simulation import calls
from app.services.access.keys import create_key
from app.services.yard import follow_up
from tests.harness import DAY, FLAT, at, car, hold, station

FAST = [{"id": "A", "power_kw": 120}]


def stage(yard, booking):
    booking = yard.fresh(booking)
    return booking["stage"], booking["session"] and booking["session"]["start"][11:16]


def totals(yard):
    return yard.get("/stations/s/report", start=DAY, end=DAY)["totals"]


def watched(yard):
    """A back office reports the charger, so it is known to be empty."""
    yard.hear("unplugged", "09:00")


@pytest.mark.parametrize("microseconds", [0, 499, 123_456, 999_501])
def test_an_overstay_refuses_no_quote_and_no_report(yard, microseconds):
    staying, behind = yard.book(car("10:00", 20)), yard.book(car("10:40", 20, wait=60))
    yard.now = datetime.fromisoformat(at("10:40")) + timedelta(microseconds=microseconds)
    yard.tell(staying, "started", at=at("10:00"), charger_id="A")
    assert yard.fresh(staying)["alert"]["type"] == "overstay"
    assert yard.tell(behind, "arrived")["stage"] == "waiting"
    yard.send("POST", "/quotes", {"station_id": "s", "booking": car("10:41", wait=120)})
    yard.tell(staying, "finished")
    assert (stage(yard, behind), yard.station_alerts()) == (("called", "10:40"), [])


def test_the_next_car_moves_up_when_the_charger_frees(yard):
    yard.open(FAST)
    first, second, _ = (
        yard.book(car(time, None, wait=30, energy_kwh=20)) for time in ("10:05", "10:20", "10:35")
    )
    yard.tell(first, "started", "10:05", charger_id="A")
    told = yard.tell(second, "arrived", "10:20")
    assert (told["stage"], told["call"], told["session"]["firm"]) == ("waiting", None, True)
    yard.tell(first, "finished", "10:25")
    called = yard.fresh(second)
    assert (called["status"], called["call"]) == ("arrived", {"charger_id": "A", "at": at("10:25")})
    assert (called["session"]["start"], called["alert"]) == (at("10:25"), None)
    assert yard.events(booking_id=second["id"])[-1]["stage"] == "called"


def test_an_estimate_that_is_over_five_minutes_wrong_changes_with_an_alert(yard):
    first, second = yard.book(car("10:00")), yard.book(car("10:30", wait=60))
    yard.tell(first, "started", "10:00", charger_id="A")
    yard.tell(second, "arrived", "10:20")
    yard.travel("10:30")
    assert (stage(yard, second), yard.fresh(second)["alert"]) == (("waiting", "10:30"), None)
    yard.travel("10:40")
    assert stage(yard, second) == ("waiting", "10:50")
    assert yard.fresh(second)["alert"]["type"] == "conflict"


def test_a_car_that_has_finished_keeps_its_charger_until_it_has_left(yard):
    first, second = yard.book(car("10:00")), yard.book(car("10:30", wait=60))
    yard.tell(first, "started", "10:00", charger_id="A")
    yard.tell(second, "arrived", "10:25")
    done = yard.tell(first, "finished", "10:30", plugged_in=True)
    assert (done["stage"], done["status"], "left" in done["actions"]) == ("done", "completed", True)
    assert (stage(yard, second)[0], yard.chargers()) == ("waiting", ["done"])
    assert yard.tell(first, "left", "10:33")["left_at"] == at("10:33")
    assert (stage(yard, second), yard.chargers()) == (("called", "10:33"), ["called"])


def test_the_next_car_is_called_at_once_and_starts_after_the_turnover(yard):
    yard.open(turnover_minutes=5)
    first, second = yard.book(car("10:00")), yard.book(car("10:40", wait=60))
    yard.tell(first, "started", "10:00", charger_id="A")
    yard.tell(second, "arrived", "10:39")
    yard.tell(first, "finished", "10:42")
    assert (yard.fresh(second)["call"]["at"], stage(yard, second)[1]) == (at("10:42"), "10:47")


@pytest.mark.parametrize(
    ("word", "details", "ends", "kwh"),
    [("finished", {"energy_kwh": 12}, "left", 12), ("left", {}, "gave_up", 0)],
)
def test_nothing_is_earned_until_somebody_says_what_happened(yard, word, details, ends, kwh):
    booking = yard.book(car("10:00"))
    yard.tell(booking, "arrived", "10:00")
    yard.travel("10:45")
    [unheard] = yard.get("/stations/s/yard")["unsettled"]
    assert (unheard["status"], word in unheard["actions"]) == ("completed", True)
    assert (totals(yard)["energy_kwh"], totals(yard)["unsettled"]) == (0, 1)
    assert yard.chargers() == ["empty"]
    assert yard.tell(booking, word, **details)["stage"] == ends
    assert (totals(yard)["energy_kwh"], totals(yard)["unsettled"]) == (kwh, 0)
    assert yard.get("/stations/s/risk")["history"]["no_shows"] == 0


def test_a_driver_who_checked_in_from_home_can_still_come(yard):
    booking = yard.book(car("13:00", wait=30, std=10))
    yard.tell(booking, "arrived", "10:10")
    yard.travel("12:55")
    assert (yard.fresh(booking)["unsettled"], totals(yard)["energy_kwh"]) == (True, 0)
    back = yard.tell(booking, "arrived")
    assert (back["stage"], back["unsettled"]) == ("called", False)


def test_a_station_with_no_check_in_keeps_its_estimate(yard):
    yard.open(method="adaptive", no_show_minutes=None)
    yard.tell(yard.book(car("10:00")), "arrived", "10:00")
    yard.travel("10:45")
    assert (totals(yard)["energy_kwh"], totals(yard)["unsettled"]) == (30, 0)


def test_a_call_that_is_not_taken_up_lapses_once_and_then_the_car_has_given_up(yard):
    watched(yard)
    absent, next_one = yard.book(car("10:00", 20, wait=30)), yard.book(car("10:05", 5, wait=60))
    yard.tell(absent, "arrived", "10:00")
    yard.tell(next_one, "arrived", "10:05")
    yard.travel("10:09")
    assert stage(yard, absent)[0] == "called"
    yard.travel("10:30")
    assert (stage(yard, absent)[0], stage(yard, next_one)) == ("waiting", ("called", "10:30"))
    yard.tell(next_one, "finished", "10:35")
    assert stage(yard, absent) == ("called", "10:35")
    yard.travel("11:30")
    gone = yard.fresh(absent)
    assert (gone["stage"], gone["status"], gone["session"]) == ("gave_up", "no_show", None)


def test_a_call_before_the_time_that_was_told_is_an_offer(yard):
    watched(yard)
    first, second = yard.book(car("10:00", 60)), yard.book(car("11:00", wait=60))
    yard.tell(first, "started", "10:00", charger_id="A")
    assert yard.tell(second, "arrived", "10:05")["session"]["start"] == at("11:00")
    yard.tell(first, "finished", "10:10")
    call = yard.fresh(second)["call"]
    yard.travel("10:59")
    assert (yard.fresh(second)["call"], call["at"]) == (call, at("10:10"))


def test_a_displaced_driver_who_comes_waits_until_the_charger_is_mended(yard):
    booking = yard.book(car("10:00"))
    outage = yard.send("POST", "/stations/s/outages", {"charger_id": "A"})
    came = yard.tell(booking, "arrived", "10:00")
    assert (came["status"], came["stage"], came["session"]) == ("arrived", "waiting", None)
    assert [each["id"] for each in yard.get("/stations/s/yard")["queue"]] == [booking["id"]]
    yard.travel("11:20")
    yard.send("DELETE", f"/stations/s/outages/{outage['id']}")
    assert stage(yard, booking) == ("called", "11:20")


def test_a_shorter_charge_goes_first_where_the_longer_would_meet_a_bus(yard):
    long, short = yard.book(car("10:00", 60, wait=30)), yard.book(car("11:00", 10, wait=30))
    yard.travel("10:00")
    yard.block("A", "10:30", "10:50")
    for booking in (long, short):
        yard.tell(booking, "arrived")
    assert [stage(yard, each)[0] for each in (long, short)] == ["waiting", "called"]


def test_a_small_charge_does_not_take_the_power_that_the_car_ahead_waits_for(yard):
    chargers = [{"id": name, "power_kw": 100} for name in "ABC"]
    yard.open(chargers, FLAT, 130, method="shared")
    first, large, small = (
        yard.book(car(time, 20, wait=wait, max_power_kw=kw))
        for time, wait, kw in (("10:00", 0, 80), ("10:05", 15, 100), ("10:06", 60, 40))
    )
    for booking, time in ((first, "10:00"), (large, "10:05"), (small, "10:06")):
        yard.tell(booking, "arrived", time)
    assert [stage(yard, each)[1] for each in (large, small)] == ["10:20", "10:40"]


def test_a_cabinet_gives_a_car_nothing_that_its_bus_is_planned_to_draw(yard):
    depot = station(2, method=yard.method, no_show_minutes=30)
    yard.send(
        "PUT",
        "/stations/s",
        depot | {"cabinets": [{"id": "K1", "power_kw": 60, "chargers": ["A", "B"]}]},
    )
    booking = yard.book(car("10:00", wait=30))
    yard.block("A", "10:45", "12:00")
    refused = yard.book(car("11:00"))["rejection"]
    assert (refused["reason"], "cabinet K1" in refused["detail"]) == ("site_limit", True)
    assert yard.tell(booking, "arrived", "10:25")["session"]["start"] == at("12:00")


def test_nobody_is_booked_or_called_outside_the_gate_hours_or_to_a_private_bay(yard):
    chargers = [{"id": "A", "power_kw": 60, "public": False}, {"id": "B", "power_kw": 60}]
    depot = station(chargers, method=yard.method, no_show_minutes=30)
    yard.send("PUT", "/stations/s", depot | {"opening_hours": [{"start": "09:30", "end": "16:30"}]})
    for time in ("09:20", "16:10"):
        assert "09:30 to 16:30" in yard.book(car(time, wait=15))["rejection"]["detail"]
    came = yard.tell(yard.book(car("09:40", wait=30, std=10)), "arrived", "09:20")
    assert (hold(came)[:2], came["session"]["leave_by"]) == (("B", "09:30"), at("16:30"))


def test_a_queue_that_fails_loses_no_report_and_says_so_until_it_works(yard, monkeypatch):
    booking = yard.book(car("10:00"))
    with monkeypatch.context() as broken:
        broken.setattr(calls, "turns", lambda _: 1 / 0)
        came = yard.tell(booking, "arrived", "10:00")
    assert (came["status"], came["arrived_at"]) == ("arrived", at("10:00"))
    assert yard.station_alerts() == ["forecast_failed"]
    yard.travel("10:01")
    assert (stage(yard, booking)[0], yard.station_alerts()) == ("called", [])


def test_a_call_that_fails_its_check_is_not_made(yard, monkeypatch):
    first, second = yard.book(car("10:00")), yard.book(car("10:30", wait=30))
    yard.block("A", "10:35", "12:00")
    yard.tell(first, "finished", "10:30")
    wrong = calls.Turn(second["id"], "A", yard.now.timestamp() / 60, 0)
    monkeypatch.setattr(calls, "turns", lambda _: [wrong])
    assert yard.tell(second, "arrived")["stage"] == "waiting"
    assert yard.station_alerts() == ["forecast_failed"]


def test_a_fault_at_one_station_stops_no_other_clock(yard, monkeypatch):
    yard.send("PUT", "/stations/a", station(no_show_minutes=5))
    yard.send("POST", "/bookings", {"station_id": "a", "bookings": [car("10:00")]})
    booking, works = yard.book(car("10:00")), follow_up.advance
    monkeypatch.setattr(follow_up, "advance", lambda at: 1 / 0 if at.row.id == "a" else works(at))
    yard.travel("12:00")
    assert yard.fresh(booking)["stage"] == "no_show"


@pytest.mark.parametrize(
    ("role", "actions"),
    [("app", ["finished"]), ("viewer", []), ("operator", ["finished", "move", "change_need"])],
)
def test_actions_are_what_this_key_may_do(yard, role, actions):
    def sign_in(role):
        key = create_key(yard.database, Grant(role=role, client="c"), yard.now)
        yard.http.headers["Authorization"] = f"Bearer {key}"

    sign_in("app")
    booking = yard.tell(yard.book(car("10:00")), "started", "10:00")
    sign_in(role)
    assert yard.fresh(booking)["actions"][:3] == actions
