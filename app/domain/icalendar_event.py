"""One event of an iCalendar file, and its occurrences."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import vDuration

from app.domain import limits
from app.domain.icalendar_syntax import Component, Line, Moment, Zones
from app.domain.recurrence import END_OF_TIME, Recurrence, rule_parts
from app.domain.time import DAY, Span, minutes

OCCURRENCES = 200_000
"""What one file's rules may give in a month, or in a year when it is uploaded."""

_ONE_DAY = timedelta(days=1)
_EPOCH = datetime(1970, 1, 1)
_FIRST_YEAR = 1600


class _Length(NamedTuple):
    on_the_clock: timedelta = timedelta()
    """A block from 22:00 to 06:00 ends at 06:00 on the night that the clocks change, too."""
    exact: timedelta = timedelta()


@dataclass
class CalendarEvent:
    """One VEVENT. Its occurrences are named by their start on the event's own clock."""

    uid: str
    sequence: int
    blocks: bool
    start: Moment
    length: _Length
    replaces: Moment | None
    dates: dict[datetime, _Length] = field(default_factory=dict)
    rules: list[Recurrence] = field(default_factory=list)
    excluded: set[date] = field(default_factory=set)
    replaced_dates: Sequence[Span] = ()
    """Those for which a later upload speaks."""

    def name_of(self, moment: Moment, station: ZoneInfo) -> date:
        """The occurrence that a moment means: by its day, or by its start."""
        if moment.whole_day or self.start.whole_day:
            return moment.day(station)
        return moment.on(self.start.zone)

    def exclude(self, moment: Moment, station: ZoneInfo) -> None:
        self.excluded.add(self.name_of(moment, station))

    def is_excluded(self, name: date) -> bool:
        return name in self.excluded or date(name.year, name.month, name.day) in self.excluded

    def minute(self, reading: datetime) -> float:
        if reading >= END_OF_TIME:
            return math.inf
        return minutes(reading.replace(tzinfo=self.start.zone))

    def dated_spans(self) -> Iterator[Span]:
        """The occurrences that no rule gives."""
        return self._spans(self.dates.items())

    def repeated_spans(self, within: Span) -> Iterator[Span]:
        """The rules' occurrences that overlap `within`, among others."""
        # A day's margin is more than any zone's offset.
        first = _EPOCH + timedelta(minutes=within[0] - DAY) - sum(self.length, timedelta())
        last = _EPOCH + timedelta(minutes=min(within[1], self._ends) + DAY)
        return self._spans(
            (start, self.length)
            for rule in self.rules
            for start in rule.between(first, last)
            if start >= first and start not in self.dates
        )

    def usual_repeats(self, within: Span) -> float:
        """About how many there are, without working them out."""
        first, last = max(within[0], self.minute(self.start.reading)), min(within[1], self._ends)
        days = [(min(last, self.minute(rule.until)) - first) / DAY for rule in self.rules]
        return sum(
            n * rule.usual_per_day for n, rule in zip(days, self.rules, strict=True) if n > 0
        )

    def last_start(self, rule: Recurrence) -> float:
        if rule.until >= END_OF_TIME:
            return math.inf
        lately = rule.between(rule.until - min(rule.step, rule.until - rule.start), rule.until)
        return self.minute(max(lately, default=self.start.reading))

    @property
    def _ends(self) -> float:
        return min(
            (start for start, end in self.replaced_dates if end == math.inf), default=math.inf
        )

    def _spans(self, occurrences: Iterable[tuple[datetime, _Length]]) -> Iterator[Span]:
        for start, (on_the_clock, exact) in occurrences:
            if not (self.excluded and self.is_excluded(start)):
                aware = start.replace(tzinfo=self.start.zone)
                span = minutes(aware), minutes(aware + on_the_clock) + exact.total_seconds() / 60
                if rest := remainder(span, self.replaced_dates):
                    yield rest


def remainder(block: Span, replaced: Iterable[Span]) -> Span | None:
    """A block belongs to the date on which it starts, but what reaches past those dates stays."""
    for first, last in replaced:
        if first <= block[0] < last:
            return (last, block[1]) if block[1] > last else None
    return block


class EventReader:
    """Reads one file's events, and remembers the line at hand and the work that rules cause."""

    def __init__(self, zones: Zones, work: float) -> None:
        self.zones = zones
        self.line = Line(0, "", "")
        self.work = work

    def event(self, component: Component) -> CalendarEvent:
        self.line = Line(component.number, "", "")
        if component.kind != "VEVENT":
            raise ValueError("it is a free/busy summary, where events are needed")
        for self.line in component.all("") + component.all("EXRULE"):
            raise ValueError(f"'{self.line.text[:80]}' is not a line that can be used")
        start = self._moment(component, "DTSTART")
        if start is None:
            raise ValueError("it has no DTSTART")
        if not _FIRST_YEAR <= start.reading.year <= limits.LAST_YEAR:
            raise ValueError(f"the year must be from {_FIRST_YEAR} to {limits.LAST_YEAR}")
        length = self._length(component, start)
        sequence = component.text("SEQUENCE")
        event = CalendarEvent(
            component.text("UID"),
            int(sequence) if sequence.isdecimal() else 0,
            _blocks(component),
            start,
            length,
            self._moment(component, "RECURRENCE-ID", start),
            {start.reading: length},
        )
        if event.replaces is None:
            self._add_recurrence(component, event)
        return event

    def _values(self, component: Component, name: str) -> Iterator[tuple[str, str | None]]:
        """Each value of a property that may be a list, with the name of its zone."""
        for self.line in component.all(name):
            parameters, values = self.line.parts()
            if "RANGE" in parameters:
                raise ValueError("RANGE is not supported, so split the series in two")
            yield from ((value, parameters.get("TZID")) for value in values.split(","))

    def _moment(self, component: Component, name: str, like: Moment | None = None) -> Moment | None:
        values = list(self._values(component, name))
        if len(values) > 1:
            raise ValueError(f"it has more than one {name}")
        floating = like.zone if like else self.zones.station
        return self.zones.moment(*values[0], floating) if values else None

    def _length(self, component: Component, start: Moment) -> _Length:
        length = _Length()
        if end := self._moment(component, "DTEND", start):
            length = _length_until(start, end)
        else:
            for value, _ in self._values(component, "DURATION"):
                length = _length_of(value)
        return _Length(_ONE_DAY) if start.whole_day and not any(length) else length

    def _add_recurrence(self, component: Component, event: CalendarEvent) -> None:
        zone = event.start.zone
        for self.line in component.all("RRULE"):
            event.rules.append(self._rule(rule_parts(self.line.parts()[1]), event))
        for value, zone_name in self._values(component, "EXDATE"):
            event.exclude(self.zones.moment(value, zone_name, zone), self.zones.station)
        for value, zone_name in self._values(component, "RDATE"):
            first, _, last = value.partition("/")
            start, length = self.zones.moment(first, zone_name, zone), event.length
            if "P" in last:
                length = _length_of(last)
            elif last:
                length = _length_until(start, self.zones.moment(last, zone_name, zone))
            same_time = datetime.combine(start.reading, event.start.reading.time())
            reading = same_time if start.whole_day else start.on(zone)
            if reading < END_OF_TIME:
                event.dates[reading] = length

    def _rule(self, parts: dict[str, str], event: CalendarEvent) -> Recurrence:
        until, count = parts.pop("UNTIL", None), parts.pop("COUNT", None)
        rule = Recurrence.of(parts, event.start.reading)
        # What it takes to expand a window of a month, which begins a period and a block early.
        days = 31 + min(rule.step.days, 366) + sum(event.length, timedelta()).days
        self._spend(rule.most_per_day * days if rule.most_per_day > 1 else min(days, 62))
        if count is not None:
            if not count.isdecimal() or int(count) < 1:
                raise ValueError("COUNT must be a whole number from 1")
            self._spend(int(count))
            rule = rule.ending_after(int(count))
            self._spend((rule.until - rule.start) / max(rule.step, _ONE_DAY))
        if until is not None:
            end = self.zones.moment(until, None, event.start.zone)
            if end.reading < END_OF_TIME:
                last = end.on(event.start.zone)
                if end.whole_day or event.start.whole_day:
                    last = datetime.combine(end.day(self.zones.station), time.max)
                rule = replace(rule, until=min(last, rule.until))
        return rule

    def _spend(self, work: float) -> None:
        self.work += work
        if self.work > OCCURRENCES:
            raise ValueError(f"with it the rules give over {OCCURRENCES:,} occurrences")


def _blocks(component: Component) -> bool:
    shown_as = component.text("TRANSP") or component.text("X-MICROSOFT-CDO-BUSYSTATUS")
    cancelled = component.text("STATUS").upper() == "CANCELLED"
    return not cancelled and shown_as.upper() not in ("TRANSPARENT", "FREE")


def _length_until(start: Moment, end: Moment) -> _Length:
    if end.zone is start.zone:
        return _checked(_Length(on_the_clock=end.reading - start.reading))
    return _checked(_Length(exact=end.on(UTC) - start.on(UTC)))


def _length_of(duration: str) -> _Length:
    whole = vDuration.from_ical(duration)  # type: ignore[no-untyped-call]
    days = timedelta(whole.days if "D" in duration or "W" in duration else 0)
    return _checked(_Length(days, whole - days))


def _checked(length: _Length) -> _Length:
    if min(length) < timedelta():
        raise ValueError("it ends before it starts")
    if max(length).days > 366 * (limits.LAST_YEAR - limits.FIRST_YEAR):
        raise ValueError("it lasts for centuries")
    return length
