"""Who may connect, and what a fault or a lost connection means."""

import base64
from contextlib import closing

import pytest
from starlette.testclient import WebSocketDenialResponse
from websockets.exceptions import ConnectionClosed, InvalidStatus

from app.domain.access import Grant
from app.ocpp import endpoint, link
from app.services.access.keys import create_key, revoke_key
from tests.chargers.support import PATIENCE, Charger16, Charger201, Yard
from tests.harness import station


def outages(yard):
    listed = yard.get("/stations/s/outages")["items"]
    return sorted(each["charger_id"] for each in listed if each["end"] is None)


def test_a_fault_of_one_connector_or_of_the_whole_is_an_outage_until_it_recovers(yard):
    yard.open(2, identity="X")
    charger = yard.plug(Charger16, "X")
    steps = [
        (2, "Faulted", ["B"]),
        (0, "Available", ["B"]),
        (3, "Faulted", ["B"]),
        (0, "Unavailable", ["A", "B"]),
        (0, "Available", ["B"]),
    ]
    for connector, status, expected in steps:
        charger.status(status, connector)
        assert outages(yard) == expected
    yard.plug(Charger16, "X").status("Available", 2)
    assert outages(yard) == []


def test_a_plug_that_is_unavailable_beside_one_in_use_is_no_outage(yard):
    yard.open()
    charger = yard.plug(Charger201)
    charger.status("Unavailable", plug=2)
    assert outages(yard) == []
    charger.status("Faulted")
    assert outages(yard) == ["A"]


@pytest.mark.parametrize("cure", ["it returns", "it is taken off OCPP"])
def test_a_lost_connection_is_an_alert_and_no_outage(yard, cure):
    yard.open()
    yard.travel("10:00")
    yard.plug(Charger16).socket.close()
    yard.until(lambda: not yard.server.server_state.tasks)
    yard.travel("10:01")
    assert (yard.alerts(), yard.state()["connected"]) == ([("charger_offline", "A")], False)
    assert (outages(yard), yard.is_free("10:10")) == ([], True)
    yard.plug(Charger16) if cure == "it returns" else yard.put_station()
    assert yard.alerts() == []


def test_a_renamed_charger_keeps_its_connection_and_its_transaction(yard):
    yard.open()
    charger = yard.plug(Charger16)
    number = charger.start("who")
    renamed = station([{"id": "North", "power_kw": 60, "ocpp": {"identity": "A"}}])
    yard.send("PUT", "/stations/s", renamed | {"renamed": {"A": "North"}})
    charger.meter(number, 4000)
    state = yard.state()
    assert (state["connected"], state["in_use"]["energy_kwh"]) == (True, 4)


def test_while_the_service_is_open_only_a_listed_charger_on_this_machine_connects(yard):
    yard.open()
    for identity, options, status in (
        ("B", {}, 404),
        ("A", {"origin": "https://example.com"}, 403),
        ("A", {"additional_headers": {"Via": "1.1 proxy"}}, 403),
    ):
        with pytest.raises(InvalidStatus) as refused:
            yard.plug(Charger16, identity, **options)
        assert refused.value.response.status_code == status
    with pytest.raises(ConnectionClosed):
        yard.plug(Charger16, subprotocols=["ocpp1.5"])
    assert yard.plug(Charger16, subprotocols=None).authorize("who") == "Accepted"


def test_a_charger_whose_key_is_no_longer_good_is_let_go(yard, monkeypatch):
    monkeypatch.setattr(link, "RENEWAL_SECONDS", 0.05)
    yard.open()
    charger = yard.plug(Charger16)
    monkeypatch.setattr(endpoint.keys, "is_open", lambda _: False)
    with pytest.raises(ConnectionClosed):
        [charger.obey() for _ in range(PATIENCE * 20)]


def test_with_keys_it_takes_a_chargers_key_for_this_station(tmp_path):
    with closing(Yard(f"sqlite:///{tmp_path / 'test.db'}", root_path="/sub")) as yard:
        yard.open()

        def key(role="charger", stations=None):
            grant = Grant(role=role, client="c", stations=stations)
            return create_key(yard.database, grant, yard.now)

        def status(password, path="/ocpp/s/A"):
            basic = base64.b64encode(f"A:{password}".encode()).decode()
            headers = {"Authorization": f"Basic {basic}"} if password else {}
            try:
                with yard.http.websocket_connect(path, ["ocpp1.6"], headers=headers) as socket:
                    return socket.accepted_subprotocol
            except WebSocketDenialResponse as refusal:
                return refusal.status_code

        good = key(stations=["s"])
        assert 16 <= len(good) <= 20
        assert good.isalnum()
        assert [status(good), status(good.encode().hex(), "/sub/ocpp/s/A")] == ["ocpp1.6"] * 2
        assert [status(None), status("wrong"), status(None, "/ocpp/s/Z")] == [401] * 3
        assert [status(key("operator")), status(key(stations=["t"]))] == [403, 404]
        revoke_key(yard.database, good, yard.now)
        assert status(good) == 401


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ([(0, "Available")], ["B"]),
        ([(1, "Available")], ["A", "B"]),
        (["boot", (1, "Available")], ["B"]),
    ],
)
def test_a_charger_that_reconnects_need_only_say_what_has_changed(yard, later, expected):
    yard.open(2, identity="X")
    charger = yard.plug(Charger16, "X", silent=True)
    charger.status("Faulted", 2)
    charger.status("Faulted", 0)
    charger = yard.plug(Charger16, "X", silent=True)
    for step in later:
        charger.call("BootNotification", {}) if step == "boot" else charger.status(*step[::-1])
    assert outages(yard) == expected


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        ({"name": "Connector", "evse": {"id": 2, "connectorId": 1}}, ["B"]),
        ({"name": "EVSE", "evse": {"id": 2}}, ["B"]),
        ({"name": "ChargingStation"}, ["A", "B"]),
        ({"name": "TokenReader"}, []),
    ],
)
def test_a_fault_may_come_as_an_event(yard, component, expected):
    yard.open(2, identity="X")
    charger = yard.plug(Charger201, "X")

    def notify(*states):
        event = {"component": component, "variable": {"name": "AvailabilityState"}}
        charger.call("NotifyEvent", {"eventData": [event | {"actualValue": s} for s in states]})
        return outages(yard)

    assert [notify("Faulted"), notify("Available")] == [expected, []]
    assert notify("Faulted", "Available") == []
