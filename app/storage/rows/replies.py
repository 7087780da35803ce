"""What became of each request that had an Idempotency-Key."""

import json
import re
import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ForeignKey, LargeBinary, Row, delete, extract, func, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Mapped, mapped_column

from app.storage import tables
from app.storage.database import Database, Transaction, in_batches

KEPT = timedelta(hours=24)
LEASE_SECONDS = 5

# The database's clock, so that those of the processes need not agree.
_NOW = extract("epoch", func.current_timestamp())
_BOOKING_ID = re.compile(rb"bkg_[0-9a-f]{32}")
_MADE = ("job_id", "booking_ids", "outage_id", "webhook_id")
_PRUNED_AT_ONCE = 500


class ReplyRow(tables.Row):
    __tablename__ = "replies"

    id: Mapped[str] = mapped_column(primary_key=True)
    """A digest of the client and its key."""
    fingerprint: Mapped[str]
    """A digest of the request."""
    expires_at: Mapped[datetime] = mapped_column(index=True)
    attempt: Mapped[str]
    """The only one that may write for this key."""
    busy_until: Mapped[float]
    """Unix time. Until then the attempt is taken to be under way."""
    made: Mapped[str]
    """JSON: the ids of what it stored, from which a lost reply is made again."""
    status: Mapped[int | None]
    headers: Mapped[str | None]
    body: Mapped[bytes | None] = mapped_column(LargeBinary)


class MentionRow(tables.Row):
    __tablename__ = "reply_mentions"

    booking_id: Mapped[str] = mapped_column(primary_key=True)
    reply_id: Mapped[str] = mapped_column(
        ForeignKey("replies.id", ondelete="CASCADE"), primary_key=True, index=True
    )


Earlier = Row[*tuple[Any, ...]]
"""A `ReplyRow`'s columns, and `busy`."""


@dataclass
class Attempt:
    """One try at a request. Of those with one key, only the first to commit may store anything."""

    database: Database
    id: str
    fingerprint: str
    now: datetime
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    made: dict[str, Any] = field(default_factory=dict)
    earlier: Earlier | None = None

    def look_back(self) -> Earlier | None:
        """What an earlier attempt has left. If this one goes on, it takes that one's place."""
        busy = (ReplyRow.busy_until > _NOW).label("busy")
        query = select(*ReplyRow.__table__.columns, busy)
        query = query.where(ReplyRow.id == self.id, ReplyRow.expires_at > self.now)
        self.earlier = next(iter(self.database.glance(query)), None)
        return self.earlier

    def mark(self, db: Transaction) -> bool:
        """Part of the request's own write. False if another attempt came first."""
        self.made |= {name: db.info[name] for name in _MADE if name in db.info}
        return self._save(db, busy_until=_NOW + LEASE_SECONDS, status=None, headers=None, body=None)

    def renew(self) -> None:
        under_way = update(ReplyRow).filter_by(id=self.id, attempt=self.token, status=None)
        with self.database.write() as db:
            db.execute(under_way.values(busy_until=_NOW + LEASE_SECONDS))

    def finish(self, status: int, headers: dict[str, str], body: bytes) -> None:
        ids = {each.decode() for each in _BOOKING_ID.findall(body)}
        with self.database.write() as db:
            if "webhook_id" in self.made:
                self._save(db, busy_until=0)  # It holds a secret, so a retry has it made again.
                return
            saved = self._save(
                db, busy_until=0, status=status, headers=json.dumps(headers), body=body
            )
            if saved and ids:
                rows = [{"booking_id": each, "reply_id": self.id} for each in ids]
                db.execute(self._insert(MentionRow).on_conflict_do_nothing(), rows)

    def _save(self, db: Transaction, **values: object) -> bool:
        values |= {"fingerprint": self.fingerprint, "expires_at": self.now + KEPT}
        values |= {"attempt": self.token, "made": json.dumps(self.made)}
        ours = (ReplyRow.attempt == self.token) | (ReplyRow.expires_at <= self.now)
        if self.earlier:
            # Unless it was only slow, and has stored more since we looked.
            ours |= (ReplyRow.attempt == self.earlier.attempt) & (
                ReplyRow.made == self.earlier.made
            )
        new = self._insert(ReplyRow).values(id=self.id, **values)
        either = new.on_conflict_do_update(index_elements=["id"], set_=values, where=ours)
        return db.scalar(either.returning(ReplyRow.id)) is not None

    def _insert(self, table: type[tables.Row]) -> sqlite.Insert | postgresql.Insert:
        return sqlite.insert(table) if self.database.is_sqlite else postgresql.insert(table)


def drop_replies(db: Transaction, booking_ids: Iterable[str]) -> None:
    """Of those that mention these bookings. Their keys stay, so a retry still books nothing."""
    for batch in in_batches(booking_ids):
        mentions = select(MentionRow.reply_id).where(MentionRow.booking_id.in_(batch))
        emptied = update(ReplyRow).values(status=None, headers=None, body=None)
        db.execute(emptied.where(ReplyRow.id.in_(mentions)))


def prune_replies(db: Transaction, now: datetime) -> int:
    """Deletes a batch of those that have expired, and returns how many."""
    expired = ReplyRow.expires_at <= now
    batch = select(ReplyRow.id).where(expired).limit(_PRUNED_AT_ONCE)
    removal = delete(ReplyRow).where(ReplyRow.id.in_(batch), expired)
    return len(db.scalars(removal.returning(ReplyRow.id)).all())
