"""Prices in a table: our own columns, ENTSO-E's two layouts, and Octopus Agile's two."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import datetime, tzinfo
from functools import lru_cache
from statistics import median
from zoneinfo import ZoneInfo

from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.formats.grid import Row, as_text
from app.formats.header import Field, Header, Layout, key
from app.formats.money import Money, price_unit
from app.formats.prices.clock import both_readings, end_of, implied_ends
from app.formats.prices.points import Found, Point
from app.formats.reading import ReadOptions, rows_named
from app.formats.table import Source, Table
from app.formats.values import GAP, TimeColumns, numbers, pinned

LAYOUT = Layout(
    "prices",
    [
        Field(
            "start", "from, period from, valid from, delivery start, time, timestamp", is_time=True
        ),
        Field("end", "to, until, period to, valid to, delivery end", is_time=True),
        Field(
            "price",
            "day-ahead price, agile import price, import price, spot price, unit rate",
            lambda unit: price_unit(unit)[0],
        ),
        Field("period", "mtu, delivery period", is_time=True),
        Field("currency"),
        Field("unit"),
        Field("area", "bidding zone, region"),
        Field("series", "sequence"),
    ],
    needs=[("start", "period", "date"), ("price",)],
)

_OCTOPUS_ROW = re.compile(r"\d{4}-\d\d-\d\dT[\d:]+Z\|\d\d?:\d\d(:00)?\|[A-P]\|[^|]+\|[^|]*")
_OCTOPUS_HEADER = Row(0, ["start", "local time", "area", "area name", "price (p/kWh)"])
_OCTOPUS_MINUTES = 30
_SMALL_UNIT_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "CNY", "AUD", "CAD")
_UNLIKELY_PER_KWH = 5


def read_price_table(data: bytes, station: Station, options: ReadOptions, money: Money) -> Found:
    table, market = _open(data, station.zone, options, money)
    times = TimeColumns(
        table, station.zone, ZoneInfo("Europe/London") if market == "octopus" else None
    )
    prices = _prices(table, station)
    starts = times.readings("start")
    table.require("start", starts)
    ends = times.readings("end", starts, "after") if times.has("end") else None
    zone_header = next((each for each in table.titles if each.startswith("BZN|")), "")
    groups = defaultdict(list)
    for index, names in enumerate(zip(table.texts("area"), table.texts("series"), strict=True)):
        if start := starts[index]:
            groups[names[0] or zone_header, names[1] or ""].append((index, start))
    points, end_zone = [], times.zone("end")
    for names, rows in groups.items():
        begins = _starts(table, rows, prices, times.zone("start"), market)
        if ends is None:
            stops = _implied_ends(table, begins, market)
        else:
            stops = {
                index: end_of(start, begins[index], end, end_zone)
                for index, start in rows
                if index in begins and (end := ends[index])
            }
        points += [Point(begins[n], stops[n], prices[n], table.rows[n], *names) for n in stops]
    if ends is not None:
        table.require("end", ends)
    titles = {name: table.title(name) for name in ("start", "end", "price")}
    return Found(points, table.summary(format=market or table.grid.format), table.flaws, titles)


def _open(
    data: bytes, zone: ZoneInfo, options: ReadOptions, money: Money
) -> tuple[Table, str | None]:
    """The table, and the market whose layout it has."""
    source = Source(data, options, zone)
    grid, header = source.find(LAYOUT, LAYOUT.column_map(options.columns))
    market = None
    if header.unmet_needs:
        for each in source.grids:
            if any(
                _OCTOPUS_ROW.fullmatch("|".join(map(as_text, r.cells))) for r in each.head()[:1]
            ):
                grid, header, market = each, Header(_OCTOPUS_HEADER, LAYOUT, {}), "octopus"
    elif any(key(title).startswith("agile") for title in header.titles):
        market = "octopus"
    elif any(key(title).startswith("mtu") for title in header.titles):
        market = "entsoe_csv"
    if market and not options.date_order:
        options = options.replace(date_order="dmy")
    fields = [replace(each, units=each.units and money.factor) for each in LAYOUT.own_fields]
    return Table(source, grid, header, replace(LAYOUT, own_fields=fields), options), market


def _prices(table: Table, station: Station) -> list[float | None]:
    """A row's own currency and unit fill in what the header leaves open."""
    _, title, note = table.columns["price"]
    notes = [
        _with_currency(unit or note, currency)
        for unit, currency in zip(
            table.texts("unit", GAP), table.texts("currency", GAP), strict=True
        )
    ]
    prices = numbers(table, "price", GAP, notes)
    currency, known = station.tariff.currency, [abs(each) for each in prices if each is not None]
    if currency in _SMALL_UNIT_CURRENCIES and known and median(known) > _UNLIKELY_PER_KWH:
        table.warn(
            f"These prices are around {median(known):g} {currency} per kWh. If they are in "
            f"another unit, state it, as in columns=price:{title} [{currency}/MWh]."
        )
    return prices


@lru_cache(maxsize=16)
def _with_currency(unit: str, currency: str | None) -> str:
    if not currency:
        return unit
    try:
        scale, meant = price_unit(unit)
        stated = price_unit(currency)[1]
    except ValueError:
        return f"{currency} {unit}"
    if set(stated) & set(meant):
        return unit
    if meant:
        message = f"the prices are in {unit}, but the currency column says {currency}"
        raise InvalidInput.at("columns", f"{message}; to ignore it, give columns=currency:")
    return f"{currency}/{'kWh' if scale == 1 else 'MWh'}"


def _starts(
    table: Table,
    rows: list[tuple[int, datetime]],
    prices: list[float | None],
    zone: tzinfo,
    market: str | None,
) -> dict[int, float]:
    """In minutes, by index. Of two rows with one reading, the earlier has summer time."""
    if both_readings(rows[0][1], zone) > both_readings(rows[-1][1], zone):
        rows = rows[::-1]
    uses = Counter(start for _, start in rows)
    starts, seen, single = {}, set(), []
    for index, start in rows:
        first, second = both_readings(start, zone)
        if first > second and prices[index] is None:
            continue
        if first > second or (first < second and uses[start] == 1 and not market):
            try:
                pinned(start, zone)
            except ValueError as error:
                table.flaw(index, "start", str(error))
            continue
        starts[index] = second if start in seen else first
        if first < second:
            seen.add(start)
            single += [table.rows[index]] * (uses[start] == 1)
    if single:
        table.warn(
            f"The hour that the clocks repeat is given once, in {rows_named(single)}. "
            "It was taken as the first of the two, and the second is a gap."
        )
    return starts


def _implied_ends(table: Table, starts: dict[int, float], market: str | None) -> dict[int, float]:
    if market == "octopus" or not starts:
        return {index: start + _OCTOPUS_MINUTES for index, start in starts.items()}
    try:
        ends = implied_ends(list(starts.values()))
    except ValueError as error:
        if not table.failed:
            table.flaw(min(starts), "start", str(error))
        return {}
    table.warn("The table gives no ends, so each price lasts for the usual step between its rows.")
    return {index: ends[start] for index, start in starts.items()}
