"""A table's columns as numbers."""

from collections.abc import Sequence
from contextlib import suppress

from app.domain.errors import Flaw, InvalidInput
from app.formats.reading import DecimalMark
from app.formats.tables.layout import with_per
from app.formats.tables.numbers import (
    MINUTES,
    PERCENT,
    Units,
    clock_minutes,
    decimal_mark,
    plain_numbers,
    read_number,
)
from app.formats.tables.sheet import Cell, Shown, as_text
from app.formats.tables.table import NO_VALUE, Table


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
        heading = notes[index] if notes else note
        if units is MINUTES and (length := clock_minutes(cell, heading)) is not None:
            return length
        value, unit = read_number(cell, mark)
        if isinstance(cell, Shown) and unit != "%":
            unit = _unit_of_format(table, name, unit, heading)
        if not unit and not heading:
            bare[index] = value
        if not unit and ":" in heading and value:
            raise ValueError(f"'{as_text(cell)[:40]}' is not written as {heading}")
        return round(value * units(with_per(unit, heading) if unit else heading), 10)

    quick = [] if units in (MINUTES, PERCENT) else _quickly(cells, mark, units, notes or [note])
    values = table.convert(name, cells, read, blank, quick)
    if units is PERCENT and 0 < max(bare.values(), default=0) <= 1:
        message = (
            "no value is above 1, so these may be fractions or percentages; "
            f"give columns={name}:{title} [fraction] or columns={name}:{title} [%]"
        )
        table.flaw_once(list(bare), name, message)
        values = [None if index in bare else value for index, value in enumerate(values)]
    unsaid = units is MINUTES and ":" not in note
    if unsaid and any(as_text(cell).count(":") == 1 for cell in cells):
        table.warn(f"Values with a colon in '{title}' were read as hours and minutes.")
    return values


def _quickly(
    cells: list[Cell], mark: DecimalMark | None, units: Units, notes: Sequence[str]
) -> list[float | None]:
    """The plain numbers of a column that has one unit."""
    with suppress(ValueError):
        (note,) = set(notes)
        factor, plain = units(note), plain_numbers(cells, mark)
        return plain if factor == 1 else [each and round(each * factor, 10) for each in plain]
    return []


def _unit_of_format(table: Table, name: str, unit: str, heading: str) -> str:
    field = table.layout.fields[name]
    if not field.understands(unit):
        table.warn(f"'{unit[:40]}' in the format of '{table.title(name)}' is no unit of it.")
        return ""
    if field.disagree(heading, unit):
        raise ValueError(f"its format shows '{unit}' under '{heading}'; make the two agree")
    return unit


def _decimal_mark(table: Table, cells: list[Cell]) -> DecimalMark | None:
    if mark := table.options.decimal or decimal_mark(cells):
        return mark
    fields = table.layout.fields
    everywhere = [
        cell for name in table.columns if fields[name].units for cell in table.cells(name)
    ]
    # Where commas part the cells and no number holds one, 1.234 is as plain as it looks.
    by_commas = table.sheet.delimiter == "," or len(table.titles) == 1
    plain = by_commas and not any("," in as_text(cell) for cell in everywhere)
    return decimal_mark(everywhere) or ("point" if plain else None)
