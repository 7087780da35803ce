"""Reads a station's days. One that is over is closed: added up once, and kept."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from app.domain.errors import Unavailable
from app.domain.report import DayRoom, DaySums
from app.domain.time import in_zone, minutes
from app.planning.situation import Depot
from app.services.context import Service
from app.services.earnings.day_sums import sum_day
from app.services.earnings.idle_time import read_whole_depot, rooms_on
from app.storage.database import Transaction
from app.storage.indexes import unindexed
from app.storage.rows.closed_days import ClosedDayRow
from app.storage.tables import BookingRow, ScheduleRow, StationRow

# Older days are closed when a report first asks for them.
_DAYS_BACK = 400
_DAYS_AT_ONCE = 31


@dataclass(frozen=True)
class StationDay:
    day: date
    currency: str | None
    """None without a booking."""
    version: int
    room: DayRoom
    sums: DaySums
    to_be_kept: bool


def days_from(start: date, end: date) -> list[date]:
    return [start + timedelta(n) for n in range((end - start).days + 1)]


def read_days(
    db: Transaction,
    row: StationRow,
    depot: Depot,
    days: Sequence[date],
    now: datetime,
    with_loads: bool,
) -> list[StationDay]:
    """`days` are in order. A closed day is added up again if a booking of it has changed since."""
    today, first = in_zone(now, row.station.zone).date(), _first_day(db, row.id)
    schedules, closed = (_by_day(db, table, row.id, days) for table in (ScheduleRow, ClosedDayRow))
    letting = {day for day in days if day >= (first or today)}
    rooms = rooms_on(depot, sorted(letting - closed.keys()), minutes(now))

    def read(day: date) -> StationDay:
        schedule, kept = schedules.get(day), closed.get(day)
        currency, version = (schedule.currency, schedule.version) if schedule else (None, 0)
        lacks_loads = with_loads and schedule and kept and kept.sums.drawn_kw is None
        if kept and kept.version == version and not lacks_loads:
            return StationDay(day, currency, version, kept.room, kept.sums, False)
        room = kept.room if kept else rooms.get(day, DayRoom())
        sums = sum_day(db, row, day, with_loads) if schedule else DaySums()
        to_be_kept = day < today and (day in letting or schedule is not None)
        return StationDay(day, currency, version, room, sums, to_be_kept)

    return [read(day) for day in days]


def _by_day(
    db: Transaction, table: type[ScheduleRow | ClosedDayRow], station_id: str, days: Sequence[date]
) -> dict[date, Any]:
    within = table.station_id == station_id, table.day.between(days[0], days[-1])
    return {each.day: each for each in db.execute(select(table.__table__).where(*within))}


def _first_day(db: Transaction, station_id: str) -> date | None:
    confirmed = unindexed(BookingRow.promised_until).is_not(None)
    query = select(BookingRow.day).where(BookingRow.station_id == station_id, confirmed)
    return db.scalar(query.order_by(BookingRow.day).limit(1))


def keep(service: Service, station_id: str, days: Sequence[StationDay]) -> bool:
    """False if another has just done so, or the database takes no writes. Nothing is lost then."""
    if new := [each for each in days if each.to_be_kept]:
        with suppress(IntegrityError, Unavailable):
            with service.database.write() as db:
                for each in new:
                    kept = {"room": each.room, "version": each.version, "sums": each.sums}
                    db.merge(ClosedDayRow(station_id=station_id, day=each.day, **kept))
            return True
    return False


def close_days(service: Service) -> None:
    """Of every station, before its calendars forget them."""
    for (station_id,) in service.database.glance(select(StationRow.id)):
        while not service.stopping.is_set() and _close_some(service, station_id):
            pass


def _close_some(service: Service, station_id: str) -> bool:
    now = service.clock()
    with service.database.read() as db:
        row, first = db.get(StationRow, station_id), _first_day(db, station_id)
        if not (row and first):
            return False
        today = in_zone(now, row.station.zone).date()
        first = max(first, today - timedelta(_DAYS_BACK))
        recent = ClosedDayRow.station_id == station_id, ClosedDayRow.day >= first
        done = set(db.scalars(select(ClosedDayRow.day).where(*recent)))
        due = [day for day in days_from(first, today - timedelta(1)) if day not in done]
        if not due:
            return False
        with_loads = bool(row.station.tariff.demand_charges)
        days = read_days(db, row, read_whole_depot(db, row), due[:_DAYS_AT_ONCE], now, with_loads)
    return keep(service, station_id, days) and len(due) > _DAYS_AT_ONCE
