"""The two clocks that a bus's times are on.

A dated time is in minutes from the Unix epoch. A weekly one is in minutes from a Monday's midnight
on the station's clock, and may reach into the next week.
"""

import math
from zoneinfo import ZoneInfo

from app.domain.time import DAY, instant_at, offset_at
from app.domain.weekly import WEEKDAYS, Weekday

WEEK = 7 * DAY
_FIRST_MONDAY = 4 * DAY


def week_of(minute: float, zone: ZoneInfo) -> tuple[int, int]:
    """The number of an instant's week, and its weekly time."""
    return divmod(math.floor(minute + offset_at(minute, zone)) - _FIRST_MONDAY, WEEK)


def in_week(week: int, weekly: int, zone: ZoneInfo) -> int:
    """The dated time. A later weekly time never gives an earlier one, though the clocks change."""
    local = _FIRST_MONDAY + week * WEEK + weekly
    before, after = (round(offset_at(local + shift, zone)) for shift in (-DAY, DAY))
    if before == after or offset_at(local - before, zone) == before:
        return local - before
    minute = local - after
    while offset_at(minute, zone) != after:
        minute += 1
    return minute


def weekday(weekly: int) -> Weekday:
    return WEEKDAYS[weekly // DAY % 7]


def reading(weekly: int) -> str:
    return f"{weekly // 60 % 24:02}:{weekly % 60:02}"


def in_words(minute: int, zone: ZoneInfo, weekly: bool) -> str:
    if weekly:
        return f"{weekday(minute).title()} {reading(minute)}"
    return f"{instant_at(minute, zone):%Y-%m-%d %H:%M}"
