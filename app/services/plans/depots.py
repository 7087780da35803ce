"""Reads a station's calendars, outages, prices and history, each once for as long as it stands."""

import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import replace
from datetime import datetime
from typing import Generic, TypeVar

import numpy as np
from sqlalchemy import bindparam, case, or_, select

from app.domain.buses.parking import with_parking
from app.domain.calendar import Calendar
from app.domain.past_arrival import HISTORY_RECORDS
from app.domain.time import DAY, Span, localize, minutes, utc
from app.planning.situation import Depot
from app.services.ledger import Ledger
from app.storage.database import Transaction
from app.storage.rows.customers import read_customers
from app.storage.rows.prices import priced_until, prices_in
from app.storage.rows.rotations import bus_calendars, read_parking, typed_calendars
from app.storage.rows.yard import VehicleRow
from app.storage.tables import ArrivalRow, OutageRow, StationRow
from app.uncertainty.arrivals.distributions import Recorded

T = TypeVar("T")

_MOST_DAYS_KEPT = 10
_LATEST = (
    select(case((ArrivalRow.no_show, None), else_=ArrivalRow.deviation_minutes))
    .where(ArrivalRow.station_id == bindparam("id"))
    .order_by(ArrivalRow.serial.desc())
    .limit(HISTORY_RECORDS)
)


class _Recent(Generic[T]):
    """Keys hold a stamp of the station's row, so nothing kept here is ever out of date."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, threading.Lock()
        self._kept: OrderedDict[Hashable, T] = OrderedDict()

    def get(self, key: Hashable, read: Callable[[], T]) -> T:
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key]
        value = read()
        with self._lock:
            self._kept[key] = value
            if len(self._kept) > self._size:
                self._kept.popitem(last=False)
        return value


_unpriced = _Recent[Depot](1_000)
_priced = _Recent[Depot](1_000)
_histories = _Recent[Recorded](500)


def read_depot(db: Transaction, row: StationRow, now: datetime, horizon: Span) -> Depot:
    """With the prices that a hold inside `horizon` can need, and no history."""
    return replace(_read_depot(db, row, now, horizon), habits=row.habits)


def depot_at(ledger: Ledger, at: datetime | None = None) -> Depot:
    """For a question about one moment, by default the present."""
    at = at or ledger.now
    return read_depot(ledger.db, ledger.row, at, (minutes(at), minutes(at)))


def _read_depot(db: Transaction, row: StationRow, now: datetime, horizon: Span) -> Depot:
    today = math.floor(minutes(now) / DAY)
    key = row.id, row.depot_stamp, today
    depot = _unpriced.get(key, lambda: _read_unpriced(db, row, (today - 1) * DAY))
    start, end = max(horizon[0], minutes(now)) - DAY, horizon[1] + DAY
    if not 0 < end - start <= _MOST_DAYS_KEPT * DAY:
        return _with_prices(db, row, depot, (start, end))
    days = math.floor(start / DAY) * DAY, math.ceil(end / DAY) * DAY
    return _priced.get((key, days), lambda: _with_curve(_with_prices(db, row, depot, days), days))


def _read_unpriced(db: Transaction, row: StationRow, since: float) -> Depot:
    lasting = or_(OutageRow.ends_at.is_(None), OutageRow.ends_at > utc(since))
    outages = select(OutageRow.outage).where(OutageRow.station_id == row.id, lasting)
    return Depot(
        row.station,
        bus_calendars(db, row.id),
        outages=db.scalars(outages).all(),
        priced_until=priced_until(db, row.id),
        freed=_freed(db, row.id, since),
        priorities={key: each.priority for key, each in read_customers(db, row.id).items()},
    )


def _freed(db: Transaction, station_id: str, since: float) -> dict[str, Span]:
    early = select(VehicleRow.charger_id, VehicleRow.left_at, VehicleRow.frees_until).where(
        VehicleRow.station_id == station_id,
        VehicleRow.left_at > utc(since - DAY),
        VehicleRow.frees_until.is_not(None),
    )
    rows = db.execute(early.order_by(VehicleRow.left_at))
    return {key: (minutes(left), minutes(end)) for key, left, end in rows if left and end}


def _with_prices(db: Transaction, row: StationRow, depot: Depot, span: Span) -> Depot:
    if not span[0] < depot.priced_until < math.inf:
        return depot
    return replace(depot, prices=prices_in(db, row.id, span, row.station.zone))


def _with_curve(depot: Depot, span: Span) -> Depot:
    return replace(depot, curve=depot.price_curve([span]).cut_to(span))


def read_history(db: Transaction, row: StationRow) -> Recorded:
    def read() -> Recorded:
        db.flush()
        records = np.array(db.connection().scalars(_LATEST, {"id": row.id}).all(), dtype=float)
        never = np.isnan(records)
        return Recorded.of(records[~never], no_shows=int(never.sum()))

    return _histories.get((row.id, row.history_stamp), read)


def read_calendars(db: Transaction, row: StationRow) -> dict[str, Calendar]:
    """With the rotations' buses."""
    return with_parking(read_typed(db, row), read_parking(db, row.id))


def read_typed(db: Transaction, row: StationRow) -> dict[str, Calendar]:
    """What was typed or imported, for each of the station's chargers."""
    stored = typed_calendars(db, row.id)
    calendars = {charger.id: stored.get(charger.id, Calendar()) for charger in row.station.chargers}
    return localize(calendars, row.station.zone)
