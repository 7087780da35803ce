"""What the two versions have in common."""

import math
from abc import ABC, abstractmethod
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, NamedTuple

from app.domain.charger_report import ReportType
from app.domain.station import Charger
from app.ocpp.values import Json, as_name, as_whole, as_word
from app.services.chargers.links import Command

HEARTBEAT_SECONDS = 120

Unit = Literal["W", "A"]
UNITS: tuple[Unit, ...] = ("W", "A")
"""A charger may take only one of them."""

_MOST_CONNECTORS = 1_000
_RIGHT_CLOCK = timedelta(seconds=30)
# Above the ids that a depot's own load management is likely to use.
_FIRST_PROFILE_ID = 1_000_000


class Seen(NamedTuple):
    """A report, in the charger's own terms."""

    type: ReportType | Literal["status", "booted"]
    connector: int | None
    transaction_id: str | None = None
    stamp: object = None
    tag: str | None = None
    kwh: float | None = None
    note: str | None = None
    plug: int | None = None
    status: str = ""
    cable: bool | None = None
    """Whether a vehicle is connected, if the message says."""


class Heard(NamedTuple):
    seen: Seen
    at: datetime

    def changed(self, **fields: Any) -> "Heard":
        return Heard(self.seen._replace(**fields), self.at)


class Dialect(ABC):
    """One connection's. Replies need no database, so no fault of ours can keep a bus waiting."""

    version: str
    notices: frozenset[str]
    """Actions that need only an empty reply."""

    def __init__(self, identity: str) -> None:
        self.identity = identity
        self._clock_is_right = True

    def hear(self, action: str, payload: Json, now: datetime) -> tuple[Json, list[Seen]] | None:
        """The reply and what was seen. None for an action that we do not know."""
        time = _written(now)
        if action == "BootNotification":
            # The reply sets it.
            self._clock_is_right = True
            reply = {"status": "Accepted", "currentTime": time, "interval": HEARTBEAT_SECONDS}
            return reply, [Seen("booted", None)]
        if "timestamp" in payload:
            self._clock_is_right = _is_about(payload["timestamp"], now)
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

    def _hold(self, command: Command, unit: Unit) -> tuple[Json, Json]:
        """A profile and its schedule: no power, for a time.

        It runs out by itself, so that the car starts on time while we are away, under whatever
        limit the depot has set. Chargers differ in where a relative profile begins, so that is
        only for one whose clock is wrong.
        """
        start = command.started_at.replace(microsecond=0)
        seconds = math.ceil(((command.held_until or start) - start).total_seconds())
        periods = [{"startPeriod": 0, "limit": 0}]
        schedule = {
            "duration": seconds,
            "chargingRateUnit": unit,
            "chargingSchedulePeriod": periods,
        }
        profile = {"stackLevel": 0, "chargingProfilePurpose": "TxProfile"}
        if not self._clock_is_right:
            return profile | {"chargingProfileKind": "Relative"}, schedule
        end = _written(start + timedelta(seconds=seconds))
        absolute = {"chargingProfileKind": "Absolute", "validTo": end}
        return profile | absolute, schedule | {"startSchedule": _written(start)}


def as_connector(value: object) -> int | None:
    """Or a plug's number. One that cannot be right is 0, which carries no transaction."""
    number = as_whole(value)
    return number if number is None or 0 <= number <= _MOST_CONNECTORS else 0


def status_of(connector: object, plug: object, status: object, payload: Json) -> list[Seen]:
    """Connector 0 is the whole charger, and plug 0 the whole connector."""
    number = as_whole(connector) or 0
    if number != as_connector(number) or not as_word(status):
        return []
    note = f"The charger reported {as_name(status)}"
    if as_word(code := payload.get("errorCode")) not in ("", "noerror"):
        note += f": {as_name(code)}"
    seen = Seen("status", number, stamp=payload.get("timestamp"), note=f"{note}.")
    return [seen._replace(plug=as_connector(plug) or None, status=as_word(as_name(status)))]


def profile_id(command: Command) -> int:
    return _FIRST_PROFILE_ID + command.serial % 1_000_000_000


def _written(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _is_about(stamp: object, now: datetime) -> bool:
    try:
        read = datetime.fromisoformat(str(stamp).strip().upper())
    except ValueError:
        return False
    return abs(read.replace(tzinfo=read.tzinfo or UTC) - now) <= _RIGHT_CLOCK
