"""The days and hours of a table's rows, as rules that repeat each week."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from app.domain.time import DAY
from app.domain.weekly import WEEKDAYS
from app.formats.reading import unreadable
from app.formats.tables.sheet import Cell, as_text
from app.formats.tables.table import NO_VALUE, Table
from app.formats.tables.undated import days_and_time
from app.formats.times.periods import halves, sharing_half
from app.formats.times.spellings import TimeReader
from app.formats.times.weekdays import days_in
from app.formats.times.zones import zone_called

T = TypeVar("T")

_EVERY_DAY = list(range(7))
_SEASONS = [datetime(2026, month, 21) for month in (6, 12)]


class Hours(NamedTuple):
    days: list[int]
    """On which they start. Monday is 0."""
    start: int
    end: int | None
    """Minutes from the midnight before the start. None if the table has no ends."""

    def as_rule(self) -> dict[str, object]:
        """The fields of a `WeeklyRule`."""
        start, end = (
            f"{each // 60 % 24:02}:{each % 60:02}" for each in (self.start, self.end or 0)
        )
        days = None if self.days == _EVERY_DAY else [WEEKDAYS[day] for day in self.days]
        return {"days": days, "start": start, "end": "24:00" if self.end == DAY else end}


def read_hours(table: Table, zone: ZoneInfo) -> list[Hours | None]:
    """None for a row with a flaw."""
    _refuse_other_clocks(table, zone)
    days = named_in(table, "days", days_in)
    if "start" in table.columns:
        starts, ends = table.cells("start"), table.cells("end")
    else:
        periods = [days_and_time(as_text(cell)) for cell in table.cells("period")]
        starts = [f"{named} {halves(time)[0]}".strip() for named, time in periods]
        ends = [halves(time)[1] for _, time in periods]
    has_ends = bool(table.columns.keys() & {"end", "period"})

    def read(index: int, cell: Cell) -> Hours | None:
        (start_days, start), (end_days, end) = map(days_and_time, map(as_text, (cell, ends[index])))
        if start_days and days[index] not in (None, days_in(start_days)):
            raise ValueError("names other days than its row does; name them once")
        start, end = sharing_half(start, end)
        on = days_in(start_days) if start_days else days[index] or _EVERY_DAY
        later, minute = divmod(math.floor(first := minute_of_day(start)), DAY)
        hours = Hours(sorted((day + later) % 7 for day in on), minute, None)
        try:
            if has_ends:
                hours = hours._replace(end=minute + _length(first, end))
            if end_days and hours.end:
                _check_last_days(hours.days, hours.end, days_in(end_days))
        except ValueError as error:
            table.flaw(index, "end", str(error))
            return None
        return hours

    rows = table.convert("start", starts, read, frozenset())
    return [None if index in table.failed else each for index, each in enumerate(rows)]


def named_in(table: Table, name: str, read: Callable[[str], T]) -> list[T | None]:
    """A column of days or months. An empty cell means all, where it may mean "as above"."""
    values = table.convert(name, table.cells(name), lambda _, c: read(as_text(c)), NO_VALUE)
    if any(values) and not all(values):
        table.warn(f"A row with nothing under '{table.title(name)}' holds for all {name}.")
    return values


def minute_of_day(text: str) -> float:
    if not text:
        raise ValueError("is empty; fill it in, or delete the row")
    try:
        stamp = TimeReader([], "dmy").read(f"{text}:00" if len(text) < 3 else text.zfill(4))
    except ValueError:
        raise ValueError(f"'{text[:40]}' is not a time of day; write it like 22:00") from None
    if stamp.day or stamp.zone or stamp.clock is None:
        raise ValueError(
            "has a date or a zone, unlike the rows above; send it in a file of its own"
        )
    return stamp.clock.total_seconds() / 60


def _length(start: float, end: str) -> int:
    length = math.ceil(minute_of_day(end)) - math.floor(start)
    if length == 0 and start:
        raise ValueError("is the same as the start; for a whole day, write 00:00 to 24:00")
    if not -DAY < length <= DAY:
        raise ValueError("is over a day from the start; give each day a row")
    return length if length > 0 else length + DAY


def _check_last_days(first: list[int], end: int, last: list[int]) -> None:
    possible = {(end - 1) // DAY, end // DAY}
    if last not in (sorted((day + later) % 7 for day in first) for later in possible):
        raise ValueError("is over a day from the start; give each day a row")


def _refuse_other_clocks(table: Table, zone: ZoneInfo) -> None:
    notes = [c.note for name, c in table.columns.items() if table.layout.fields[name].is_time]
    for note in filter(
        None,
        [table.options.timezone] if table.options.timezone else [*notes, *table.texts("timezone")],
    ):
        other = zone_called(note, zone) or zone
        if any(other.utcoffset(day) != zone.utcoffset(day) for day in _SEASONS):
            cure = f"write them as the clock in {zone.key} shows them"
            raise unreadable(f"times with no date cannot be in {note[:40]}; {cure}")
