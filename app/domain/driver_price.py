"""What a driver pays. Taking the payment is the app's business."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.domain import limits
from app.domain.errors import field_error
from app.domain.model import Model, Number

_Amount = Annotated[Number, Field(ge=0, le=limits.PRICE)]


class Rate(Model):
    """What one booking pays, as agreed when it was confirmed."""

    currency: str
    per_kwh: float
    per_session: float

    def price(self, energy_kwh: float) -> float:
        return round(self.per_kwh * energy_kwh + self.per_session, 6)


class DriverPrice(Model):
    """In the tariff's currency. Give `per_kwh` or `margin_percent`, and `per_session` if wanted."""

    per_kwh: _Amount | None = None
    margin_percent: Annotated[Number, Field(ge=-100, le=10_000)] | None = None
    """Over the expected cost of the energy. A cost below zero counts as zero."""
    per_session: _Amount = 0

    @model_validator(mode="after")
    def _prices_energy_in_one_way(self) -> Self:
        if self.per_kwh is not None and self.margin_percent is not None:
            raise field_error("margin_percent", "give either this or per_kwh, not both")
        return self

    def rate(self, currency: str, energy_kwh: float, expected_cost: float) -> Rate:
        per_kwh = self.per_kwh or 0.0
        if self.margin_percent is not None and energy_kwh > 0:
            per_kwh = max(expected_cost, 0) * (1 + self.margin_percent / 100) / energy_kwh
        return Rate(currency=currency, per_kwh=per_kwh, per_session=self.per_session)
