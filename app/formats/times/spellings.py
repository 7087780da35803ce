"""Dates and times as people write them.

A lenient parser would guess at 03/04 cell by cell and fill what is missing from today's date.
Here a whole file settles the order of day and month, and nothing is filled in.
"""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property
from typing import NamedTuple
from zoneinfo import ZoneInfo

from app.domain import limits
from app.domain.time import in_zone
from app.formats.reading import DateOrder
from app.formats.tables.sheet import Cell, as_text
from app.formats.times.zones import fixed_reading, offset_called, zone_called

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DATE = re.compile(
    _WEEKDAY + r"(?:(?P<a>\d{4}|\d\d?) ?(?P<mark>[-/.年년]) ?(?P<b>\d\d?) ?[-/.月월] ?"
    r"(?P<c>\d{4}|\d\d?)[日일.]?"
    r"|(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- ]?(?P<month>[^\W\d]{3,})\.?,?[- ]?(?P<year>\d{4}|\d\d)"
    r"|(?P<month2>[^\W\d]{3,})\.? (?P<day2>\d\d?)(?:st|nd|rd|th)?,? (?P<year2>\d{4})"
    r"|(?P<compact>(?:19|2[01])\d{6}))(?![\d:])(?:t|,? (?:at )?|(?<=[日일])|$)"
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:[:.h]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d(?:\.\d+)?))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|uhr|h)? ?\(?(?P<zone>[a-z]{0,5}(?:[+-][\d:]{1,5})?)\)?"
)
_ISO = re.compile(
    r"(?:19[89]|2[01]\d)\d-\d\d-\d\d[T ][0-2]\d:\d\d(?::\d\d(?:\.0+)?)?"
    r"(?:Z|[+-](?:0\d|1[0-4]):[0-5]\d)?",
    re.ASCII,
).fullmatch
_ALL_DIGITS = re.compile(r"((?:19|2[01])\d{6})(\d{4}|\d{6})")
_BARE_CLOCK = re.compile(r"(?:[0-3]?\d|4[0-7])[0-5]\d(?:[0-5]\d)?")
_IN_ENGLISH = {"mez": "cet", "mesz": "cest"}
_LAST_LIKELY_SERIAL = 50_000
"""In 2036. A whole number above it is more likely a time of day with no colons."""
_SERIAL = re.compile(r"\d{5,6}(?:[.,](\d+))?|0[.,](\d{3,})")
_UNIX = re.compile(r"1\d{9}(\d{3})?")
_SERIAL_EPOCH = datetime(1899, 12, 30)
MONTHS = (
    "january januar janvier januari enero",
    "february februar février februari febrero",
    "march märz mrz mars maart marzo",
    "april avril abril",
    "may mai mei mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août augustus agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
)


class UnclearDateOrder(ValueError):
    """One `date_order` settles every such cell, so the first is enough to report."""


class Stamp(NamedTuple):
    """What a cell says: a date, a time of day, or both."""

    day: date | None
    clock: timedelta | None
    """From midnight. A timetable may write 24:00 or 25:10."""
    zone: str = ""

    def on(self, day: date, zone: tzinfo) -> datetime:
        """With an offset if the cell gave one. `zone` explains an abbreviation such as PST."""
        if self.clock is None:
            raise ValueError("has a date but no time of day")
        if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
            raise ValueError(f"the year must be from {limits.FIRST_YEAR} to {limits.LAST_YEAR}")
        reading = datetime.combine(day, time()) + self.clock
        if not self.zone:
            return reading
        if offset := offset_called(self.zone):
            return reading.replace(tzinfo=offset)
        for candidate in (zone, zone_called(self.zone)):
            for fold in (0, 1):
                aware = reading.replace(tzinfo=candidate, fold=fold)
                if (aware.tzname() or "").lower() == _IN_ENGLISH.get(self.zone, self.zone):
                    return aware.astimezone(UTC)
        if (region := zone_called(self.zone, zone)) and not fixed_reading(self.zone, zone):
            return pinned(reading, region)
        raise ValueError(f"'{self.zone.upper()}' is no zone in force then; write the offset")


def pinned(reading: datetime, zone: tzinfo) -> datetime:
    """The reading with an offset. Raises ValueError if the zone's clocks skip or repeat it."""
    if reading.tzinfo:
        return reading
    return in_zone(reading, zone) if isinstance(zone, ZoneInfo) else reading.replace(tzinfo=zone)


class TimeReader:
    """Reads the cells of one file."""

    def __init__(self, cells: Iterable[Cell], order: DateOrder | None) -> None:
        self.assumptions: dict[str, str] = {}
        self._cells, self._stated = cells, order
        self._wholes: dict[Cell, datetime | None] = {}
        self._midnights: dict[str, datetime | None] = {}
        self._since_midnight: dict[str, timedelta | None] = {}
        self._days: dict[str, date] = {}
        self._clocks: dict[str, tuple[timedelta, str]] = {}

    @cached_property
    def _order(self) -> DateOrder | None:
        return self._stated or _proved_order(self._cells)

    def wholes(self, cells: list[Cell]) -> list[datetime | None]:
        """Quickly, those that hold a date and a time in a common form. The others are None."""
        # One row's end is often the next one's start.
        known = self._wholes
        known |= {cell: self._whole(cell) for cell in cells if cell not in known}
        return [known[cell] for cell in cells]

    def _whole(self, cell: Cell) -> datetime | None:
        if type(cell) is not str:
            return None
        if _ISO(cell):
            try:
                return datetime.fromisoformat(cell)
            except ValueError:
                return None
        day, _, clock = cell.partition(" ")
        if day not in self._midnights or clock not in self._since_midnight:
            self._learn(day, clock)
        midnight, since = self._midnights[day], self._since_midnight[clock]
        return None if midnight is None or since is None else midnight + since

    def _learn(self, day: str, clock: str) -> None:
        self._midnights.setdefault(day, None)
        self._since_midnight.setdefault(clock, None)
        with suppress(ValueError):
            if (found := _DATE.fullmatch(day)) and found["a"]:
                self._midnights[day] = Stamp(None, timedelta()).on(self._day(found), UTC)
            since, zone = self._clock(clock, clock)
            self._since_midnight[clock] = None if zone else since

    def read(self, cell: Cell, near: date | None = None) -> Stamp:
        """`near` is the row's date, if another cell gives it."""
        text = _plain(cell)
        if digits := _ALL_DIGITS.fullmatch(text):
            text = f"{digits[1]} {digits[2]}"
        if _BARE_CLOCK.fullmatch(text) and _is_clock(text, near):
            text = text.zfill(len(text) + len(text) % 2)
            return Stamp(None, *self._clock(text, text))
        if found := _DATE.match(text):
            if found[0] not in self._days:
                self._days[found[0]] = self._day(found)
            rest = text[found.end() :]
            return Stamp(self._days[found[0]], *(self._clock(rest, text) if rest else (None, "")))
        if _UNIX.fullmatch(text):
            moment = datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
            return Stamp(moment.date(), moment - datetime.combine(moment, time()), "z")
        if serial := _SERIAL.fullmatch(text):
            return self._serial(float(text.replace(",", ".")), len(serial[1] or serial[2] or ""))
        if isinstance(cell, float) and 0 <= cell < 1:
            return self._serial(cell, 9)
        if not isinstance(cell, str) or re.fullmatch(r"\d{1,3}|0\.\d+", text):
            raise _not_a_time(text)
        return Stamp(None, *self._clock(text, text))

    def _serial(self, days: float, decimals: int) -> Stamp:
        step = 1 if decimals > 5 else 60
        whole, seconds = divmod(round(days * 86_400 / step) * step, 86_400)
        day = (_SERIAL_EPOCH + timedelta(whole)).date() if whole else None
        if day:
            note = f"Numbers were read as a spreadsheet's dates, in which {whole} is {day}."
            self.assumptions.setdefault("serial", note)
        return Stamp(day, timedelta(seconds=seconds))

    def _clock(self, text: str, whole: str) -> tuple[timedelta, str]:
        if text not in self._clocks:
            clock = _CLOCK.fullmatch(text)
            if not clock or not (clock["minute"] or clock["half"]):
                raise _not_a_time(whole)
            hour = int(clock["hour"])
            if hour > (12 if clock["half"] else 47):
                raise _not_a_time(whole)
            if clock["half"]:
                hour = hour % 12 + 12 * (clock["half"] == "p")
            seconds = int(clock["minute"] or 0) * 60 + float(clock["second"] or 0)
            self._clocks[text] = timedelta(hours=hour, seconds=seconds), clock["zone"]
        return self._clocks[text]

    def _day(self, found: re.Match[str]) -> date:
        if compact := found["compact"]:
            year, month, day = int(compact[:4]), int(compact[4:6]), int(compact[6:])
        elif found["a"]:
            year, month, day = self._ordered(found)
        else:
            name = found["month"] or found["month2"]
            months = [n for n, names in enumerate(MONTHS, 1) if f" {name}" in f" {names}"]
            month = months[0] if len(months) == 1 else 0
            year, day = int(found["year"] or found["year2"]), int(found["day"] or found["day2"])
        try:
            return date(year + 2000 if year < 100 else year, month, day)
        except ValueError:
            by_order = self._order and found["a"] and len(found["a"]) < 4
            how = f" in this file's date_order, {self._order}" if by_order else ""
            raise ValueError(f"'{_date_text(found)}' is not a date{how}") from None

    def _ordered(self, found: re.Match[str]) -> tuple[int, int, int]:
        a, b, c = int(found["a"]), int(found["b"]), int(found["c"])
        short_year = len(found["c"]) < 4
        if len(found["a"]) == 4 or (self._order == "ymd" and short_year):
            return a, b, c
        text, order = _date_text(found), self._order
        assumed = short_year and not self._stated
        if order not in ("dmy", "mdy"):
            if a != b and max(a, b) <= 12 and found["mark"] != ".":
                raise UnclearDateOrder(
                    f"nothing tells the day from the month in '{text}'; give date_order=dmy "
                    "if the day is first, or date_order=mdy if the month is"
                )
            order, assumed = "mdy" if b > 12 else "dmy", assumed or a != b
        if assumed:
            note = f"Dates such as {text} were read in the order {order}; date_order changes that."
            self.assumptions.setdefault("order", note)
        return (c, b, a) if order == "dmy" else (c, a, b)


def _is_clock(digits: str, near: date | None) -> bool:
    """Five digits may also be a spreadsheet's date."""
    if len(digits) != 5 or digits[0] == "0":
        return len(digits) > 3 or near is not None
    if near is None:
        return int(digits) > _LAST_LIKELY_SERIAL
    return abs((near - _SERIAL_EPOCH.date()).days - int(digits)) > 31


def _proved_order(cells: Iterable[Cell]) -> DateOrder | None:
    """By the first date that can be read one way only. A later one that differs is then a flaw."""
    for cell in cells:
        found = _DATE.match(_plain(cell))
        if found and found["a"] and len(found["a"]) < 4:
            first, second = int(found["a"]), int(found["b"])
            if min(first, second) <= 12 < max(first, second):
                return "dmy" if first > 12 else "mdy"
    return None


def _plain(cell: Cell) -> str:
    text = as_text(cell)[:80]
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(text.lower().split())


def _date_text(found: re.Match[str]) -> str:
    return found[0].rstrip("t, ")


def _not_a_time(text: str) -> ValueError:
    return ValueError(f"'{text}' is not a date and time; write it like 2027-01-12 09:30")
