"""What each booking of a period cost the depot, and what its driver owes."""

import datetime as dt
from typing import Literal

from app.domain.model import Model
from app.domain.records import Status


class Amounts(Model):
    energy_kwh: float
    cost: float
    """Of the energy, to the depot."""
    price: float
    fees: float
    total: float
    """`price` and `fees`."""
    tax: float
    """The part of `total` that is tax."""


class StatementItem(Amounts):
    date: dt.date
    """On which its charge began, or else on which it was expected."""
    booking_id: str
    customer: str | None
    reference: str | None
    vehicle: str | None
    client: str
    status: Status
    unsettled: bool
    """Its amounts are 0 until somebody says what happened."""
    charger_id: str | None
    expected_arrival: dt.datetime
    start: dt.datetime | None
    end: dt.datetime | None
    energy_source: Literal["metered", "estimated"] | None
    currency: str


class Statement(Model):
    station_id: str
    start: dt.date
    end: dt.date
    """The last day."""
    customer: str | None = None
    currency: str
    """Of `totals`, which leave out the money of items in another."""
    items: list[StatementItem]
    totals: Amounts
