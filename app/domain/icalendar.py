"""The bus blocks in an iCalendar file.

An event that cannot be read refuses the file, since skipping it would book a car over a bus.
Floating times and whole days are on the station's clock.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import vDuration

from app.domain import limits
from app.domain.errors import Flaw, InvalidInput, refuse
from app.domain.icalendar_syntax import Component, Line, Moment, Zones, components
from app.domain.recurrence import END_OF_TIME, Barren, Recurrence, rule_parts
from app.domain.time import DAY, Span, minutes, overlap

CHARACTERS = 2_000_000
EVENTS = 5_000
OCCURRENCES = 200_000
"""Worked out for one file at one time."""

_WEEK = 7 * DAY
_CACHED_WEEKS = 6
_ONE_DAY = timedelta(days=1)
_EPOCH = datetime(1970, 1, 1)
_FIRST_YEAR = 1600


class _Length(NamedTuple):
    on_the_clock: timedelta = timedelta()
    """A block from 22:00 to 06:00 ends at 06:00 on the night that the clocks change, too."""
    exact: timedelta = timedelta()


@dataclass
class _Event:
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

    def exclude(self, moment: Moment, station: ZoneInfo) -> None:
        if moment.whole_day or self.start.whole_day:
            self.excluded.add(moment.day(station))
        else:
            self.excluded.add(moment.on(self.start.zone))

    def spans(self, within: Span) -> Iterator[Span]:
        """The occurrences that overlap `within`, among others."""
        # A day's margin is more than any zone's offset.
        first = _EPOCH + timedelta(minutes=within[0] - DAY)
        last = _EPOCH + timedelta(minutes=within[1] + DAY)
        earliest = first - sum(self.length, timedelta())
        repeats = (
            (start, self.length)
            for rule in self.rules
            for start in rule.between(earliest, last)
            if start not in self.dates
        )
        for start, (on_the_clock, exact) in chain(self.dates.items(), repeats):
            near = start <= last and start + on_the_clock + exact >= first
            if near and start not in self.excluded and start.date() not in self.excluded:
                aware = start.replace(tzinfo=self.start.zone)
                yield minutes(aware), minutes(aware + on_the_clock) + exact.total_seconds() / 60


@dataclass(frozen=True, eq=False)
class Timetable:
    blocking: list[_Event]
    free: int
    """Events that are cancelled or marked free."""

    @property
    def instantaneous(self) -> int:
        """Events that would block, but take no time."""
        return sum(not any(event.length) for event in self.blocking)

    def spans_near(self, within: Span) -> tuple[Span, ...]:
        """The blocks in the whole weeks around `within`, so that nearby windows share the work."""
        first = math.floor(max(within[0], 0) / _WEEK)
        last = math.ceil(min(within[1], minutes(END_OF_TIME.replace(tzinfo=UTC))) / _WEEK)
        expand = _expand if last - first <= _CACHED_WEEKS else _expand.__wrapped__
        return expand(self, (first * _WEEK, last * _WEEK))


@lru_cache(maxsize=4 * limits.CHARGERS)
def _expand(timetable: Timetable, within: Span) -> tuple[Span, ...]:
    everything = (span for event in timetable.blocking for span in event.spans(within))
    spans = list(islice(everything, OCCURRENCES + 1))
    if len(spans) > OCCURRENCES:
        message = f"has over {OCCURRENCES:,} blocks in this time; ask for a shorter time"
        raise InvalidInput.at("icalendar", message)
    return tuple(span for span in spans if overlap(span, within))


@lru_cache(maxsize=2 * limits.CHARGERS)
def read_icalendar(text: str, zone: ZoneInfo) -> Timetable:
    """The file's events, or a flaw for each that cannot be read. A flaw's row is its line."""
    everything = components(text)
    found = [each for each in everything if each.kind in ("VEVENT", "VFREEBUSY")]
    if len(found) > EVENTS:
        raise InvalidInput(Flaw(f"the file has over {EVENTS:,} events; export fewer"))
    reader = _Reader(Zones(everything, zone))
    events, flaws = [], []
    for component in found:
        try:
            events.append(reader.event(component))
        except (ValueError, OverflowError, IndexError) as error:
            title = component.text("SUMMARY")[:60] or component.text("UID")[:60]
            message = f"the event '{title}' cannot be read: {error}; mend it or delete it"
            flaws.append(Flaw(message, row=reader.line.number, column=reader.line.name or None))
            if isinstance(error, Barren) or reader.work > OCCURRENCES:
                break
    refuse(flaws)
    events = _in_force(events, zone)
    blocking = [event for event in events if event.blocks]
    return Timetable(blocking, free=len(events) - len(blocking))


def _in_force(events: list[_Event], zone: ZoneInfo) -> list[_Event]:
    """The latest version of each event, and each series without its replaced occurrences."""
    versions = defaultdict(list)
    for index, event in enumerate(events):
        versions[event.uid or index, event.replaces and minutes(event.replaces.aware)].append(event)
    for key, group in versions.items():
        latest = max(event.sequence for event in group)
        versions[key] = [event for event in group if event.sequence == latest]
    current = list(chain.from_iterable(versions.values()))
    for event in current:
        if event.replaces:
            for series in versions.get((event.uid, None), []):
                series.exclude(event.replaces, zone)
    return current


class _Reader:
    """Reads one file's events, and remembers the line at hand and the work that rules cause."""

    def __init__(self, zones: Zones) -> None:
        self.zones = zones
        self.line = Line(0, "", "")
        self.work = 0.0

    def event(self, component: Component) -> _Event:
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
        event = _Event(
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

    def _add_recurrence(self, component: Component, event: _Event) -> None:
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

    def _rule(self, parts: dict[str, str], event: _Event) -> Recurrence:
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
