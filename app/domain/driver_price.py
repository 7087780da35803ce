"""What a driver pays. Taking the payment is the app's business."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from app.domain import limits
from app.domain.errors import field_error
from app.domain.model import Model, Number

_Amount = Annotated[Number, Field(ge=0, le=limits.PRICE)]


class Fees(Model):
    """Prices and fees include tax."""

    no_show_fee: _Amount = 0
    idle_per_minute: _Amount = 0
    """For a car that is known to stand on its charger after it has finished."""
    idle_grace_minutes: Annotated[Number, Field(ge=0, le=limits.WAIT_MINUTES)] = 0
    tax_percent: Annotated[Number, Field(ge=0, le=100)] = 0


class Rate(Fees):
    """What one booking pays, as agreed when it was confirmed."""

    currency: str
    per_kwh: float
    per_session: float

    def price(self, energy_kwh: float) -> float:
        return round(self.per_kwh * energy_kwh + self.per_session, 6)


class DriverPrice(Fees):
    """In the tariff's currency. Give `per_kwh` or `margin_percent`, and `per_session` if wanted."""

    RELEASED: ClassVar[frozenset[str]] = frozenset({"per_kwh", "margin_percent", "per_session"})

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
        fees = {name: getattr(self, name) for name in Fees.model_fields}
        return Rate(currency=currency, per_kwh=per_kwh, per_session=self.per_session, **fees)
