"""The days whose plans were settled, so that the background can leave them alone."""

from datetime import date

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.plan import Progress
from app.storage.columns import Document
from app.storage.tables import Row


class SettledDayRow(Row):
    """It holds while the schedule has this version, and the depot this basis."""

    __tablename__ = "settled_days"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    version: Mapped[int]
    basis: Mapped[str]
    proof: Mapped[Progress] = mapped_column(Document(Progress))
    """Of the plan that settled it, which may have covered other days too."""
