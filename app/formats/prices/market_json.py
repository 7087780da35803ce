"""Day-ahead prices as Nord Pool's portal and aWATTar publish them."""

from typing import Any

from pydantic import AliasChoices, AwareDatetime, Field

from app.domain.errors import InvalidInput
from app.domain.time import minutes
from app.formats.foreign import Amount, Foreign
from app.formats.money import Money
from app.formats.prices.points import Found, Point
from app.formats.prices.records import has_records
from app.formats.reading import FileReport

_NORD_POOL_ENTRIES = ("multiAreaEntries", "multiIndexEntries")


class _NordPoolEntry(Foreign):
    start: AwareDatetime = Field(alias="deliveryStart")
    end: AwareDatetime = Field(alias="deliveryEnd")
    prices: dict[str, Amount] = Field(alias="entryPerArea")


class _AreaState(Foreign):
    state: str


class _NordPool(Foreign):
    currency: str = Field(min_length=3)
    entries: list[_NordPoolEntry] = Field(validation_alias=AliasChoices(*_NORD_POOL_ENTRIES))
    states: list[_AreaState] = Field(default=[], alias="areaStates")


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
    if not document.keys().isdisjoint({"data", "results", "records", *_NORD_POOL_ENTRIES}):
        return True
    first = next((each[0] for each in document.values() if each and isinstance(each, list)), None)
    ours = isinstance(first, dict) and (not first or not first.keys().isdisjoint({"start", "end"}))
    return not ours and has_records(document)


def read_market_json(document: Any, money: Money) -> Found | None:
    """None for JSON of another shape."""
    if not isinstance(document, dict):
        return None
    if not document.keys().isdisjoint(_NORD_POOL_ENTRIES):
        return _nord_pool(_NordPool.parse(document), money)
    data = document.get("data")
    if isinstance(data, list) and any(isinstance(e, dict) and "marketprice" in e for e in data):
        return _awattar(_Awattar.parse(document), money)
    return None


def _nord_pool(file: _NordPool, money: Money) -> Found:
    unit = f"{file.currency}/MWh"
    points = [
        Point(minutes(entry.start), minutes(entry.end), _price(amount, unit, money), row, area)
        for row, entry in enumerate(file.entries, 1)
        for area, amount in entry.prices.items()
    ]
    unsettled = sorted({each.state for each in file.states} - {"Final"})
    warnings = [
        f"Nord Pool marks some of these prices as {state[:40]!a}." for state in unsettled[:3]
    ]
    return Found(points, FileReport(format="nordpool", rows=0, warnings=warnings))


def _awattar(file: _Awattar, money: Money) -> Found:
    points = [
        Point(
            entry.start_timestamp / 60_000,
            entry.end_timestamp / 60_000,
            _price(entry.marketprice, entry.unit, money),
            row,
        )
        for row, entry in enumerate(file.data, 1)
    ]
    return Found(points, FileReport(format="awattar", rows=0))


def _price(amount: float | None, unit: str, money: Money) -> float | None:
    try:
        return None if amount is None else round(amount * money.factor(unit), 10)
    except ValueError as error:
        raise InvalidInput.at("unit", str(error)) from None
