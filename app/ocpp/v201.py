"""OCPP 2.0.1. What it calls an EVSE is a charger's `connector` here."""

from collections import deque
from collections.abc import Iterator

from app.domain.station import Charger
from app.ocpp.dialect import Dialect, Seen, Unit, as_connector, profile_id, status_of
from app.ocpp.values import Json, as_name, as_object, as_objects, as_word, readings
from app.services.chargers.links import Command

_ACCEPTED = {"idTokenInfo": {"status": "Accepted"}}
_STOPS = ("stopauthorized", "deauthorized", "remotestop")
_ONLY_PLUGGED_IN = ("cablepluggedin", "evdetected")
_GONE = ("evdisconnected", "evdeparted")


class V201(Dialect):
    version = "2.0.1"
    notices = frozenset(
        {
            "ClearedChargingLimit",
            "FirmwareStatusNotification",
            "LogStatusNotification",
            "NotifyChargingLimit",
            "NotifyCustomerInformation",
            "NotifyDisplayMessages",
            "NotifyMonitoringReport",
            "NotifyReport",
            "PublishFirmwareStatusNotification",
            "ReportChargingProfiles",
            "ReservationStatusUpdate",
            "SecurityEventNotification",
        }
    )

    def __init__(self, identity: str) -> None:
        super().__init__(identity)
        # Some chargers repeat the card in every event.
        self._begun = deque[str](maxlen=100)

    def _hear_own(self, action: str, payload: Json) -> tuple[Json, list[Seen]] | None:
        evse = as_connector(payload.get("evseId"))
        if action == "Authorize":
            return _ACCEPTED, []
        if action == "TransactionEvent":
            return _ACCEPTED if "idToken" in payload else {}, [*self._event(payload)]
        if action == "MeterValues":
            last = readings(payload.get("meterValue"))[-1:]
            return {}, [Seen("metered", evse, None, r.stamp, kwh=r.kwh) for r in last]
        if action == "StatusNotification":
            place = payload.get("evseId"), payload.get("connectorId")
            return {}, status_of(*place, payload.get("connectorStatus"), payload)
        if action == "NotifyEvent":
            events = as_objects(payload.get("eventData"))
            return {}, [seen for event in events for seen in _availability(event)]
        if action in ("NotifyEVChargingNeeds", "NotifyEVChargingSchedule"):
            # "Rejected" says that we make no schedule, so the vehicle does not wait for one.
            return {"status": "Rejected" if action.endswith("Needs") else "Accepted"}, []
        return None

    def _event(self, payload: Json) -> Iterator[Seen]:
        """A transaction may begin with the cable, and its card come later."""
        info, kind = as_object(payload.get("transactionInfo")), as_word(payload.get("eventType"))
        name, evse = as_name(info.get("transactionId")), as_object(payload.get("evse"))
        tag = as_name(as_object(payload.get("idToken")).get("idToken"))
        trigger, state = as_word(payload.get("triggerReason")), as_word(info.get("chargingState"))
        reason, place = as_word(info.get("stoppedReason")), as_connector(evse.get("id")) or None
        never_came = trigger == "evconnecttimeout" or (kind == "ended" and reason == "timeout")
        cable = False if never_came else _cable(kind, trigger, state)
        plug = as_connector(evse.get("connectorId")) or None
        seen = Seen("metered", place, name, payload.get("timestamp"), plug=plug, cable=cable)
        found = readings(payload.get("meterValue"))
        first = next((each.kwh for each in found if each.is_first or kind == "started"), None)
        last = found[-1].kwh if found else None
        if kind == "started" and not state:
            state = "" if trigger in _ONLY_PLUGGED_IN else "charging"
        begins = (tag and trigger not in _STOPS) or state == "charging"
        if kind != "ended" and begins and name and name not in self._begun:
            self._begun.append(name)
            if first is None and trigger in ("authorized", "remotestart", "chargingstatechanged"):
                first = last
            yield seen._replace(type="started", tag=tag, kwh=first)
        elif kind == "started" or first is not None:
            yield seen._replace(type="plugged_in", kwh=first)
        if kind == "ended":
            only_first = bool(found) and found[-1].is_first
            yield seen._replace(type="finished", tag=tag, kwh=None if only_first else last)
            if never_came or trigger in _GONE or reason in _GONE:
                yield seen._replace(type="unplugged", plug=None)
        elif last is not None and last != first:
            yield seen._replace(kwh=last)
        elif trigger in _ONLY_PLUGGED_IN or (cable and trigger == "chargingstatechanged"):
            # A transaction that began with a card now has its vehicle.
            yield seen._replace(type="plugged_in")

    def word(self, command: Command, charger: Charger, unit: Unit) -> tuple[str, Json]:
        transaction, number = {"transactionId": command.transaction_id}, profile_id(command)
        evse = charger.ocpp and charger.ocpp.connector
        if command.kind == "start":
            token = {"idToken": command.tag, "type": "Central"}
            return "RequestStartTransaction", {
                "evseId": evse,
                "remoteStartId": number,
                "idToken": token,
            }
        if command.kind == "stop":
            return "RequestStopTransaction", transaction
        if command.kind == "release":
            return "ClearChargingProfile", {"chargingProfileId": number}
        profile, schedule = self._hold(command, unit)
        profile |= {**transaction, "id": number, "chargingSchedule": [{"id": number, **schedule}]}
        return "SetChargingProfile", {"evseId": evse, "chargingProfile": profile}


def _cable(kind: str, trigger: str, state: str) -> bool | None:
    if trigger == "cablepluggedin" or state not in ("", "idle"):
        return True
    return False if state == "idle" and kind != "ended" else None


def _availability(event: Json) -> list[Seen]:
    """A status may also come as an event of the device model."""
    component, variable = as_object(event.get("component")), as_object(event.get("variable"))
    part, evse = as_word(component.get("name")), as_object(component.get("evse"))
    is_placed = part == "chargingstation" or (part in ("evse", "connector") and evse.get("id"))
    if not is_placed or as_word(variable.get("name")) != "availabilitystate":
        return []
    connector = 0 if part == "chargingstation" else evse["id"]
    plug = evse.get("connectorId") if part == "connector" else None
    details = {"timestamp": event.get("timestamp"), "errorCode": event.get("techCode")}
    return status_of(connector, plug, event.get("actualValue"), details)
