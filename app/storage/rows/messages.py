"""Messages to drivers. No address is kept here: it is read from the booking when one is sent."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.messages import Channel, Notice, Outcome
from app.storage.columns import Document
from app.storage.rows.outbox import OutboxRow
from app.storage.tables import Row


class MessageRow(OutboxRow):
    __tablename__ = "messages"
    __table_args__ = (Index(None, "channel", "counted_at"), Index(None, "station_id", "stale_at"))

    id: Mapped[str] = mapped_column(primary_key=True)
    """Only the message holds it, so only its recipient can stop or resume an address."""
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    booking_id: Mapped[str | None] = mapped_column(index=True)
    channel: Mapped[Channel] = mapped_column(Text)
    recipient: Mapped[str]
    """A digest."""
    test_address: Mapped[str | None]
    """Of a test, which has no booking, until it has an outcome."""
    visitor: Mapped[str | None]
    notice: Mapped[Notice] = mapped_column(Document(Notice))
    stale_at: Mapped[datetime] = mapped_column(index=True)
    counted_at: Mapped[datetime | None]
    """When the limits let it pass."""
    outcome: Mapped[Outcome | None] = mapped_column(Text)
    ended_at: Mapped[datetime | None]

    def end(self, outcome: Outcome, now: datetime) -> None:
        self.outcome, self.ended_at = outcome, now
        self.due_at = self.test_address = None


class StoppedAddressRow(Row):
    __tablename__ = "stopped_addresses"

    recipient: Mapped[str] = mapped_column(primary_key=True)
