"""Leases and backoff, which price feeds, webhooks and messages share.

An outbox is a table whose rows each have a due time. A worker leases a row by moving that time on,
so one that dies leaves it to fall due again. No transaction is open during a call.
"""

import logging
import random
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, ScalarSelect, func, select, update
from sqlalchemy.orm import InstrumentedAttribute

from app.outbound.calls import CallFailed
from app.services.context import Service
from app.storage.rows.outbox import OutboxRow

logger = logging.getLogger(__name__)

_LONGEST_BACKOFF = 3600


@dataclass(frozen=True)
class Outbox:
    """One kind."""

    table: type[OutboxRow]
    key: InstrumentedAttribute[str]
    has_work: ColumnElement[bool]
    run: Callable[[Service, str, str], None]
    """Given a row's key and its lease."""
    lease: timedelta
    at_once: int
    """In one process."""

    @property
    def soonest(self) -> ScalarSelect[Any]:
        return select(func.min(self.table.due_at)).where(self.has_work).scalar_subquery()

    def take(self, service: Service, most: int) -> list[tuple[str, str]]:
        """Leases those that are due, and returns the key and the lease of each."""
        now, lease, table = service.clock(), uuid.uuid4().hex, self.table
        due = select(self.key).where(table.due_at <= now, self.has_work).order_by(table.due_at)
        with service.database.write() as db:
            keys = db.scalars(due.limit(most).with_for_update(skip_locked=True, of=table)).all()
            taken = update(table).where(self.key.in_(keys))
            db.execute(taken.values(due_at=now + self.lease, lease=lease))
        return [(key, lease) for key in keys]

    def give_back(self, service: Service, key: str, lease: str) -> None:
        ours = update(self.table).where(self.key == key, self.table.lease == lease)
        with service.database.write() as db:
            db.execute(ours.values(due_at=service.clock(), lease=None))


def attempt(call: Callable[[], object]) -> CallFailed | None:
    """A fault of our own counts as a failure too, so that it is shown and backs off."""
    try:
        call()
    except CallFailed as failure:
        return failure
    except Exception:
        logger.exception("an internal fault")
        return CallFailed("An internal fault, which is in the log.")
    return None


def note_success(row: OutboxRow, now: datetime) -> None:
    row.last_attempt_at = row.last_success_at = now
    row.failures, row.error = 0, None


def note_failure(row: OutboxRow, now: datetime, failure: CallFailed, first_wait: float) -> datetime:
    """Returns when to try again. The wait doubles, and varies so that retries spread out."""
    wait = min(first_wait * 2 ** min(row.failures, 20), _LONGEST_BACKOFF) * random.uniform(0.8, 1)
    row.last_attempt_at, row.error = now, str(failure)
    row.failures += 1
    return now + timedelta(seconds=max(wait, failure.retry_after))
