"""Calls to other servers that are owed, each with the time at which it is due."""

from datetime import datetime

from sqlalchemy import JSON, BigInteger, ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.access import Grant
from app.storage.columns import Document, Serial
from app.storage.tables import Row

DUE = "outbox"
"""The signal that one may have fallen due."""


class OutboxRow(Row):
    __abstract__ = True

    due_at: Mapped[datetime | None] = mapped_column(index=True)
    """While it is leased, when its worker is given up for dead. Null if it is switched off."""
    lease: Mapped[str | None]
    """Names the one run that may store its outcome."""
    failures: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]
    last_attempt_at: Mapped[datetime | None]
    last_success_at: Mapped[datetime | None]


class PriceFeedRow(OutboxRow):
    __tablename__ = "price_feeds"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    token: Mapped[str]
    """Here and not in the station's document, which replies and jobs repeat."""
    warnings: Mapped[list[str]] = mapped_column(JSON, default=list)
    at_once: Mapped[bool] = mapped_column(default=False, server_default=false())
    """An operator has asked for the next fetch, so it waits for no turn."""


class PriceReplyRow(Row):
    """The latest request to one address, which serves every station that would make it."""

    __tablename__ = "price_replies"

    request: Mapped[str] = mapped_column(primary_key=True)
    """A digest, since the request may hold a token."""
    server: Mapped[str]
    asked_at: Mapped[datetime]
    free_at: Mapped[datetime]
    """The server is sent no other request until then."""
    is_answered: Mapped[bool]
    body: Mapped[bytes | None]


class WebhookRow(OutboxRow):
    __tablename__ = "webhooks"

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    id: Mapped[str] = mapped_column(unique=True)
    client: Mapped[str] = mapped_column(index=True)
    grant: Mapped[Grant | None] = mapped_column(Document(Grant))
    """Of the key that made it. It gets what that key could read."""
    own_only: Mapped[bool]
    station_id: Mapped[str | None] = mapped_column(ForeignKey("stations.id"))
    url: Mapped[str]
    types: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    secret: Mapped[str]
    old_secrets: Mapped[dict[str, float] | None] = mapped_column(JSON(none_as_null=True))
    """Each also signs, until its Unix time."""
    created_at: Mapped[datetime]
    after: Mapped[int] = mapped_column(BigInteger)
    """It is owed no event up to this one."""
    missed_until: Mapped[int | None] = mapped_column(BigInteger)
