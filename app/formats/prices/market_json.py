"""Prices in JSON: as Nord Pool's portal and aWATTar publish them, or in any list."""

from collections.abc import Iterator
from typing import Any

from pydantic import AliasChoices, AwareDatetime, Field

from app.domain.errors import InvalidInput
from app.domain.time import minutes
from app.formats.prices.foreign_json import Amount, Foreign
from app.formats.prices.money import Money
from app.formats.prices.points import Found, Point
from app.formats.prices.records import records_in
from app.formats.reading import FileReport

_NORD_POOL_ENTRIES = ("multiAreaEntries", "multiIndexEntries")


class _NordPoolEntry(Foreign):
    start: AwareDatetime = Field(alias="deliveryStart")
    end: AwareDatetime = Field(alias="deliveryEnd")
    prices: dict[str, Amount] = Field(alias="entryPerArea")


class _NordPool(Foreign):
    currency: str = Field(min_length=3)
    entries: list[_NordPoolEntry] = Field(validation_alias=AliasChoices(*_NORD_POOL_ENTRIES))


class _AwattarEntry(Foreign):
    start_timestamp: float
    end_timestamp: float
    marketprice: Amount
    unit: str = Field(min_length=3)


class _Awattar(Foreign):
    data: list[_AwattarEntry]


def is_market_json(document: Any) -> bool:
    """Whether it is not our own JSON, even misspelled, nor a Problem."""
    if not isinstance(document, dict) or "station" in document:
        return False
    first = next(_objects(document.get("prices", document.get("price"))), None)
    if first is not None and (not first or first.keys() & {"start", "end"}):
        return len(document) > 1 and isinstance(first.get("price", {}), dict)
    lists = {"data", "results", "records", *_NORD_POOL_ENTRIES}
    return bool(document.keys() & lists or records_in(document))


def read_market_json(document: Any, money: Money) -> Found | None:
    """None for JSON of another shape."""
    keys = document.keys() if isinstance(document, dict) else set()
    if keys & {*_NORD_POOL_ENTRIES}:
        file = _NordPool.parse(document)
        points = [
            Point(minutes(each.start), minutes(each.end), price, row, area)
            for row, each in enumerate(file.entries, 1)
            for area, amount in each.prices.items()
            for price in [_price(amount, f"{file.currency}/MWh", money)]
        ]
        return Found(points, FileReport(format="nordpool", rows=0))
    if "data" in keys and any("marketprice" in each for each in _objects(document["data"])):
        points = [
            Point(each.start_timestamp / 60_000, each.end_timestamp / 60_000, price, row)
            for row, each in enumerate(_Awattar.parse(document).data, 1)
            for price in [_price(each.marketprice, each.unit, money)]
        ]
        return Found(points, FileReport(format="awattar", rows=0))
    return None


def remarks(document: Any) -> Iterator[str]:
    states = [each.get("status") for each in _objects(document)]
    if isinstance(document, dict):
        states = [each.get("state") for each in _objects(document.get("areaStates"))]
        if document.get("next"):
            yield "The file is one page of several. Send the page that its 'next' names too."
    for state in sorted({each for each in states if isinstance(each, str)} - {"Final"})[:3]:
        yield f"The file marks some of these prices as {state[:40]!a}."


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    return (each for each in (value if isinstance(value, list) else []) if isinstance(each, dict))


def _price(amount: float | None, unit: str, money: Money) -> float | None:
    try:
        return None if amount is None else round(amount * money.factor(unit), 10)
    except ValueError as error:
        raise InvalidInput.at("unit", str(error)) from None
