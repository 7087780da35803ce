"""What the report keeps of the past, so that it is quick and later changes leave it alone."""

from datetime import date, datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.report import DayRoom, DaySums
from app.domain.tariff import Tariff
from app.storage.columns import Document
from app.storage.tables import Row


class ClosedDayRow(Row):
    __tablename__ = "closed_days"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    room: Mapped[DayRoom] = mapped_column(Document(DayRoom))
    """Never changed, since calendars and outages do not keep their past."""
    version: Mapped[int]
    """That of the day's schedule, when `sums` were made."""
    sums: Mapped[DaySums] = mapped_column(Document(DaySums))


class PastTariffRow(Row):
    """What a station's demand charges were, until they were changed."""

    __tablename__ = "past_tariffs"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    ends_at: Mapped[datetime] = mapped_column(primary_key=True)
    tariff: Mapped[Tariff] = mapped_column(Document(Tariff))
    base_load_kw: Mapped[float]
