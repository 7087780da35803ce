"""An XLSX workbook as grids. openpyxl parses its XML through defusedxml, so entities are off."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cached_property, partial
from itertools import islice
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles.numbers import is_datetime

from app.domain.errors import InvalidInput
from app.formats import reading
from app.formats.grid import Cell, Grid, Percentage, Row, Unsaved, tidy
from app.formats.reading import listed, unreadable

# openpyxl warns of the styles and extensions that it drops, which a reader has no use for.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")

_LAST_ROW = 1_048_576
_MOST_SHEETS = 100


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_grids(data: bytes, sheet: str | None) -> list[Grid]:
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
    return [Grid("xlsx", partial(book.rows, title), sheet=title) for title in titles]


def _check_archive(data: bytes) -> None:
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    # zipfile never reads past a member's stated size, so the sum can be trusted.
    if sum(member.file_size for member in members) > reading.UNPACKED_BYTES:
        raise unreadable(f"the workbook unpacks to over {reading.UNPACKED_BYTES:,} bytes; split it")
    if not any(member.filename.startswith("xl/workbook") for member in members):
        raise unreadable("the file is an archive but not an XLSX workbook; save it as XLSX or CSV")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InvalidInput:
        raise
    except Exception:  # openpyxl lets the errors of zipfile, zlib and XML through as they come.
        message = "the workbook is damaged, or declares XML entities; save it again as XLSX"
        raise unreadable(message) from None


class _Book:
    """openpyxl gives formulas or their saved results, and a result alone may look like a blank."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.formulas = self._open(data_only=False)

    @cached_property
    def _results(self) -> Workbook:
        return self._open(data_only=True)

    def _open(self, *, data_only: bool) -> Workbook:
        stream = io.BytesIO(self._data)
        return load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def rows(self, title: str) -> Iterator[Row]:
        with _refusing_damage():
            results = None
            for index, row in enumerate(_cells(self.formulas, title)):
                if results is None and any(cell.data_type == "f" for cell in row):
                    results = islice(_cells(self._results, title), index, None)
                pairs = zip(row, row if results is None else next(results), strict=True)
                yield Row(index + 1, [_cell(*pair) for pair in pairs])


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
        return _time_text(value, saved.number_format)
    if "%" in saved.number_format.replace('"%"', "").replace('" %"', "").replace("\\%", ""):
        return Percentage(round(value * 100, 10))
    return float(value)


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
