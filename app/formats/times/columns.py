"""A table's columns as instants."""

from collections.abc import Callable
from datetime import date, datetime, timedelta, tzinfo
from itertools import chain
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from app.domain.time import in_zone
from app.formats.reading import rows_named
from app.formats.tables.header import Column
from app.formats.tables.sheet import Cell, as_text
from app.formats.tables.table import GAP, Table
from app.formats.tables.words import words
from app.formats.times.periods import halves, hours_as_clocks, sharing_half, with_leading_zeros
from app.formats.times.spellings import Stamp, TimeReader, pinned
from app.formats.times.zones import fixed_reading, seasonal_reading, zone_called

_DAY = timedelta(days=1)
_HOUR_WORDS = frozenset({"hour", "he", "stunde", "heure", "hora"})

Times = list[datetime | None]


class ColumnZone(NamedTuple):
    """The clock of a column's times that have no offset."""

    likely: tzinfo
    other: tzinfo | None = None
    """What the header may also mean."""
    named_by: Column | None = None
    borrowed: bool = False
    """From the header of another field."""


class TimeColumns:
    """A time may be whole in one cell, or take its date from another column or field."""

    def __init__(self, table: Table, zone: ZoneInfo, default: tzinfo | None = None) -> None:
        """`default` is the clock of a format that has its own, and `zone` the station's."""
        self._table, self._station, self._default = table, zone, default or zone
        self._anchor_zone = ColumnZone(self._default)
        names = [name for name in table.columns if table.layout.fields[name].is_time]
        self._cells = {name: table.cells(name) for name in names}
        if table.rows:
            self._make_each_stand_alone()
        self._reader = TimeReader(chain(*self._cells.values()), table.options.date_order)

    def _make_each_stand_alone(self) -> None:
        cells = self._cells
        if "period" in cells:
            pairs = [halves(as_text(cell)) for cell in cells.pop("period")]
            cells.setdefault("start", [first for first, _ in pairs])
            if any(last for _, last in pairs):
                cells.setdefault("end", [last for _, last in pairs])
        if "start" in cells and "end" in cells:
            starts, ends = cells["start"], cells["end"]
            if "m" in "".join([c for c in starts + ends if type(c) is str]).lower():
                for n, written in enumerate(
                    zip(map(as_text, starts), map(as_text, ends), strict=True)
                ):
                    if (shared := sharing_half(*written)) != written:
                        starts[n], ends[n] = shared
                        self._table.warn("One am or pm was taken for both ends of a period.")
        for name in cells.keys() & {"start", "end"}:
            if _HOUR_WORDS.intersection(words(self._table.title(name))):
                cells[name] = hours_as_clocks(cells[name], mark_ends=name == "end")

    def has(self, name: str) -> bool:
        return name in self._cells or f"{name}_date" in self._cells

    def has_only_dates(self, name: str) -> bool:
        """Whether a column says on which day each row lies, and nothing more."""
        stamp = next(filter(None, self._stamps(name)), None) if name in self._cells else None
        return stamp is None or stamp.clock is None or self._all_midnight(name)

    def _all_midnight(self, name: str) -> bool:
        cells = self._cells[name]
        return len(set(cells)) < len(cells) and not any(s and s.clock for s in self._stamps(name))

    def zone(self, name: str) -> ColumnZone:
        table = self._table
        if table.options.timezone:
            return ColumnZone(ZoneInfo(table.options.timezone))
        own = (name, f"{name}_date", "period", "date")
        for each in (*own, *table.columns):
            column = table.columns.get(each)
            if not (column and column.note and table.layout.fields[each].is_time):
                continue
            if not (named := zone_called(column.note, self._station)):
                table.warn(f"'{column.note}' in '{column.title}' is no known zone; see timezone.")
            elif each not in own:
                return ColumnZone(named, self._default, column, borrowed=True)
            else:
                seasonal = seasonal_reading(column.note, self._station)
                fixed = fixed_reading(column.note, self._station)
                return ColumnZone(
                    named, seasonal if seasonal not in (None, named) else fixed, column
                )
        return ColumnZone(self._default)

    def readings(
        self,
        name: str,
        anchors: Times | None = None,
        place: Literal["after", "nearest"] = "nearest",
        undated: date | None = None,
    ) -> Times:
        """As written. A time of day with no date of its own is put by its row's anchor."""
        table = self._table
        sources = [name, f"{name}_date", *(["date"] if anchors is None else [])]
        present = [each for each in sources if each in self._cells]
        if anchors is None:
            self._anchor_zone = self.zone(name)
        if not present:
            return [None] * len(table.rows)
        times = self._reader.wholes(self._cells[present[0]])
        if not all(times):
            times = self._pieced_together(name, present, times, anchors, place, undated)
        for note in self._reader.assumptions.values():
            table.warn(note)
        return self._in_their_rows_zone(name, times)

    def _pieced_together(
        self,
        name: str,
        sources: list[str],
        known: Times,
        anchors: Times | None,
        place: str,
        undated: date | None,
    ) -> Times:
        table, zone = self._table, self.zone(name).likely
        dates = self._stamps(sources[1]) if len(sources) > 1 else [None] * len(known)
        next_day = []

        def read(index: int, cell: Cell) -> datetime:
            dated, anchor = dates[index], anchors[index] if anchors else None
            day = dated.day if dated else None
            stamp = self._reader.read(cell, day or (anchor.date() if anchor else undated))
            if day := stamp.day or day:
                return stamp.on(day, zone)
            if anchor is not None:
                time = stamp.on(anchor.date(), zone)
                days = _days_to_move(time, zone, anchor, self._anchor_zone, place)
                if days > 0 and place == "after" and time.time() != datetime.min.time():
                    next_day.append(table.rows[index])
                return time + days * _DAY
            if undated:
                return stamp.on(undated, zone)
            if index in table.failed:
                table.failed[index].add(name)
            raise ValueError("has a time of day but no date; add one here or in a column 'date'")

        times = table.convert(name, with_leading_zeros(self._cells[sources[0]]), read, GAP, known)
        if next_day:
            table.warn(f"'{table.title(name)}' is on the next day in {rows_named(next_day)}.")
        return times

    def _in_their_rows_zone(self, name: str, times: Times) -> Times:
        """A column of zones speaks for each time that names none, in its cell or its header."""
        zone = self.zone(name)
        stated = self._table.options.timezone or (zone.named_by and not zone.borrowed)
        if stated or "timezone" not in self._table.columns:
            return times

        def read(index: int, cell: Cell) -> datetime | None:
            time, called = times[index], as_text(cell)
            if time is None or time.tzinfo:
                return time
            named = fixed_reading(called, self._station) or zone_called(called, self._station)
            if named is None:
                self._table.warn("The column of zones names some that are not known; see timezone.")
            return pinned(time, named) if named else time

        zoned = self._table.convert("timezone", self._table.cells("timezone"), read, GAP)
        return [new or old for new, old in zip(zoned, times, strict=True)]

    def instants(
        self, name: str, readings: Times, safer: Callable[..., datetime] | None = None
    ) -> Times:
        """With the station's offset. A reading that the clocks skip or repeat is a flaw.

        Where the header allows two readings, `safer` picks one of them.
        """
        zone, table = self.zone(name), self._table
        times: Times = [None] * len(readings)
        doubtful = []
        for index, reading in enumerate(readings):
            try:
                time = reading and pinned(reading, zone.likely)
            except ValueError as error:
                table.flaw(index, name, str(error))
                continue
            if reading and time and zone.other and not reading.tzinfo:
                other = in_zone(reading.replace(tzinfo=zone.other), self._station)
                if other != time:
                    doubtful.append(index)
                    time = safer(time, other) if safer else time
            times[index] = time and in_zone(time, self._station)
        if doubtful:
            self._question(name, zone, doubtful, covered=safer is not None)
        return times

    def _question(self, name: str, zone: ColumnZone, indices: list[int], covered: bool) -> None:
        assert zone.named_by
        table, title, note = self._table, self._table.title(name), zone.named_by.note
        rows = rows_named([table.rows[index] for index in indices])
        if zone.borrowed:
            doubt = f"'{zone.named_by.title}' names a zone and '{title}' does not"
            cure = f"give columns={name}:{title} [local] or columns={name}:{title} [{note}]"
        else:
            doubt = f"'{note.upper()}' may be one offset all year, or a clock with summer time"
            cure = f"name the zone, as in timezone={self._station.key}, or write the offsets"
        if covered:
            table.warn(f"The blocks cover both readings in {rows}: {doubt}. To settle it, {cure}.")
        elif zone.borrowed:
            table.flaw_once(indices, name, f"{doubt}; {cure}")
        else:
            table.warn(f"Read as {zone.likely} in {rows}: {doubt}. To settle it, {cure}.")

    def _stamps(self, name: str) -> list[Stamp | None]:
        return self._table.convert(
            name, self._cells[name], lambda _, cell: self._reader.read(cell), GAP
        )


def _days_to_move(
    time: datetime, zone: tzinfo, anchor: datetime, its_zone: ColumnZone, place: str
) -> int:
    clocks = [its_zone.likely, *([its_zone.other] if its_zone.borrowed else [])]
    anchor = min(anchor.replace(tzinfo=anchor.tzinfo or each) for each in clocks)
    behind = (anchor - time.replace(tzinfo=time.tzinfo or zone)) / _DAY
    return int(behind // 1) + 1 if place == "after" else round(behind)
