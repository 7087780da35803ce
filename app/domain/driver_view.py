"""All that a driver's link shows."""

from datetime import datetime
from typing import Self

from app.domain.model import Model
from app.domain.plan import Reason, Session
from app.domain.records import Stage, Status
from app.domain.station import Station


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

    @classmethod
    def of(cls, station_id: str, station: Station) -> Self:
        return cls(name=station.name or station_id, address=station.address, phone=station.phone)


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
    overstays: bool
    name: str | None
    now: datetime
    expected_arrival: datetime
    max_wait_minutes: float
    wait_risk: float
    currency: str
    place: Place | None
    sequence: int
    check_in_from: datetime | None
    """None if the car is not awaited."""
    later_arrivals: list[datetime]
    """To offer a driver who is running late."""
    may_cancel: bool
    may_book_again: bool
