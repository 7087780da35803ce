"""Rules that repeat on the local clock: tariff bands and weekly bus blocks."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import Annotated, Literal, get_args
from zoneinfo import ZoneInfo

from pydantic import Field

from app.domain.model import Model
from app.domain.patterns import CLOCK_END, CLOCK_START
from app.domain.time import DAY, Span, offset_at

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)

_EPOCH = date(1970, 1, 1)


class WeeklyRule(Model):
    """One whose end is at or before its start runs past midnight, from the day it starts on."""

    days: Annotated[list[Weekday], Field(min_length=1, max_length=7)] | None = None
    """Every day if absent."""
    start: Annotated[str, Field(pattern=CLOCK_START)]
    end: Annotated[str, Field(pattern=CLOCK_END)]

    def starts_on(self, day: date) -> bool:
        return self.days is None or WEEKDAYS[day.weekday()] in self.days

    def spans(self, zone: ZoneInfo, within: Span) -> Iterator[Span]:
        """The times at which the clock reads within the rule, cut to `within`."""
        start, end = _minute_of_day(self.start), _minute_of_day(self.end)
        if end <= start:
            end += DAY
        for first, last, offset in _steady_stretches(zone, within):
            for day in range(int((first + offset) // DAY) - 1, int((last + offset) // DAY) + 1):
                midnight = day * DAY - offset
                span = max(first, midnight + start), min(last, midnight + end)
                if span[0] < span[1] and self.starts_on(_EPOCH + timedelta(day)):
                    yield span


def _minute_of_day(reading: str) -> int:
    return int(reading[:2]) * 60 + int(reading[3:])


@lru_cache(maxsize=256)
def _steady_stretches(zone: ZoneInfo, within: Span) -> tuple[tuple[float, float, float], ...]:
    """`within` cut at each change of the clocks, as (start, end, offset)."""
    start, end = within
    stretches = []
    offset = offset_at(start, zone)
    for before in range(int(start), int(end) + 1, DAY):
        after = before + DAY
        if offset_at(after, zone) == offset:
            continue
        low, change = before, after
        while change - low > 1:
            middle = (low + change) // 2
            low, change = (middle, change) if offset_at(middle, zone) == offset else (low, middle)
        if change < end:
            stretches.append((start, float(change), offset))
            start, offset = change, offset_at(change, zone)
    return (*stretches, (start, end, offset))
