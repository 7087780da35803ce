"""OCPP 2.0.1. What it calls an EVSE is a charger's `connector` here."""

from collections import deque
from collections.abc import Iterator

from app.domain.station import Charger
from app.ocpp.dialect import HOLD, Dialect, Seen, Unit, hold_schedule, profile_id
from app.ocpp.values import Json, as_name, as_object, as_whole, as_word, readings
from app.services.chargers.links import Command

_ACCEPTED = {"idTokenInfo": {"status": "Accepted"}}
_STOPS = ("stopauthorized", "deauthorized", "remotestop")
_ONLY_PLUGGED_IN = ("cablepluggedin", "evdetected")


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
            "NotifyEvent",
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
        evse = as_whole(payload.get("evseId"))
        if action == "Authorize":
            return _ACCEPTED, []
        if action == "TransactionEvent":
            return _ACCEPTED if "idToken" in payload else {}, [*self._event(payload)]
        if action == "MeterValues":
            last = readings(payload.get("meterValue"))[-1:]
            return {}, [Seen("metered", evse, None, r.stamp, kwh=r.kwh) for r in last]
        if action == "StatusNotification":
            plug = min(max(as_whole(payload.get("connectorId")) or 0, 0), 100)
            return {}, [*self._status(evse or 0, plug, payload.get("connectorStatus"), payload)]
        if action in ("NotifyEVChargingNeeds", "NotifyEVChargingSchedule"):
            # "Rejected" says that we make no schedule, so the vehicle does not wait for one.
            return {"status": "Rejected" if action.endswith("Needs") else "Accepted"}, []
        return None

    def _event(self, payload: Json) -> Iterator[Seen]:
        """A transaction may begin with the cable, and its card come later."""
        info, kind = as_object(payload.get("transactionInfo")), as_word(payload.get("eventType"))
        name, evse = as_name(info.get("transactionId")), as_object(payload.get("evse")).get("id")
        tag = as_name(as_object(payload.get("idToken")).get("idToken"))
        trigger, state = as_word(payload.get("triggerReason")), as_word(info.get("chargingState"))
        seen = Seen("metered", as_whole(evse), name, payload.get("timestamp"))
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
        elif last is not None and last != first:
            yield seen._replace(kwh=last)
        elif evse is not None and trigger in _ONLY_PLUGGED_IN:
            # It names the place of a transaction that began with a card.
            yield seen._replace(type="plugged_in")

    def word(self, command: Command, charger: Charger, unit: Unit) -> tuple[str, Json]:
        transaction, number = {"transactionId": command.transaction_id}, profile_id(command)
        if command.kind == "stop":
            return "RequestStopTransaction", transaction
        if command.kind == "release":
            return "ClearChargingProfile", {"chargingProfileId": number}
        schedule = {"id": number, **hold_schedule(command, charger, unit)}
        profile = {**HOLD, **transaction, "id": number, "chargingSchedule": [schedule]}
        evse = charger.ocpp and charger.ocpp.connector
        return "SetChargingProfile", {"evseId": evse, "chargingProfile": profile}
