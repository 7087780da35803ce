"""What the service keeps and shows: stored bookings, schedules, and the feed of changes."""

import datetime as dt
from typing import Annotated, Literal

from pydantic import Field

from app.domain import limits
from app.domain.booking import Terms
from app.domain.calendar import Outage
from app.domain.messages import Values
from app.domain.model import Identifier, Instant, Model, Number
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
Stage = Literal[
    "expected", "waiting", "called", "charging", "done", "left", "no_show", "gave_up", "cancelled"
]
CarEvent = Literal["arrived", "started", "finished", "left"]
Action = Literal[CarEvent, "change", "change_need", "cancel", "move", "correct", "undo"]
CauseCode = Literal[
    "received",
    "confirmed",
    "changed",
    "rejected",
    "displaced",
    "cancelled",
    "no_show",
    CarEvent,
    "estimate_changed",
    "called",
    "recalled",
    "lapsed",
    "cut_short",
    "presumed",
    "gave_up",
    "corrected",
    "conflict",
    "overstay",
]


class Call(Model):
    """The car is to go to this charger."""

    charger_id: str
    at: dt.datetime


class CarReport(Model):
    type: CarEvent
    at: Instant | None = None
    """Now, if absent."""
    charger_id: Identifier | None = None
    """The charger that the car is really on."""
    energy_kwh: Annotated[Number, Field(ge=0, le=limits.ENERGY_KWH)] | None = None
    """With `finished`: what the meter counted. It is estimated from the time if absent."""
    plugged_in: Annotated[bool, Field(strict=True)] = False
    """With `finished`: the car still stands on its charger, until it has `left`."""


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
    left_at: dt.datetime | None = None
    stage: Stage | None = None
    """Of its visit. Null if it has no place and no car."""
    call: Call | None = None
    actions: list[Action] = []
    """What this key may do to it now: the events to report, and other requests."""
    cut_short: bool = False
    """A bus or a fault ended its charge."""
    unsettled: bool = False
    """It earns nothing until somebody says what happened: nothing was heard of its charge, or the
    meter gave `doubted_kwh`."""
    doubted_kwh: float | None = None
    """A reading that is far over its need. A correction of `finished` has it billed."""
    fees: float = 0
    """For a no-show or for idle time, beside the session's `price`."""
    fees_waived: bool = False
    series_id: str | None = None
    """The same for all the days of a booking that had `repeat`."""


class Unreported(Model):
    """A booking's promise: how it stood before its first event, and would again after an undo."""

    status: Status
    answer: Annotated[Session | Rejection | None, Field(union_mode="left_to_right")]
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
    stage: Stage | None = None
    call: Call | None = None
    cause_code: CauseCode | None = None
    """For an app's own sentence. More may be added. Null in events from before there were codes."""
    cause_values: Values = {}
    """Those that apply of `charger_id`, `start`, `leave_by`, `energy_kwh`, `price`, `currency`,
    `reason` and `alternatives`."""


class Event(Change):
    id: int
    """Rises in the order in which changes were committed. Pass it as `after` to read on."""
