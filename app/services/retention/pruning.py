"""Deletes old jobs and events. Bookings and the audit stay, and are erased only if that is set."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import delete, select

from app.services.context import Service
from app.services.messages.limits import DAY
from app.services.retention.erasure import erase_old
from app.storage.database import Transaction
from app.storage.rows.messages import MessageRow
from app.storage.rows.remote import RemoteRow
from app.storage.rows.replies import prune_replies
from app.storage.tables import EventRow, JobRow, PrunedRow

# Small, since on SQLite every other write waits meanwhile.
_BATCH = 500


def prune(service: Service) -> bool:
    """Deletes one batch of each. True if more may be left."""
    cutoff = service.clock() - timedelta(days=service.settings.keep_days)
    more = erase_old(service)
    with service.database.write() as db:
        return more | (
            _BATCH
            in (
                _prune_jobs(db, cutoff),
                _prune_events(db, cutoff),
                _prune_messages(db, min(cutoff, service.clock() - DAY)),
                _prune_remote_commands(db, min(cutoff, service.clock() - 2 * DAY)),
                prune_replies(db, service.clock()),
            )
        )


def _prune_jobs(db: Transaction, cutoff: datetime) -> int:
    old = db.scalars(select(JobRow.serial).where(JobRow.finished_at < cutoff).limit(_BATCH)).all()
    db.execute(delete(JobRow).where(JobRow.serial.in_(old)))
    return len(old)


def _prune_messages(db: Transaction, cutoff: datetime) -> int:
    old = db.scalars(select(MessageRow.id).where(MessageRow.stale_at < cutoff).limit(_BATCH)).all()
    db.execute(delete(MessageRow).where(MessageRow.id.in_(old)))
    return len(old)


def _prune_remote_commands(db: Transaction, cutoff: datetime) -> int:
    old = select(RemoteRow.serial).where(RemoteRow.asked_at < cutoff).limit(_BATCH)
    removal = delete(RemoteRow).where(RemoteRow.serial.in_(old))
    return len(db.scalars(removal.returning(RemoteRow.serial)).all())


def _prune_events(db: Transaction, cutoff: datetime) -> int:
    oldest = select(EventRow.id).where(EventRow.id > 0).order_by(EventRow.id).limit(_BATCH)
    removal = delete(EventRow).where(EventRow.id.in_(oldest), EventRow.created_at < cutoff)
    gone = db.execute(removal.returning(EventRow.id, EventRow.station_id, EventRow.client)).all()
    note_pruned(db, gone)
    return len(gone)


def note_pruned(db: Transaction, gone: Sequence[tuple[int | None, str, str | None]]) -> None:
    """Each is an event's id, station and client. A reader who has missed one is told so.

    Not of a station's own, which have no client: the alerts that stand can still be read.
    """
    owned = ((number, at, client) for number, at, client in gone if number and client is not None)
    latest = {(station_id, client): number for number, station_id, client in sorted(owned)}
    for key, number in latest.items():
        row = db.get(PrunedRow, key) or PrunedRow(station_id=key[0], client=key[1], last_event=0)
        row.last_event = max(row.last_event, number)
        db.add(row)
