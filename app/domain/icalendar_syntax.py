"""An iCalendar file's components, times and zones, each with the line that it came from.

The `icalendar` package reads the lines. Its reader of whole files will not do: it skips
a broken line, drops an unknown zone, and shares custom zones by name between unrelated files.
"""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from dateutil.tz import tzical
from icalendar.parser import Contentline

from app.domain.errors import Flaw, InvalidInput
from app.domain.recurrence import Recurrence, rule_parts
from app.domain.zones import zone_named

_NAME = re.compile(r"[A-Za-z0-9_-]+(?=[;:])")
_TIME = re.compile(r"\d{8}(T\d{6}Z?)?")
_OBSERVANCE = ("DTSTART", "TZOFFSETFROM", "TZOFFSETTO", "RRULE", "RDATE")
_MOST_ZONE_RULES = 20


class Line(NamedTuple):
    number: int
    name: str
    text: str

    def parts(self) -> tuple[dict[str, str], str]:
        """The parameters and the value."""
        try:
            _, parameters, value = Contentline(self.text).parts()  # type: ignore[no-untyped-call]
        except ValueError:
            raise ValueError(f"'{self.text[:80]}' is malformed") from None
        return {name: str(each) for name, each in parameters.items()}, value.strip()


@dataclass
class Component:
    kind: str
    number: int
    lines: dict[str, list[Line]] = field(default_factory=dict)
    """By name. Lines that have none are under the empty name."""
    children: list["Component"] = field(default_factory=list)

    def all(self, name: str) -> list[Line]:
        return self.lines.get(name, [])

    def text(self, name: str) -> str:
        """The value of a property that takes no quoted parameters, or nothing."""
        return next((line.text.partition(":")[2].strip() for line in self.all(name)), "")


def components(text: str) -> list[Component]:
    """What the file's calendars hold."""
    return [child for calendar in calendars(text) for child in calendar.children]


def calendars(text: str) -> list[Component]:
    stack = [Component("", 0)]
    for line in _unfolded(text):
        kind = line.text.partition(":")[2].strip().upper()
        if len(stack) == 1 and (line.name, kind) != ("BEGIN", "VCALENDAR"):
            raise _broken(line.number, "expected BEGIN:VCALENDAR; send an iCalendar (.ics) file")
        if line.name == "BEGIN":
            if kind == "VEVENT" and len(stack) != 2:
                raise _broken(line.number, f"END:{stack[-1].kind} is missing before this event")
            stack[-1].children.append(Component(kind, line.number))
            stack.append(stack[-1].children[-1])
        elif line.name == "END":
            if kind != stack[-1].kind:
                raise _broken(line.number, f"expected END:{stack[-1].kind}")
            stack.pop()
        elif len(stack) == 2 and line.name == "DTSTART":
            raise _broken(line.number, "BEGIN:VEVENT is missing before this line")
        else:
            stack[-1].lines.setdefault(line.name, []).append(line)
    if len(stack) > 1 or not stack[0].children:
        raise _broken(stack[-1].number, "the file is empty or cut short; export it again")
    return stack[0].children


def _broken(number: int, message: str) -> InvalidInput:
    return InvalidInput(Flaw(message, row=number or None))


def physical_lines(text: str) -> list[str]:
    """A line's number is its place among these, from 1."""
    return re.split(r"\r\n|\r|\n", text.lstrip("\ufeff"))


def _unfolded(text: str) -> Iterator[Line]:
    folded: list[tuple[int, list[str]]] = []
    for number, piece in enumerate(physical_lines(text), 1):
        if "\0" in piece:
            raise _broken(number, "holds a NUL character; export the file again")
        if piece[:1] in (" ", "\t") and folded:
            folded[-1][1].append(piece[1:])
        elif piece.strip():
            folded.append((number, [piece.lstrip()]))
    for number, pieces in folded:
        whole = "".join(pieces)
        name = _NAME.match(whole)
        yield Line(number, name[0].upper() if name else "", whole)


class Moment(NamedTuple):
    reading: datetime
    """On the clock, with no zone."""
    zone: tzinfo
    whole_day: bool

    @property
    def aware(self) -> datetime:
        return self.reading.replace(tzinfo=self.zone)

    def on(self, zone: tzinfo) -> datetime:
        """What that zone's clock reads."""
        return self.aware.astimezone(zone).replace(tzinfo=None, fold=0)

    def day(self, station: ZoneInfo) -> date:
        """The whole day that it names. Exchange writes a day's local midnight, even in UTC."""
        if self.zone is not UTC:
            return self.reading.date()
        local = self.on(station)
        if local.time() == time() or local.second == 59:
            return local.date()
        return (self.reading + timedelta(hours=12)).date()


class Zones:
    """The zones that one file may name."""

    def __init__(self, everything: list[Component], station: ZoneInfo) -> None:
        self.station = station
        self._defined = {
            each.text("TZID").replace("\\", "").strip('"'): each
            for each in everything
            if each.kind == "VTIMEZONE"
        }

    def moment(self, value: str, zone_name: str | None, floating: tzinfo) -> Moment:
        value = value.strip().upper()
        try:
            parsed = datetime.fromisoformat(value if _TIME.fullmatch(value) else "")
        except ValueError:
            raise ValueError(f"'{value[:40]}' is not a time such as 20270112T093000") from None
        if "T" not in value:
            return Moment(parsed, self.station, whole_day=True)
        zone = UTC if parsed.tzinfo else self._named(zone_name) if zone_name else floating
        return Moment(parsed.replace(tzinfo=None), zone, whole_day=False)

    def _named(self, name: str) -> tzinfo:
        if known := zone_named(name):
            return known
        if definition := self._defined.get(name.replace("\\", "")):
            return _custom_zone(_essentials(definition))
        raise ValueError(f"the zone '{name[:80]}' is unknown, and no VTIMEZONE defines it")


def _essentials(zone: Component) -> tuple[tuple[str, ...], ...]:
    return tuple(
        (part.kind, *(line.text for name in _OBSERVANCE for line in part.all(name)))
        for part in zone.children
    )


@lru_cache(maxsize=256)
def _custom_zone(observances: tuple[tuple[str, ...], ...]) -> tzinfo:
    lines = ["BEGIN:VTIMEZONE", "TZID:custom"]
    for kind, *properties in observances:
        lines += [f"BEGIN:{kind}", *properties, f"END:{kind}"]
    rules = [rule_parts(line.partition(":")[2]) for line in lines if line[:5].upper() == "RRULE"]
    if len(rules) > _MOST_ZONE_RULES or not all(map(_is_yearly, rules)):
        raise ValueError("its VTIMEZONE must change the clocks by a few yearly rules")
    zone = tzical(io.StringIO("\n".join([*lines, "END:VTIMEZONE"]))).get()
    assert zone is not None
    return zone


def _is_yearly(parts: dict[str, str]) -> bool:
    endless = {name: value for name, value in parts.items() if name not in ("UNTIL", "COUNT")}
    year = Recurrence.of(endless, datetime(2001, 1, 1)).between(datetime.min, datetime(2002, 1, 1))
    return parts["FREQ"] == "YEARLY" and len(list(year)) <= 2
