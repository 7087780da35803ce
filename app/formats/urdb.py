"""A time-of-use tariff from OpenEI's Utility Rate Database."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Annotated, Any

from pydantic import Field

from app.domain.errors import InvalidInput
from app.domain.tariff import Tariff
from app.domain.weekly import WEEKDAYS
from app.formats.foreign import Foreign
from app.formats.money import Money
from app.formats.reading import FileReport, Reading, ReadOptions, listed, unreadable

_NOT_PRICED = {
    "demand charges": ("demandratestructure", "flatdemandstructure", "coincidentratestructure"),
    "reactive power charges": ("demandreactivepowercharge",),
    "fixed charges": ("fixedchargefirstmeter", "fixedchargeeaaddl", "fixedmonthlycharge"),
    "minimum charges": ("mincharge", "minmonthlycharge", "annualmincharge"),
    "monthly fuel adjustments": ("fueladjustmentsmonthly",),
}
_Day = Annotated[list[Annotated[int, Field(ge=0)]], Field(min_length=24, max_length=24)]
_Year = Annotated[list[_Day], Field(min_length=12, max_length=12)]


class _Tier(Foreign):
    rate: float
    adj: float | None = None
    max: float | None = None
    unit: str = "kWh"


class _Rate(Foreign):
    energyratestructure: list[Annotated[list[_Tier], Field(min_length=1)]]
    energyweekdayschedule: _Year
    energyweekendschedule: _Year


def is_urdb(document: Any) -> bool:
    """Whether it is not our own Tariff, which has none of these fields."""
    marks = {"items", "label", "energyratestructure"}
    return isinstance(document, dict) and not marks.isdisjoint(document)


def read_urdb(document: Any, currency: str, options: ReadOptions) -> Reading[Tariff]:
    """From the API's list of `items`, or from one of them. URDB's prices are in USD."""
    item = _chosen(document, options.series)
    rate = _Rate.parse(item)
    money = Money(currency, options.exchange_rate)
    prices = [round(price * money.factor("USD"), 10) for price in _period_prices(rate)]
    years = rate.energyweekdayschedule, rate.energyweekendschedule
    if (last := max(max(day) for year in years for day in year)) >= len(prices):
        message = f"has no period {last}, which the schedules use"
        raise InvalidInput.at("energyratestructure", message)
    weekdays, weekends = ([[prices[n] for n in day] for day in year] for year in years)
    default = Counter(price for day in weekdays + weekends for price in day).most_common(1)[0][0]
    bands = [band for band in _bands(weekdays, weekends) if band["price"] != default]
    tariff = Tariff.parse({"currency": currency, "default_price": default, "bands": bands})
    unpriced = [name for name, keys in _NOT_PRICED.items() if any(map(item.get, keys))]
    warnings = [f"The tariff's {name} are not priced." for name in unpriced] + money.warnings
    report = FileReport(format="urdb", rows=len(bands), series=_label(item), warnings=warnings)
    return Reading(tariff, report)


def _label(item: dict[str, Any]) -> str:
    return ascii(str(item.get("label", "")))[1:-1][:80]


def _chosen(document: Any, label: str | None) -> dict[str, Any]:
    items = document.get("items", [document]) if is_urdb(document) else None
    if not isinstance(items, list) or not items or not all(isinstance(i, dict) for i in items):
        raise unreadable("the JSON holds no URDB tariff")
    fitting: list[dict[str, Any]] = [item for item in items if label in (None, _label(item))]
    if len(fitting) != 1:
        labels = listed(map(_label, items))
        raise InvalidInput.at("series", f"choose one of the file's tariffs with series: {labels}")
    return fitting[0]


def _period_prices(rate: _Rate) -> Iterator[float]:
    for index, (tier, *higher) in enumerate(rate.energyratestructure):
        field = f"energyratestructure[{index}]"
        if higher:
            raise InvalidInput.at(
                field,
                "the tariff is tiered: its price depends on the energy used so far, and tiers "
                "are not supported; keep only the tier that the depot reaches",
            )
        if not tier.unit.lower().startswith("kwh"):
            raise InvalidInput.at(field, f"the unit must be kWh, not {tier.unit[:40]!a}")
        yield tier.rate + (tier.adj or 0)


def _bands(weekdays: list[list[float]], weekends: list[list[float]]) -> Iterator[dict[str, Any]]:
    """No band runs past midnight, where the next day may be of another kind or month."""
    months = defaultdict(list)
    for month, (weekday, weekend) in enumerate(zip(weekdays, weekends, strict=True), 1):
        kinds = {WEEKDAYS[:5]: weekday, WEEKDAYS[5:]: weekend}
        for days, hours in ({(): weekday} if weekday == weekend else kinds).items():
            for price, run in groupby(range(24), key=hours.__getitem__):
                covered = list(run)
                months[days, covered[0], covered[-1] + 1, price].append(month)
    for (days, start, end, price), each in months.items():
        yield {
            "start": f"{start:02}:00",
            "end": f"{end:02}:00",
            "price": price,
            "days": list(days) or None,
            "months": each if len(each) < 12 else None,
        }
