"""Instants, the station's clock, and the grid of slots.

Objects hold datetimes with a fixed offset, since Python compares two times of one named zone by
their clock readings. Arithmetic uses *minutes*: floats counted from the Unix epoch.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Any, Self, TypeVar
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from app.domain.errors import Flaw, field_path, refuse

Clock = Callable[[], datetime]
Span = tuple[float, float]
"""A half-open stretch of time, in minutes."""

DAY = 24 * 60
NOISE = 1e-6
"""Minutes. Floating-point error below this must not move a time across a slot boundary."""

_YEAR_2400 = 226_157_760

T = TypeVar("T")


def system_clock() -> datetime:
    return datetime.now(UTC)


def minutes(instant: datetime) -> float:
    return instant.timestamp() / 60


def utc(minute: float) -> datetime:
    """The instant in UTC. An endless span's ends become dates beyond all that we accept."""
    return datetime.fromtimestamp(min(max(minute, 0), _YEAR_2400) * 60, UTC)


def instant_at(minute: float, zone: ZoneInfo) -> datetime:
    """The instant to the millisecond, with the zone's offset."""
    return _with_fixed_offset(datetime.fromtimestamp(round(minute * 60, 3), zone))


def in_zone(instant: datetime, zone: ZoneInfo) -> datetime:
    """The instant with the zone's offset. Raises ValueError for an unclear local time."""
    if instant.tzinfo is not None:
        return _with_fixed_offset(instant.astimezone(zone))
    first, second = (instant.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() == second.utcoffset():
        return _with_fixed_offset(first)
    reading = instant.isoformat(timespec="minutes")
    if first.timestamp() > second.timestamp():
        raise ValueError(f"the clocks skip {reading} in {zone.key}; give a time that exists")
    choices = " or ".join(each.isoformat(timespec="minutes") for each in (first, second))
    raise ValueError(f"the clocks repeat {reading} in {zone.key}; add the offset: {choices}")


def localize(value: T, zone: ZoneInfo, *path: str | int) -> T:
    """A copy of a time, model, list or dict with every time in it given the zone's offset."""
    flaws: list[Flaw] = []
    result: T = _localize(value, zone, path, flaws)
    refuse(flaws)
    return result


def _localize(value: Any, zone: ZoneInfo, path: tuple[str | int, ...], flaws: list[Flaw]) -> Any:
    if isinstance(value, datetime):
        try:
            return in_zone(value, zone)
        except ValueError as error:
            flaws.append(Flaw(str(error), field_path(*path)))
    elif isinstance(value, BaseModel):
        nested = {name: item for name, item in vars(value).items() if _may_hold_times(item)}
        return value.model_copy(update=_localize(nested, zone, path, flaws))
    elif isinstance(value, dict):
        return {key: _localize(item, zone, (*path, key), flaws) for key, item in value.items()}
    elif isinstance(value, list):
        return [_localize(item, zone, (*path, i), flaws) for i, item in enumerate(value)]
    return value


def _may_hold_times(value: object) -> bool:
    return value is not None and not isinstance(value, str | float | int)


def _with_fixed_offset(instant: datetime) -> datetime:
    return instant.replace(tzinfo=timezone(instant.utcoffset() or timedelta()), fold=0)


def offset_at(minute: float, zone: ZoneInfo) -> float:
    """How many minutes the zone's clock is ahead of UTC."""
    offset = datetime.fromtimestamp(minute * 60, zone).utcoffset() or timedelta()
    return offset.total_seconds() / 60


def day_span(day: date, zone: ZoneInfo) -> Span:
    """A local day: 23, 24 or 25 hours."""
    start, end = (datetime.combine(day + timedelta(n), time(), zone) for n in (0, 1))
    return minutes(start), minutes(end)


def month_span(day: date, zone: ZoneInfo) -> Span:
    """The local calendar month that the day is in."""
    first = day.replace(day=1)
    return day_span(first, zone)[0], day_span((first + timedelta(31)).replace(day=1), zone)[0]


def merge_spans(spans: Iterable[Span]) -> list[Span]:
    """The same time as sorted spans that neither overlap nor touch."""
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return merged


def gaps_between(spans: Iterable[Span], within: Span) -> list[Span]:
    """The parts of `within` that no span covers."""
    cursor, end = within
    gaps = []
    for taken_from, taken_until in merge_spans(spans):
        gaps.append((cursor, min(taken_from, end)))
        cursor = max(cursor, taken_until)
    gaps.append((cursor, end))
    return [gap for gap in gaps if gap[0] < gap[1]]


def overlap(one: Span, other: Span) -> bool:
    return max(one[0], other[0]) < min(one[1], other[1]) - NOISE


@dataclass(frozen=True)
class Grid:
    """Slot k begins at minute `phase + k * step`: a whole multiple of the step, locally."""

    step: int
    phase: float

    @classmethod
    def of(cls, step: int, zone: ZoneInfo, near: float) -> Self:
        return cls(step, -offset_at(near, zone) % step)

    def minute(self, slot: int) -> float:
        return self.phase + slot * self.step

    def minutes(self, slots: NDArray[np.int64]) -> NDArray[np.float64]:
        return slots * np.float64(self.step) + self.phase

    def floor(self, minute: float) -> int:
        return math.floor((minute - self.phase + NOISE) / self.step)

    def ceil(self, minute: float) -> int:
        return math.ceil((minute - self.phase - NOISE) / self.step)

    def slots_for(self, duration: float) -> int:
        return max(1, math.ceil((duration - NOISE) / self.step))

    def is_boundary(self, minute: float) -> bool:
        return self.floor(minute) == self.ceil(minute)
