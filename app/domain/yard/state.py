"""A station's yard as it is at this moment."""

import datetime as dt
from typing import Literal

from app.domain.alerts import StationAlert
from app.domain.model import Model
from app.domain.period import Period
from app.domain.records import StoredBooking


class ChargerNow(Model):
    id: str
    state: Literal["empty", "called", "charging", "done", "bus", "stranger", "broken"]
    """`done` is a car that has finished and still stands there."""
    out_of_order: bool
    """It may have a vehicle on it all the same, which its `state` then names."""
    booking_id: str | None
    presumed: bool
    """Only its block says that a bus is there."""
    since: dt.datetime | None
    until: dt.datetime | None
    """When it is expected to be ready for the next car."""
    next_bus: Period | None
    """The block that is under way, or else the next within a day."""


class YardNow(Model):
    station_id: str
    now: dt.datetime
    last_event: int
    """All that is here is as of this event. Pass it to `GET /events/all` as `after`."""
    chargers: list[ChargerNow]
    on_chargers: list[StoredBooking]
    """The cars that are called, charging or done."""
    queue: list[StoredBooking]
    """In the order in which they are expected to be called. Each `session` is an estimate."""
    unsettled: list[StoredBooking]
    """Of any day."""
    alerts: list[StationAlert]
