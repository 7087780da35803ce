"""What electricity costs: a station's standing tariff, and dated prices that override it."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from app.domain import limits
from app.domain.errors import Flaw, field_path, refuse
from app.domain.model import Model, Name, Number, Percent, Whole
from app.domain.patterns import CLOCK_END, CLOCK_START, CURRENCY
from app.domain.period import Period, backward_periods
from app.domain.time import localize
from app.domain.weekly import WeeklyRule

PricePerKwh = Annotated[Number, Field(ge=-limits.PRICE, le=limits.PRICE)]
Month = Annotated[Whole, Field(ge=1, le=12)]
_Months = Annotated[list[Month], Field(min_length=1, max_length=12)]


class Band(WeeklyRule):
    """A price for certain hours. The first band that matches applies."""

    price: PricePerKwh
    months: _Months | None = None
    """Every month if absent."""

    def starts_on(self, day: date) -> bool:
        return super().starts_on(day) and (self.months is None or day.month in self.months)


class Surcharge(Band):
    """Per kWh, on top of the dated price, band or default. All that match are added."""

    start: Annotated[str, Field(pattern=CLOCK_START)] = "00:00"
    end: Annotated[str, Field(pattern=CLOCK_END)] = "24:00"


class DemandCharge(WeeklyRule):
    """A price on each calendar month's highest 15-minute mean of the site's load in these hours."""

    start: Annotated[str, Field(pattern=CLOCK_START)] = "00:00"
    end: Annotated[str, Field(pattern=CLOCK_END)] = "24:00"
    price_per_kw: Annotated[Number, Field(ge=0, le=limits.PRICE)]
    """With any tax on it."""
    months: _Months | None = None
    """Every month if absent."""
    name: Name | None = None
    """Entries of one name are one charge, on the highest load in any of their hours."""

    def applies_in(self, month: int) -> bool:
        return self.months is None or month in self.months


class Tariff(Model):
    currency: Annotated[str, Field(pattern=CURRENCY)]
    """An ISO 4217 code, such as EUR."""
    default_price: PricePerKwh
    """Per kWh, where no dated price and no band applies."""
    bands: list[Band] = Field(default=[], max_length=limits.BANDS)
    surcharges: list[Surcharge] = Field(default=[], max_length=limits.BANDS)
    tax_percent: Percent = 0
    """On the sum of a kWh's price and its surcharges."""
    demand_charges: list[DemandCharge] = Field(default=[], max_length=limits.DEMAND_CHARGES)

    @field_validator("demand_charges")
    @classmethod
    def _one_price_for_a_name(cls, charges: list[DemandCharge]) -> list[DemandCharge]:
        prices: dict[tuple[str, int], float] = {}
        for each in charges:
            for month in filter(each.applies_in, range(1, 13)):
                price = each.price_per_kw
                if each.name and prices.setdefault((each.name, month), price) != price:
                    raise ValueError(
                        f"'{each.name}' has two prices in month {month}; entries of one name are "
                        "one charge, so give them one price or different names"
                    )
        return charges


class Price(Period):
    """The price per kWh for a dated stretch of time."""

    price: PricePerKwh


def resolve_prices(prices: list[Price], zone: ZoneInfo) -> list[Price]:
    """Localized and in order. Refuses rows that run backward or overlap."""
    prices = localize(prices, zone, "prices")
    refuse(list(backward_periods(prices, "prices")))
    order = sorted(range(len(prices)), key=lambda index: prices[index].start)
    refuse(_overlaps(prices, order))
    return [prices[index] for index in order]


def _overlaps(prices: Sequence[Price], order: list[int]) -> list[Flaw]:
    return [
        Flaw(
            f"overlaps prices[{earlier}], which ends at {prices[earlier].end.isoformat()}; "
            "give one price for each instant",
            field_path("prices", later, "start"),
        )
        for earlier, later in pairwise(order)
        if prices[later].start < prices[earlier].end
    ]
