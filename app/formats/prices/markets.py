"""What each market's table leaves unsaid, and which of several columns holds the price."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from app.formats.prices.money import PriceUnit, price_unit, price_unit_in
from app.formats.reading import DateOrder
from app.formats.tables.header import Header
from app.formats.tables.words import key, words

_PRICE_WORD = re.compile(r"price|preis|pris|prijs|prix|precio|prezzo|cena|hinta|电价|lb?mp")
_OTHER_MONEY = re.compile(
    r"export|feedin|einspeis|sell|fee\b|congestion|loss|standing|co2|imbalance|balancing"
)


@dataclass(frozen=True)
class Market:
    name: str
    marks: str = "(?!)"
    """A pattern that the key of one of its headers matches."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """By field, the keys of the headers that may give it, the best first."""
    unit: str = ""
    """Of the prices under the headers that `marks` or `columns` names."""
    zone: tzinfo | None = None
    date_order: DateOrder | None = None
    minutes: int | None = None
    """How long a price lasts, if that never changes."""
    repeats_an_hour: bool = True
    """Whether it is known to give the earlier first, of two hours that the clocks repeat."""

    def column_map(self, titles: list[str], given: Mapping[str, str]) -> dict[str, str]:
        """The user's own, with the market's for the fields and headers that it leaves free."""
        taken = {key(title.partition(" [")[0]) for title in given.values()}
        free = {key(title): title for title in titles if key(title) not in taken}
        known = {
            name: next((free[each] for each in keys.split() if each in free), "")
            for name, keys in self.columns.items()
        }
        return {name: title for name, title in known.items() if title} | dict(given)

    def unit_of(self, title: str) -> str:
        ours = [self.marks, *self.columns.get("price", "").split()]
        return self.unit if re.fullmatch("|".join(ours), key(title)) else ""


UNKNOWN = Market("", repeats_an_hour=False)
OCTOPUS = Market("octopus", "agile.*", zone=ZoneInfo("Europe/London"), date_order="dmy", minutes=30)
NYISO = Market("nyiso", "ptid", {"area": "name"}, "", ZoneInfo("America/New_York"), "mdy")
_ENTSOE = Market("entsoe_csv", "mtu.*", date_order="dmy")
_MARKETS = (
    OCTOPUS,
    NYISO,
    _ENTSOE,
    Market(
        "octopus",
        "value(inc|exc)vat",
        {"price": "valueincvat valueexcvat", "series": "paymentmethod"},
        "p/kWh",
    ),
    Market(
        "energinet",
        "(spot|dayahead)price(dkk|eur)",
        {"start": "hourutc timeutc", "area": "pricearea"},
        "/MWh",
    ),
    Market(
        "aemo",
        "rrp",
        {"end": "settlementdate", "price": "rrp", "area": "regionid region"},
        "AUD/MWh",
        timezone(timedelta(hours=10)),
        "dmy",
    ),
    Market(
        "pjm",
        "totallmp(da|rt)",
        {
            "start": "datetimebeginningutc datetimebeginningept",
            "price": "totallmpda totallmprt",
            "area": "pnodename",
        },
        "USD/MWh",
        date_order="mdy",
    ),
    Market(
        "ercot",
        "settlementpointprice",
        {"date": "deliverydate", "end": "hourending", "area": "settlementpoint"},
        "USD/MWh",
        ZoneInfo("America/Chicago"),
        "mdy",
    ),
    Market(
        "caiso",
        "lmptype",
        {
            "start": "intervalstarttimegmt",
            "end": "intervalendtimegmt",
            "price": "mw lmpprc prc value",
            "area": "node",
            "series": "lmptype",
        },
        "USD/MWh",
    ),
)


def market_of(titles: list[str]) -> Market:
    """Beside our own headers, a market's are most often columns that were left over."""
    keys = [key(title) for title in titles]
    markets = (OCTOPUS, _ENTSOE) if {"start", "price"} <= set(keys) else _MARKETS
    fitting = (each for each in markets if any(re.fullmatch(each.marks, k) for k in keys))
    return next(fitting, UNKNOWN)


def unit_named(text: str) -> PriceUnit:
    """Empty if it is none."""
    try:
        return price_unit(text)
    except ValueError:
        return PriceUnit()


def guess_field(title: str) -> str | None:
    """A header gives the price if it has money per energy, or says so beside a currency."""
    unit = unit_named(price_unit_in(title))
    priced = (unit.money and unit.per) or (_PRICE_WORD.search(key(title)) and any(unit))
    return "price" if priced and not _OTHER_MONEY.search(title.lower().replace("-", "")) else None


def choose_price(header: Header, area: str | None, currency: str) -> None:
    """Among columns for several areas or currencies."""
    if area:
        header.prefer("price", lambda column: key(area) in words(column.title))
        header.prefer("price", lambda column: key(column.title).startswith(key(area)))
    header.prefer("price", lambda column: currency in unit_named(column.note).currencies)
