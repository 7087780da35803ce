"""Telling a table that has times of day and no date, with a header or without one."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from zoneinfo import ZoneInfo

from app.domain.errors import InvalidInput
from app.formats.reading import ReadOptions, unreadable
from app.formats.tables.header import Header
from app.formats.tables.layout import Field, Layout
from app.formats.tables.sheet import Cell, Sheet, SheetRow, as_text
from app.formats.tables.table import Source, Table
from app.formats.times.periods import halves
from app.formats.times.spellings import TimeReader, UnclearDateOrder
from app.formats.times.weekdays import days_in, months_in

DAYS = Field(
    "days", "day, weekday, weekdays, day of week, days of week, tag, tage, wochentag, jour, jours"
)

_TIMES = ("start", "end", "period")
_DAYS_FIRST = re.compile(r"([^\W\d]\D*?)[\s,:]+(\d.*)", re.DOTALL)
_AMOUNT = re.compile(
    r"(?:\W{0,3}|[A-Z]{3} ?)\d[\d.,]*(?![\d.,]| ?[ap]\.?m\b)[^\d:]*", re.IGNORECASE
)
_MONTH = "(jan|feb|m[aä]r|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
_LIKE_A_DATE = re.compile(
    rf"\d-\d\d-\d|\d[./]\d\d?[./]|^\d\d?/\d\d?$|\d\W*{_MONTH}|{_MONTH}\w*\W+\d\d?\b", re.IGNORECASE
)


def open_undated(
    data: bytes, layout: Layout, options: ReadOptions, zone: ZoneInfo, ids: Collection[str] = ()
) -> Table | None:
    """None for any other file. `ids` are the chargers', which may look like days or numbers."""
    try:
        source, mapping = Source.of(data, options, zone), layout.column_map(options.columns)
        sheet, header = source.find(layout, mapping)
    except InvalidInput:
        return None
    if header.unmet_needs:
        sheet = _with_days_joined(max(source.sheets, key=_times_found), ids)
        if not (row := _header_by_content(sheet.head(), layout, ids)):
            return None
        header = Header(row, layout, mapping)
    above = [row for row in sheet.head() if row.number <= header.row.number]
    columns = _columns([row for row in sheet.head() if row.number > header.row.number])
    if "days" not in header.columns | mapping:
        for title, cells in zip(header.titles, columns, strict=False):
            if _mostly(_is_days, cells) and not _mostly(ids.__contains__, cells):
                header = Header(header.row, layout, mapping | {"days": title})
    # A date in a title makes it one day's table, unless the rows name their days.
    titles = [] if "days" in header.columns else _columns(above)
    if any(_has_a_date(text) for cells in (*columns, *titles) for text in {*cells} - {*ids}):
        return None
    times = [column.position for name, column in header.columns.items() if name in _TIMES]
    texts = [text for at in times for cells in columns[at : at + 1] for text in cells]
    in_hours = len(times) > 1 and _mostly(lambda text: text.isdecimal() and len(text) < 3, texts)
    if header.unmet_needs or not (in_hours or any(_is_clock(t) or _is_period(t) for t in texts)):
        return None
    if sum(map(_is_days, header.titles)) > 4:
        raise unreadable("each day has a column; name a row's days in one column, like Mon-Fri")
    return Table(source, sheet, header, layout, options)


def days_and_time(text: str) -> tuple[str, str]:
    """Of "Mon-Fri 22:00". The days are empty if it begins with none."""
    parts = _DAYS_FIRST.fullmatch(text[:200])
    return (parts[1], parts[2]) if parts else ("", text)


def _header_by_content(
    rows: list[SheetRow], layout: Layout, ids: Collection[str]
) -> SheetRow | None:
    """Only a title may stand above the rows: an unknown header may give units or meanings."""
    titles = next((n for n, row in enumerate(rows) if sum(c != "" for c in row.cells) > 1), 0)
    left = {at: cells for at, cells in enumerate(_columns(rows[titles:])) if cells}
    names = [""] * (max(left, default=0) + 1)

    def take(name: str, fits: Callable[[str], bool], *, last: bool = False) -> bool:
        places = [at for at, cells in left.items() if _mostly(fits, cells)]
        if name in layout.fields and places:
            names[at := places[-1 if last else 0]] = name
            del left[at]
        return name in names

    take("charger_id", ids.__contains__)
    take("price", _is_amount, last=True)
    if not take("period", _is_period) and take("start", _is_clock):
        take("end", _is_clock)
    take("days", _is_days)
    take("load_kw", _is_amount)
    take("months", lambda text: not text.isdecimal() and _reads(months_in, text))
    if "charger_id" not in names:
        take("charger_id", lambda _: True)
    if "days" not in names and "charger_id" in names:
        take("days", lambda _: True)
    times = [at for at, name in enumerate(names) if name in _TIMES]
    first = [as_text(cell) for at in times for cell in rows[titles].cells[at : at + 1]]
    unclear = any(
        _mostly(fits, cells)
        for cells in left.values()
        for fits in (_is_amount, _is_clock, _is_days)
    )
    if unclear or not re.search(r"\d", "".join(first)):
        return None
    return SheetRow(rows[titles].number - 1, [*names])


def _with_days_joined(sheet: Sheet, ids: Collection[str]) -> Sheet:
    """Mon,Wed,Fri is one cell, though it stands between commas and has no quotation marks."""

    def rows() -> Iterator[SheetRow]:
        for row in sheet.source():
            cells: list[Cell] = []
            for cell in row.cells:
                pair = [as_text(each) for each in (*cells[-1:], cell)]
                if cells and all(_is_days(each) and each not in ids for each in pair):
                    cells[-1] = " ".join(pair)
                else:
                    cells.append(cell)
            yield replace(row, cells=cells)

    return replace(sheet, source=rows) if sheet.delimiter else sheet


def _times_found(sheet: Sheet) -> tuple[int, int]:
    """Highest for the right delimiter, which leaves the most cells that are times."""
    texts = [as_text(cell) for row in sheet.head() for cell in row.cells[:20]]
    return sum(_is_clock(text) or _is_period(text) for text in texts), -len(texts)


def _columns(rows: list[SheetRow]) -> list[list[str]]:
    """The cells that are not empty."""
    width = min(max((len(row.cells) for row in rows), default=0), 100)
    return [
        [text for row in rows for cell in row.cells[at : at + 1] if (text := as_text(cell)[:200])]
        for at in range(width)
    ]


def _mostly(fits: Callable[[str], bool], texts: list[str]) -> bool:
    """So that a slip is refused in its own row, and does not hide what the column is."""
    return 2 * sum(map(fits, texts)) >= len(texts) > 0


def _reads(read: Callable[[str], object], text: str) -> bool:
    with suppress(ValueError):
        return bool(read(text))
    return False


_is_days = partial(_reads, days_in)


def _is_amount(text: str) -> bool:
    return _AMOUNT.fullmatch(text) is not None


def _is_clock(text: str) -> bool:
    """Five digits may be a spreadsheet's date."""
    time = days_and_time(text)[1]
    if time.isdecimal() and len(time) > 4:
        return False
    return _reads(lambda each: not TimeReader([], None).read(each).zone, time)


def _is_period(text: str) -> bool:
    first, last = halves(days_and_time(text)[1])
    return _is_clock(last) and (_is_clock(first) or (first.isdecimal() and len(first) < 3))


def _has_a_date(text: str) -> bool:
    try:
        return bool(_LIKE_A_DATE.search(text) or TimeReader([], None).read(text).day)
    except ValueError as error:
        return isinstance(error, UnclearDateOrder)
