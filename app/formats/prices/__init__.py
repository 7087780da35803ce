"""Dated prices from a market's file or a table, each told by its content."""

from app.domain.station import Station
from app.domain.tariff import Price
from app.formats.money import Money
from app.formats.prices.entsoe_xml import read_a44
from app.formats.prices.market_json import read_market_json
from app.formats.prices.points import as_prices
from app.formats.prices.tables import read_price_table
from app.formats.reading import Reading, ReadOptions
from app.formats.text import decode, load_json, opening, unpack


def read_prices(data: bytes, station: Station, options: ReadOptions) -> Reading[list[Price]]:
    """Per kWh in the station's currency, localized, in order, and free of overlaps."""
    data = unpack(data)
    money = Money(station.tariff.currency, options.exchange_rate)
    start = opening(data)
    if start.startswith(("<", "{", "[{")):
        text = decode(data, options.charset, station.zone).content
        found = (
            read_a44(text, money) if start[0] == "<" else read_market_json(load_json(text), money)
        )
    else:
        found = read_price_table(data, station, options, money)
    reading = as_prices(found, station.zone, options)
    warnings = [*reading.report.warnings, *money.warnings]
    return Reading(reading.value, reading.report.replace(warnings=warnings), reading.rows)
