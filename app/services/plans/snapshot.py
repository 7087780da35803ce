"""Reads a station into the form that planning takes, so that no transaction spans a search."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from itertools import starmap
from operator import attrgetter

from sqlalchemy import bindparam, func, select, type_coerce
from sqlalchemy.types import NullType

from app.domain.booking import Terms
from app.domain.plan import Session
from app.domain.records import Alert, Status
from app.domain.simulated import Simulated
from app.domain.station import Method, Station
from app.domain.time import DAY, Grid, Span, minutes, utc
from app.planning.planners import Planner, planner_for
from app.planning.situation import Depot, Movable, Occupancy, Request, Situation, Standing
from app.services.plans.depots import read_depot, read_history
from app.services.plans.draws import read_draws
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow


@dataclass(frozen=True)
class _Stored:
    """A booking's columns as the driver gives them. Few are ever looked into."""

    serial: int
    id: str
    charger_id: str
    busy_from: datetime | str
    busy_until: datetime | str
    peak_kw: float
    status: Status
    method: Method
    learns: bool
    terms: str
    session: str
    simulated: str | None
    alert: str | None

    @cached_property
    def occupancy(self) -> Occupancy:
        start, end = (
            minutes(datetime.fromisoformat(f"{each}Z"))
            for each in (self.busy_from, self.busy_until)
        )
        return Occupancy(self.id, self.charger_id, (start, end), self.peak_kw)

    @cached_property
    def _request(self) -> Request:
        terms, present = (
            Terms.model_validate_json(self.terms),
            Session.model_validate_json(self.session),
        )
        simulated = Simulated.model_validate_json(self.simulated) if self.simulated else None
        return Request(terms, self.method, self.id, "confirmed", present, simulated=simulated)

    @cached_property
    def overstays(self) -> bool:
        return self.alert is not None and Alert.model_validate_json(self.alert).type == "overstay"

    def request(self) -> Request:
        return self._request


_parsed = lru_cache(maxsize=10_000)(_Stored)
# Unparsed, since the rows are mostly those of last time, which `_parsed` knows.
_IN_HORIZON = select(
    *(type_coerce(getattr(BookingRow, name), NullType()) for name in _Stored.__annotations__),
).where(
    BookingRow.station_id == bindparam("station_id"),
    BookingRow.busy_until > bindparam("start"),
    BookingRow.busy_from < bindparam("end"),
)


@dataclass(frozen=True)
class Snapshot:
    """A situation in which every hold is an occupant, and those of them that may move."""

    revision: int
    planner: Planner
    situation: Situation
    movable: Movable
    off_grid: Movable
    """Those that would be movable, but date from before a change of `slot_minutes`."""


def has_begun(status: Status, hold_from: float, station: Station, now: float) -> bool:
    """Of a booking with a hold or a firm charge. A forecast never begins by itself."""
    if status in ("charging", "completed"):
        return True
    return station.policy.no_show_minutes is None and hold_from <= now


def is_on(grid: Grid, hold: Span) -> bool:
    return (hold[0] - grid.phase) % grid.step == 0 == (hold[1] - grid.phase) % grid.step


def request_of(booking: BookingRow) -> Request:
    """For a booking that waits for a place, or whose car has come for it."""
    standing: Standing = "displaced" if booking.status == "displaced" else "new"
    return Request(
        booking.terms,
        booking.method,
        booking.id,
        standing,
        booking.session,
        simulated=booking.simulated,
    )


def has_forecasts(row: StationRow, now: datetime) -> bool:
    return row.forecast_until is not None and row.forecast_until > now


def planner_at(row: StationRow, requests: Sequence[Request], now: datetime) -> Planner:
    return planner_for((each.method for each in requests), has_forecasts(row, now))


def displaced_bookings(db: Transaction, station_id: str) -> list[BookingRow]:
    """Those whose time has not yet passed."""
    query = select(BookingRow).filter_by(station_id=station_id, status="displaced")
    waiting = db.scalars(query.where(BookingRow.due_at.is_not(None)))
    return sorted(waiting, key=lambda booking: booking.serial)


def count_holds(db: Transaction, station_id: str, now: datetime) -> int:
    live = BookingRow.station_id == station_id, BookingRow.busy_until > now
    return db.scalar(select(func.count()).where(*live)) or 0


def local_snapshot(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime
) -> Snapshot:
    """Only what is near the requests, so that its cost does not grow with the station."""
    depot = Depot(row.station)
    if _learn(requests):
        depot = replace(depot, history=read_history(db, row))
    planner = planner_at(row, requests, now)
    horizon = planner.horizon(Situation(depot, requests, now=minutes(now)))
    return snapshot(db, row, requests, now, horizon)


def snapshot(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime, horizon: Span
) -> Snapshot:
    """The requests' own holds are left out of the occupants."""
    station, minute = row.station, minutes(now)
    grid, own = station.grid(minute), {request.booking_id for request in requests}
    where = {"station_id": row.id, "start": max(now, utc(horizon[0])), "end": utc(horizon[1])}
    occupied, movable, learns = [], {}, _learn(requests)
    sharing, overstays, off_grid = [], [], {}
    db.flush()
    found = starmap(_parsed, db.connection().execute(_IN_HORIZON, where).all())
    for each in sorted(found, key=attrgetter("serial")):
        start, end = each.occupancy.span
        if each.id in own or start == end:
            continue
        if each.simulated:
            sharing.append(each.request())
            learns = learns or each.learns
            continue
        occupied.append(each.occupancy)
        if each.overstays:
            overstays.append(each.occupancy)
        if each.status == "confirmed" and not has_begun(each.status, start, station, minute):
            if is_on(grid, (start, end)):
                movable[each.id] = each.request
            elif start > minute + station.policy.freeze_minutes:
                off_grid[each.id] = each.request
            learns = learns or each.learns
    depot = read_depot(db, row, now, horizon)
    if learns:
        depot = replace(depot, history=read_history(db, row))
    drawn = read_draws(db, row, (max(horizon[0], minute) - DAY, max(horizon[1], minute)))
    situation = Situation(
        depot,
        requests,
        occupied,
        minute,
        horizon,
        sharing=sharing,
        overstays=overstays,
        drawn=drawn,
    )
    return Snapshot(row.revision, planner_at(row, requests, now), situation, movable, off_grid)


def _learn(requests: Sequence[Request]) -> bool:
    return any(request.terms.distribution == "history" for request in requests)
