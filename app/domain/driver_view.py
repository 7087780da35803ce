"""All that a driver's link shows."""

from datetime import datetime
from typing import Self
from urllib.parse import quote

from app.domain.driver_price import Rate
from app.domain.model import Model
from app.domain.plan import Reason, Session
from app.domain.records import Stage, Status
from app.domain.station import Station

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&destination="


class Place(Model):
    charger_id: str | None
    """None while it is only a forecast."""
    start: datetime
    end: datetime
    last_start: datetime
    leave_by: datetime | None = None
    energy_kwh: float
    price: float | None

    @classmethod
    def of(cls, session: Session) -> Self:
        shown = {name: getattr(session, name) for name in cls.model_fields}
        return cls(**shown | ({} if session.firm else {"charger_id": None}))


class Whereabouts(Model):
    name: str
    address: str | None
    phone: str | None
    directions: str | None = None
    """A link that opens the way there in a phone's maps."""

    @classmethod
    def of(cls, station_id: str, station: Station) -> Self:
        address, name = station.address, station.name or station_id
        way = _DIRECTIONS + quote(address, safe="") if address else None
        return cls(name=name, address=address, phone=station.phone, directions=way)


class Energy(Model):
    kwh: float
    is_metered: bool
    """Otherwise it is estimated from the time."""


class DriverView(Model):
    booking_id: str
    station_id: str
    depot: Whereabouts | None = None
    status: Status
    stage: Stage | None = None
    cars_ahead: int | None = None
    """In the queue, while it waits."""
    cut_short: bool = False
    unsettled: bool = False
    was_confirmed: bool
    reason: Reason | None = None
    change: str | None = None
    """What last changed that the driver did not ask for, and why, in their words."""
    alternatives: list[datetime] = []
    """Arrivals that were free when it was displaced."""
    overstays: bool
    name: str | None
    connector: str | None = None
    now: datetime
    expected_arrival: datetime
    max_wait_minutes: float
    wait_risk: float
    currency: str
    place: Place | None
    so_far: Energy | None = None
    rate: Rate | None = None
    fees: float = 0
    """Owed, beside the place's price."""
    sequence: int
    check_in_from: datetime | None
    """None if the car is not awaited."""
    later_arrivals: list[datetime]
    """To offer a driver who is running late."""
    may_cancel: bool
    may_move: bool = False
    may_go_back: bool = False
    """To the booked time, after a check-in before it."""
    may_finish: bool = False
    may_book_again: bool
