"""Which workers are alive. Times are the database's, so the workers' clocks need not agree."""

from sqlalchemy import delete, extract, func, insert, select, true, update

from app.storage.database import Database
from app.storage.tables import WorkerRow

_NOW = extract("epoch", func.now())


def beat(database: Database, worker_id: str, seconds: float) -> None:
    """Count the worker as alive for so many seconds more."""
    renewal = update(WorkerRow).filter_by(id=worker_id).values(alive_until=_NOW + seconds)
    with database.write() as db:
        if db.scalar(renewal.returning(WorkerRow.id)) is None:
            # Only one process at a time uses a SQLite file, so there all others are dead.
            dead = true() if database.is_sqlite else WorkerRow.alive_until < _NOW
            db.execute(delete(WorkerRow).where(dead))
            db.execute(insert(WorkerRow).values(id=worker_id, alive_until=_NOW + seconds))


def sign_off(database: Database, worker_id: str) -> None:
    with database.write() as db:
        db.execute(delete(WorkerRow).filter_by(id=worker_id))


def live_workers(database: Database) -> set[str]:
    with database.read() as db:
        return set(db.scalars(select(WorkerRow.id).where(WorkerRow.alive_until >= _NOW)))
