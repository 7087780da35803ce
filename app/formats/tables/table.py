"""A CSV, TSV or XLSX file as columns of known fields, with every flaw kept by row and column."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeVar
from zoneinfo import ZoneInfo

from app.domain.errors import Flaw, InvalidInput
from app.formats import reading
from app.formats.reading import (
    FileReport,
    ReadOptions,
    listed,
    refuse_by_row,
    rows_named,
    unreadable,
)
from app.formats.tables.header import Header
from app.formats.tables.layout import Layout, with_per
from app.formats.tables.numbers import UnclearDecimal
from app.formats.tables.sheet import (
    FORMULA_START,
    HEADER_DEPTH,
    Cell,
    Sheet,
    SheetRow,
    Unsaved,
    as_text,
    text_sheets,
    too_many_rows,
)
from app.formats.tables.text import Text, decode, opening, unpack
from app.formats.tables.workbook import is_workbook, workbook_sheets
from app.formats.times.spellings import UnclearDateOrder

T = TypeVar("T")

NO_VALUE = frozenset({"", "-", "–", "—", "n/a", "na", "n/e", "null", "none"})
GAP = NO_VALUE | {"nan", "#n/a"}
"""What stands for a missing measurement."""

_NUMBER = re.compile(r"\W{0,3}\d")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|average|合计|总计):?", re.IGNORECASE)
_NOT_TABLES = {"{": "JSON", "[{": "JSON", "<": "XML or HTML", "BEGIN:VCALENDAR": "iCalendar"}


@dataclass(frozen=True)
class Source:
    """A file's sheets, one of which holds the table."""

    sheets: list[Sheet]
    text: Text | None = None

    @classmethod
    def of(cls, data: bytes, options: ReadOptions, zone: ZoneInfo) -> Self:
        data = unpack(data)
        if is_workbook(data):
            return cls(workbook_sheets(data, options.sheet))
        text = decode(data, options.charset, zone)
        for start, kind in _NOT_TABLES.items():
            if opening(data).startswith(start):
                raise unreadable(f"the file is {kind}, where a CSV, TSV or XLSX table is needed")
        return cls(text_sheets(text), text)

    def find(self, layout: Layout, mapping: dict[str, str]) -> tuple[Sheet, Header]:
        found = [
            (sheet, max((Header(row, layout, mapping) for row in head), key=lambda h: h.rank))
            for sheet in self.sheets
            if (head := sheet.head())
        ]
        if not found:
            raise unreadable("the file is empty")
        names = [sheet.name for sheet, header in found if sheet.name and not header.unmet_needs]
        if len(names) > 1:
            message = f"several sheets hold {layout.name}; choose one of {listed(names)}"
            raise InvalidInput.at("sheet", f"{message}, as in sheet={names[0]}")
        return max(found, key=lambda pair: pair[1].rank)


class Table:
    def __init__(
        self, source: Source, sheet: Sheet, header: Header, layout: Layout, options: ReadOptions
    ) -> None:
        refuse_by_row(header.flaws())
        self.layout, self.options, self.sheet = layout, options, sheet
        self.columns = dict(header.columns)
        self._warnings = list(source.text.warnings) if source.text else []
        self.failed: dict[int, set[str]] = {}
        """The fields that have a flaw, by the index of their row."""
        self._charset = source.text.charset if source.text else None
        self._quotes = source.text is not None and '"' in source.text.content
        self.titles = header.titles
        self._header = header.row
        self.flaws: list[Flaw] = []
        self._unclear: set[str] = set()
        self._body = self._rows_of_data(sheet.rows())
        if len(self._body) > reading.ROWS:
            raise too_many_rows()
        self._widths = {len(row.cells) for row in self._body}
        self.rows = [row.number for row in self._body]
        self._warn_of_the_unseen()
        self._check_widths()

    @classmethod
    def open(cls, data: bytes, layout: Layout, options: ReadOptions, zone: ZoneInfo) -> Self:
        source = Source.of(data, options, zone)
        sheet, header = source.find(layout, layout.column_map(options.columns))
        return cls(source, sheet, header, layout, options)

    def cells(self, name: str) -> list[Cell]:
        """Empty ones, if the table lacks the field."""
        if name not in self.columns:
            return [""] * len(self._body)
        at = self.columns[name].position
        return [row.cells[at] if at < len(row.cells) else "" for row in self._body]

    def clear(self, index: int, name: str) -> None:
        self._body[index].cells[self.columns[name].position] = ""

    def convert(
        self,
        name: str,
        cells: Sequence[Cell],
        read: Callable[[int, Cell], T],
        blank: frozenset[str],
        known: Sequence[T | None] = (),
    ) -> list[T | None]:
        """Each cell's value, or None for one that is blank or has a flaw. Some may be `known`."""
        values: list[T | None] = list(known) or [None] * len(cells)
        for index in [index for index, value in enumerate(values) if value is None]:
            cell = cells[index]
            try:
                if isinstance(cell, Unsaved):
                    raise ValueError("is a formula with no saved result; open and save the file")
                if not isinstance(cell, str) or cell.lower() not in blank:
                    values[index] = read(index, cell)
            except (UnclearDateOrder, UnclearDecimal) as error:
                option = "decimal" if isinstance(error, UnclearDecimal) else "date_order"
                if option not in self._unclear:
                    self._unclear.add(option)
                    self.flaws.append(Flaw(str(error), option, self.rows[index], self.title(name)))
                self.failed.setdefault(index, set()).add(name)
            except ValueError as error:
                self.flaw(index, name, str(error))
        return values

    def texts(self, name: str, blank: frozenset[str] = frozenset({""})) -> list[str | None]:
        if name not in self.columns:
            return [None] * len(self.rows)
        return self.convert(name, self.cells(name), lambda _, cell: self._unguarded(cell), blank)

    def _unguarded(self, cell: Cell) -> str:
        text = as_text(cell)
        if control := _CONTROL.search(text):
            raise ValueError(f"holds the control character {control[0]!a}; type the text again")
        guarded = self.sheet.delimiter and text[0] == "'" and FORMULA_START.match(text)
        return text[1:] if guarded else text

    def title(self, name: str) -> str:
        """The header of the column that gives a field."""
        stand_ins = (f"{name}_date", "period", "date") if self._is_time(name) else ()
        found = (self.columns[each].title for each in (name, *stand_ins) if each in self.columns)
        return next(found, name)

    def _is_time(self, name: str) -> bool:
        first = next(field.name for field in self.layout.own_fields if field.is_time)
        return name in (first, "end") or f"{name}_date" in self.columns

    def flaw(self, index: int, name: str, message: str) -> None:
        """Only the first of a cell is kept, since the others follow from it."""
        failed = self.failed.setdefault(index, set())
        if name not in failed and "" not in failed:
            column = self.title(name) if name else None
            self.flaws.append(Flaw(message, name or None, self.rows[index], column))
        failed.add(name)

    def flaw_once(self, indices: Sequence[int], name: str, message: str) -> None:
        """For cells that one answer settles."""
        self.flaw(indices[0], name, message)
        for index in indices:
            self.failed.setdefault(index, set()).add(name)

    def flaw_short_rows(self) -> None:
        """Where nearly all rows are whole, one that lacks a cell may lack it anywhere."""
        width = len(self.titles)
        short = [index for index, row in enumerate(self._body) if len(row.cells) < width]
        for index in short if self.sheet.delimiter and len(short) * 4 <= len(self._body) else ():
            cells = len(self._body[index].cells)
            self.flaw(index, "", f"has {cells} of the {width} cells that the other rows have")

    def require(self, name: str, values: Sequence[object]) -> None:
        for index in [index for index, value in enumerate(values) if value is None]:
            self.flaw(index, name, "is empty; fill it in, or delete the row")

    def warn(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.append(warning)

    def refuse_flaws(self) -> None:
        refuse_by_row(self.flaws)

    def report(self, **facts: Any) -> FileReport:
        """Refuses the file instead, if it has flaws."""
        self.refuse_flaws()
        return self.summary(**facts)

    def summary(self, **facts: Any) -> FileReport:
        facts = {"format": self.sheet.format, "rows": len(self.rows), **facts}
        return FileReport(
            charset=self._charset,
            sheet=self.sheet.name,
            columns={name: column.title for name, column in self.columns.items()},
            warnings=[*self._warnings, *self._unused_columns()],
            **facts,
        )

    def _unused_columns(self) -> Iterator[str]:
        used = {column.position for column in self.columns.values()}
        titles = self.titles
        spare = set(range(max(self._widths, default=0))) - used
        rows = self._body if spare else []
        filled = {n for row in rows for n, cell in enumerate(row.cells) if cell != ""}
        unused = [
            f"'{titles[n]}'" if n < len(titles) and titles[n] else f"number {n + 1} (no header)"
            for n in sorted(filled - used)
        ]
        if unused:
            cure = "To use one, map it with columns=FIELD:HEADER."
            yield f"Columns that are not used: {listed(unused, 50)}. {cure}"

    def _rows_of_data(self, rows: list[SheetRow]) -> list[SheetRow]:
        header = self._header
        body = [row for row in rows if row.number > header.number and row.cells != header.cells]
        self.above = [row for row in rows[:HEADER_DEPTH] if row.number < header.number]
        if self.above:
            self.warn(f"Skipped above the header: {rows_named([r.number for r in self.above])}.")
        if body and (set(body[0].cells) <= {"", "-"} or self._take_units(body[0])):
            del body[0]
        if body and self._is_total(body[-1]):
            self.warn(f"Skipped as a total: row {body.pop().number}.")
        return body

    def _take_units(self, row: SheetRow) -> bool:
        """Whether the row gives the columns' units, as some exports do below the header."""
        texts, fields = [as_text(cell) for cell in row.cells], self.layout.fields
        stated = {
            name: column._replace(note=fields[name].note_in(text) or text)
            for name, column in self.columns.items()
            for text in texts[column.position : column.position + 1]
            if text.lower() not in NO_VALUE and text != column.title
        }
        used = [texts[each.position] for each in stated.values()]
        if any(map(_NUMBER.match, texts)) or any(re.search(r"\d[\s,/.-]+\d", t) for t in used):
            return False
        of_numbers = {name for name in stated if fields[name].units}
        known = {name for name, column in stated.items() if fields[name].understands(column.note)}
        if not known and not (of_numbers and of_numbers == stated.keys() != self.columns.keys()):
            return False
        for name in sorted(known):
            above, below = self.columns[name], stated[name]
            if fields[name].disagree(above.note, below.note):
                message = f"says '{below.note}' below '{above.note}'; make the two agree"
                self.flaws.append(Flaw(message, name, row.number, above.title))
        for name in known | of_numbers:
            heading = self.columns[name].note if name in known & of_numbers else ""
            self.columns[name] = stated[name]._replace(note=with_per(stated[name].note, heading))
        self.warn(f"Read as the columns' units: row {row.number}.")
        return True

    def _warn_of_the_unseen(self) -> None:
        for remark in sorted({row.remark for row in self._body} - {""}):
            rows = rows_named([row.number for row in self._body if row.remark == remark])
            self.warn(f"Read, though {remark}: {rows}. Delete any that should not count.")
        hidden = self.sheet.hidden_columns()
        if titles := [f"'{c.title}'" for c in self.columns.values() if c.position in hidden]:
            self.warn(f"Read, though hidden: the column {listed(titles)}.")

    def _is_total(self, row: SheetRow) -> bool:
        times = [each for name, each in self.columns.items() if self.layout.fields[name].is_time]
        texts = [as_text(cell) for cell in row.cells]
        dated = "".join(texts[each.position] for each in times if each.position < len(texts))
        return any(map(_TOTAL.fullmatch, texts)) and not any(map(str.isdigit, dated))

    def _check_widths(self) -> None:
        """A stray delimiter or quotation mark moves values into other columns or rows."""
        delimiter, width = self.sheet.delimiter, len(self.titles)
        if delimiter is None:
            return
        ragged = delimiter == "," and len(self._widths) > 1
        needed = max(column.position for column in self.columns.values()) + 1
        regular = self._widths == {width} and not self._quotes
        for index, cells in enumerate([] if regular else [row.cells for row in self._body]):
            if len(cells) > width and (ragged or any(cells[width:])):
                cure = f"put a value that holds {delimiter!r} in quotation marks"
                self.flaw(index, "", f"has {len(cells)} cells under {width} headers; {cure}")
            elif self._quotes and any(_holds_rows(as_text(c), delimiter, needed) for c in cells):
                self.flaw(index, "", "a quotation mark is not closed, so a cell holds later rows")
        if short := [row.number for row in self._body if len(row.cells) < needed]:
            self.warn(f"Cells missing at the end were taken as empty: {rows_named(short)}.")


def _holds_rows(text: str, delimiter: str, width: int) -> bool:
    if "\n" not in text and "\r" not in text:
        return False
    lines = text.splitlines()[1:]
    return any(line.count(delimiter) >= width - 1 and re.search(r"\d:\d\d", line) for line in lines)
