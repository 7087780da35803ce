"""What the two versions have in common."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from app.domain.charger_report import ReportType
from app.domain.station import Charger
from app.ocpp.values import Json, as_name, as_word
from app.services.chargers.links import Command

HEARTBEAT_SECONDS = 120

Unit = Literal["W", "A"]
UNITS: tuple[Unit, ...] = ("W", "A")
"""A charger may take only one of them."""

HOLD = {"stackLevel": 0, "chargingProfilePurpose": "TxProfile", "chargingProfileKind": "Relative"}
"""This profile ends with its transaction and counts from its start, whatever the clock says."""

_BROKEN = ("faulted", "unavailable")
_VOLTS = 230
# Above the ids that a depot's own load management is likely to use.
_FIRST_PROFILE_ID = 1_000_000


class Seen(NamedTuple):
    """A report, in the charger's own terms."""

    type: ReportType
    connector: int | None
    transaction_id: str | None = None
    stamp: object = None
    tag: str | None = None
    kwh: float | None = None
    note: str | None = None


class Dialect(ABC):
    """One connection's. Replies need no database, so no fault of ours can keep a bus waiting."""

    version: str
    notices: frozenset[str]
    """Actions that need only an empty reply."""

    def __init__(self, identity: str) -> None:
        self.identity = identity
        self._statuses: dict[int, dict[int, str]] = {}
        self._broken: dict[int, bool] = {}

    def hear(self, action: str, payload: Json, now: datetime) -> tuple[Json, list[Seen]] | None:
        """The reply and what was seen. None for an action that we do not know."""
        time = now.strftime("%Y-%m-%dT%H:%M:%SZ")
        if action == "BootNotification":
            return {"status": "Accepted", "currentTime": time, "interval": HEARTBEAT_SECONDS}, []
        if action == "Heartbeat":
            return {"currentTime": time}, []
        if action == "DataTransfer":
            return {"status": "UnknownVendorId"}, []
        return ({}, []) if action in self.notices else self._hear_own(action, payload)

    @abstractmethod
    def _hear_own(self, action: str, payload: Json) -> tuple[Json, list[Seen]] | None: ...

    @abstractmethod
    def word(self, command: Command, charger: Charger, unit: Unit) -> tuple[str, Json]:
        """The command's action and payload."""

    def expect(self, connectors: list[int]) -> None:
        """So that a fault of the whole reaches those that have not yet said how they are."""
        for each in connectors:
            self._statuses.setdefault(each, {})

    def _status(self, connector: int, plug: int, status: object, payload: Json) -> Iterator[Seen]:
        """Connector 0 is the whole charger. Beside a plug in use, one may be unavailable."""
        if connector and connector not in self._statuses:
            return
        self._statuses.setdefault(connector, {})[plug] = as_word(status)
        whole_is_broken = any(each in _BROKEN for each in self._statuses.get(0, {}).values())
        note = f"The charger reported {as_name(status)}"
        if as_word(code := payload.get("errorCode")) not in ("", "noerror"):
            note += f": {as_name(code)}"
        for number in [connector] if connector else filter(None, self._statuses):
            plugs = self._statuses[number].values()
            broken = whole_is_broken or (bool(plugs) and all(each in _BROKEN for each in plugs))
            if broken != self._broken.get(number) and (broken or plugs or number in self._broken):
                self._broken[number] = broken
                yield Seen("faulted" if broken else "recovered", number, note=f"{note}.")
        plugs = self._statuses[connector].values()
        if connector and as_word(status) == "available" and {*plugs} <= {"available", *_BROKEN}:
            yield Seen("unplugged", connector, stamp=payload.get("timestamp"))


def profile_id(command: Command) -> int:
    return _FIRST_PROFILE_ID + command.serial % 1_000_000_000


def hold_schedule(command: Command, charger: Charger, unit: Unit) -> Json:
    """It lets the car go by itself, so that the car starts on time while we are away."""
    wait = (command.held_until or command.started_at) - command.started_at
    seconds = math.ceil(wait.total_seconds())
    full = math.ceil(charger.power_kw * 1000 / (_VOLTS if unit == "A" else 1))
    periods = [{"startPeriod": 0, "limit": 0}, {"startPeriod": seconds, "limit": full}]
    return {"chargingRateUnit": unit, "chargingSchedulePeriod": periods}
