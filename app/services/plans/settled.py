"""Which of a station's days have changed since their plans were last settled."""

import zlib
from datetime import date, datetime, timedelta
from functools import partial

from sqlalchemy import delete, select

from app.domain.plan import Progress
from app.domain.time import in_zone
from app.services.ledger import Ledger
from app.storage.database import Transaction
from app.storage.rows.settled import SettledDayRow
from app.storage.tables import ScheduleRow, StationRow

PLANNED_WHOLE = 100
"""A station with no more bookings than this is always planned whole, which takes a moment."""


def day_proofs(db: Transaction, row: StationRow, now: datetime) -> dict[date, Progress | None]:
    """Of its days from yesterday on, in order. None for one that has changed."""
    query = select(SettledDayRow).filter_by(station_id=row.id, basis=_basis(row))
    proofs = {(each.day, each.version): each.proof for each in db.scalars(query)}
    return {day: proofs.get((day, version)) for day, version in _versions(db, row, now).items()}


def settle(ledger: Ledger, proof: Progress, others: dict[date, Progress | None]) -> None:
    """Every day gets this proof, but for the `others`, which keep theirs."""
    # Only then do the versions count what this very plan has moved.
    ledger.after_commit.append(partial(_record, ledger, proof, others))


def _record(ledger: Ledger, proof: Progress, others: dict[date, Progress | None]) -> None:
    row = ledger.row
    same = select(StationRow.id).filter_by(id=row.id, revision=row.revision)
    with ledger.service.database.write() as db:
        if db.scalar(same.with_for_update(key_share=True)):
            db.execute(delete(SettledDayRow).filter_by(station_id=row.id))
            basis = _basis(row)
            db.add_all(
                SettledDayRow(station_id=row.id, day=day, version=version, basis=basis, proof=own)
                for day, version in _versions(db, row, ledger.now).items()
                if (own := others.get(day, proof))
            )


def _versions(db: Transaction, row: StationRow, now: datetime) -> dict[date, int]:
    yesterday = in_zone(now, row.station.zone).date() - timedelta(days=1)
    query = select(ScheduleRow.day, ScheduleRow.version).filter_by(station_id=row.id)
    found = db.execute(query.where(ScheduleRow.day >= yesterday).order_by(ScheduleRow.day))
    return {each.day: each.version for each in found}


def _basis(row: StationRow) -> str:
    """Of what bears on every day."""
    return f"{row.depot_stamp} {zlib.crc32(row.habits.model_dump_json().encode())}"
