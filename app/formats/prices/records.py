"""JSON that lists prices as records or as parallel arrays, as the sheet of a table."""

import json
from collections.abc import Iterator
from typing import Any

from app.formats.reading import unreadable
from app.formats.sheet import Cell, Sheet, SheetRow, tidy
from app.formats.words import key

_SHARED = frozenset({"unit", "currency", "deliveryarea", "pricearea", "area", "status"})
"""What an object may say once for all the records that it holds."""
_DEEPEST = 8

_Record = dict[str, Any]


def has_records(document: Any) -> bool:
    return next(_records(document, {}, _DEEPEST), None) is not None


def as_sheet(document: Any) -> Sheet:
    """The header is row 0, so that a row's number is its record's."""
    records = list(_records(document, {}, _DEEPEST))
    names = list(dict.fromkeys(name for record in records for name in record))
    if not names:
        raise unreadable("the JSON holds neither our own `prices` nor a market's list of them")

    def rows() -> Iterator[SheetRow]:
        yield SheetRow(0, [_cell(name) for name in names])
        for number, record in enumerate(records, 1):
            yield SheetRow(number, [_cell(record.get(name)) for name in names])

    return Sheet("json", rows)


def remarks(document: Any) -> Iterator[str]:
    if isinstance(document, dict) and document.get("next"):
        yield "The file is one page of several. Send the page that its 'next' names too."
    parts = document if isinstance(document, list) else []
    states = {
        each.get("status")
        for each in parts
        if isinstance(each, dict) and isinstance(each.get("status"), str)
    }
    for state in sorted(map(str, states - {"Final"}))[:3]:
        yield f"The file marks some of these prices as {state[:40]!a}."


def _records(value: Any, shared: _Record, depth: int, listed: bool = False) -> Iterator[_Record]:
    if not depth:
        return
    if isinstance(value, list):
        for item in value:
            yield from _records(item, shared, depth - 1, isinstance(item, dict))
    elif isinstance(value, dict):
        nested = {name: item for name, item in value.items() if isinstance(item, list | dict)}
        own = {name: item for name, item in value.items() if name not in nested}
        inherited = shared | {name: item for name, item in own.items() if key(name) in _SHARED}
        inner = [each for item in nested.values() for each in _records(item, inherited, depth - 1)]
        if inner or not listed:
            yield from inner or _zipped(nested, inherited)
        elif value.get("prices") != []:
            yield shared | own


def _zipped(nested: _Record, shared: _Record) -> Iterator[_Record]:
    arrays = {name: item for name, item in nested.items() if isinstance(item, list)}
    if len(arrays) > 1 and len(set(map(len, arrays.values()))) == 1:
        for values in zip(*arrays.values(), strict=True):
            yield shared | dict(zip(arrays, values, strict=True))


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return tidy(value.encode(errors="replace").decode())
    if type(value) in (int, float) and abs(value) < 1e15:
        return float(value)
    return "" if value is None else json.dumps(value)
