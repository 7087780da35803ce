"""Dated prices from a market's file or a table, each told by its content."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from app.domain.doubts import amount_doubts
from app.domain.station import Station
from app.domain.tariff import Price
from app.formats.prices.entsoe_xml import read_a44
from app.formats.prices.market_json import read_market_json, remarks
from app.formats.prices.money import Money
from app.formats.prices.points import Found, as_prices
from app.formats.prices.records import as_sheet, records_in
from app.formats.prices.tables import read_price_table
from app.formats.reading import Reading, ReadOptions
from app.formats.tables.table import Source
from app.formats.tables.text import decode, load_json, opening, unpack


def read_prices(data: bytes, station: Station, options: ReadOptions) -> Reading[list[Price]]:
    """Per kWh in the station's currency, localized, in order, and free of overlaps."""
    data = unpack(data)
    money = Money(station.tariff.currency, options.exchange_rate)
    with _collecting_no_garbage():
        reading = as_prices(_found(data, station, options, money), station.zone, options)
    doubts = amount_doubts([each.price for each in reading.value], station.tariff.currency)
    warnings = [*reading.report.warnings, *money.warnings, *doubts]
    return Reading(reading.value, reading.report.replace(warnings=warnings), reading.rows)


@contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """Rows form no cycles, yet the collector would take a fifth of the time to walk them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _found(data: bytes, station: Station, options: ReadOptions, money: Money) -> Found:
    start = opening(data)
    if not start.startswith(("<", "{", "[{")):
        return read_price_table(Source.of(data, options, station.zone), station, options, money)
    text = decode(data, options.charset, station.zone).content
    if start[0] == "<":
        return read_a44(text, money)
    document = load_json(text)
    if not (found := read_market_json(document, money)):
        by_time = not any(each.startswith(("start", "end")) for each in options.columns)
        sheet = as_sheet(records_in(document, by_time))
        found = read_price_table(Source([sheet]), station, options, money)
    found.report.warnings.extend(remarks(document))
    return found
