"""Calls to other servers that are owed, each with the time at which it is due."""

from datetime import datetime

from sqlalchemy import JSON, BigInteger, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.access import Grant
from app.storage.columns import Document, Serial
from app.storage.tables import Row

DUE = "errand"
"""The signal that one may have fallen due."""


class ErrandRow(Row):
    __abstract__ = True

    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """While it is leased, when its worker is given up for dead. Null if it is switched off."""
    lease: Mapped[str | None]
    """Names the one run that may store its outcome."""
    failures: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]
    last_attempt_at: Mapped[datetime | None]
    last_success_at: Mapped[datetime | None]


class PriceFeedRow(ErrandRow):
    __tablename__ = "price_feeds"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    token: Mapped[str]
    """Here and not in the station's document, which replies and jobs repeat."""
    warnings: Mapped[list[str]] = mapped_column(JSON, default=list)


class WebhookRow(ErrandRow):
    __tablename__ = "webhooks"

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    client: Mapped[str] = mapped_column(index=True)
    grant: Mapped[Grant | None] = mapped_column(Document(Grant))
    """Of the key that made it. It gets what that key could read."""
    own_only: Mapped[bool]
    station_id: Mapped[str | None] = mapped_column(ForeignKey("stations.id"))
    url: Mapped[str]
    secret: Mapped[str]
    created_at: Mapped[datetime]
    after: Mapped[int] = mapped_column(BigInteger)
    """It is owed no event up to this one."""
    missed_until: Mapped[int | None] = mapped_column(BigInteger)
