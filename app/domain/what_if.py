"""What check-in would do on a day on which the cars come at given times."""

from datetime import datetime

from pydantic import Field

from app.domain import limits
from app.domain.model import Instant, Model, Name


class WhatIf(Model):
    scenarios: list[dict[Name, Instant | None]] = Field(min_length=1, max_length=limits.SCENARIOS)
    """Each booking's arrival, or null for a no-show, by its id or its reference. One that is left
    out is punctual."""


class WouldCharge(Model):
    booking_id: str
    reference: str | None
    charger_id: str
    start: datetime
    end: datetime
    cost: float


class WouldHappen(Model):
    charges: list[WouldCharge]
    """By start. A car that gets no charge is left out."""
    demand_cost: float = 0
    """What they add to the demand charges, after the buses and the month's earlier days."""


class WhatIfReply(Model):
    scenarios: list[WouldHappen]
