"""A table's columns as numbers and instants."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from itertools import chain
from typing import Literal
from zoneinfo import ZoneInfo

from app.domain.errors import Flaw, InvalidInput
from app.domain.time import in_zone
from app.formats.grid import Cell, as_text
from app.formats.numbers import MINUTES, PERCENT, clock_minutes, decimal_mark, read_number
from app.formats.reading import DecimalMark, rows_named
from app.formats.table import NO_VALUE, Table
from app.formats.times import Stamp, TimeReader, zone_called

GAP = NO_VALUE | {"nan", "#n/a"}
"""What stands for a missing measurement."""

_DAY = timedelta(days=1)
_PERIOD_BREAKS = (" - ", " – ", "–", " to ")

Times = list[datetime | None]


def numbers(
    table: Table, name: str, blank: frozenset[str] = NO_VALUE, notes: Sequence[str] = ()
) -> list[float | None]:
    """In the field's own unit. `notes` gives each row a unit in place of the header's."""
    cells, units = table.cells(name), table.layout.fields[name].units
    if units is None or name not in table.columns:
        return [None] * len(cells)
    _, title, note = table.columns[name]
    try:
        units(note)
    except ValueError as error:
        cure = f"or state the unit with columns={name}:{title} [UNIT]"
        raise InvalidInput(Flaw(f"{error}, {cure}", "columns", column=title)) from None
    mark = _decimal_mark(table, cells)
    bare: dict[int, float] = {}

    def read(index: int, cell: Cell) -> float:
        if units is MINUTES and (length := clock_minutes(cell)) is not None:
            return length
        value, unit = read_number(cell, mark)
        heading = notes[index] if notes else note
        if not unit and not heading:
            bare[index] = value
        # A currency's sign in the cell leaves the header to say what it is per.
        per = "/" + heading.partition("/")[2] if "/" in heading and "/" not in unit else ""
        return round(value * units(unit + per if unit else heading), 10)

    values = table.convert(name, cells, read, blank)
    if units is PERCENT and 0 < max(bare.values(), default=0) <= 1:
        message = (
            "no value is above 1, so these may be fractions or percentages; "
            f"give columns={name}:{title} [fraction] or columns={name}:{title} [%]"
        )
        table.flaw(next(iter(bare)), name, message)
        values = [None if index in bare else value for index, value in enumerate(values)]
        for index in bare:
            table.failed.setdefault(index, set()).add(name)
    if units is MINUTES and any(as_text(cell).count(":") == 1 for cell in cells):
        table.warn(f"Values with a colon in '{title}' were read as hours and minutes.")
    return values


def _decimal_mark(table: Table, cells: list[Cell]) -> DecimalMark | None:
    if mark := table.options.decimal or decimal_mark(cells):
        return mark
    fields = table.layout.fields
    everywhere = [
        cell for name in table.columns if fields[name].units for cell in table.cells(name)
    ]
    # Where commas part the cells and no number holds one, 1.234 is as plain as it looks.
    by_commas = table.grid.delimiter == "," or len(table.titles) == 1
    plain = by_commas and not any("," in as_text(cell) for cell in everywhere)
    return decimal_mark(everywhere) or ("point" if plain else None)


class TimeColumns:
    """A time may be whole in one cell, or take its date from another column or field."""

    def __init__(self, table: Table, zone: ZoneInfo, default: ZoneInfo | None = None) -> None:
        """`default` is the clock of a format that has its own, and `zone` the station's."""
        self._table, self._station, self._default = table, zone, default or zone
        names = [name for name in table.columns if table.layout.fields[name].is_time]
        self._cells = {name: table.cells(name) for name in names}
        if "period" in self._cells:
            halves = [_halves(as_text(cell)) for cell in self._cells.pop("period")]
            self._cells.setdefault("start", [first for first, _ in halves])
            if any(last for _, last in halves):
                self._cells.setdefault("end", [last for _, last in halves])
        self._reader = TimeReader(chain(*self._cells.values()), table.options.date_order)

    def has(self, name: str) -> bool:
        return name in self._cells or f"{name}_date" in self._cells

    def zone(self, name: str) -> tzinfo:
        """The clock of the field's times that have no offset."""
        if self._table.options.timezone:
            return ZoneInfo(self._table.options.timezone)
        # A zone that one header names holds for the columns that name none.
        columns, fields = self._table.columns, self._table.layout.fields
        for each in (name, f"{name}_date", *columns):
            if each in columns and fields[each].is_time and (note := columns[each].note):
                if named := zone_called(note):
                    return named
                if note.lower().startswith("local"):
                    break
                self._table.warn(
                    f"'{note}' in '{columns[each].title}' is no known zone; see timezone."
                )
        return self._default

    def readings(
        self,
        name: str,
        anchors: Times | None = None,
        place: Literal["after", "nearest"] = "nearest",
        undated: date | None = None,
    ) -> Times:
        """As written. A time of day with no date of its own is put by its row's anchor."""
        table, zone = self._table, self.zone(name)
        sources = [name, f"{name}_date", *(["date"] if anchors is None else [])]
        present = [each for each in sources if each in self._cells]
        if not present:
            return [None] * len(table.rows)
        dates = self._stamps(present[1]) if len(present) > 1 else [None] * len(table.rows)
        next_day = []

        def read(index: int, cell: Cell) -> datetime:
            stamp, dated = self._reader.read(cell), dates[index]
            anchor = anchors[index] if anchors else None
            if day := stamp.day or (dated and dated.day):
                return stamp.on(day, zone)
            if anchor is not None:
                time = stamp.on(anchor.date(), zone)
                days = _days_to_move(time, anchor, place, zone)
                if days > 0 and place == "after" and time.time() != datetime.min.time():
                    next_day.append(table.rows[index])
                return time + days * _DAY
            if undated:
                return stamp.on(undated, zone)
            if index in table.failed:
                table.failed[index].add(name)
            raise ValueError("has a time of day but no date; add one here or in a column 'date'")

        times = table.convert(name, self._cells[present[0]], read, GAP)
        if next_day:
            self._table.warn(f"'{table.title(name)}' is on the next day in {rows_named(next_day)}.")
        for note in self._reader.assumptions.values():
            self._table.warn(note)
        return times

    def instants(self, name: str, readings: Times) -> Times:
        """With the station's offset. A reading that the clocks skip or repeat is a flaw."""
        zone = self.zone(name)
        times: Times = [None] * len(readings)
        for index, reading in enumerate(readings):
            try:
                times[index] = reading and in_zone(pinned(reading, zone), self._station)
            except ValueError as error:
                self._table.flaw(index, name, str(error))
        return times

    def _stamps(self, name: str) -> list[Stamp | None]:
        return self._table.convert(
            name, self._cells[name], lambda _, cell: self._reader.read(cell), GAP
        )


def pinned(reading: datetime, zone: tzinfo) -> datetime:
    """The reading with an offset. Raises ValueError if the zone's clocks skip or repeat it."""
    if reading.tzinfo:
        return reading
    return in_zone(reading, zone) if isinstance(zone, ZoneInfo) else reading.replace(tzinfo=zone)


def _days_to_move(time: datetime, anchor: datetime, place: str, zone: tzinfo) -> int:
    time, anchor = (each.replace(tzinfo=each.tzinfo or zone) for each in (time, anchor))
    behind = (anchor - time) / _DAY
    return int(behind // 1) + 1 if place == "after" else round(behind)


def _halves(period: str) -> tuple[str, str]:
    breaks = (*_PERIOD_BREAKS, *(["-"] if period.count("-") == 1 else []))
    first, _, last = period.partition(next((each for each in breaks if each in period), "\0"))
    return first.strip(), last.strip()
