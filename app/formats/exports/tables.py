"""Rows as a CSV or XLSX file. Each is written as it comes, so many take little memory."""

import codecs
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import IO, Literal
from zipfile import ZIP_DEFLATED, ZipFile
from zoneinfo import ZoneInfo

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.formats.tables.sheet import FORMULA_START

TableFormat = Literal["csv", "xlsx"]
_Rows = Iterable[Sequence[object]]

_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')
_FORMULA_AFTER_A_SPLIT = re.compile(r"""(?<=[;|\t\r\n])(?=[\s"]*[=+\-@])""")
_NEEDS_ESCAPE = re.compile("[&<>\r\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
"""XML cannot hold the others at all."""
_SHEET = "xl/worksheets/sheet1.xml"
_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(1)
# Text stays text, whatever it begins with, also once someone edits the cell.
_FORMATS = {str: "@", datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd"}


def plain_table(rows: _Rows, title: str, kind: TableFormat, zone: ZoneInfo | None = None) -> bytes:
    """The first row is the header."""
    write_table(file := io.BytesIO(), rows, title, kind, zone or ZoneInfo("UTC"))
    return file.read()


def write_table(
    file: IO[bytes], rows: _Rows, title: str, kind: TableFormat, zone: ZoneInfo
) -> None:
    """Leaves the empty `file` at the place from which the table is to be read."""
    if kind == "csv":
        _csv(file, rows)
    else:
        _xlsx(file, rows, title, zone)


def _csv(file: IO[bytes], rows: _Rows) -> None:
    file.write(codecs.BOM_UTF8)
    is_ascii = True
    for row in rows:
        line = ",".join([_csv_cell(value, n == 0) for n, value in enumerate(row)])
        file.write(f"{line}\r\n".encode())
        is_ascii &= line.isascii()
    # Excel needs the mark to see UTF-8, and plain ASCII is better off without it.
    file.seek(len(codecs.BOM_UTF8) if is_ascii else 0)


def _csv_cell(value: object, is_first: bool) -> str:
    """Safe also in a spreadsheet that splits at semicolons, which `csv` would leave unquoted."""
    if isinstance(value, datetime):
        return value.isoformat()
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    text = f"'{value}" if FORMULA_START.match(value) else value
    if not _NEEDS_QUOTES.search(text):
        return text
    # Such a spreadsheet heeds quotation marks only at the start of a line.
    text = text if is_first else _FORMULA_AFTER_A_SPLIT.sub("'", text)
    return '"' + text.replace('"', '""') + '"'


def _xlsx(file: IO[bytes], rows: _Rows, title: str, zone: ZoneInfo) -> None:
    """openpyxl makes the workbook and its header. Its cells are too slow for a year of rows."""
    rest = iter(rows)
    header = next(rest)
    letters = [get_column_letter(n + 1) for n in range(len(header))]
    empty, styles = _workbook(header, letters, title)
    # Most of a long table's texts, dates and times come again and again.
    cell = lru_cache(1024, typed=True)(lambda value: f"<c{_xlsx_cell(value, styles, zone)}</c>")
    with ZipFile(empty) as parts, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for name in parts.namelist():
            if name != _SHEET:
                book.writestr(name, parts.read(name))
        top, end, bottom = parts.read(_SHEET).partition(b"</sheetData>")
        with book.open(_SHEET, "w") as sheet:
            sheet.write(top)
            for n, row in enumerate(rest, 2):
                cells = [
                    f"<c><v>{value}</v></c>" if type(value) is float else cell(value)
                    for value in row
                ]
                sheet.write(f'<row r="{n}">{"".join(cells)}</row>'.encode())
            sheet.write(end + bottom)
    file.seek(0)


def _workbook(
    header: Sequence[object], letters: list[str], title: str
) -> tuple[io.BytesIO, dict[type, int]]:
    """With the number of the style for each kind of value."""
    book, stream, styles = Workbook(write_only=True), io.BytesIO(), {}
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    cells = [WriteOnlyCell(sheet, str(name)) for name in header]
    for letter, cell in zip(letters, cells, strict=True):
        sheet.column_dimensions[letter].width, cell.font = 20, Font(bold=True)
    sheet.append(cells)
    for kind, number_format in _FORMATS.items():
        sample = WriteOnlyCell(sheet)
        sample.number_format = number_format
        styles[kind] = sample.style_id
    book.save(stream)
    return stream, styles


def _xlsx_cell(value: object, styles: dict[type, int], zone: ZoneInfo) -> str:
    if value is None:
        return ">"
    if isinstance(value, str):
        text = _NEEDS_ESCAPE.sub(_escaped, value)
        return f' s="{styles[str]}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    if isinstance(value, datetime):
        local = value.astimezone(zone)
        reading = datetime.combine(local, local.time(), None)
        if local.fold or local.utcoffset() != zone.utcoffset(reading.replace(fold=1)):
            # A workbook's times have no offset, so one that the clocks repeat is written as text.
            return _xlsx_cell(local.isoformat(), styles, zone)
        return f' s="{styles[datetime]}"><v>{(reading - _DAY_ZERO) / _DAY}</v>'
    if isinstance(value, date):
        return f' s="{styles[date]}"><v>{value.toordinal() - _DAY_ZERO.toordinal()}</v>'
    return f' t="b"><v>{value:d}</v>' if isinstance(value, bool) else f"><v>{value}</v>"


def _escaped(found: re.Match[str]) -> str:
    return _ESCAPES.get(found[0], "\ufffd")
