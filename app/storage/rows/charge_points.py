"""What a device that connects by OCPP has said, since it need not say it again."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.storage.tables import Row


class ChargePointRow(Row):
    __tablename__ = "charge_points"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    identity: Mapped[str] = mapped_column(primary_key=True)
    state: Mapped[str]
    """JSON, which only `app.ocpp` reads. It has no card's number."""
