"""A station's days."""

from datetime import date

from sqlalchemy import select

from app.domain.errors import NotFound
from app.domain.records import Schedule
from app.formats.exports.schedule import CalendarEntry
from app.planning.rounding import rounded
from app.services.context import Caller, Service
from app.storage.database import Transaction
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import BookingRow, ScheduleRow


def get_schedule(service: Service, caller: Caller, schedule_id: str) -> Schedule:
    with service.database.read() as db:
        return _view(db, find_schedule(db, caller, schedule_id))


def get_with_displaced(
    service: Service, caller: Caller, schedule_id: str
) -> tuple[Schedule, list[str]]:
    """The day, and the ids of those among its `rejected` that once had a place."""
    with service.database.read() as db:
        row = find_schedule(db, caller, schedule_id)
        query = select(BookingRow.id, BookingRow.status)
        found = db.execute(query.filter_by(station_id=row.station_id, day=row.day))
        return _view(db, row), sorted(each.id for each in found if each.status == "displaced")


def get_calendar_entries(
    service: Service, caller: Caller, schedule_id: str
) -> tuple[Schedule, list[CalendarEntry]]:
    """The day, and each of its bookings that has or had a place."""
    with service.database.read() as db:
        row = find_schedule(db, caller, schedule_id)
        query = select(
            BookingRow.session, BookingRow.last_session, BookingRow.sequence, BookingRow.status
        )
        entries = [
            CalendarEntry(held, sequence, session is None or status in ("cancelled", "no_show"))
            for session, last, sequence, status in db.execute(
                query.filter_by(station_id=row.station_id, day=row.day).order_by(BookingRow.serial)
            )
            if (held := session or last)
        ]
        entries.sort(key=lambda each: (each.session.hold_from, each.session.charger_id))
        return _view(db, row), entries


def list_schedules(
    service: Service, caller: Caller, station_id: str | None, day: date | None, page: PageRequest
) -> Page[Schedule]:
    """A day has a schedule from its first booking on."""
    query = select(ScheduleRow).where(caller.sees(ScheduleRow.station_id))
    if station_id:
        query = query.where(ScheduleRow.station_id == station_id)
    if day:
        query = query.where(ScheduleRow.day == day)
    with service.database.read() as db:
        return read_page(db, query, ScheduleRow.id, page, lambda row: _view(db, row))


def find_schedule(db: Transaction, caller: Caller, schedule_id: str) -> ScheduleRow:
    row = db.get(ScheduleRow, schedule_id)
    if row is None or not caller.sees_station(row.station_id):
        raise NotFound(f"There is no schedule '{schedule_id}'.")
    return row


def _view(db: Transaction, row: ScheduleRow) -> Schedule:
    query = select(BookingRow.serial, BookingRow.session, BookingRow.rejection)
    found = db.execute(query.filter_by(station_id=row.station_id, day=row.day))
    answers = sorted(found, key=lambda answer: answer.serial)
    sessions = [answer.session for answer in answers if answer.session]
    return Schedule(
        id=row.id,
        station_id=row.station_id,
        date=row.day,
        version=row.version,
        currency=row.currency,
        served=len(sessions),
        cost=rounded(sum(session.cost for session in sessions)),
        expected_cost=rounded(sum(session.expected_cost for session in sessions)),
        sessions=sorted(sessions, key=lambda session: (session.hold_from, session.charger_id)),
        rejected=[answer.rejection for answer in answers if answer.rejection],
    )
