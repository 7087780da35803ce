"""The proof that buses come first, and the strangers who used the chargers."""

from collections import Counter, defaultdict
from datetime import date, datetime

from sqlalchemy import func, select

from app.domain.report import BlockedBus, Sums
from app.domain.time import in_zone
from app.storage.database import Transaction
from app.storage.rows.yard import VehicleRow
from app.storage.tables import StationRow


def blocked_buses(
    db: Transaction, row: StationRow, start: date, end: date, now: datetime
) -> list[BlockedBus]:
    query = select(VehicleRow).filter_by(station_id=row.id, kind="bus")
    query = query.where(VehicleRow.day.between(start, end), VehicleRow.booking_id.is_not(None))
    return [
        BlockedBus(
            at=in_zone(each.came_at, row.station.zone),
            charger_id=each.charger_id,
            bus=each.bus,
            booking_id=each.booking_id or "",
            minutes_lost=round(
                max(((each.cleared_at or now) - each.came_at).total_seconds(), 0) / 60, 1
            ),
        )
        for each in db.scalars(query.order_by(VehicleRow.came_at))
    ]


def count_buses(db: Transaction, row: StationRow, start: date, end: date) -> int:
    query = select(func.count()).select_from(VehicleRow).filter_by(station_id=row.id, kind="bus")
    return db.scalar(query.where(VehicleRow.day.between(start, end))) or 0


def vehicle_sums(
    db: Transaction, row: StationRow, start: date, end: date, blocked: list[BlockedBus]
) -> dict[date, Sums]:
    sums = defaultdict[date, Counter[str]](Counter)
    query = select(VehicleRow.day, VehicleRow.kind, func.count(), func.sum(VehicleRow.energy_kwh))
    query = query.where(VehicleRow.station_id == row.id, VehicleRow.day.between(start, end))
    for day, kind, count, kwh in db.execute(query.group_by(VehicleRow.day, VehicleRow.kind)):
        if kind in ("bus", "presumed bus"):
            sums[day].update({"bus_kwh": kwh or 0})
        if kind == "bus":
            sums[day].update(buses=count)
        elif kind == "stranger":
            sums[day].update({"strangers": count, "stranger_kwh": kwh or 0})
    for each in blocked:
        sums[each.at.date()].update({"buses_blocked": 1, "bus_minutes_lost": each.minutes_lost})
    return dict(sums)
