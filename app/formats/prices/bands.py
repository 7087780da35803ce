"""A tariff's bands from a table of prices that has no dates."""

from dataclasses import replace

from app.domain import limits
from app.domain.doubts import amount_doubts
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.domain.tariff import Band, Price
from app.domain.time import DAY
from app.formats.prices import read_prices
from app.formats.prices.markets import market_of
from app.formats.prices.money import Money
from app.formats.prices.tables import LAYOUT, prices_in
from app.formats.reading import Reading, ReadOptions, rows_named, unreadable
from app.formats.tables.layout import Field
from app.formats.tables.table import Table
from app.formats.tables.undated import DAYS, open_undated
from app.formats.times.weekdays import months_in
from app.formats.times.weekly import Hours, named_in, read_hours

_MONTHS = Field("months", "month, monate, monat, mois")
_PRICE_NAMES = "rate, tariff, cost, price per kwh, arbeitspreis, tarief"
_WEEK = 7 * DAY
_ALL_WEEK = (1 << _WEEK) - 1

Months = list[int] | None


def read_prices_or_bands(
    data: bytes, station: Station, options: ReadOptions
) -> tuple[Reading[list[Price]], list[Band] | None]:
    """Dated prices, or else none and the bands of a table that has no dates."""
    try:
        return read_prices(data, station, options), None
    except InvalidInput:
        if bands := read_bands(data, station, options):
            return Reading([], bands.report), bands.value
        raise


def read_bands(data: bytes, station: Station, options: ReadOptions) -> Reading[list[Band]] | None:
    """Per kWh in the station's currency. None if the file is no such table."""
    currency = station.tariff.currency
    money = Money(currency, options.exchange_rate)
    fields = [
        replace(each, units=money.factor, guesses=f"{each.guesses}, {_PRICE_NAMES}")
        if each.units
        else each
        for each in LAYOUT.own_fields
        if each.name not in ("area", "series")
    ]
    needs = [("start", "period"), ("price",)]
    layout = replace(LAYOUT, own_fields=[*fields, DAYS, _MONTHS], needs=needs)
    if (table := open_undated(data, layout, options, station.zone)) is None:
        return None
    if len(table.rows) > limits.BANDS:
        raise unreadable(f"a tariff may have {limits.BANDS} bands; join those of one price")
    months, prices = named_in(table, "months", months_in), prices_in(table, market_of([]), currency)
    table.require("price", prices)
    read = read_hours(table, station.zone)
    table.refuse_flaws()
    hours = _joined_up(table, [each for each in read if each], months)
    bands = []
    for index, each in enumerate(hours):
        try:
            terms = {"price": prices[index], "months": months[index]}
            bands.append(Band.parse(each.as_rule() | terms))
        except InvalidInput as error:
            table.flaw(index, "price", error.flaws[0].message)
    table.refuse_flaws()
    _warn_of_cover(table, hours, months, station)
    doubts = amount_doubts([max((band.price for band in bands), key=abs)], currency)
    for warning in (*money.warnings, *doubts):
        table.warn(warning)
    table.warn("The table has no dates, so it was read as the tariff, which repeats each week.")
    return Reading(bands, table.report(weekly=True), table.rows)


def _joined_up(table: Table, rows: list[Hours], months: list[Months]) -> list[Hours]:
    """A row with no end lasts until the next of its days starts, and 06:59 reaches 07:00."""
    joined = []
    for row, its_months in zip(rows, months, strict=True):
        starts = [
            other.start
            for other, others_months in zip(rows, months, strict=True)
            if (other.days, others_months) == (row.days, its_months)
        ]
        if row.end is None:
            table.warn("The table has no ends, so each price lasts until the next begins.")
            row = row._replace(end=min(s if s > row.start else s + DAY for s in starts))
        elif (row.end + 1) % DAY in (0, *starts) and row.end % DAY not in starts:
            row = row._replace(end=row.end + 1)
        joined.append(row)
    return joined


def _warn_of_cover(table: Table, rows: list[Hours], months: list[Months], at: Station) -> None:
    """Each month's week is a set of minutes, held in the bits of a number."""
    covered, hidden = dict.fromkeys(range(1, 13), 0), set()
    for number, row, its_months in zip(table.rows, rows, months, strict=True):
        run = (1 << (row.end or 0) - row.start) - 1
        bits = sum(run << day * DAY + row.start for day in row.days)
        bits = (bits | bits >> _WEEK) & _ALL_WEEK
        for month in its_months or covered:
            if covered[month] & bits:
                hidden.add(number)
            covered[month] |= bits
    if hidden:
        table.warn(f"An earlier row's price wins in some hours of {rows_named(sorted(hidden))}.")
    if set(covered.values()) != {_ALL_WEEK}:
        price = f"{at.tariff.default_price:g} {at.tariff.currency}"
        table.warn(f"Hours that no row covers cost the station's standard price, {price}.")
