"""What electricity costs: a station's standing tariff, and dated prices that override it."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import Field

from app.domain import limits
from app.domain.errors import Flaw, field_path, refuse
from app.domain.model import Model, Number, Whole
from app.domain.patterns import CURRENCY
from app.domain.period import Period, backward_periods
from app.domain.time import localize
from app.domain.weekly import WeeklyRule

PricePerKwh = Annotated[Number, Field(ge=-limits.PRICE, le=limits.PRICE)]
Month = Annotated[Whole, Field(ge=1, le=12)]


class Band(WeeklyRule):
    """A price for certain hours. The first band that matches applies."""

    price: PricePerKwh
    months: Annotated[list[Month], Field(min_length=1, max_length=12)] | None = None
    """Every month if absent."""

    def starts_on(self, day: date) -> bool:
        return super().starts_on(day) and (self.months is None or day.month in self.months)


class Tariff(Model):
    currency: Annotated[str, Field(pattern=CURRENCY)]
    """An ISO 4217 code, such as EUR."""
    default_price: PricePerKwh
    """Per kWh, where no dated price and no band applies."""
    bands: list[Band] = Field(default=[], max_length=limits.BANDS)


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
