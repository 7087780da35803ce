"""A booked car is held back and stopped. A bus never is, whether we are up, down or wrong."""

import threading
from datetime import datetime, timedelta

import pytest

from app.domain.errors import Unavailable
from app.ocpp import link, reporter
from tests.chargers.support import CHEAP_FROM_ELEVEN, Charger16, Charger201, summary
from tests.harness import at, car


def hears_nothing(yard, charger):
    """A command is in the database until it is answered, so one that was sent would show."""
    charger.call("Heartbeat", {})
    return yard.commands() == [] == charger.told


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_a_car_waits_for_its_time_and_is_stopped_before_a_bus(yard, kind, method):
    booking = yard.waiting_car(method=method, turnover_minutes=5)
    yard.block("A", "12:00", "13:00")
    charger = yard.plug(kind)
    number = charger.start("CARD1", 1000)
    action, payload = charger.obey()
    assert action == "SetChargingProfile"
    assert charger.limits(payload) == (number, "W", 3600)
    assert (yard.fresh(booking)["status"], yard.is_free("10:20")) == ("arrived", False)
    yard.until(lambda: not yard.commands())
    yard.travel("11:00")
    assert charger.obey()[0] == "ClearChargingProfile"
    assert summary(yard.fresh(booking)) == ("charging", "11:00", None, None)
    yard.until(lambda: not yard.commands())
    yard.travel("11:54")
    assert hears_nothing(yard, charger)
    yard.travel("11:55")
    assert charger.obey() == (kind.stops, {"transactionId": number})
    charger.stop(number, 31_000)
    assert summary(yard.fresh(booking)) == ("completed", "11:00", "11:55", 30)
    yard.travel("12:00")
    charger.start("BUS-1", 31_000)
    yard.travel("12:30")
    assert hears_nothing(yard, charger)


def test_a_car_at_another_charger_than_its_own_still_waits(yard):
    booking = yard.waiting_car(chargers=2)
    other = "B" if booking["session"]["charger_id"] == "A" else "A"
    charger = yard.plug(Charger16, other)
    charger.start("Card1")
    assert charger.limits(charger.obey()[1])[2] == 3600
    session = yard.fresh(booking)["session"]
    assert (session["charger_id"], session["start"]) == (other, at("11:00"))


@pytest.mark.parametrize(
    "case", ["a bus's card", "an unknown card", "matched by charger", "inside a block", "cancelled"]
)
def test_whatever_may_be_a_bus_is_accepted_and_left_alone(yard, kind, case):
    yard.open(2, CHEAP_FROM_ELEVEN)
    yard.block("B", "09:00", "10:30")
    yard.block("A", "12:00", "13:00")
    own = None if case == "matched by charger" else "Card1"
    booking = yard.book(car("10:00", wait=0 if own is None else 60, id_tag=own))
    if case == "cancelled":
        yard.send("DELETE", f"/bookings/{booking['id']}")
    yard.travel("10:00")
    tag = {"a bus's card": "bus-1", "an unknown card": "who"}.get(case, "Card1")
    charger = yard.plug(kind, "B" if case == "inside a block" else "A")
    assert charger.authorize(tag) == "Accepted"
    charger.start(tag)
    if case == "matched by charger":
        assert yard.fresh(booking)["status"] == "charging"
    for time in ("10:00", "10:29", "11:00", "11:59", "12:10"):
        yard.travel(time)
        assert hears_nothing(yard, charger)


@pytest.mark.parametrize("news", ["the card is a bus's", "the time is a block"])
def test_a_hold_is_lifted_when_the_depot_says_that_it_may_be_a_bus(yard, news):
    yard.waiting_car()
    charger = yard.plug(Charger16)
    charger.start("Card1")
    held = charger.obey()[1]["csChargingProfiles"]["chargingProfileId"]
    yard.until(lambda: not yard.commands())
    if news == "the time is a block":
        yard.block("A", "09:50", "10:30")
    else:
        yard.open(tariff=CHEAP_FROM_ELEVEN, bus_tags=["card1"])
    yard.watch()
    assert charger.obey() == ("ClearChargingProfile", {"id": held})
    yard.until(lambda: not yard.commands())
    yard.block("A", "12:00", "13:00") if news != "the time is a block" else None
    yard.travel("11:59")
    assert hears_nothing(yard, charger)


def test_a_card_that_is_shown_to_a_charging_bus_does_not_claim_it(yard):
    yard.waiting_car()
    yard.block("A", "12:00", "13:00")
    charger = yard.plug(Charger201)
    number = charger.start("BUS-1")
    charger = yard.plug(Charger201)
    charger.event("Updated", number, "Authorized", tag="Card1")
    yard.travel("11:59")
    assert hears_nothing(yard, charger)
    assert yard.state()["in_use"]["booking_id"] is None


def test_no_limit_outlasts_its_transaction_and_the_car_keeps_its_time(yard, kind):
    booking = yard.waiting_car()
    charger = yard.plug(kind)
    number = charger.start("Card1")
    charger.obey()
    charger.stop(number, 100)
    assert charger.obey()[0] == "ClearChargingProfile"
    assert summary(yard.fresh(booking)) == ("arrived", None, None, None)


def test_a_limit_that_is_refused_is_tried_in_amperes_and_then_the_car_is_charging(yard, kind):
    booking = yard.waiting_car()
    charger = yard.plug(kind)
    charger.start("Card1")
    assert [charger.limits(charger.obey("Rejected")[1])[1] for _ in "WA"] == ["W", "A"]
    yard.until(lambda: summary(yard.fresh(booking))[:2] == ("charging", "10:00"))


def test_a_car_that_draws_in_spite_of_its_limit_is_charging(yard):
    booking = yard.waiting_car()
    charger = yard.plug(Charger16)
    number = charger.start("Card1")
    charger.obey()
    yard.travel("10:05")
    charger.meter(number, 5000)
    assert summary(yard.fresh(booking))[:2] == ("charging", "10:00")


@pytest.mark.parametrize(
    ("back_at", "meanwhile", "sent"),
    [("12:05", None, True), ("12:20", None, False), ("12:05", "bus", False)],
)
def test_a_stop_waits_for_a_charger_that_is_away_until_it_is_stale(
    yard, kind, monkeypatch, back_at, meanwhile, sent
):
    yard.open()
    yard.block("A", "12:00", "13:00")
    yard.book(car("11:00", id_tag="Card1"))
    yard.travel("11:00")
    charger = yard.plug(kind)
    number = charger.start("Card1")
    charger.socket.close()
    yard.travel("11:59")
    yard.travel(back_at)
    monkeypatch.setattr(link, "BACKLOG_SECONDS", 60 if meanwhile else 0)
    charger = yard.plug(kind)
    if meanwhile:
        charger.start("BUS-1", 9000)
    if sent:
        assert charger.obey() == (kind.stops, {"transactionId": number})
    else:
        assert hears_nothing(yard, charger)


def test_a_command_that_is_not_answered_is_sent_again(yard, monkeypatch):
    monkeypatch.setattr(link, "ANSWER_SECONDS", 0.05)
    yard.waiting_car()
    charger = yard.plug(Charger16)
    charger.start("Card1")
    assert charger.obey(None) == charger.obey(None)


@pytest.mark.parametrize("fault", ["away", "hanging", "a bug"])
def test_a_bus_is_accepted_whatever_is_wrong_with_us(yard, kind, monkeypatch, fault):
    yard.open()
    yard.travel("10:00")
    charger, mended, works = yard.plug(kind), threading.Event(), reporter.read_station

    def read_station(*arguments):
        if fault == "hanging":
            mended.wait(60)
        elif not mended.is_set():
            raise Unavailable("it is away") if fault == "away" else ZeroDivisionError
        return works(*arguments)

    monkeypatch.setattr(reporter, "read_station", read_station)
    monkeypatch.setattr(link, "STORING_SECONDS", 0.01)
    assert charger.authorize("BUS-1") == "Accepted"
    number = charger.start("BUS-1", 1000)
    charger.meter(number, 3000)
    assert yard.state()["in_use"] is None
    mended.set()
    if fault != "a bug":
        yard.until(lambda: (yard.state()["in_use"] or {}).get("energy_kwh") == 2)


def car_before_a_bus(yard, kind):
    yard.open()
    yard.block("A", "12:00", "13:00")
    yard.book(car("11:00", id_tag="Card1"))
    yard.travel("11:00")
    charger = yard.plug(kind)
    number = charger.start("Card1")
    yard.travel("11:59")
    return charger, number


def test_a_refused_stop_is_an_urgent_alert_and_is_sent_again_after_the_boot(yard, kind):
    charger, number = car_before_a_bus(yard, kind)
    stop = charger.obey("Rejected")
    yard.until(lambda: yard.alerts() == [("stop_failed", "A")])
    found = yard.get("/stations/s/alerts")
    assert (found["items"] if isinstance(found, dict) else found)[0]["urgent"]
    charger.call("BootNotification", {})
    assert charger.obey() == stop
    charger.stop(number, 9000)
    assert (yard.alerts(), yard.commands()) == ([], [])


@pytest.mark.parametrize("answer", ["Accepted", None])
def test_a_stop_that_is_not_carried_out_is_repeated_and_is_an_alert(yard, monkeypatch, answer):
    monkeypatch.setattr(link, "REPEAT_SECONDS" if answer else "ANSWER_SECONDS", 0.05)
    charger, _ = car_before_a_bus(yard, Charger16)
    assert charger.obey(answer) == charger.obey(answer)
    yard.until(lambda: yard.alerts() == [("stop_failed", "A")])


def test_a_limit_is_sent_again_after_a_boot_and_may_be_refused_before_it(yard, kind):
    booking = yard.waiting_car()
    charger = yard.plug(kind)
    charger.start("Card1")
    limit = charger.obey()
    charger.call("BootNotification", {})
    assert charger.obey(None) == limit
    charger = yard.plug(kind, silent=True)
    assert [charger.obey("Rejected")[0] for _ in "WA"] == ["SetChargingProfile"] * 2
    charger.call("BootNotification", {})
    assert charger.obey() == limit
    assert yard.fresh(booking)["status"] == "arrived"


@pytest.mark.parametrize("clock", ["right", "wrong"])
def test_a_limit_ends_on_time_though_the_cable_came_before_the_card(yard, clock):
    yard.waiting_car()
    charger, stamp = yard.plug(Charger201), "1970-01-01T00:00:00Z" if clock == "wrong" else None
    charger.event("Started", "t", "CablePluggedIn", stamp, evse=1)
    yard.travel("10:04")
    charger.event("Updated", "t", "Authorized", stamp, "Card1")
    profile = charger.obey()[1]["chargingProfile"]
    schedule = profile["chargingSchedule"][0]
    assert profile["chargingProfileKind"] == ("Absolute" if clock == "right" else "Relative")
    start = datetime.fromisoformat(schedule.get("startSchedule", at("10:04")))
    assert start + timedelta(seconds=schedule["duration"]) == datetime.fromisoformat(at("11:00"))
