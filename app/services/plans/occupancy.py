"""Reads who is in a station's yard: on its chargers, and in its queue."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from itertools import starmap
from typing import Any, NamedTuple

from sqlalchemy import and_, bindparam, or_, select, type_coerce
from sqlalchemy.types import NullType

from app.domain.booking import Terms
from app.domain.plan import Session
from app.domain.records import Unreported
from app.domain.station import Method, Station
from app.domain.time import DAY, NOISE, minutes
from app.planning.rounding import whole_milliseconds
from app.planning.situation import Depot, Request, Waiting
from app.storage.database import Transaction
from app.storage.rows.chargers import TransactionRow
from app.storage.rows.yard import VehicleRow
from app.storage.tables import BookingRow, StationRow
from app.yard.energy import rest_of
from app.yard.occupancy import Occupant, OccupantKind
from app.yard.visit import HERE, Facts, Visit

SILENCE = timedelta(days=1)
"""A vehicle of which nothing was heard for this long is taken to have gone."""
# A vehicle with no booking is taken to stay this many minutes more, again and again.
_UNKNOWN_STAY = 15


class InTheYard(NamedTuple):
    occupants: list[Occupant]
    waiting: list[Waiting]


@dataclass(frozen=True)
class _Car:
    """A booking's columns as the driver gives them. Few change from one read to the next."""

    serial: int
    id: str
    method: Method
    terms: str
    session: str | None
    facts: str
    unreported: str | None
    ready_at: datetime | str | None

    @cached_property
    def visit(self) -> Visit:
        return Facts.model_validate_json(self.facts).visit

    @cached_property
    def told(self) -> Session | None:
        return Session.model_validate_json(self.session) if self.session else None

    @cached_property
    def request(self) -> Request:
        terms = Terms.model_validate_json(self.terms)
        promise = Unreported.model_validate_json(self.unreported) if self.unreported else None
        counts = promise and promise.status == "confirmed" and not self.visit.has_lost_its_promise
        if not (counts and promise and isinstance(promise.answer, Session)):
            return Request(terms, self.method, self.id, "confirmed")
        held = promise.answer
        return Request(terms, self.method, self.id, "confirmed", held, simulated=promise.simulated)

    def waiting(self, station: Station) -> Waiting:
        visit, request = self.visit, self.request
        since = minutes(visit.queued_at or request.terms.expected_arrival)
        if visit.legs:
            rest = Request(
                rest_of(request.terms, station, visit), self.method, self.id, "confirmed"
            )
            return Waiting(rest, since, since, cut_short=not visit.lapses)
        ready = request.present.target_start if request.present else None
        ready = datetime.fromisoformat(f"{self.ready_at}Z") if self.ready_at else ready
        return Waiting(request, since, minutes(ready) if ready else -math.inf, cut_short=False)


_parsed = lru_cache(maxsize=2_000)(_Car)
_OWN = BookingRow.station_id == bindparam("station_id")
_CARS = select(
    *(type_coerce(getattr(BookingRow, name), NullType()) for name in _Car.__annotations__)
).where(
    or_(
        and_(_OWN, BookingRow.stage.in_(HERE)),
        and_(_OWN, BookingRow.stage == "left", BookingRow.busy_until > bindparam("now")),
    )
)
_VEHICLES = select(VehicleRow.__table__).filter_by(station_id=bindparam("station_id"), left_at=None)
_METERS = select(
    TransactionRow.booking_id,
    TransactionRow.heard_at,
    TransactionRow.last_kwh - TransactionRow.first_kwh,
).filter_by(station_id=bindparam("station_id"), ended_at=None)


def read_yard(db: Transaction, row: StationRow, depot: Depot, now: datetime) -> InTheYard:
    """A car that has said where it stands is in the queue until it has been given a start."""
    if not row.yard_in_use:
        return InTheYard([], [])
    db.flush()
    where, connection, minute = {"station_id": row.id, "now": now}, db.connection(), minutes(now)
    cars = sorted(starmap(_parsed, connection.execute(_CARS, where).all()), key=_in_the_queue)
    meters = {key: (at, kwh) for key, at, kwh in connection.execute(_METERS, where) if kwh}
    occupants = [
        _vehicle(each, depot, minute)
        for each in connection.execute(_VEHICLES, where)
        if each.transaction or each.came_at + SILENCE > now
    ]
    waiting = []
    for car in cars:
        if car.visit.needs_a_turn:
            waiting.append(car.waiting(row.station))
        elif car.told and not car.visit.is_ahead(now):
            occupants.append(_occupant(car, car.told, depot, minute, meters.get(car.id)))
    return InTheYard([each for each in occupants if each.until > minute + NOISE], waiting)


def _in_the_queue(car: _Car) -> tuple[float, int]:
    return minutes(car.visit.queued_at) if car.visit.queued_at else 0, car.serial


def _occupant(
    car: _Car, session: Session, depot: Depot, now: float, meter: tuple[datetime, float] | None
) -> Occupant:
    visit, stays, since = car.visit, depot.stays, minutes(session.start)
    about, length = (session.charger_id, car.id, since), minutes(session.end) - since
    if visit.gone_at:
        ready = minutes(visit.gone_at) + stays.turnover * (not visit.presumed)
        return Occupant("leaving", *about, _to_the_millisecond(ready), session.draw_kw)
    at_least = now - since
    if meter and visit.stage == "charging" and not session.earlier:
        rest = max(session.energy_kwh - meter[1], 0) / session.peak_kw * 60
        at_least = max(at_least, minutes(meter[0]) - since + rest)
    until = _to_the_millisecond(since + stays.expected(length, now - since, at_least))
    until += whole_milliseconds(stays.turnover)
    if visit.stage == "called" and visit.call and visit.call.kept_until:
        until = max(until, minutes(visit.call.kept_until) + session.hold[1] - since)
    overdue = until > max(session.hold[1], since + length + stays.turnover) + 1e-3
    kind: OccupantKind = _KINDS[visit.stage]
    kw = 0 if kind == "done" else session.draw_kw
    return Occupant(kind, *about, until, kw, length, at_least, overdue)


def _vehicle(row: Any, depot: Depot, now: float) -> Occupant:
    """Inside a block it draws what the block does, and stays until that ends."""
    charger = depot.station.charger(row.charger_id)
    kind: OccupantKind = _KINDS[row.kind]
    kw = charger.power_kw if charger and kind != "done" else 0
    until = float(math.ceil(now) + _UNKNOWN_STAY)
    for start, end in depot.bus_spans(row.charger_id, (now, now + DAY))[:1]:
        if start <= now:
            until, kw = end, 0
        elif start < until and kind == "bus":
            until = start
    return Occupant(kind, row.charger_id, None, minutes(row.came_at), until, kw, is_overdue=True)


def _to_the_millisecond(minute: float) -> float:
    return round(minute * 60, 3) / 60


_KINDS: dict[str, OccupantKind] = {
    **{"called": "called", "charging": "charging", "done": "done", "car": "done"},
    **{"bus": "bus", "presumed bus": "bus", "stranger": "stranger"},
}
