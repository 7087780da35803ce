"""The two clocks that a bus's times are on.

A dated time is in minutes from the Unix epoch. A weekly one is in minutes from a Monday's midnight
on the station's clock, and may reach into the next week.
"""

import math
from functools import lru_cache
from zoneinfo import ZoneInfo

from app.domain.time import DAY, instant_at, offset_at
from app.domain.weekly import WEEKDAYS, Weekday

WEEK = 7 * DAY
_FIRST_MONDAY = 4 * DAY


@lru_cache(maxsize=1_024)
def week_of(minute: float, zone: ZoneInfo) -> tuple[int, int]:
    """The number of an instant's week, and its weekly time."""
    return divmod(math.floor(minute + offset_at(minute, zone)) - _FIRST_MONDAY, WEEK)


def in_week(week: int, weekly: int, zone: ZoneInfo) -> int:
    """The dated time. A later weekly time never gives an earlier one, though the clocks change."""
    local = _FIRST_MONDAY + week * WEEK + weekly
    before, after = _offsets_around(local // DAY, zone)
    if before == after or offset_at(local - before, zone) == before:
        return local - before
    minute = local - after
    while offset_at(minute, zone) != after:
        minute += 1
    return minute


@lru_cache(maxsize=4_096)
def _offsets_around(day: int, zone: ZoneInfo) -> tuple[int, int]:
    return round(offset_at((day - 1) * DAY, zone)), round(offset_at((day + 2) * DAY, zone))


def weekday(weekly: int) -> Weekday:
    return WEEKDAYS[weekly // DAY % 7]


def reading(weekly: int) -> str:
    return f"{weekly // 60 % 24:02}:{weekly % 60:02}"


def in_words(minute: int, zone: ZoneInfo, weekly: bool) -> str:
    if weekly:
        return f"{weekday(minute).title()} {reading(minute)}"
    return f"{instant_at(minute, zone):%Y-%m-%d %H:%M}"
