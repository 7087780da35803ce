"""JSON that lists prices as records or as parallel arrays, as the sheet of a table."""

import json
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from app.formats.prices.tables import LAYOUT
from app.formats.reading import unreadable
from app.formats.tables.sheet import Cell, Sheet, SheetRow, tidy
from app.formats.tables.words import key

_SHARED = frozenset({"unit", "currency", "deliveryarea", "pricearea", "area", "status"})
"""What an object may say once for all the records that it holds."""
_DEEPEST = 12

_Record = dict[str, Any]


def records_in(document: Any, by_time: bool = True) -> list[_Record]:
    """Of each list that names a time, or else of all. Lists for the same times are series."""
    found = [*_search(document, _names_a_time if by_time else bool, "", {})]
    found = found or [*_search(document, bool, "", {})]
    if len({name for name, _ in found}) > 1:
        times = {(name, str([r[k] for k in r if _names_a_time(k)])) for name, r in found}
        if len(times) > len({time for _, time in times}):
            return [{"series": name} | record for name, record in found]
    return [record for _, record in found]


def as_sheet(records: list[_Record]) -> Sheet:
    """The header is row 0, so that a row's number is its record's."""
    if not (names := list(dict.fromkeys(name for record in records for name in record))):
        raise unreadable("the JSON holds neither our own `prices` nor a market's list of them")
    rows = [dict(zip(names, names, strict=True)), *records]
    return Sheet(
        "json", lambda: (SheetRow(n, [_cell(r.get(k)) for k in names]) for n, r in enumerate(rows))
    )


def _search(
    value: Any, fits: Callable[[str], bool], name: str, shared: _Record, depth: int = 0
) -> Iterator[tuple[str, _Record]]:
    """The innermost records, each with the name of its list."""
    if isinstance(value, list) and depth < _DEEPEST:
        items = [each for each in value if isinstance(each, dict) and each.get("prices") != []]
        wanted = any(fits(field) for item in items for field in item)
        for item in items:
            inner = [*_search(item, fits, name, shared, depth + 1)]
            yield from inner if inner or not wanted else [(name, shared | dict(_flat(item)))]
    elif isinstance(value, dict) and depth < _DEEPEST:
        nested = {k: v for k, v in value.items() if isinstance(v, list | dict)}
        shared = shared | {k: v for k, v in value.items() if k not in nested and key(k) in _SHARED}
        inner = [r for k, v in nested.items() for r in _search(v, fits, k, shared, depth + 1)]
        arrays = {k: v for k, v in nested.items() if isinstance(v, list)}
        if len(arrays) > 1 and len({*map(len, arrays.values())}) == 1 and any(map(fits, arrays)):
            rows = zip(*arrays.values(), strict=True)
            inner = inner or [(name, shared | dict(zip(arrays, r, strict=True))) for r in rows]
        yield from inner


def _flat(record: _Record) -> Iterator[tuple[str, Any]]:
    """An object in it gives columns such as price.tax, and its `value` is the object's own."""
    for name, item in record.items():
        for part, value in item.items() if isinstance(item, dict) else [("value", item)]:
            if name == "price" and part in _SHARED:
                yield part, value
            elif not isinstance(value, list | dict):
                yield name if part in ("value", "amount") else f"{name}.{part}", value


@lru_cache(maxsize=256)
def _names_a_time(title: str) -> bool:
    return bool((field := LAYOUT.recognise(title[:200], guessing=True)) and field.is_time)


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return tidy(value.encode(errors="replace").decode())
    if type(value) in (int, float) and abs(value) < 1e15:
        return float(value)
    return "" if value is None else json.dumps(value)
