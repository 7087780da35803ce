"""A depot with chargers that speak OCPP, and check all that they are sent against its schemas."""

import json
import time
import uuid
from datetime import UTC, datetime

from ocpp import messages
from sqlalchemy import select
from websockets.sync.client import connect

from app.services.chargers.clock import watch_all
from app.services.chargers.links import waiting_commands
from app.storage.rows.chargers import ChargerRow
from tests.harness import FLAT, Harness, at, car, station

CHEAP_FROM_ELEVEN = {**FLAT, "bands": [{"start": "08:00", "end": "11:00", "price": 0.9}]}
PATIENCE = 60


class Yard(Harness):
    def open(self, chargers=1, tariff=FLAT, bus_tags=("BUS-1",), identity=None, **policy):
        """Chargers A, B and so on. Each is its own identity, unless they are one's connectors."""
        listed = [
            {"id": name, "power_kw": 60}
            | {"ocpp": {"identity": identity or name, "connector": n if identity else 1}}
            for n, name in enumerate("ABCD"[:chargers], 1)
        ]
        body = station(listed, tariff, **{"no_show_minutes": 30} | policy)
        self.send("PUT", "/stations/s", body | {"bus_tags": bus_tags})

    def waiting_car(self, **policy):
        """It comes at 10:00, and its time is 11:00."""
        self.open(tariff=CHEAP_FROM_ELEVEN, **policy)
        booking = self.book(car("10:00", wait=60, id_tag="Card1"))
        assert booking["session"]["start"] == at("11:00")
        self.travel("10:00")
        return booking

    def travel(self, clock_time):
        super().travel(clock_time)
        self.watch()

    def watch(self):
        watch_all(self.service)
        self.run_jobs()

    def tell(self, kind, clock_time, charger_id="A", **fields):
        report = {"type": kind, "charger_id": charger_id, "at": at(clock_time), **fields}
        return self.send("POST", "/stations/s/reports", {"reports": [report]})

    def state(self, index=0):
        self.run_jobs()
        return self.get("/stations/s/chargers")["items"][index]

    def is_free(self, clock_time):
        self.run_jobs()
        asked = {"station_id": "s", "booking": car(clock_time, minutes=10)}
        return self.send("POST", "/quotes", asked)["available"]

    def alerts(self):
        found = self.get("/stations/s/alerts")
        found = found["items"] if isinstance(found, dict) else found
        return [(each["type"], each["subject"]) for each in found]

    def commands(self):
        """The kinds of those that wait for a charger that is connected."""
        links = {each.link for each in self.database.glance(select(ChargerRow.link))}
        return [each.kind for link in links for each in waiting_commands(self.service, link)]

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "it never came about"
            time.sleep(0.01)

    def plug(self, kind, identity="A", silent=False, **options):
        url = f"ws://127.0.0.1:{self.port}/ocpp/s/{identity}"
        options = {"subprotocols": [f"ocpp{kind.version}"], "proxy": None} | options
        socket = self.sockets.enter_context(connect(url, open_timeout=PATIENCE, **options))
        charger = kind(socket, lambda: self.now)
        if not silent:
            charger.status("Preparing" if kind is Charger16 else "Occupied")
        return charger


class _Charger:
    def __init__(self, socket, clock=lambda: datetime.now(UTC)):
        self.socket, self.clock, self.told = socket, clock, []

    def stamp(self, given=None):
        return given or self.clock().isoformat()

    def call(self, action, payload):
        number = uuid.uuid4().hex
        self.socket.send(json.dumps([2, number, action, payload]))
        while isinstance(message := self._receive(), messages.Call):
            self.told.append(message)
        assert message.unique_id == number
        if isinstance(message, messages.CallError):
            return message.error_code
        message.action = action
        self._check(message)
        return message.payload

    def obey(self, status="Accepted"):
        """The next command, which gets this answer unless that is None."""
        call = self.told.pop(0) if self.told else self._receive()
        if status:
            self.socket.send(json.dumps([3, call.unique_id, {"status": status, "vendor": 1}]))
        payload = call.payload
        self._check(call)
        return call.action, payload

    def _receive(self):
        return messages.unpack(self.socket.recv(PATIENCE))

    def _check(self, message):
        # Its public form needs an event loop, and the browser's may be running in this thread.
        messages._validate_payload(message, self.version)


class Charger16(_Charger):
    version, stops = "1.6", "RemoteStopTransaction"

    def authorize(self, tag):
        return self.call("Authorize", {"idTag": tag})["idTagInfo"]["status"]

    def start(self, tag, wh=0, stamp=None, connector=1, **extra):
        start = {"connectorId": connector, "idTag": tag, "meterStart": wh}
        reply = self.call("StartTransaction", start | {"timestamp": self.stamp(stamp)} | extra)
        assert reply["idTagInfo"]["status"] == "Accepted"
        return reply["transactionId"]

    def meter(self, number, value, unit="Wh", stamp=None, connector=1):
        samples = [{"value": "50000", "measurand": "Power.Active.Import", "unit": "W"}]
        samples.append({"value": str(value), "unit": unit})
        values = [{"timestamp": self.stamp(stamp), "sampledValue": samples}]
        body = {"connectorId": connector, "transactionId": number, "meterValue": values}
        assert self.call("MeterValues", body) == {}

    def stop(self, number, wh=0, stamp=None, tag=None, **extra):
        stop = {"transactionId": number, "meterStop": wh, "timestamp": self.stamp(stamp)}
        reply = self.call("StopTransaction", stop | ({"idTag": tag} if tag else {}) | extra)
        assert reply["idTagInfo"]["status"] == "Accepted"

    def status(self, status, connector=1, **extra):
        body = {"connectorId": connector, "status": status, "errorCode": "NoError"}
        assert self.call("StatusNotification", body | extra) == {}

    def limits(self, payload):
        """The transaction that a profile is bound to, its unit, and its seconds of no power."""
        profile = payload["csChargingProfiles"]
        return _limits(profile, profile["chargingSchedule"])


class Charger201(_Charger):
    version, stops = "2.0.1", "RequestStopTransaction"

    def authorize(self, tag):
        token = {"idToken": {"idToken": tag, "type": "ISO14443"}}
        return self.call("Authorize", token)["idTokenInfo"]["status"]

    def event(self, kind, number, trigger, stamp=None, tag=None, kwh=None, evse=None, **extra):
        info = {"transactionId": str(number), **extra.pop("info", {})}
        plug = extra.pop("plug", 1)
        body = {"eventType": kind, "triggerReason": trigger, "timestamp": self.stamp(stamp)}
        body |= {"seqNo": 0, "transactionInfo": info, **extra}
        if evse:
            body["evse"] = {"id": evse, "connectorId": plug}
        if tag:
            body["idToken"] = {"idToken": tag, "type": "ISO14443"}
        if kwh:
            sample = {"value": kwh[0], "unitOfMeasure": {"unit": kwh[1]}}
            body["meterValue"] = [{"timestamp": self.stamp(stamp), "sampledValue": [sample]}]
        reply = self.call("TransactionEvent", body)
        assert reply == ({"idTokenInfo": {"status": "Accepted"}} if tag else {})

    def start(self, tag, wh=0, stamp=None, connector=1, **extra):
        number = str(uuid.uuid5(uuid.NAMESPACE_OID, ascii((tag, wh, self.stamp(stamp)))))
        self.event("Started", number, "Authorized", stamp, tag, (wh, "Wh"), connector, **extra)
        return number

    def meter(self, number, value, unit="Wh", stamp=None, connector=1):
        self.event("Updated", number, "MeterValuePeriodic", stamp, kwh=(value, unit))

    def stop(self, number, wh=0, stamp=None, tag=None, **extra):
        self.event("Ended", number, "StopAuthorized", stamp, tag, (wh, "Wh"), **extra)

    def status(self, status, connector=1, plug=1, **extra):
        body = {"evseId": connector, "connectorId": plug, "connectorStatus": status}
        assert self.call("StatusNotification", body | {"timestamp": self.stamp()} | extra) == {}

    def limits(self, payload):
        profile = payload["chargingProfile"]
        return _limits(profile, profile["chargingSchedule"][0])


def _limits(profile, schedule):
    assert profile["chargingProfilePurpose"] == "TxProfile"
    assert schedule["chargingSchedulePeriod"] == [{"startPeriod": 0, "limit": 0}]
    return profile["transactionId"], schedule["chargingRateUnit"], schedule["duration"]


def summary(booking):
    """Its status, the times of day of its start and end, and its metered energy."""
    times = [booking[each] and booking[each][11:16] for each in ("started_at", "finished_at")]
    session = booking["session"]
    metered = session and session.get("energy_source") == "metered"
    return booking["status"], *times, session["energy_kwh"] if metered else None
