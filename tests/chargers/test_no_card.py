"""A called car is started and stopped from afar, and nothing that may be a bus ever is."""

from datetime import timedelta

import pytest

from app.ocpp import link
from tests.chargers.support import CHEAP_FROM_ELEVEN, Charger16, Charger201, summary
from tests.harness import car


def called(yard, **options):
    """Returns the booking, and the path of its driver's control."""
    yard.open(turnover_minutes=5)
    yard.block("A", "11:00", "12:00")
    booking = yard.book(car("10:00", **options))
    yard.travel("10:00")
    yard.report(booking, "arrived")
    return booking, f"{booking['driver_url']}/charge"


def tag_in(charger, status="Accepted"):
    action, payload = charger.obey(status)
    if isinstance(charger, Charger16):
        assert (action, payload["connectorId"]) == ("RemoteStartTransaction", 1)
        return payload["idTag"]
    assert (action, payload["evseId"]) == ("RequestStartTransaction", 1)
    return payload["idToken"]["idToken"]


def refusal(yard, path):
    reply = yard.http.post(path)
    assert reply.status_code == 409
    return reply.json()["reason"]


def comes_to(yard, path, state):
    yard.until(lambda: yard.get(path)["state"] == state)


def test_a_driver_starts_and_stops_with_no_card(yard, kind):
    booking, path = called(yard)
    charger = yard.plug(kind)
    assert yard.get(path)["may_start"]
    yard.send("POST", f"{path}/start")
    yard.send("POST", f"{path}/start")
    number = charger.start(tag_in(charger), 1000)
    assert yard.fresh(booking)["status"] == "charging"
    assert [yard.get(path)[each] for each in ("may_start", "may_stop", "state")] == [0, 1, None]
    yard.travel("10:10")
    yard.send("POST", f"/bookings/{booking['id']}/charge/stop")
    assert charger.obey() == (kind.stops, {"transactionId": number})
    charger.stop(number, 11_000)
    booking = yard.fresh(booking)
    assert (summary(booking), booking["cut_short"]) == (("completed", "10:00", "10:10", 10), False)
    assert (yard.get(path)["state"], yard.alerts(), charger.told) == (None, [], [])


def test_such_a_charge_is_held_back_and_stopped_before_a_bus(yard, kind):
    yard.open(tariff=CHEAP_FROM_ELEVEN, turnover_minutes=5)
    yard.block("A", "12:00", "13:00")
    booking = yard.book(car("10:00", wait=60))
    yard.travel("10:00")
    yard.send("POST", f"/bookings/{booking['id']}/events", {"type": "arrived", "charger_id": "A"})
    charger = yard.plug(kind)
    yard.send("POST", f"/bookings/{booking['id']}/charge/start")
    number = charger.start(tag_in(charger))
    assert charger.limits(charger.obey()[1]) == (number, "W", 3600)
    yard.until(lambda: not yard.commands())
    yard.travel("11:00")
    assert charger.obey()[0] == "ClearChargingProfile"
    yard.travel("11:55")
    assert charger.obey() == (kind.stops, {"transactionId": number})


def test_a_transaction_that_began_with_the_cable_takes_the_tag(yard):
    booking, path = called(yard)
    charger = yard.plug(Charger201)
    charger.event("Started", "t", "CablePluggedIn", evse=1, info={"chargingState": "EVConnected"})
    yard.send("POST", f"{path}/start")
    charger.event("Updated", "t", "RemoteStart", tag=tag_in(charger))
    assert (yard.fresh(booking)["status"], yard.get(path)["may_stop"]) == ("charging", True)


def test_the_driver_is_told_why_nothing_started(yard, kind, monkeypatch):
    _, path = called(yard)
    assert refusal(yard, f"{path}/start") == "not_connected"
    charger = yard.plug(kind, silent=True)
    charger.status("Available")
    yard.send("POST", f"{path}/start")
    comes_to(yard, path, "no_cable")
    charger.status("Preparing" if kind is Charger16 else "Occupied")
    assert charger.told == []
    yard.send("POST", f"{path}/start")
    tag_in(charger, "Rejected")
    comes_to(yard, path, "refused")
    yard.send("POST", f"{path}/start")
    tag_in(charger)
    comes_to(yard, path, "accepted")
    yard.now += timedelta(minutes=2)
    assert yard.get(path)["state"] == "no_effect"
    monkeypatch.setattr(link, "ANSWER_SECONDS", 0.05)
    yard.send("POST", f"{path}/start")
    tag_in(charger, None)
    comes_to(yard, path, "silent")
    assert "did not answer" in yard.get(path)["detail"]


def test_nothing_is_started_before_the_call_or_in_a_block(yard):
    yard.open()
    booking = yard.book(car("10:00"))
    path = f"/bookings/{booking['id']}/charge/start"
    yard.plug(Charger16)
    assert refusal(yard, path) == "not_called"
    yard.travel("10:00")
    yard.send("POST", f"/bookings/{booking['id']}/events", {"type": "arrived", "charger_id": "A"})
    yard.block("A", "09:55", "10:20")
    assert refusal(yard, path) == "bus"


@pytest.mark.parametrize("case", ["an unknown card", "the tag of a car that has unplugged"])
def test_what_may_be_a_bus_is_never_stopped(yard, kind, case):
    _, path = called(yard)
    charger, tag = yard.plug(kind), "who"
    if case != "an unknown card":
        yard.send("POST", f"{path}/start")
        tag = tag_in(charger)
        charger.status("Available")
        charger.status("Preparing" if kind is Charger16 else "Occupied")
    charger.start(tag)
    assert refusal(yard, f"{path}/stop") == "not_its_own"
    yard.travel("10:56")
    charger.call("Heartbeat", {})
    assert yard.commands() == [] == charger.told
