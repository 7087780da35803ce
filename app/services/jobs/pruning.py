"""Deletes old jobs and events. Bookings are never deleted."""

from datetime import datetime, timedelta

from sqlalchemy import delete, select

from app.services.context import Service
from app.storage.database import Transaction
from app.storage.replies import prune_replies
from app.storage.tables import EventRow, JobRow, PrunedRow

# Small, since on SQLite every other write waits meanwhile.
_BATCH = 500


def prune(service: Service) -> bool:
    """Deletes one batch of each. True if more may be left."""
    cutoff = service.clock() - timedelta(days=service.settings.keep_days)
    with service.database.write() as db:
        return _BATCH in (
            _prune_jobs(db, cutoff),
            _prune_events(db, cutoff),
            prune_replies(db, service.clock()),
        )


def _prune_jobs(db: Transaction, cutoff: datetime) -> int:
    old = db.scalars(select(JobRow.serial).where(JobRow.finished_at < cutoff).limit(_BATCH)).all()
    db.execute(delete(JobRow).where(JobRow.serial.in_(old)))
    return len(old)


def _prune_events(db: Transaction, cutoff: datetime) -> int:
    oldest = select(EventRow.id).order_by(EventRow.id).limit(_BATCH)
    removal = delete(EventRow).where(EventRow.id.in_(oldest), EventRow.created_at < cutoff)
    gone = sorted(db.execute(removal.returning(EventRow.id, EventRow.station_id, EventRow.client)))
    latest = {(station_id, client): number for number, station_id, client in gone}
    for (station_id, client), number in latest.items():
        db.merge(PrunedRow(station_id=station_id, client=client, last_event=number))
    return len(gone)
