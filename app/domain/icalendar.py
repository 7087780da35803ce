"""The bus blocks in an iCalendar file.

An event that cannot be read refuses the file, since skipping it would book a car over a bus.
Floating times and whole days are on the station's clock.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from functools import cached_property, lru_cache
from itertools import chain, islice, pairwise
from zoneinfo import ZoneInfo

import numpy as np

from app.arrays import Floats
from app.domain import icalendar_event, limits
from app.domain.errors import Flaw, InvalidInput, refuse
from app.domain.icalendar_event import CalendarEvent, EventReader
from app.domain.icalendar_syntax import Component, Zones, calendars, physical_lines
from app.domain.recurrence import END_OF_TIME, Barren
from app.domain.time import DAY, Span, merge_spans, minutes, overlap, utc

CHARACTERS = 2_000_000
EVENTS = 5_000
OCCURRENCES = icalendar_event.OCCURRENCES

_AT_ONE_TIME = 11 * OCCURRENCES
"""So that what is accepted for a year can be worked out for the longest query."""
_WEEK = 7 * DAY
_CACHED_WEEKS = 6
_REPLACED = "X-CHARGESLOT-REPLACED"
"""Marks a calendar in a stored text with dates for which a later one speaks."""
_DATES = re.compile(r"(\d{8}T\d{6}Z)/(\d{8}T\d{6}Z)?")


@dataclass(frozen=True, eq=False)
class Timetable:
    blocking: list[CalendarEvent]
    free: int
    """Events that are cancelled or marked free."""
    starts: list[float] = field(default_factory=list)
    """The first and the last of each event, free or not. An endless series has infinity."""
    orphans: list[datetime] = field(default_factory=list)
    """Moved occurrences that block, although their series has dropped them."""

    @property
    def instantaneous(self) -> int:
        """Events that would block, but take no time."""
        return sum(not any(event.length) for event in self.blocking)

    @cached_property
    def dated(self) -> list[Span]:
        """The blocks that no rule gives."""
        return [span for event in self.blocking for span in event.dated_spans()]

    @cached_property
    def series(self) -> list[CalendarEvent]:
        return [event for event in self.blocking if event.rules]

    @cached_property
    def _dated(self) -> Floats:
        return np.array(self.dated, dtype=float).reshape(-1, 2).T

    def dated_in(self, within: Span) -> list[Span]:
        near = np.flatnonzero((self._dated[0] < within[1]) & (self._dated[1] > within[0]))
        return [self.dated[index] for index in near]

    def usual_repeats(self, within: Span) -> float:
        return sum(event.usual_repeats(within) for event in self.series)

    def spans_near(self, within: Span) -> tuple[Span, ...]:
        """The blocks in the whole weeks around `within`, so that nearby windows share the work."""
        first = math.floor(max(within[0], 0) / _WEEK)
        last = math.ceil(min(within[1], minutes(END_OF_TIME.replace(tzinfo=UTC))) / _WEEK)
        weeks = first * _WEEK, last * _WEEK
        if last - first <= _CACHED_WEEKS:
            return _expand(self, weeks)
        if self.usual_repeats(weeks) > _AT_ONE_TIME:
            raise _too_many()
        return _expand.__wrapped__(self, weeks)

    def doubts(self) -> Iterator[str]:
        if self.orphans:
            starts = ", ".join(f"{start:%Y-%m-%d %H:%M}" for start in self.orphans[:10])
            yield (
                f"Moved occurrences that their series excludes or cancels still block: "
                f"{len(self.orphans):,}, at {starts}. "
                "If those buses do not come, delete the events."
            )

    def refuse_if_dense(self, now: datetime) -> None:
        """For an upload. One that was stored must still be read, however dense it is."""
        latest = max([minutes(now), *(each.minute(each.start.reading) for each in self.series)])
        count = max(
            self.usual_repeats((start, start + 366 * DAY)) for start in {minutes(now), latest}
        )
        if count > OCCURRENCES:
            raise InvalidInput.at(
                "icalendar",
                f"its series give about {count:,.0f} blocks a year, and a charger may have "
                f"{OCCURRENCES:,}; join them into longer blocks, or end them with UNTIL or COUNT",
            )


@lru_cache(maxsize=4 * limits.CHARGERS)
def _expand(timetable: Timetable, within: Span) -> tuple[Span, ...]:
    repeats = (span for event in timetable.series for span in event.repeated_spans(within))
    spans = list(islice(repeats, _AT_ONE_TIME + 1))
    if len(spans) > _AT_ONE_TIME:
        raise _too_many()
    return tuple(span for span in timetable.dated_in(within) + spans if overlap(span, within))


def _too_many() -> InvalidInput:
    message = f"has over {_AT_ONE_TIME:,} blocks in this time; ask for a shorter time"
    return InvalidInput.at("icalendar", message)


@lru_cache(maxsize=2 * limits.CHARGERS)
def read_icalendar(text: str, zone: ZoneInfo) -> Timetable:
    """The file's events, or a flaw for each that cannot be read. A flaw's row is its line."""
    uploads = _uploads(calendars(text))
    if sum(len(_events_among(each)) for each in uploads.values()) > EVENTS:
        raise InvalidInput(Flaw(f"the file has over {EVENTS:,} events; export fewer"))
    events: list[CalendarEvent] = []
    orphans: list[datetime] = []
    work = 0.0
    for replaced, everything in uploads.items():
        reader = EventReader(Zones(everything, zone), work)
        events += _in_force(_read(reader, everything, replaced), zone, orphans)
        work = reader.work
    blocking = [event for event in events if event.blocks]
    return Timetable(blocking, len(events) - len(blocking), _starts(events), orphans)


def with_dates_replaced(text: str, dates: Span, zone: ZoneInfo) -> str:
    """The calendars, marked so that what starts on these dates no longer blocks.

    A series may be endless on both sides of the dates, so it cannot be cut in the text itself.
    """
    first, last = (f"{utc(each):%Y%m%dT%H%M%SZ}" if each < math.inf else "" for each in dates)
    lines, found = physical_lines(text), calendars(text)
    edges = pairwise([*(calendar.number for calendar in found), len(lines) + 1])
    uploads = defaultdict(list)
    for calendar, (begin, end) in zip(found, edges, strict=True):
        own = [lines[begin - 1], f"{_REPLACED}:{first}/{last}", *lines[begin : end - 1]]
        uploads[_replaced_dates(calendar)].append("\r\n".join(own).rstrip() + "\r\n")
    marked = ["".join(each) for each in uploads.values()]
    return "".join(each for each in marked if _still_blocks(read_icalendar.__wrapped__(each, zone)))


def _still_blocks(timetable: Timetable) -> bool:
    def is_replaced(event: CalendarEvent) -> bool:
        starts, length = _starts([event]), sum(event.length, timedelta()) / timedelta(minutes=1)
        first, last = min(starts), max(starts) + length
        return any(start <= first and last <= end for start, end in event.replaced_dates)

    return bool(timetable.dated) or not all(map(is_replaced, timetable.series))


def _starts(events: list[CalendarEvent]) -> list[float]:
    dated = [event.minute(start) for event in events for start in event.dates]
    return dated + [event.last_start(rule) for event in events for rule in event.rules]


def _uploads(found: list[Component]) -> dict[tuple[Span, ...], list[Component]]:
    """What each upload held, by the dates that later ones replaced. Each has UIDs of its own."""
    uploads: dict[tuple[Span, ...], list[Component]] = defaultdict(list)
    for calendar in found:
        uploads[_replaced_dates(calendar)] += calendar.children
    return uploads


def _replaced_dates(calendar: Component) -> tuple[Span, ...]:
    marks = [_DATES.fullmatch(line.text.partition(":")[2]) for line in calendar.all(_REPLACED)]
    try:
        return tuple((_minute(mark[1]), _minute(mark[2])) for mark in marks if mark)
    except ValueError as error:
        raise InvalidInput(Flaw(f"{_REPLACED}: {error}", row=calendar.number)) from None


def _minute(text: str | None) -> float:
    return minutes(datetime.fromisoformat(text)) if text else math.inf


def _events_among(everything: list[Component]) -> list[Component]:
    return [each for each in everything if each.kind in ("VEVENT", "VFREEBUSY")]


def _read(
    reader: EventReader, everything: list[Component], replaced: tuple[Span, ...]
) -> list[CalendarEvent]:
    events, flaws, dates = [], [], merge_spans(replaced)
    for component in _events_among(everything):
        try:
            events.append(reader.event(component))
            events[-1].replaced_dates = dates
        except (ValueError, OverflowError, IndexError) as error:
            title = component.text("SUMMARY")[:60] or component.text("UID")[:60]
            message = f"the event '{title}' cannot be read: {error}; mend it or delete it"
            flaws.append(Flaw(message, row=reader.line.number, column=reader.line.name or None))
            if isinstance(error, Barren) or reader.work > OCCURRENCES:
                break
    refuse(flaws)
    return events


def _in_force(
    events: list[CalendarEvent], zone: ZoneInfo, orphans: list[datetime]
) -> list[CalendarEvent]:
    """The latest version of each event, and each series without its replaced occurrences."""
    versions = defaultdict(list)
    for index, event in enumerate(events):
        versions[event.uid or index, event.replaces and minutes(event.replaces.aware)].append(event)
    for key, group in versions.items():
        latest = max(event.sequence for event in group)
        versions[key] = [event for event in group if event.sequence == latest]
    current = list(chain.from_iterable(versions.values()))
    moves = [
        (event, event.replaces, series)
        for event in current
        if event.replaces
        for series in versions.get((event.uid, None), [])
    ]
    # Some programs exclude every occurrence that they move, so such a one cannot be freed.
    for event, original, series in moves:
        names = [series.name_of(moment, zone) for moment in (original, event.start)]
        if event.blocks and (not series.blocks or any(map(series.is_excluded, names))):
            orphans.append(event.start.on(zone))
    for _, original, series in moves:
        series.exclude(original, zone)
    return current
