"""What the queue would do on a day on which the cars come at given times."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, TypeAdapter

from app.domain import limits
from app.domain.model import Instant, Model, Name, Number


class WouldCome(Model):
    arrival: Instant | None = None
    """As expected, if absent."""
    stay_minutes: Annotated[Number, Field(gt=0, le=limits.CHARGE_MINUTES)] | None = None
    """The usual stay, if absent. The queue does not know it in advance."""


def _by_its_shape(value: object) -> object:
    # Left to the union, one mistake would be reported against both kinds.
    return (_WOULD_COME if isinstance(value, dict | WouldCome) else _TIME).validate_python(value)


_WOULD_COME: TypeAdapter[Any] = TypeAdapter(WouldCome)
_TIME: TypeAdapter[Any] = TypeAdapter(Instant | None)
_Outcome = Annotated[Instant | WouldCome | None, BeforeValidator(_by_its_shape)]


class WhatIf(Model):
    scenarios: list[dict[Name, _Outcome]] = Field(min_length=1, max_length=limits.SCENARIOS)
    """Each booking's arrival, or that and its stay, or null for a no-show, by its id or its
    reference. One that is left out is punctual."""


class WouldCharge(Model):
    booking_id: str
    reference: str | None
    charger_id: str
    start: datetime
    end: datetime
    cost: float
    cut_short: bool = False
    """A bus came while the car was there, and it was taken off at `end`."""


class WouldHappen(Model):
    charges: list[WouldCharge]
    """By start. A car that gets no charge is left out."""
    demand_cost: float = 0
    """What they add to the demand charges, after the buses and the month's earlier days."""


class WhatIfReply(Model):
    scenarios: list[WouldHappen]
