"""Reads what chargers send, which is often not what the schemas say. Nothing here refuses."""

import hashlib
import math
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from app.domain.charger_report import MOST_KWH_ON_A_METER

Json = dict[str, Any]

_LONGEST_TEXT = 36
# A charger that was away for longer has more likely lost its clock.
_LONGEST_BACKLOG = timedelta(days=7)
_CLOCKS_DIFFER = timedelta(minutes=2)
_REGISTER = "energy.active.import.register"
_KWH_IN = {"wh": 0.001, "kwh": 1.0}


class Reading(NamedTuple):
    kwh: float
    stamp: object
    is_first: bool
    """It is marked as that of the transaction's beginning."""


def as_object(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def as_word(value: object) -> str:
    """For comparing with a value of an enumeration."""
    return value.strip().lower() if isinstance(value, str) else ""


def as_name(value: object) -> str | None:
    """A card's or a transaction's. One that we could not store is replaced by its digest."""
    text = str(value).strip() if isinstance(value, str | int) else ""
    if len(text) > _LONGEST_TEXT or not text.isprintable():
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:_LONGEST_TEXT]
    return text or None


def as_number(value: object) -> float | None:
    try:
        number = float(value) if isinstance(value, str | int | float) else math.nan
    except (ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def as_whole(value: object) -> int | None:
    number = as_number(value)
    return None if number is None else int(number)


def as_kwh(value: object, unit: str = "wh", power_of_ten: int = 0) -> float | None:
    number = as_number(value)
    if number is None or unit not in _KWH_IN or abs(power_of_ten) > 9:
        return None
    kwh = round(number * _KWH_IN[unit] * 10.0**power_of_ten, 6)
    return kwh if 0 <= kwh <= MOST_KWH_ON_A_METER else None


def as_time(stamp: object, now: datetime, zone: ZoneInfo) -> datetime:
    """Now, if it cannot be right. With no offset it is UTC or local, whichever is nearer."""
    try:
        read = datetime.fromisoformat(str(stamp).strip().upper())
    except ValueError:
        return now
    meanings = [read] if read.tzinfo else [read.replace(tzinfo=each) for each in (UTC, zone)]
    possible = [at for at in meanings if now - _LONGEST_BACKLOG <= at <= now + _CLOCKS_DIFFER]
    return min(max(possible, default=now), now).astimezone(UTC)


def readings(meter_values: object) -> list[Reading]:
    """Of the energy that was delivered, the lowest first."""
    found = (reading for each in as_objects(meter_values) for reading in _readings_in(each))
    return sorted(found, key=lambda reading: reading.kwh)


def _readings_in(meter_value: Json) -> Iterator[Reading]:
    stamp, phases, whole = meter_value.get("timestamp"), {}, []
    for sample in as_objects(meter_value.get("sampledValue")):
        measure = as_object(sample.get("unitOfMeasure"))
        unit = as_word(measure.get("unit") or sample.get("unit")) or "wh"
        kwh = as_kwh(sample.get("value"), unit, as_whole(measure.get("multiplier")) or 0)
        is_energy = as_word(sample.get("measurand")) in ("", _REGISTER)
        if kwh is None or not is_energy or as_word(sample.get("location")) == "ev":
            continue
        reading = Reading(kwh, stamp, as_word(sample.get("context")) == "transaction.begin")
        if phase := as_word(sample.get("phase")):
            phases[phase[:2]] = reading
        else:
            whole.append((as_word(sample.get("location")) in ("", "outlet"), reading))
    if whole:
        at_outlet = [reading for is_outlet, reading in whole if is_outlet]
        yield from at_outlet or (reading for _, reading in whole)
    elif parts := [*phases.values()]:
        yield parts[0]._replace(kwh=min(sum(each.kwh for each in parts), MOST_KWH_ON_A_METER))


def as_objects(value: object) -> list[Json]:
    return [as_object(each) for each in (value if isinstance(value, list) else [value])]
