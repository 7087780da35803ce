"""Reads a station into the form that planning takes, so that no transaction spans a search."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache
from itertools import starmap
from operator import attrgetter
from typing import Self

from sqlalchemy import bindparam, func, select, type_coerce
from sqlalchemy.types import NullType

from app.domain.booking import Terms
from app.domain.plan import Session
from app.domain.records import Status
from app.domain.simulated import Simulated
from app.domain.station import Method, Station
from app.domain.time import DAY, Grid, Span, minutes, overlap, utc
from app.planning.allowance import A_MOMENT, Allowance
from app.planning.planners import Planner, planner_for
from app.planning.situation import Depot, Movable, Occupancy, Request, Situation, Standing
from app.services.plans.depots import read_depot, read_history
from app.services.plans.draws import read_draws
from app.services.plans.occupancy import read_yard
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow
from app.yard.occupancy import Occupant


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
    is_over: bool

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

    def request(self) -> Request:
        return self._request


_parsed = lru_cache(maxsize=10_000)(_Stored)
# Unparsed, since the rows are mostly those of last time, which `_parsed` knows.
_IN_HORIZON = select(
    *(
        type_coerce(getattr(BookingRow, name), NullType())
        for name in [*_Stored.__annotations__][:-1]
    ),
    BookingRow.due_at.is_(None),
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
    holds: Movable
    """All whose cars have not come."""
    over: frozenset[str]
    """The visits that have ended, and whose sessions last to the end of a slot."""
    bystanders: frozenset[str | None] = frozenset()
    """Shared bookings that a plan keeps its promises to, and does not plan again."""

    def under_the_lock(self) -> Self:
        """Planning from it raises TooLong where it would take more than a moment."""
        return replace(self, situation=replace(self.situation, allowance=Allowance(A_MOMENT)))

    def for_the_queue(self) -> Situation:
        """With the holds as its requests, which keep their time only while they are awaited."""
        seen = self.situation
        gone = {*self.over, *self.holds, *(each.request.booking_id for each in seen.waiting)}
        occupied = [each for each in seen.occupied if each.booking_id not in gone]
        return replace(seen, requests=[read() for read in self.holds.values()], occupied=occupied)


def has_begun(status: Status, hold_from: float, station: Station, now: float) -> bool:
    """Of a booking with a hold or a firm charge. A forecast never begins by itself."""
    if status in ("charging", "completed"):
        return True
    return station.policy.no_show_minutes is None and hold_from <= now


def is_on(grid: Grid, hold: Span) -> bool:
    return (hold[0] - grid.phase) % grid.step == 0 == (hold[1] - grid.phase) % grid.step


def request_of(booking: BookingRow) -> Request:
    """For a booking that waits for a place."""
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


def count_holds(db: Transaction, station_id: str, now: datetime) -> int:
    live = BookingRow.station_id == station_id, BookingRow.busy_until > now
    return db.scalar(select(func.count()).where(*live)) or 0


def local_snapshot(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime
) -> Snapshot:
    """Only what is near the requests, so that its cost does not grow with the station."""
    return snapshot(db, row, requests, now, horizon_for(db, row, requests, now))


def horizon_for(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime
) -> Span:
    depot = Depot(row.station, habits=row.habits)
    if _learn(requests):
        depot = replace(depot, history=read_history(db, row))
    planner = planner_at(row, requests, now)
    return planner.horizon(Situation(depot, requests, now=minutes(now)))


def snapshot(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime, horizon: Span
) -> Snapshot:
    """The requests' own holds are left out of the occupants."""
    minute, own = minutes(now), {request.booking_id for request in requests} - {None}
    where = {"station_id": row.id, "start": max(now, utc(horizon[0])), "end": utc(horizon[1])}
    db.flush()
    found = sorted(
        starmap(_parsed, db.connection().execute(_IN_HORIZON, where).all()),
        key=attrgetter("serial"),
    )
    depot = read_depot(db, row, now, horizon)
    occupants, waiting = read_yard(db, row, depot, now)
    occupants = [each for each in occupants if each.booking_id not in own]
    waiting = [each for each in waiting if each.request.booking_id not in own]
    here = {*(each.booking_id for each in occupants), *(w.request.booking_id for w in waiting)}
    found = [each for each in found if each.id not in own and each.busy_from != each.busy_until]
    sharing = [each for each in found if each.simulated and each.id not in here]
    firm = {each.id: each for each in found if not each.simulated}
    holds = {k: each for k, each in firm.items() if each.status == "confirmed" and k not in here}
    overdue = _overdue(occupants, row.station, minute)
    occupied = [
        *(each.occupancy for each in firm.values() if each.id not in overdue),
        *overdue.values(),
    ]
    in_the_yard = [each for each in occupied if each.booking_id in here]
    movable, off_grid = _movable(holds, in_the_yard, [*overdue.values()], row.station, minute)
    if _learn([*requests, *(w.request for w in waiting)]) or any(
        e.learns for e in (*sharing, *holds.values())
    ):
        depot = replace(depot, history=read_history(db, row))
    situation = Situation(
        depot,
        requests,
        occupied,
        minute,
        horizon,
        sharing=[each.request() for each in sharing],
        occupants=occupants,
        waiting=waiting,
        drawn=read_draws(db, row, (max(horizon[0], minute) - DAY, max(horizon[1], minute))),
    )
    return Snapshot(
        row.revision,
        planner_at(row, requests, now),
        situation,
        movable,
        off_grid,
        {key: each.request for key, each in holds.items()},
        frozenset(key for key, each in firm.items() if each.is_over),
    )


def _overdue(
    occupants: Sequence[Occupant], station: Station, now: float
) -> dict[object, Occupancy]:
    """From the beginning of the present slot, in which a hold could still be given."""
    grid = station.grid(now)
    since = grid.minute(grid.floor(now))
    return {
        each.booking_id or index: Occupancy(
            each.booking_id, each.charger_id, (since, each.until), each.kw
        )
        for index, each in enumerate(occupants)
        if each.is_overdue
    }


def _movable(
    holds: Mapping[str, _Stored],
    in_the_yard: Sequence[Occupancy],
    overdue: Sequence[Occupancy],
    station: Station,
    now: float,
) -> tuple[Movable, Movable]:
    """Those on the slots, and the others. A hold that a vehicle has run into is left alone, or a
    plan would displace it for what is only a guess: the queue deals with that.
    """
    grid, movable, off_grid = station.grid(now), {}, {}
    taken: dict[str, list[Span]] = defaultdict(list)
    for car in in_the_yard:
        taken[car.charger_id].append(car.span)
    guesses = [each.span for each in overdue] if overdue and station.power_groups() else []
    for key, each in holds.items():
        _, charger_id, span, _ = each.occupancy
        run_into = any(overlap(span, other) for other in (*taken.get(charger_id, ()), *guesses))
        if run_into or has_begun(each.status, span[0], station, now):
            continue
        if is_on(grid, span):
            movable[key] = each.request
        elif span[0] > now + station.policy.freeze_minutes:
            off_grid[key] = each.request
    return movable, off_grid


def _learn(requests: Sequence[Request]) -> bool:
    return any(request.terms.distribution == "history" for request in requests)
