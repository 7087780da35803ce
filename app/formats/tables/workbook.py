"""An XLSX workbook as sheets. openpyxl parses its XML through defusedxml, so entities are off."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache, partial
from itertools import islice
from typing import Any, NamedTuple

from openpyxl import Workbook, load_workbook
from openpyxl.styles.numbers import is_datetime
from openpyxl.utils import range_boundaries

from app.domain.errors import InvalidInput
from app.formats import reading
from app.formats.reading import listed, unreadable
from app.formats.tables.sheet import Cell, Sheet, SheetRow, Shown, Unsaved, tidy

# openpyxl warns of the styles and extensions that it drops, which a reader has no use for.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")

_LAST_ROW = 1_048_576
_LAST_COLUMN = 16_384
_MOST_SHEETS = 100
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN = re.compile(
    rb"""<(?:\w+:)?(row|col)(\s[^<>]*?\b(?:hidden=["'](?:1|true)|ht=["']0["'])[^<>]*)>"""
)
_NUMBERED = re.compile(rb"""\s(r|min|max)=["'](\d{1,7})""")
_FORMAT_PART = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|E[+-]|(.)'
)


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, sheet: str | None) -> list[Sheet]:
    """The sheet of that name, or else every visible one."""
    with _refusing_damage():
        _check_archive(data)
        book = _Book(data)
        sheets = book.formulas.worksheets
    if sheet is None:
        titles = [each.title for each in sheets if each.sheet_state == "visible"]
    else:
        titles = [each.title for each in sheets if each.title.casefold() == sheet.casefold()]
    if not 1 <= len(titles) <= _MOST_SHEETS:
        raise InvalidInput.at("sheet", f"choose one of {listed(each.title for each in sheets)}")
    return [
        Sheet("xlsx", partial(book.rows, title), title, None, partial(book.hidden_columns, title))
        for title in titles
    ]


def _check_archive(data: bytes) -> None:
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    # zipfile never reads past a member's stated size, so the sum can be trusted.
    if sum(member.file_size for member in members) > reading.UNPACKED_BYTES:
        raise unreadable(f"the workbook unpacks to over {reading.UNPACKED_BYTES:,} bytes; split it")
    if not any(member.filename.startswith("xl/workbook") for member in members):
        raise unreadable("the file is a document, but not an XLSX workbook; save it as XLSX or CSV")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InvalidInput:
        raise
    except Exception:  # openpyxl lets the errors of zipfile, zlib and XML through as they come.
        message = "the workbook is damaged, or declares XML entities; save it again as XLSX"
        raise unreadable(message) from None


class _Looks(NamedTuple):
    """What a person sees of a sheet besides its values. openpyxl's streaming reader drops it."""

    hidden_rows: set[int]
    hidden_columns: set[int]
    merged: dict[int, list[tuple[int, int]]]
    """By first row, the first column's position and the last row of each merged range."""

    @classmethod
    def of(cls, xml: bytes) -> "_Looks":
        looks = cls(set(), set(), {})
        for kind, attributes in _HIDDEN.findall(xml):
            numbers = {name: int(value) for name, value in _NUMBERED.findall(attributes)}
            if kind == b"row":
                looks.hidden_rows.add(numbers.get(b"r", 0))
            elif len(looks.hidden_columns) < _LAST_COLUMN:
                last = min(numbers.get(b"max", 0), _LAST_COLUMN)
                looks.hidden_columns.update(range(numbers.get(b"min", 1) - 1, last))
        for reference in _MERGED.findall(xml):
            column, top, _, bottom = range_boundaries(reference.decode())
            if column and top and bottom:
                looks.merged.setdefault(top, []).append((column - 1, bottom))
        return looks


class _Book:
    """openpyxl gives formulas or their saved results, and a result alone may look like a blank."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._looks: dict[str, _Looks] = {}
        self.formulas = self._open(data_only=False)

    @cached_property
    def _results(self) -> Workbook:
        return self._open(data_only=True)

    def _open(self, *, data_only: bool) -> Workbook:
        stream = io.BytesIO(self._data)
        return load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def _looks_of(self, title: str) -> _Looks:
        if title not in self._looks:
            sheet: Any = self.formulas[title]
            with sheet._get_source() as source:
                self._looks[title] = _Looks.of(source.read())
        return self._looks[title]

    def hidden_columns(self, title: str) -> set[int]:
        return self._looks_of(title).hidden_columns

    def rows(self, title: str) -> Iterator[SheetRow]:
        with _refusing_damage():
            results, looks = None, self._looks_of(title)
            merged: dict[int, tuple[int, Cell]] = {}
            fonts: dict[int, bool] = {}
            for number, row in enumerate(_cells(self.formulas, title), 1):
                if results is None and any(cell.data_type == "f" for cell in row):
                    results = islice(_cells(self._results, title), number - 1, None)
                pairs = zip(row, row if results is None else next(results), strict=True)
                cells = [_cell(*pair) for pair in pairs]
                # A row with nothing of its own is only the lower part of the one above.
                if merged and cells.count("") < len(cells):
                    merged = {at: each for at, each in merged.items() if each[0] >= number}
                    for at, (_, value) in merged.items():
                        cells += [""] * (at + 1 - len(cells))
                        cells[at] = value
                for at, last in looks.merged.get(number, []):
                    merged[at] = last, cells[at] if at < len(cells) else ""
                yield SheetRow(
                    number, cells, "hidden" if number in looks.hidden_rows else _struck(row, fonts)
                )


def _struck(row: tuple[Any, ...], fonts: dict[int, bool]) -> str:
    """By the row's first value. `fonts` remembers which fonts strike through."""
    first = next((cell for cell in row if cell.value is not None), None)
    if first and (font := first.style_array.fontId) not in fonts:
        fonts[font] = bool(first.font.strike)
    return "struck through" if first and fonts[font] else ""


def _cells(book: Any, title: str) -> Iterator[tuple[Any, ...]]:
    sheet = book[title]
    # Some programs state too small a size, and the rows beyond it would be lost.
    sheet.reset_dimensions()
    return islice(sheet.iter_rows(), _LAST_ROW)


def _cell(written: Any, saved: Any) -> Cell:
    value = saved.value
    if value is None:
        unsaved = written.data_type == "f" and saved.data_type != "str"
        return Unsaved(written.value) if unsaved else ""
    if isinstance(value, str | bool):
        return tidy(str(value))
    if isinstance(value, date | time | timedelta):
        text, shown = _time_text(value, saved.number_format), _format(saved.number_format)[0]
        return f"{text}Z" if shown.endswith(("Z", "UTC")) and ":" in text else text
    unit, scale = _format(saved.number_format)
    return Shown.with_unit(round(value * scale, 10), unit) if unit else float(value)


@lru_cache(maxsize=256)
def _format(number_format: str) -> tuple[str, float]:
    """The text that a format shows beside a positive number, and by how much it scales that."""
    shown, code = "", ""
    for *literal, other in _FORMAT_PART.findall(number_format):
        if other == ";":
            break
        shown += "".join(literal) + (other if other not in "0#?.,@+-()" else "")
        code += other
    if "%" in code:
        return "%", 100
    # Each comma after the last digit shows the number in thousands.
    thousands = re.search(r"[0#?](,+)(?![0#?,])", code)
    return shown.strip(), 1000.0 ** -len(thousands[1]) if thousands else 1


def _time_text(value: date | time | timedelta, number_format: str) -> str:
    if isinstance(value, datetime):
        value = (value + timedelta(seconds=0.5)).replace(microsecond=0)
        if value.year >= 1905:
            only_date = value.time() == time() and is_datetime(number_format) == "date"
            return (value.date() if only_date else value).isoformat()
        # A time of day from 24:00 on comes as one of the workbook's first days.
        value -= datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' if value.days < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value.isoformat()
