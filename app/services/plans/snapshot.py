"""Reads a station into the form that planning takes, so that no transaction spans a search."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from sqlalchemy import Text, func, or_, select, type_coerce

from app.domain.booking import Terms
from app.domain.plan import Session
from app.domain.records import Status
from app.domain.station import Method, Station
from app.domain.time import DAY, Span, minutes, utc
from app.planning.holds.fit import Movable, horizon_of
from app.planning.situation import Depot, Occupancy, Request, Situation, Standing
from app.storage.database import Transaction
from app.storage.prices import priced_until, prices_in
from app.storage.tables import ArrivalRow, BookingRow, CalendarRow, OutageRow, StationRow
from app.uncertainty.distributions import NO_HISTORY, Recorded

HISTORY_RECORDS = 5_000
"""Margins come from this many of the latest arrivals, so they follow a change of habit."""


@dataclass(frozen=True)
class Snapshot:
    """A situation in which every hold is an occupant, and those of them that may move."""

    revision: int
    situation: Situation
    movable: Movable


def has_begun(status: Status, hold_from: float, station: Station, now: float) -> bool:
    if status in ("charging", "completed"):
        return True
    return station.policy.no_show_minutes is None and hold_from <= now


def request_of(booking: BookingRow) -> Request:
    """For a booking that waits for a place, or whose car has come for it."""
    standing: Standing = "displaced" if booking.status == "displaced" else "new"
    return Request(booking.terms, booking.method, booking.id, standing, booking.session)


def displaced_bookings(db: Transaction, station_id: str) -> list[BookingRow]:
    """Those whose time has not yet passed."""
    query = select(BookingRow).where(
        BookingRow.station_id == station_id, BookingRow.due_at.is_not(None)
    )
    waiting = db.scalars(query.where(BookingRow.busy_until.is_(None)))
    return sorted(waiting, key=lambda booking: booking.serial)


def count_holds(db: Transaction, station_id: str, now: datetime) -> int:
    live = BookingRow.station_id == station_id, BookingRow.busy_until > now
    return db.scalar(select(func.count()).where(*live)) or 0


def local_snapshot(
    db: Transaction, row: StationRow, requests: Sequence[Request], now: datetime
) -> Snapshot:
    """Only what is near the requests, so that its cost does not grow with the station."""
    depot = Depot(row.station, history=read_history(db, row.id, requests))
    horizon = horizon_of(Situation(depot, requests, now=minutes(now)))
    return snapshot(db, row, requests, now, horizon, depot.history)


def snapshot(
    db: Transaction,
    row: StationRow,
    requests: Sequence[Request],
    now: datetime,
    horizon: Span,
    history: Recorded = NO_HISTORY,
) -> Snapshot:
    """The requests' own holds are left out of the occupants."""
    station, minute = row.station, minutes(now)
    grid = station.grid(minute)
    own = {request.booking_id for request in requests}
    # Unparsed, since few of the holds are ever looked into.
    terms, session = (type_coerce(each, Text) for each in (BookingRow.terms, BookingRow.session))
    query = select(
        *(BookingRow.id, BookingRow.charger_id, BookingRow.busy_from, BookingRow.busy_until),
        *(BookingRow.peak_kw, BookingRow.status, BookingRow.method, terms, session),
    ).where(
        BookingRow.station_id == row.id,
        BookingRow.busy_until > max(now, utc(horizon[0])),
        BookingRow.busy_from < utc(horizon[1]),
    )
    occupied, movable, learns = [], {}, False
    rows = sorted(db.execute(query.add_columns(BookingRow.serial)), key=lambda each: each[-1])
    for key, charger_id, start, end, peak_kw, status, method, terms_json, session_json, _ in rows:
        span = minutes(start), minutes(end)
        if key in own or span[0] == span[1]:
            continue
        occupied.append(Occupancy(key, charger_id, span, peak_kw))
        # A hold from before a change of `slot_minutes` may be off the grid. It stays where it is.
        on_grid = grid.is_boundary(span[0]) and grid.is_boundary(span[1])
        if status == "confirmed" and on_grid and not has_begun(status, span[0], station, minute):
            movable[key] = partial(_confirmed, key, method, terms_json, session_json)
            learns = learns or '"distribution":"history"' in terms_json
    if learns and history is NO_HISTORY:
        history = latest_deviations(db, row.id)
    depot = replace(read_depot(db, row, now, horizon), history=history)
    return Snapshot(row.revision, Situation(depot, requests, occupied, minute, horizon), movable)


def _confirmed(key: str, method: Method, terms: str, session: str) -> Request:
    present = Session.model_validate_json(session)
    return Request(Terms.model_validate_json(terms), method, key, "confirmed", present)


def read_depot(db: Transaction, row: StationRow, now: datetime, horizon: Span) -> Depot:
    """With the prices that a hold inside `horizon` can need, and no history."""
    calendars = select(CalendarRow.charger_id, CalendarRow.calendar)
    slot = row.station.slot_minutes
    lasting = or_(OutageRow.ends_at.is_(None), OutageRow.ends_at > utc(minutes(now) - slot))
    outages = select(OutageRow.outage).where(OutageRow.station_id == row.id, lasting)
    start = max(horizon[0], minutes(now)) - DAY
    last_priced = priced_until(db, row.id)
    dated = start < last_priced < math.inf
    return Depot(
        row.station,
        dict(db.execute(calendars.where(CalendarRow.station_id == row.id)).all()),
        prices_in(db, row.id, (start, horizon[1] + DAY), row.station.zone) if dated else [],
        db.scalars(outages).all(),
        priced_until=last_priced,
    )


def read_history(db: Transaction, station_id: str, requests: Sequence[Request]) -> Recorded:
    """Empty unless one of the requests uses it."""
    if any(request.terms.distribution == "history" for request in requests):
        return latest_deviations(db, station_id)
    return NO_HISTORY


def latest_deviations(db: Transaction, station_id: str) -> Recorded:
    query = select(ArrivalRow.deviation_minutes).where(ArrivalRow.station_id == station_id)
    latest = query.order_by(ArrivalRow.serial.desc()).limit(HISTORY_RECORDS)
    return Recorded.of(db.connection().scalars(latest).all())
