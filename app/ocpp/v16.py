"""OCPP 1.6J."""

import hashlib

from app.domain.station import Charger
from app.ocpp.dialect import Dialect, Seen, Unit, as_connector, profile_id, status_of
from app.ocpp.values import Json, as_kwh, as_name, as_whole, readings
from app.services.chargers.links import Command

_ACCEPTED = {"idTagInfo": {"status": "Accepted"}}


class V16(Dialect):
    version = "1.6"
    notices = frozenset(
        {
            "DiagnosticsStatusNotification",
            "FirmwareStatusNotification",
            "LogStatusNotification",
            "SecurityEventNotification",
            "SignedFirmwareStatusNotification",
        }
    )

    def _hear_own(self, action: str, payload: Json) -> tuple[Json, list[Seen]] | None:
        connector, stamp = as_connector(payload.get("connectorId")), payload.get("timestamp")
        tag, given = as_name(payload.get("idTag")), as_whole(payload.get("transactionId"))
        # A charger that never got our reply to its start says -1 or 0.
        name = as_name(given) if given and given > 0 else None
        if action == "Authorize":
            return _ACCEPTED, []
        if action == "StartTransaction":
            kwh = as_kwh(payload.get("meterStart"))
            number = self._number(connector, stamp, kwh, tag)
            started = Seen("started", connector, str(number), stamp, tag, kwh, cable=True)
            return {**_ACCEPTED, "transactionId": number}, [started]
        if action == "StopTransaction":
            kwh = as_kwh(payload.get("meterStop"))
            if kwh is None and (found := readings(payload.get("transactionData"))):
                kwh = found[-1].kwh
            return _ACCEPTED, [Seen("finished", None, name, stamp, tag, kwh)]
        if action == "MeterValues":
            last = readings(payload.get("meterValue"))[-1:]
            return {}, [Seen("metered", connector, name, r.stamp, kwh=r.kwh) for r in last]
        if action == "StatusNotification":
            return {}, status_of(payload.get("connectorId"), 1, payload.get("status"), payload)
        return None

    def _number(self, *start: object) -> int:
        """From the message alone, so that a repeat gets the same, and no database is asked."""
        digest = hashlib.sha256(ascii((self.identity, *start)).encode()).digest()
        return int.from_bytes(digest[:8]) % (2**31 - 1) + 1

    def word(self, command: Command, charger: Charger, unit: Unit) -> tuple[str, Json]:
        transaction = {"transactionId": as_whole(command.transaction_id)}
        connector = charger.ocpp and charger.ocpp.connector
        if command.kind == "start":
            return "RemoteStartTransaction", {"connectorId": connector, "idTag": command.tag}
        if command.kind == "stop":
            return "RemoteStopTransaction", transaction
        if command.kind == "release":
            return "ClearChargingProfile", {"id": profile_id(command)}
        profile, schedule = self._hold(command, unit)
        profile |= {**transaction, "chargingProfileId": profile_id(command)}
        profile["chargingSchedule"] = schedule
        return "SetChargingProfile", {"connectorId": connector, "csChargingProfiles": profile}
