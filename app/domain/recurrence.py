"""An iCalendar RRULE on a wall clock, held to work that its window bounds.

dateutil expands the rule. Left alone it walks from the first occurrence, however long ago, and
searches to the year 9999 for an occurrence that never comes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice, takewhile
from typing import Self

from dateutil.relativedelta import relativedelta
from dateutil.rrule import rrulestr

from app.domain import limits

_STEPS = {
    "MINUTELY": timedelta(minutes=1),
    "HOURLY": timedelta(hours=1),
    "DAILY": timedelta(days=1),
    "WEEKLY": timedelta(weeks=1),
    "MONTHLY": timedelta(days=31),
    "YEARLY": timedelta(days=366),
}
_MONTHS = {"MONTHLY": 1, "YEARLY": 12}
_PARTS = {"FREQ", "INTERVAL", "WKST", "BYMONTH", "BYDAY", "BYHOUR", "BYMINUTE", "BYSECOND"}
_MONTHLY_PARTS = {"BYMONTHDAY", "BYYEARDAY", "BYWEEKNO", "BYSETPOS"}
_LONGEST_INTERVAL = 10_000
_MOST_PER_DAY = 288
END_OF_TIME = datetime(limits.LAST_YEAR + 1, 1, 1)


class Barren(ValueError):
    """A rule with no occurrence. That is slow to find out, so one is enough to stop reading."""


def rule_parts(text: str) -> dict[str, str]:
    pairs = [part.partition("=") for part in text.upper().replace(" ", "").split(";") if part]
    parts = {name: value for name, _, value in pairs}
    if len(parts) < len(pairs) or not all(parts.values()):
        raise ValueError("write each part of the rule once, as NAME=VALUE")
    return parts


@dataclass(frozen=True)
class Recurrence:
    parts: dict[str, str]
    start: datetime
    until: datetime = END_OF_TIME

    @classmethod
    def of(cls, parts: dict[str, str], start: datetime) -> Self:
        """From every part but COUNT and UNTIL. Raises ValueError for a rule that we cannot use."""
        frequency = parts.get("FREQ")
        if frequency not in _STEPS:
            raise ValueError(f"FREQ must be one of {', '.join(_STEPS)}")
        if odd := parts.keys() - _PARTS - (_MONTHLY_PARTS if frequency in _MONTHS else set()):
            raise ValueError(f"{min(odd)} is not supported with FREQ={frequency}")
        if frequency in _MONTHS and not parts.keys() & {"BYDAY", *_MONTHLY_PARTS - {"BYSETPOS"}}:
            # What the start implies must be spelled out before `between` may move the start.
            month = {"BYMONTH": str(start.month)} if frequency == "YEARLY" else {}
            parts = {**month, **parts, "BYMONTHDAY": str(start.day)}
        rule = cls(parts, start)
        if not 1 <= rule.interval <= _LONGEST_INTERVAL:
            raise ValueError(f"INTERVAL must be from 1 to {_LONGEST_INTERVAL}")
        if rule.most_per_day > _MOST_PER_DAY:
            raise ValueError(f"it repeats more than {_MOST_PER_DAY} times a day")
        if next(rule._from(start), END_OF_TIME) >= END_OF_TIME:
            raise Barren("no date fits the rule")
        return rule

    @property
    def interval(self) -> int:
        return int(self.parts.get("INTERVAL", 1))

    @property
    def step(self) -> timedelta:
        """At least as long as one period of the rule."""
        return _STEPS[self.parts["FREQ"]] * self.interval

    @property
    def most_per_day(self) -> float:
        hours, minutes, seconds = (
            self.parts.get(name, "").count(",") + 1 for name in ("BYHOUR", "BYMINUTE", "BYSECOND")
        )
        periods = max(1.0, timedelta(days=1) / self.step)
        in_a_period = {"MINUTELY": 1, "HOURLY": minutes}.get(self.parts["FREQ"], hours * minutes)
        return periods * in_a_period * seconds

    @cached_property
    def usual_per_day(self) -> float:
        """Counted over a week or a period from its first occurrence."""
        first, length = next(self._from(self.start)), max(self.step, timedelta(weeks=1))
        end = first + min(length, END_OF_TIME - first)
        return sum(1 for _ in takewhile(end.__gt__, self._from(self.start))) / length.days

    def ending_after(self, count: int) -> Self:
        occurrences = islice(self.between(self.start, END_OF_TIME), count)
        return replace(self, until=max(occurrences, default=self.start))

    def between(self, first: datetime, last: datetime) -> Iterator[datetime]:
        """Every occurrence from `first` to `last`, and some from the periods just before."""
        last = min(last, self.until)
        if last < max(first, self.start):
            return iter(())
        return takewhile(lambda each: each <= last, self._from(self._start_before(first)))

    def _start_before(self, moment: datetime) -> datetime:
        """A start that is whole periods later, and gives the same occurrences from `moment` on."""
        months = _MONTHS.get(self.parts["FREQ"], 0) * self.interval
        if not months:
            return self.start + max(0, (moment - self.start) // self.step - 1) * self.step
        passed = (moment.year - self.start.year) * 12 + moment.month - self.start.month
        periods = passed // months - 1
        return self.start + relativedelta(months=periods * months) if periods > 0 else self.start

    def _from(self, start: datetime) -> Iterator[datetime]:
        text = ";".join(f"{name}={value}" for name, value in self.parts.items())
        return iter(rrulestr(text, dtstart=start))
