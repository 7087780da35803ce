"""What needs a person at a station, and belongs to no one booking."""

import datetime as dt
from typing import Literal

from app.domain.calendar import Block
from app.domain.model import Model
from app.domain.records import StoredBooking

StationAlertType = Literal[
    "buses_without_charger",
    "prices_overdue",
    "charger_offline",
    "stranger",
    "stop_failed",
    "forecast_failed",
    "promise_not_kept",
    "webhook_failing",
    "bus_moved",
]


class StationAlert(Model):
    type: StationAlertType
    subject: str
    """The id of the outage or the charger, or empty. A station has one alert of a type for each."""
    detail: str
    urgent: bool
    since: dt.datetime
    until: dt.datetime | None
    """When it ends by itself, with no event."""


class StationEvent(Model):
    """An alert was raised, changed or cleared."""

    id: int
    """Numbered together with the events of bookings."""
    type: Literal["alert_raised", "alert_cleared"]
    at: dt.datetime
    station_id: str
    alert: StationAlert


class LostBlock(Block):
    """A bus's time on a charger that it cannot use."""

    charger_id: str
    outage_id: str | None
    """Null in a dry run, for the outage that is tried or a charger that would be removed."""


class Affected(Model):
    """Who has lost a place, on any day from now."""

    buses: list[LostBlock]
    """In order of time: up to the first 100 for each outage, within a year."""
    displaced: list[StoredBooking]
    """Each has its way out in `rejection.alternatives`."""
    conflicts: list[StoredBooking]
    """They have begun, so no plan can move them."""
