"""Gives a database a long past. In SQL, since booking it would take hours."""

import json
from contextlib import closing
from datetime import date, timedelta
from importlib import import_module

from sqlalchemy import (
    ColumnElement,
    MetaData,
    Table,
    case,
    func,
    insert,
    literal,
    null,
    select,
    text,
    update,
)

from app.storage.database import Database, Transaction


def add_past(url: str, source: date, days: int, analyze: bool = False) -> int:
    """Copies the bookings of `source` to each of the days that end a week before it.

    Those that were confirmed are completed, and have an arrival. It reads the tables from the
    database, which may be a release's. Returns the number of bookings added.
    """
    with closing(Database(url)) as database, database.write() as db:
        tables = MetaData()
        tables.reflect(db.connection(), only=["stations", "bookings", "arrivals"])
        bookings = tables.tables["bookings"]
        first = db.scalar(select(func.max(bookings.c.serial)))
        present = (bookings.c.day == source) & (bookings.c.serial <= first)
        for back in range(days + 6, 6, -1):
            values = _moved(bookings, source, timedelta(back), database.is_sqlite)
            copies = select(*values.values()).where(present).order_by(bookings.c.serial)
            db.execute(insert(bookings).from_select(list(values), copies))
        added = db.scalar(select(func.count()).where(bookings.c.serial > first))
        _add_arrivals(db, tables, (bookings.c.serial > first) & (bookings.c.status == "completed"))
        # The present was booked last.
        last = db.scalar(select(func.max(bookings.c.serial)))
        serial = bookings.c.serial + last if database.is_sqlite else text("DEFAULT")
        db.execute(update(bookings).where(present).values(serial=serial))
        db.execute(text(_SCHEDULES))
        if analyze:
            db.execute(text("ANALYZE"))
    return added


_SCHEDULES = """INSERT INTO schedules (id, station_id, day, version, currency)
    SELECT station_id || '_' || day, station_id, day, 1, 'EUR' FROM bookings WHERE true
    GROUP BY station_id, day ON CONFLICT DO NOTHING"""


def _moved(bookings: Table, source: date, back: timedelta, is_sqlite: bool) -> dict[str, object]:
    def in_text(column: ColumnElement) -> ColumnElement:
        for day in (source + timedelta(days) for days in (-1, 0, 1)):
            column = func.replace(column, str(day), str(day - back))
        return column

    old = bookings.c
    values = {column.name: column for column in old if column.name != "serial"}
    values |= {name: in_text(old[name]) for name in ("sent", "terms", "session")}
    for name in ("busy_from", "busy_until", "promised_until"):
        values[name] = in_text(old[name]) if is_sqlite else old[name] - back
    return values | {
        "id": old.id + f"_{back.days}",
        "reference": old.reference + f"_{source - back}",
        "day": literal(source - back),
        "status": case((old.status == "confirmed", "completed"), else_=old.status),
        "due_at": null(),
    }


def _add_arrivals(db: Transaction, tables: MetaData, came: ColumnElement[bool]) -> None:
    stations, bookings = tables.tables["stations"], tables.tables["bookings"]
    values = {
        "station_id": bookings.c.station_id,
        "deviation_minutes": bookings.c.serial % 21 - 10,
        "wait_risk": literal(0.05),
        "late_risk": literal(0.05),
        "waited_too_long": bookings.c.serial % 50 == 0,
        "came_too_late": bookings.c.serial % 50 == 1,
    }
    arrivals = select(*values.values()).where(came)
    db.execute(insert(tables.tables["arrivals"]).from_select(list(values), arrivals))
    if "tally" in stations.c:
        count = text(import_module("migrations.versions.0002_book_in_one_transaction").TALLY)
        for name in db.scalars(select(stations.c.id)).all():
            tally = json.dumps(dict(db.execute(count, {"id": name}).mappings().one()))
            db.execute(update(stations).filter_by(id=name).values(tally=tally))
