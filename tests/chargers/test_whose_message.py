"""A message goes to its own transaction, and no live charge is ended on a guess."""

from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.ocpp import reporter
from app.ocpp.charge_point import ChargePoint
from app.ocpp.connectors import Connector
from app.ocpp.dialect import Heard, Seen
from tests.chargers.support import Charger16, Charger201, summary
from tests.harness import at, car

DONE = "completed", "10:00", "10:20", 20


@pytest.fixture
def booking(yard):
    yard.open()
    made = yard.book(car("10:00", id_tag="Card1"))
    yard.travel("10:00")
    return made


@pytest.fixture
def reported(monkeypatch):
    """The type and the transaction of each report of a charger's use that took the lock."""
    found, take = [], reporter.take_reports

    def take_reports(service, caller, station_id, reports, source):
        found.extend((r.type, r.transaction_id) for r in reports if r.type != "recovered")
        return take(service, caller, station_id, reports, source)

    monkeypatch.setattr(reporter, "take_reports", take_reports)
    return found


@pytest.mark.parametrize("when", ["connected", "reconnected", "its start was never heard"])
def test_a_bus_on_a_connector_that_is_not_listed_leaves_the_car_alone(yard, booking, kind, when):
    charger = yard.plug(kind)
    number = charger.start("Card1")
    bus = 77 if "never" in when else charger.start("BUS-1", 1000, connector=2)
    yard.travel("10:10")
    charger = yard.plug(kind) if when == "reconnected" else charger
    if kind is Charger201:
        charger.event("Updated", bus, "ChargingStateChanged", info={"chargingState": "Charging"})
    charger.meter(bus, 5000, connector=2)
    charger.stop(bus, 9000)
    assert yard.state()["in_use"]["booking_id"] == booking["id"]
    yard.travel("10:20")
    charger.stop(number, 20_000)
    assert summary(yard.fresh(booking)) == DONE


def test_a_bus_on_a_connector_that_is_not_listed_does_not_take_the_listed_one(yard, booking):
    bus = yard.plug(Charger201).start("BUS-1", 1000, connector=2)
    yard.plug(Charger201).meter(bus, 5000)
    assert (yard.state()["in_use"], yard.fresh(booking)["status"]) == (None, "confirmed")


@pytest.mark.parametrize("stamp", [None, "1970-01-01T00:00:00Z"])
def test_an_unknown_number_ends_the_running_charge_only_with_its_card(yard, booking, kind, stamp):
    yard.plug(kind).start("Card1")
    yard.travel("10:20")
    charger = yard.plug(kind)
    charger.meter(776, 900, stamp=stamp)
    charger.stop(777, 900, stamp)
    charger.stop(778, 900, stamp, "who")
    charger.stop(779, 900, at("08:00"), "Card1")
    assert yard.fresh(booking)["status"] == "charging"
    charger.stop(780, 20_000, stamp, "Card1")
    assert summary(yard.fresh(booking)) == DONE


@pytest.mark.parametrize("listed", [1, 2])
@pytest.mark.parametrize(("cars", "buses"), [(500_000, 1000), (1000, 500_000), (100_000, 50_000)])
def test_the_meter_shows_whose_a_stop_of_minus_one_is(yard, listed, cars, buses):
    yard.open(listed, identity="X")
    booking = yard.book(car("10:00", id_tag="Card1"))
    yard.travel("10:00")
    charger = yard.plug(Charger16, "X")
    charger.start("Card1", cars)
    charger.start("BUS-1", buses, connector=2)
    yard.travel("10:20")
    charger.stop(-1, cars + 20_000)
    assert summary(yard.fresh(booking)) == DONE
    assert listed == 1 or yard.state(1)["in_use"]


@pytest.mark.parametrize(("idle", "status"), [(1, "completed"), (2, "charging")])
def test_a_stop_that_fits_two_waits_for_a_status(yard, booking, idle, status):
    charger = yard.plug(Charger16)
    charger.start("Card1")
    charger.start("BUS-1", connector=2)
    yard.travel("10:20")
    charger.stop(-1, 20_000)
    assert yard.fresh(booking)["status"] == "charging"
    charger.status("Finishing", idle)
    assert yard.fresh(booking)["status"] == status


@pytest.mark.parametrize(("wh", "stamp"), [(900_000, None), (100, None), (9000, at("09:00"))])
def test_a_stop_of_minus_one_that_the_running_charge_cannot_have_sent(yard, booking, wh, stamp):
    charger = yard.plug(Charger16)
    charger.start("Card1", 5000)
    yard.travel("10:10")
    charger.stop(-1, wh, stamp)
    assert yard.fresh(booking)["status"] == "charging"


@pytest.mark.parametrize("idle_is", ["Available", "Unavailable"])
@pytest.mark.parametrize(("used", "idle"), [(1, 2), (2, 1)])
def test_only_the_plug_in_use_ends_its_charge(yard, booking, reported, used, idle, idle_is):
    yard.plug(Charger201, silent=True).start("Card1", plug=used)
    yard.travel("10:20")
    charger = yard.plug(Charger201, silent=True)
    charger.call("BootNotification", {})
    charger.status(idle_is, plug=idle)
    assert (yard.fresh(booking)["status"], yard.state()["outage_id"]) == ("charging", None)
    charger.status("Available", plug=used)
    assert reported[-1] == ("unplugged", None)


@pytest.mark.parametrize(
    ("trigger", "reason", "last"),
    [
        ("EVCommunicationLost", "EVDisconnected", "unplugged"),
        ("EVDeparted", "Other", "unplugged"),
        ("StopAuthorized", "Local", "finished"),
    ],
)
def test_an_end_says_whether_the_car_has_gone(yard, booking, reported, trigger, reason, last):
    charger = yard.plug(Charger201)
    number = charger.start("Card1")
    charger.event("Ended", number, trigger, kwh=(9, "kWh"), info={"stoppedReason": reason})
    assert reported[-1] == (last, number)


def test_rising_readings_with_no_start_take_the_charger_while_it_says_so(yard, reported):
    yard.open()
    yard.travel("10:00")
    charger = yard.plug(Charger16)
    for status, wh in (("Preparing", 1000), ("Preparing", 1500), ("Charging", 1500)):
        charger.status(status)
        charger.meter(None, wh)
    assert reported == []
    charger.meter(None, 2000)
    assert (reported, yard.is_free("10:05")) == ([("metered", None)], False)
    yard.travel("10:10")
    charger.stop(41, 9000)
    assert reported[-1] == ("finished", None)


@pytest.mark.parametrize(
    "told", [{}, {"evse": 1, "plug": None}, {"evse": 1, "info": {"chargingState": "Idle"}}]
)
@pytest.mark.parametrize("cable_comes", [False, True])
def test_a_card_is_no_start_until_its_cable_comes(yard, booking, reported, told, cable_comes):
    charger = yard.plug(Charger201, silent=True)
    charger.status("Available")
    reported.clear()
    charger.event("Started", "t", "Authorized", tag="Card1", kwh=(5, "kWh"), **told)
    charger.meter("t", 5, "kWh")
    yard.travel("10:02")
    if cable_comes:
        charger.event("Updated", "t", "CablePluggedIn", evse=1)
        assert summary(yard.fresh(booking))[:2] == ("charging", "10:02")
    else:
        charger.event("Ended", "t", "EVConnectTimeout", kwh=(5, "kWh"), evse=1)
        assert (reported, yard.fresh(booking)["status"]) == ([], "confirmed")


_OF_OTHERS = st.builds(
    Seen,
    type=st.sampled_from(["plugged_in", "started", "metered", "finished", "unplugged"]),
    connector=st.sampled_from([None, 0, 2, 3]),
    transaction_id=st.sampled_from(["bus", "other"]),
    tag=st.sampled_from([None, "BUS-1"]),
    kwh=st.sampled_from([None, 0, 6, 900]),
    cable=st.sampled_from([None, True, False]),
)


@settings(max_examples=150, derandomize=True)
@given(st.lists(_OF_OTHERS, max_size=8))
def test_no_run_of_others_messages_reaches_a_live_charge(messages):
    now, point = datetime(2027, 1, 12, tzinfo=UTC), ChargePoint(connectors={1: Connector()})
    assert point.hear(Heard(Seen("started", 1, "car", tag="Card1", kwh=5, cable=True), now), 60)
    for minute, seen in enumerate(messages):
        placed = point.hear(Heard(seen, now + timedelta(minutes=minute)), 60)
        assert 1 not in [each.seen.connector for each in placed]
    assert point.connector(1).live.name == "car"
