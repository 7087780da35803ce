"""What real chargers do that the standard does not allow, or that is easily got wrong."""

import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from websockets.exceptions import ConnectionClosed

from app.domain.charger_report import ChargerReport
from app.ocpp import link
from app.ocpp.charge_point import ChargePoint
from app.ocpp.connectors import Connector
from app.ocpp.dialect import Heard
from app.ocpp.v16 import V16
from app.ocpp.v201 import V201
from app.ocpp.values import as_time, readings
from tests.chargers.support import PATIENCE, Charger16, Charger201, summary
from tests.harness import DAY, at, car

DONE = "completed", "10:00", "10:20", 20


@pytest.fixture
def booking(yard):
    yard.open()
    made = yard.book(car("10:00", id_tag="Card1"))
    yard.travel("10:00")
    return made


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("1970-01-01T00:00:00Z", "1970-01-01T00:20:00Z"),
        (f"{DAY}T15:00:00Z", f"{DAY}T15:20:00Z"),
        (f"{DAY}T06:00:00Z", f"{DAY}T06:20:00Z"),
        (f"{DAY}T09:00:00", f"{DAY}T09:20:00"),
        (f"{DAY}T10:00:00", f"{DAY}T10:20:00"),
        ("never", "0000-00-00"),
    ],
    ids=["unset", "fast", "slow", "zoneless UTC", "zoneless local", "unreadable"],
)
def test_a_wrong_or_zoneless_clock(yard, booking, start, end):
    charger = yard.plug(Charger16)
    number = charger.start("Card1", 0, start)
    yard.until(lambda: yard.fresh(booking)["status"] == "charging")
    yard.travel("10:20")
    charger.stop(number, 20_000, end)
    assert summary(yard.fresh(booking)) == DONE


def test_a_boot_is_accepted_and_not_needed_and_repeats_change_nothing(yard, booking, kind):
    charger = yard.plug(kind)
    number = charger.start("Card1", 5000, at("10:00"))
    assert charger.call("BootNotification", {})["status"] == "Accepted"
    yard.travel("10:20")
    assert yard.plug(kind).start("Card1", 5000, at("10:00")) == number
    charger = yard.plug(kind)
    charger.stop(number, 25_000, at("10:20"))
    events = yard.events()
    charger.stop(number, 25_000, at("10:20"))
    charger.start("Card1", 5000, at("10:00"))
    assert (summary(yard.fresh(booking)), yard.events()) == (DONE, events)
    assert yard.state()["in_use"] is None


def test_a_stop_of_an_unknown_transaction_leaves_the_running_one(yard, booking, kind):
    charger = yard.plug(kind)
    charger.start("Card1")
    charger.stop(777, 900, at("08:00"))
    assert yard.fresh(booking)["status"] == "charging"
    assert yard.state()["in_use"]["booking_id"] == booking["id"]


def test_a_stop_of_transaction_minus_one_ends_the_running_one_and_no_later_one(yard, booking):
    charger = yard.plug(Charger16)
    charger.start("Card1")
    yard.travel("10:20")
    charger.stop(-1, 20_000)
    yard.travel("10:21")
    charger.start("BUS-1", 20_000)
    charger.stop(-1, 20_000)
    assert summary(yard.fresh(booking)) == DONE
    assert yard.state()["in_use"]["since"] == at("10:21")


def test_a_start_that_is_never_sent(yard, booking, kind):
    charger = yard.plug(kind)
    yard.travel("10:10")
    charger.meter(5, 9000)
    assert yard.state()["in_use"]["booking_id"] == booking["id"]
    yard.travel("10:20")
    charger.stop(5, 20_000, tag="Card1")
    status, _, finished, metered = summary(yard.fresh(booking))
    assert (status, finished, metered) == ("completed", "10:20", None)


@pytest.mark.parametrize("sign", ["available", "the next start"])
def test_a_stop_that_is_never_sent_or_comes_late(yard, booking, kind, sign):
    charger = yard.plug(kind)
    number = charger.start("Card1")
    charger.status("Available", timestamp=at("09:59"))
    assert yard.fresh(booking)["status"] == "charging"
    yard.travel("10:22")
    charger.status("Available") if sign == "available" else charger.start("OTHER", 20_000)
    assert summary(yard.fresh(booking)) == ("completed", "10:00", "10:22", None)
    yard.travel("10:40")
    charger.stop(number, 20_000, at("10:20"))
    assert summary(yard.fresh(booking)) == DONE


def test_keys_and_values_outside_the_schema(yard, booking, kind):
    charger = yard.plug(kind)
    for noise in ("", "{", "{}", "[2]", "[9,1]", '[3,"nobody",{}]', '[4,[],"x","",{}]', "[" * 9999):
        charger.socket.send(noise)
    assert charger.call("MakeCoffee", {}) == "NotImplemented"
    charger.status("Dozing", vendorField=[1])
    number = charger.start("Card1", "1000", firmware={"v": None})
    yard.travel("10:20")
    charger.stop(number, 21_000.0, reason="Bored")
    assert summary(yard.fresh(booking)) == DONE


@pytest.mark.parametrize(
    ("first", "reading", "last"),
    [
        (81_000_000, (81_010_000, "Wh"), 81_020_000),
        (81_000_000, (81_010, "kWh"), 81_020_000),
        (81_000, (81_010, "kWh"), 81_020),
    ],
    ids=["Wh", "kWh", "kWh where Wh are due"],
)
def test_a_lifetime_meter(yard, booking, kind, first, reading, last):
    charger = yard.plug(kind)
    number = charger.start("Card1", first)
    yard.travel("10:20")
    charger.meter(number, *reading)
    charger.meter(number, 0)
    charger.stop(number, last)
    assert summary(yard.fresh(booking)) == DONE


def test_a_meter_that_was_reset_gives_no_energy(yard, booking):
    charger = yard.plug(Charger16)
    number = charger.start("Card1", 81_000_000)
    yard.travel("10:20")
    charger.stop(number, 20_000)
    assert summary(yard.fresh(booking)) == (*DONE[:3], None)


def test_readings_by_phase_by_place_and_with_a_multiplier():
    def kwh(*samples):
        return [each.kwh for each in readings([{"sampledValue": [*samples]}])]

    phases = [{"value": 1000, "phase": each} for each in ("L1", "L2", "L3-N")]
    assert kwh(*phases) == [3]
    assert kwh(*phases, {"value": "3100"}) == [3.1]
    assert kwh({"value": 9000, "location": "Inlet"}, {"value": 8000}) == [8]
    assert kwh({"value": 7, "unitOfMeasure": {"multiplier": 3}}) == [7]
    assert kwh({"value": "NaN"}, {"value": "signed"}, {"value": 5, "measurand": "SoC"}) == []


def test_hours_of_messages_after_being_offline(yard, booking, kind, monkeypatch):
    monkeypatch.setattr(link, "BACKLOG_SECONDS", 60)
    yard.block("A", "11:00", "13:00")
    later = yard.book(car("15:00", id_tag="Card1"))
    yard.travel("14:00")
    assert yard.fresh(booking)["status"] == "no_show"
    charger = yard.plug(kind)
    charger.status("Available")
    for tag, start, end, wh in (
        ("Card1", "10:00", "10:20", 0),
        ("BUS-1", "11:00", "13:00", 20_000),
    ):
        number = charger.start(tag, wh, at(start))
        charger.meter(number, wh + 10_000, stamp=at(end))
        charger.stop(number, wh + 20_000, at(end))
    charger.status("Available")
    assert summary(yard.fresh(booking)) == DONE
    assert (yard.fresh(later)["status"], yard.is_free("14:10")) == ("confirmed", True)
    assert yard.commands() == [] == charger.told


def test_an_old_socket_that_is_left_open_is_closed_and_raises_no_alert(yard, kind):
    yard.waiting_car()
    old, new = yard.plug(kind), yard.plug(kind)
    with pytest.raises(ConnectionClosed):
        old.socket.recv(PATIENCE)
    yard.until(lambda: len(yard.server.server_state.tasks) == 1)
    yard.travel("10:01")
    new.start("Card1")
    assert new.obey()[0] == "SetChargingProfile"
    assert (yard.alerts(), yard.state()["connected"]) == ([], True)


def test_a_charger_that_ignores_pings_stays_while_it_answers_in_ocpp(yard, monkeypatch):
    yard.open()
    monkeypatch.setattr(yard.server.config, "ws_ping_interval", 0.01)
    monkeypatch.setattr(link, "RENEWAL_SECONDS", 0.1)
    charger, pings = yard.plug(Charger16), []
    protocol = charger.socket.protocol
    sends = protocol.send_frame
    protocol.send_frame = lambda frame: pings.append(1) if frame.opcode == 10 else sends(frame)
    assert yard.server.config.ws_ping_timeout is None
    while len(pings) < 3:
        assert charger.obey()[0] == "TriggerMessage"
    monkeypatch.setattr(link, "ANSWER_SECONDS", 0.01)
    yard.until(lambda: not yard.server.server_state.tasks)


@pytest.mark.parametrize("first", ["cable", "card"])
def test_a_transaction_whose_card_and_cable_come_apart(yard, first):
    booking = yard.waiting_car(chargers=2, identity="X")
    charger = yard.plug(Charger201, "X")
    steps = [{"trigger": "CablePluggedIn", "evse": 2}, {"trigger": "Authorized", "tag": "Card1"}]
    for kind, step in zip(
        ("Started", "Updated"), steps[:: 1 if first == "cable" else -1], strict=True
    ):
        charger.event(kind, "t", **step)
    assert charger.obey()[1]["evseId"] == 2
    assert yard.state(1)["in_use"]["booking_id"] == booking["id"]


_KEYS = (
    "connectorId evseId evse id idTag idToken timestamp transactionId transactionInfo eventType "
    "meterStart meterStop meterValue sampledValue value unit phase status connectorStatus errorCode"
)
_ANYTHING = st.recursive(
    st.sampled_from([None, True, -1, 1, 10**400, 1e308, "", "\0", "\ud800", "x" * 999, "Faulted"])
    | st.sampled_from(["Started", "Ended", "0001-01-01T00:00:00+23:00", "9999-12-31T23:59:59"]),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(_KEYS.split()), inner),
    max_leaves=6,
)


@settings(max_examples=40)
@given(st.dictionaries(st.sampled_from(_KEYS.split()), _ANYTHING))
def test_no_payload_is_refused_or_makes_an_invalid_report(payload):
    now, zone = datetime(2027, 1, 12, tzinfo=UTC), ZoneInfo("Europe/Berlin")
    point = ChargePoint(connectors={1: Connector()})
    both = "Authorize", "MeterValues", "StatusNotification"
    for dialect, own in (
        (V16, ["StartTransaction", "StopTransaction"]),
        (V201, ["TransactionEvent", "NotifyEvent"]),
    ):
        for action in (*both, *own):
            reply, seen = dialect("A").hear(action, payload, now)
            assert json.dumps(reply).count("status") == json.dumps(reply).count("Accepted")
            heard = [Heard(each, as_time(each.stamp, now, zone)) for each in seen]
            for each, time in (placed for one in heard for placed in point.hear(one, 60)):
                assert now - timedelta(days=7) <= time <= now
                named = {
                    "transaction_id": each.transaction_id,
                    "id_tag": each.tag,
                    "note": each.note,
                }
                ChargerReport(type=each.type, charger_id="A", at=time, meter_kwh=each.kwh, **named)
            ChargePoint.model_validate_json(point.model_dump_json())
