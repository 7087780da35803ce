"""What was seen in the yard, beside the bookings' own visits."""

from datetime import date, datetime
from typing import Literal

from sqlalchemy import ForeignKey, Index, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.storage.columns import Serial
from app.storage.tables import Row

VehicleKind = Literal["bus", "presumed bus", "stranger", "car"]
"""One with no known card is presumed a bus inside a block. A `car` is a booking's, whose visit
has gone on elsewhere while its cable is still in."""


class VehicleRow(Row):
    """A vehicle on a charger that no booking's visit accounts for."""

    __tablename__ = "vehicles"
    __table_args__ = (
        Index(None, "station_id", "left_at"),
        Index(None, "station_id", "day"),
        Index(None, "station_id", "charger_id", "came_at"),
    )

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    charger_id: Mapped[str]
    kind: Mapped[VehicleKind] = mapped_column(Text)
    bus: Mapped[str | None]
    transaction: Mapped[int | None] = mapped_column(Serial, index=True)
    day: Mapped[date]
    came_at: Mapped[datetime]
    left_at: Mapped[datetime | None]
    energy_kwh: Mapped[float | None]
    late_minutes: Mapped[float | None]
    """Of a bus, after the start of its block."""
    frees_until: Mapped[datetime | None]
    """The end of its block, if it was reported to have left before that."""
    booking_id: Mapped[str | None] = mapped_column(index=True)
    """Of a car, its own. Of a bus, that of the car which it found on its charger."""
    cleared_at: Mapped[datetime | None]
    """When that car was out of the bus's way."""


class StayRow(Row):
    """One stay that was seen or uploaded."""

    __tablename__ = "stays"
    __table_args__ = (Index(None, "station_id", "serial"), Index(None, "station_id", "upload"))

    serial: Mapped[int] = mapped_column(Serial, primary_key=True)
    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"))
    length: Mapped[float]
    """The minutes of its charge at full power."""
    minutes: Mapped[float]
    cut_short: Mapped[bool]
    turnover_minutes: Mapped[float | None]
    """From its call until it was plugged in."""
    booking_id: Mapped[str | None] = mapped_column(index=True)
    upload: Mapped[str | None]
    """A digest of the upload that brought it, so that a repeat counts once."""
