"""When a charger belongs to the buses, and when it is out of order."""

import math
from collections.abc import Iterable, Mapping
from operator import itemgetter
from typing import Annotated, NamedTuple, Self
from zoneinfo import ZoneInfo

from pydantic import Field

from app.domain import limits
from app.domain.errors import Flaw, InvalidInput, field_path, refuse
from app.domain.icalendar import CHARACTERS, read_icalendar
from app.domain.model import Identifier, Instant, Model, Name, Note, Number
from app.domain.period import Period, backward_periods
from app.domain.station import Station
from app.domain.time import Span, gaps_between, instant_at, localize, minutes, overlap
from app.domain.weekly import WeeklyRule

Load = Annotated[Number, Field(ge=0, le=limits.POWER_KW)]


_Bus = Annotated[Name | None, Field(exclude_if=lambda bus: bus is None)]
_Energy = Annotated[
    Annotated[Number, Field(ge=0, le=limits.ENERGY_KWH)] | None,
    Field(exclude_if=lambda energy: energy is None),
]


class Block(Period):
    load_kw: Load | None = None
    """What the bus draws; the charger's full power if absent."""
    bus: _Bus = None
    energy_kwh: _Energy = None
    """What its battery gains. Like `bus`, it is only shown."""


class WeeklyBlock(WeeklyRule):
    load_kw: Load | None = None
    """What the bus draws; the charger's full power if absent."""
    bus: _Bus = None
    energy_kwh: _Energy = None
    """What its battery gains. Like `bus`, it is only shown."""


_EVENT = WeeklyBlock(start="00:00", end="24:00")
"""Stands for an iCalendar event, which says nothing of its bus."""


class BusTime(NamedTuple):
    """One occurrence of a block of any kind."""

    span: Span
    load_kw: float | None


class Calendar(Model):
    """A charger is idle inside an `idle` window and outside every block."""

    idle: Annotated[list[Period], Field(max_length=limits.BLOCKS)] | None = None
    """Always, if absent."""
    busy: list[Block] = Field(default=[], max_length=limits.BLOCKS)
    weekly_busy: list[WeeklyBlock] = Field(default=[], max_length=limits.WEEKLY_BLOCKS)
    icalendar: Annotated[str, Field(max_length=CHARACTERS)] | None = None
    """An iCalendar file's text. Its events are blocks too, unless they are marked free."""

    def resolve(self, zone: ZoneInfo, *path: str) -> Self:
        """Localized and checked."""
        calendar = localize(self, zone, *path)
        refuse(
            [
                *backward_periods(calendar.idle or [], *path, "idle"),
                *backward_periods(calendar.busy, *path, "busy"),
                *self._unreadable_events(zone, field_path(*path, "icalendar")),
            ]
        )
        return calendar

    def _unreadable_events(self, zone: ZoneInfo, field: str) -> list[Flaw]:
        try:
            if self.icalendar is not None:
                read_icalendar(self.icalendar, zone)
        except InvalidInput as error:
            return [Flaw(str(flaw), field) for flaw in error.flaws]
        return []

    def bus_times(self, zone: ZoneInfo, within: Span) -> list[BusTime]:
        """The blocks that overlap `within`, in no order."""
        return [BusTime(span, of.load_kw) for span, of in self._occurrences(zone, within)]

    def blocks(self, zone: ZoneInfo, within: Span) -> list[Block]:
        """The same in order, to be shown."""
        return [
            Block.model_construct(
                start=instant_at(start, zone),
                end=instant_at(end, zone),
                load_kw=of.load_kw,
                bus=of.bus,
                energy_kwh=of.energy_kwh,
            )
            for (start, end), of in sorted(self._occurrences(zone, within), key=itemgetter(0))
        ]

    def _occurrences(self, zone: ZoneInfo, within: Span) -> list[tuple[Span, Block | WeeklyBlock]]:
        found: list[tuple[Span, Block | WeeklyBlock]] = [(each.span, each) for each in self.busy]
        for rule in self.weekly_busy:
            found += [(span, rule) for span in rule.spans(zone, within)]
        if self.icalendar is not None:
            spans = read_icalendar(self.icalendar, zone).spans_near(within)
            found += [(span, _EVENT) for span in spans]
        return [each for each in found if overlap(each[0], within)]

    def idle_spans(self, zone: ZoneInfo, within: Span, lost: Iterable[Span] = ()) -> list[Span]:
        """The idle time inside `within`, less any that is `lost`."""
        taken = [*lost, *(time.span for time in self.bus_times(zone, within))]
        if self.idle is not None:
            taken += gaps_between((window.span for window in self.idle), within)
        return gaps_between(taken, within)


class Outage(Model):
    """A charger is out of order. It draws nothing and holds no car."""

    charger_id: Identifier
    start: Instant | None = None
    """Now, if absent."""
    end: Instant | None = None
    """Until the outage is deleted, if absent."""
    note: Note | None = None

    @property
    def span(self) -> Span:
        return (
            minutes(self.start) if self.start else -math.inf,
            minutes(self.end) if self.end else math.inf,
        )


def resolve_calendars(
    calendars: Mapping[str, Calendar], station: Station, *path: str
) -> dict[str, Calendar]:
    """Localized and checked, each for a charger that the station has."""
    refuse(
        [
            Flaw(station.unknown_charger(charger_id), field_path(*path, charger_id))
            for charger_id in calendars
            if station.charger(charger_id) is None
        ]
    )
    return {key: calendar.resolve(station.zone, *path, key) for key, calendar in calendars.items()}
