"""A file as rows of cells, before any column has a meaning."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Self, cast

from app.domain.errors import InvalidInput
from app.formats import reading
from app.formats.reading import unreadable
from app.formats.tables.text import Text

HEADER_DEPTH = 40
"""The header is among this many rows that are not empty."""

FORMULA_START = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
"""Text that a spreadsheet would run, and which a CSV file therefore holds behind an apostrophe."""

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_CODE_FENCE = re.compile(r"```\w*")
_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\ufeff"))


class Shown(float):
    """A workbook's number whose format shows a unit beside it: 80 for 80 %."""

    unit: str

    @classmethod
    def with_unit(cls, value: float, unit: str) -> Self:
        number = cls(value)
        number.unit = unit
        return number


class Unsaved(str):
    """A workbook's formula that was saved without its result."""


Cell = str | float
"""An empty cell is the empty string. A workbook's dates and times are ISO 8601 text."""


@dataclass(slots=True)
class SheetRow:
    number: int
    cells: list[Cell]
    remark: str = ""
    """Why a person may not see it as data: "hidden" or "struck through"."""


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet, JSON's records, or text split at one delimiter that it may have."""

    format: str
    source: Callable[[], Iterable[SheetRow]]
    name: str | None = None
    delimiter: str | None = None
    hidden_columns: Callable[[], Container[int]] = frozenset

    def head(self) -> list[SheetRow]:
        return list(islice(self._filled(), HEADER_DEPTH))

    def rows(self) -> list[SheetRow]:
        rows = list(islice(self._filled(), reading.ROWS + HEADER_DEPTH))
        if len(rows) == reading.ROWS + HEADER_DEPTH:
            raise too_many_rows()
        return rows

    def _filled(self) -> Iterator[SheetRow]:
        cells = 0
        for row in self.source():
            cells += len(row.cells) or 1
            if cells > reading.CELLS:
                raise unreadable(f"the file has over {reading.CELLS:,} cells; split it")
            if row.cells.count("") < len(row.cells):
                yield row


def too_many_rows() -> InvalidInput:
    return unreadable(f"the file has over {reading.ROWS:,} rows; split it")


def tidy(text: str) -> str:
    if text.isascii():
        return text.strip(" \t\r\n\0\x1a")
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def text_sheets(text: Text) -> list[Sheet]:
    """One for each delimiter, since only the header can tell which is right.

    The semicolon is first, so that a single column may hold decimal commas.
    """
    stated = _SEPARATOR_LINE.match(text.content)
    content = text.content[stated.end() :] if stated else text.content
    delimiters = [stated[1]] if stated and stated[1] in ",;\t|:^~" else ";,\t|"
    return [
        Sheet("tsv" if each == "\t" else "csv", partial(_split, content, each), delimiter=each)
        for each in delimiters
        if each in content or each == delimiters[0]
    ]


def _split(content: str, delimiter: str) -> Iterator[SheetRow]:
    reader = csv.reader(
        io.StringIO(content, newline=""), delimiter=delimiter, skipinitialspace=True
    )
    number = 0
    padding = {*'"\t\0\x1a', " \r", " \n", f" {delimiter}"} - {delimiter}
    untidy = not content.isascii() or content.endswith(" ") or any(p in content for p in padding)
    try:
        for number, cells in enumerate(reader, 1):
            if len(cells) != 1 or not _CODE_FENCE.fullmatch(cells[0]):
                yield SheetRow(number, cast("list[Cell]", [*map(tidy, cells)] if untidy else cells))
    except csv.Error:
        message = "a cell is overlong, as when a quotation mark is never closed"
        raise unreadable(message, number + 1) from None
