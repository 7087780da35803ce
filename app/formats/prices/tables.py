"""Prices in a table: with our own columns, a market's, or any that name a unit of price."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

from app.domain.doubts import cannot_be_per_kwh
from app.domain.errors import Flaw, InvalidInput
from app.domain.station import Station
from app.formats.prices import markets
from app.formats.prices.markets import NYISO, OCTOPUS, Market, guess_field, unit_named
from app.formats.prices.money import Money, price_unit, price_unit_in
from app.formats.prices.points import Found, Point
from app.formats.prices.spans import RowSpans
from app.formats.reading import ReadOptions
from app.formats.tables.header import Header
from app.formats.tables.layout import Field, Layout
from app.formats.tables.number_columns import numbers
from app.formats.tables.sheet import Sheet, SheetRow, Shown, as_text
from app.formats.tables.table import GAP, Source, Table
from app.formats.times.columns import TimeColumns

LAYOUT = Layout(
    "prices",
    [
        Field(
            "start",
            "from, period from, valid from, delivery start, time, timestamp",
            is_time=True,
            guesses="hour, date time, begin, starts at, interval start, period start, "
            "hour beginning, interval beginning, unix seconds, von, anfang, beginn, zeit, "
            "uhrzeit, zeitstempel, van, fra, från, tid, début, heure, hora, 时间, 开始",
        ),
        Field(
            "end",
            "to, until, period to, valid to, delivery end",
            is_time=True,
            guesses="till, ends at, interval end, period end, hour ending, interval ending, "
            "period ending, ending, he, bis, ende, tot, til, fin, 结束",
        ),
        Field(
            "price",
            "day-ahead price, agile import price, import price, spot price, unit rate",
            lambda unit: price_unit(unit).scale,
            guesses="day ahead auction, settlement point price, lmp, lbmp, electricity price, "
            "energy price, preis, strompreis, pris, elpris, prijs, prix, precio, prezzo, "
            "cena, hinta",
            unit_in=price_unit_in,
        ),
        Field("period", "mtu, delivery period", is_time=True, guesses="hours, interval, zeitraum"),
        Field("currency"),
        Field("unit"),
        Field("area", "bidding zone, region", guesses="price area, delivery area"),
        Field("series", "sequence"),
    ],
    needs=[("start", "end", "period", "date"), ("price",)],
    guess=guess_field,
)

_OCTOPUS_ROW = re.compile(r"\d{4}-\d\d-\d\dT[\d:]+Z\|\d\d?:\d\d(:00)?\|[A-P]\|[^|]+\|[^|]*")
_OCTOPUS_HEADER = SheetRow(0, ["start", "local time", "area", "area name", "price (p/kWh)"])
_PANDAS_INDEX = re.compile(r"(Unnamed: 0|index)?\|.*\n\d+[-/.]\d+[-/.]\d")
_WITHIN_THE_HOUR = re.compile(r" \d\d?:(?!00)\d\d")


def read_price_table(source: Source, station: Station, options: ReadOptions, money: Money) -> Found:
    sheet, header, market = _find(source, options)
    markets.choose_price(header, options.area, station.tariff.currency)
    options = options.replace(date_order=options.date_order or market.date_order)
    fields = [replace(each, units=each.units and money.factor) for each in LAYOUT.own_fields]
    table = Table(source, sheet, header, replace(LAYOUT, own_fields=fields), options)
    prices = prices_in(table, market, station.tariff.currency)
    spans = RowSpans(table, TimeColumns(table, station.zone, market.zone), prices, market)
    zone_header = next((each for each in table.titles if each.startswith("BZN|")), "")
    groups = defaultdict(list)
    for index, names in enumerate(zip(table.texts("area"), table.texts("series"), strict=True)):
        groups[names].append(index)
    points = [
        Point(start, end, prices[index], table.rows[index], area or zone_header, series or "")
        for (area, series), indices in groups.items()
        for index, (start, end) in spans.of(indices).items()
    ]
    titles = {name: table.title(name) for name in ("start", "end", "price")}
    return Found(points, table.summary(format=market.name or sheet.format), table.flaws, titles)


def _find(source: Source, options: ReadOptions) -> tuple[Sheet, Header, Market]:
    given = LAYOUT.column_map(options.columns)
    sheet, header = source.find(LAYOUT, given)
    for each in source.sheets if header.unmet_needs else []:
        top = ["|".join(map(as_text, row.cells)) for row in each.head()[:2]]
        if top and _OCTOPUS_ROW.fullmatch(top[0]):
            return each, Header(_OCTOPUS_HEADER, LAYOUT, {}), OCTOPUS
        if _PANDAS_INDEX.match("\n".join(top)) and given.keys().isdisjoint({"start", "end"}):
            named = replace(row := each.head()[0], cells=["time", *row.cells[1:]])
            sheet, header = each, Header(named, LAYOUT, given)
    market = markets.market_of(header.titles)
    below = [row for row in sheet.head() if row.number > header.row.number]
    texts = [[as_text(cell) for cell in row.cells] for row in below]
    if market is NYISO and any(_WITHIN_THE_HOUR.search(row[0]) for row in texts):
        # Its hourly prices are stamped with their start, and its real-time ones with their end.
        market = replace(market, columns={**market.columns, "end": "timestamp"})
    mapping = market.column_map(header.titles, given)
    header = Header(header.row, LAYOUT, mapping, _has_only_days(header, texts))
    if "price" not in header.columns | mapping and texts:
        plain = ("total", "value", "amount") if sheet.format == "json" else ()
        cells = zip(header.titles, texts[0], strict=False)
        priced = [title for title, unit in cells if guess_field(unit) or title in plain]
        if len(priced) == 1:
            header = Header(header.row, LAYOUT, mapping | {"price": priced[0]})
    return sheet, header, market


def _has_only_days(header: Header, rows: list[list[str]]) -> bool:
    date = header.columns.get("date")
    if date is None or header.columns.keys() & {"start", "end", "period"}:
        return False
    days = ["".join(row[date.position :][:1]) for row in rows]
    return ":" not in "".join(days) and len(set(days)) < max(len(days), 2)


def prices_in(table: Table, market: Market, currency: str) -> list[float | None]:
    """A row's own currency and unit fill in what the header leaves open, and then the market's."""
    _, title, note = table.columns["price"]
    usual = market.unit_of(title) or _unit_above(table, note)
    notes = [_completed(note, None, usual)] * len(table.rows)
    if table.columns.keys() & {"unit", "currency"}:
        own = zip(table.texts("unit", GAP), table.texts("currency", GAP), strict=True)
        notes = [_completed(unit or note, stated, usual) for unit, stated in own]
    prices = numbers(table, "price", GAP, notes)
    if cannot_be_per_kwh(filter(None, prices), currency) and not _says_per_what(table, notes):
        money = str(unit_named(notes[0])) or currency
        message = (
            f"names no unit of energy, and {max(filter(None, prices), key=abs):g} {currency} is "
            f"too much for one kWh; state the unit, as in columns=price:{title} [{money}/MWh]"
        )
        table.flaws.append(Flaw(message, "columns", column=title))
    return prices


def _unit_above(table: Table, note: str) -> str:
    """A title such as "Prices in EUR/MWh" speaks for a header that does not."""
    texts = [as_text(cell)[:200] for row in table.above for cell in row.cells]
    units = {unit for text in texts if all(unit := unit_named(price_unit_in(text)))}
    if len(units) != 1 or unit_named(note).per or "unit" in table.columns:
        return ""
    table.warn(f"The unit {min(units)} was taken from above the header.")
    return str(min(units))


def _says_per_what(table: Table, notes: list[str]) -> bool:
    cells = {c.unit if isinstance(c, Shown) else as_text(c) for c in table.cells("price")}
    units = {*notes, *(text.lstrip("0123456789.,+- ") for text in cells)}
    return any(unit_named(unit).per for unit in units)


@lru_cache(maxsize=16)
def _completed(unit: str, currency: str | None, usual: str) -> str:
    own, stated = unit_named(unit), unit_named(currency or "")
    if unknown := (not any(own) and unit) or (not any(stated) and currency):
        return unknown
    if own.currencies and stated.currencies and set(own.currencies).isdisjoint(stated.currencies):
        message = f"the prices are in {unit}, but the currency column says {currency}"
        raise InvalidInput.at("columns", f"{message}; to ignore it, give columns=currency:")
    own = own if own.currencies else own._replace(money=())
    return str(own.filled_from(stated).filled_from(price_unit(usual)))
