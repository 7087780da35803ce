"""A time-of-use tariff from OpenEI's Utility Rate Database."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Annotated, Any

from pydantic import Field

from app.domain.draw import QUARTER
from app.domain.errors import InvalidInput
from app.domain.tariff import Tariff
from app.domain.weekly import WEEKDAYS
from app.formats.prices.foreign_json import Foreign
from app.formats.prices.money import Money
from app.formats.reading import FileReport, Reading, ReadOptions, listed, unreadable

_NOT_PRICED = {
    "reactive power charges": ("demandreactivepowercharge",),
    "fixed charges": ("fixedchargefirstmeter", "fixedchargeeaaddl", "fixedmonthlycharge"),
    "minimum charges": ("mincharge", "minmonthlycharge", "annualmincharge"),
    "monthly fuel adjustments": ("fueladjustmentsmonthly",),
}
_DEMAND = {
    "demand charges": ("demandratestructure", "flatdemandstructure", "coincidentratestructure"),
}
_DEMAND_NOT_PRICED = {
    "coincident demand charges": ("coincidentratestructure",),
    "demand ratchets": ("demandratchetpercentage", "lookbackpercent"),
}
_Day = Annotated[list[Annotated[int, Field(ge=0)]], Field(min_length=24, max_length=24)]
_Months = Annotated[list[Annotated[int, Field(ge=0)]], Field(min_length=12, max_length=12)]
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


class _DemandTier(Foreign):
    rate: float | None = None
    adj: float | None = None


class _Demand(Foreign):
    flatdemandstructure: list[Annotated[list[_DemandTier], Field(min_length=1)]] | None = None
    flatdemandmonths: _Months | None = None
    flatdemandunit: str | None = None
    demandratestructure: list[Annotated[list[_DemandTier], Field(min_length=1)]] | None = None
    demandweekdayschedule: _Year | None = None
    demandweekendschedule: _Year | None = None
    demandrateunit: str | None = None
    demandunits: str | None = None
    demandwindow: float | None = None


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
    fields: dict[str, Any] = {"currency": currency, "default_price": default, "bands": bands}
    others = (_DEMAND_NOT_PRICED if options.demand_charges else _DEMAND) | _NOT_PRICED
    unpriced = [name for name, keys in others.items() if any(_is_set(item.get(k)) for k in keys)]
    warnings = [f"The tariff's {name} are not priced." for name in unpriced] + money.warnings
    if options.demand_charges:
        charges, doubts = _demand_charges(_Demand.parse(item), money.factor("USD"))
        fields["demand_charges"], warnings = charges, doubts + warnings
    tariff = Tariff.parse(fields)
    report = FileReport(format="urdb", rows=len(bands), series=_label(item), warnings=warnings)
    return Reading(tariff, report)


def _is_set(value: object) -> bool:
    """A list of twelve zeros is how many files say none."""
    return any(value) if isinstance(value, list) else bool(value)


def _demand_charges(demand: _Demand, factor: float) -> tuple[list[dict[str, Any]], list[str]]:
    """With a sentence for each that is left out or approximated."""
    charges, warnings = [], []
    for field, periods, unit, hours in (
        ("flatdemandstructure", demand.flatdemandstructure, demand.flatdemandunit, _flat_hours),
        ("demandratestructure", demand.demandratestructure, demand.demandrateunit, _timed_hours),
    ):
        unit = unit or demand.demandunits or "kW"
        for period, when in hours(demand) if periods else ():
            if not periods or period >= len(periods):
                raise InvalidInput.at(field, f"has no period {period}, which the schedules use")
            prices = {(tier.rate or 0) + (tier.adj or 0) for tier in periods[period]}
            if len(prices) > 1:
                warnings.append("The tariff's tiered demand charges are not priced.")
            elif (price := prices.pop()) < 0:
                warnings.append("The tariff's demand credits are not priced.")
            elif price and unit.lower() != "kw":
                warnings.append(f"The tariff's demand charges per {unit[:40]!a} are not priced.")
            elif price:
                charges.append(when | {"price_per_kw": round(price * factor, 10)})
    if charges and demand.demandwindow not in (None, 0, QUARTER):
        warnings.append(
            f"The tariff meters demand over {demand.demandwindow:g} minutes, and it is priced "
            f"over {QUARTER}."
        )
    return charges, [*dict.fromkeys(warnings)]


def _flat_hours(demand: _Demand) -> Iterator[tuple[int, dict[str, Any]]]:
    if (periods := demand.flatdemandmonths) is None:
        raise InvalidInput.at("flatdemandmonths", "is needed to read flatdemandstructure")
    for period in sorted(set(periods)):
        months = [month for month, each in enumerate(periods, 1) if each == period]
        yield period, {"months": months if len(months) < 12 else None}


def _timed_hours(demand: _Demand) -> Iterator[tuple[int, dict[str, Any]]]:
    """A period has one peak, though it may take several entries to list its hours."""
    weekdays, weekends = demand.demandweekdayschedule, demand.demandweekendschedule
    if weekdays is None or weekends is None:
        missing = "demandweekendschedule" if weekdays else "demandweekdayschedule"
        raise InvalidInput.at(missing, "is needed to read demandratestructure")
    for band in _bands(weekdays, weekends):
        period = band.pop("price")
        yield period, band | {"name": f"period {period}"}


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


def _bands(
    weekdays: Sequence[Sequence[float]], weekends: Sequence[Sequence[float]]
) -> Iterator[dict[str, Any]]:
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
