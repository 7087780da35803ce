"""The latest start or stop that was asked for a booking."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.yard.remote import Answer, Deed
from app.storage.columns import Serial
from app.storage.tables import Row


class RemoteRow(Row):
    __tablename__ = "remote_commands"
    __table_args__ = (Index(None, "station_id", "charger_id", "asked_at"),)

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    booking_id: Mapped[str] = mapped_column(unique=True)
    charger_id: Mapped[str]
    tag: Mapped[str | None]
    """Made for this start. Null once its cable was pulled out, since a bus may come next."""
    transaction: Mapped[int | None] = mapped_column(Serial)
    """The one that began under the tag, or that is to be stopped."""
    deed: Mapped[Deed] = mapped_column(Text)
    asked_at: Mapped[datetime]
    expires_at: Mapped[datetime]
    """It is not sent after this."""
    answer: Mapped[Answer | None] = mapped_column(Text)
