"""Stations, bookings and a long past to measure with."""

import random
import time
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, date, datetime, timedelta

import httpx
import numpy as np
from sqlalchemy import insert, literal, null, select, text

from app.storage.database import Database
from app.storage.tables import BookingRow

DAY = date.today() + timedelta(days=3)
_TARIFF = {
    "currency": "EUR",
    "default_price": 0.3,
    "bands": [
        {"start": f"{hour:02}:00", "end": f"{hour + 1:02}:00", "price": 0.15 + hour * 7 % 11 / 40}
        for hour in range(24)
    ],
}


def client(url: str) -> httpx.Client:
    return httpx.Client(base_url=url, timeout=150, trust_env=False)


def send(http: httpx.Client, method: str, path: str, body: object = None) -> dict:
    return http.request(method, path, params={"wait": 120}, json=body).raise_for_status().json()


def make_station(http: httpx.Client, name: str, chargers: int, draw: random.Random) -> None:
    """Of 100 kW chargers, each with two bus blocks a day."""
    ids = [f"C{number}" for number in range(chargers)]
    listed = [{"id": each, "power_kw": 100} for each in ids]
    send(
        http, "PUT", f"/stations/{name}", {"timezone": "UTC", "chargers": listed, "tariff": _TARIFF}
    )

    def block(hour: int) -> dict[str, str]:
        return {"start": f"{hour:02}:00", "end": f"{hour + 1:02}:30"}

    blocks = {each: {"weekly_busy": [*map(block, draw.sample(range(22), 2))]} for each in ids}
    send(http, "PUT", f"/stations/{name}/calendars", blocks)


def booking(draw: random.Random, day: date = DAY) -> dict:
    """With the default method, spread and risks."""
    return {
        "expected_arrival": f"{day}T{draw.randrange(22):02}:{draw.randrange(60):02}Z",
        "energy_kwh": draw.randrange(30, 100),
        "max_wait_minutes": 10 * draw.randrange(10),
    }


def add_past(url: str, count: int) -> int:
    """Copies the bookings of DAY to each day before today, as completed, until there are so many.

    In SQL, since booking them would take hours. Only the columns that queries use are moved.
    """
    table, added = BookingRow.__table__, 0
    midnight = datetime.combine(date.today(), datetime.min.time(), UTC)
    with closing(Database(url)) as database:
        while added < count:
            midnight -= timedelta(days=1)
            moved = {"day": midnight.date(), "status": "completed", "busy_from": midnight}
            moved["busy_until"] = midnight + timedelta(hours=1)
            values = {column.name: column for column in table.c if column.name != "serial"}
            values |= {name: literal(value, table.c[name].type) for name, value in moved.items()}
            values |= {"id": table.c.id + f"_{added}", "reference": null(), "due_at": null()}
            with database.write() as db:
                names = db.scalars(text("SELECT id FROM stations")).all()
                source = select(*values.values()).where(
                    table.c.station_id.in_(names), table.c.day == DAY
                )
                copy = insert(table).from_select(list(values), source)
                added += len(db.execute(copy.returning(table.c.serial)).all())
        if not database.is_sqlite:
            with database.write() as db:
                db.execute(text("ANALYZE"))  # As autovacuum would have, over the years.
    return added


def timed(call: Callable[..., object], *arguments: object) -> tuple[float, object]:
    """Milliseconds, and the result."""
    began = time.perf_counter()
    result = call(*arguments)
    return 1000 * (time.perf_counter() - began), result


def percentiles(milliseconds: list[float]) -> list[str]:
    """The median and the 95th."""
    return [f"{each:.0f}" for each in np.percentile(milliseconds, [50, 95])]
