"""What the service keeps and shows: stored bookings, schedules, and the feed of changes."""

import datetime as dt
from typing import Literal

from app.domain.booking import Terms
from app.domain.calendar import Outage
from app.domain.model import Model
from app.domain.plan import Rejection, Session
from app.domain.simulated import Simulated
from app.domain.station import Method

Status = Literal[
    "pending",
    "confirmed",
    "rejected",
    "cancelled",
    "displaced",
    "arrived",
    "charging",
    "completed",
    "no_show",
]


class Alert(Model):
    """Something that needs a person, because no plan can mend it."""

    type: Literal["conflict", "overstay"]
    """`conflict`: a car that is here has lost its time. `overstay`: it has outrun it."""
    detail: str
    urgent: bool


class StoredBooking(Terms):
    """A booking with the station's defaults filled in, and what has become of it."""

    id: str
    station_id: str
    status: Status
    method: Method
    session: Session | None
    rejection: Rejection | None
    alert: Alert | None
    arrived_at: dt.datetime | None
    started_at: dt.datetime | None
    finished_at: dt.datetime | None
    driver_url: str | None = None
    """Opens this booking to whoever has it, with no key. Null for a viewer, and once erased."""


class Unreported(Model):
    """How a booking stood before its first event, to which undoing that returns it."""

    status: Status
    answer: Session | Rejection | None
    simulated: Simulated | None


class StoredOutage(Outage):
    id: str


class Schedule(Model):
    """One station's local day, by expected arrival."""

    id: str
    station_id: str
    date: dt.date
    version: int
    """Rises on every change."""
    currency: str
    served: int
    cost: float
    expected_cost: float
    sessions: list[Session]
    rejected: list[Rejection]


class Change(Model):
    """What happened to a booking, and how it stood afterwards."""

    type: Literal["status_changed", "hold_changed", "conflict", "overstay"]
    at: dt.datetime
    station_id: str
    booking_id: str
    reference: str | None
    status: Status
    previous_status: Status | None
    cause: str
    """A sentence."""
    urgent: bool
    session: Session | None
    rejection: Rejection | None


class Event(Change):
    id: int
    """Rises in the order in which changes were committed. Pass it as `after` to read on."""
