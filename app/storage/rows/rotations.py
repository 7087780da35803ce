"""The buses' rotations and their parking, which are kept apart from the typed calendars."""

from functools import lru_cache

from sqlalchemy import ForeignKey, Text, select, type_coerce
from sqlalchemy.orm import Mapped, mapped_column

from app.domain.buses.parking import Parking, with_parking
from app.domain.buses.rotations import Rotations
from app.domain.calendar import Calendar
from app.storage.columns import Document
from app.storage.database import Transaction
from app.storage.tables import CalendarRow, Row


class RotationsRow(Row):
    __tablename__ = "rotations"

    station_id: Mapped[str] = mapped_column(ForeignKey("stations.id"), primary_key=True)
    rotations: Mapped[Rotations] = mapped_column(Document(Rotations))
    parking: Mapped[Parking] = mapped_column(Document(Parking))


def read_parking(db: Transaction, station_id: str) -> Parking | None:
    query = select(type_coerce(RotationsRow.parking, Text))
    text = db.scalar(query.where(RotationsRow.station_id == station_id))
    return _parsed(text) if text else None


@lru_cache(maxsize=32)
def _parsed(text: str) -> Parking:
    """A large depot's is a megabyte, and is read for every view of a day."""
    return Parking.model_validate_json(text)


def typed_calendars(db: Transaction, station_id: str) -> dict[str, Calendar]:
    query = select(CalendarRow.charger_id, CalendarRow.calendar).filter_by(station_id=station_id)
    return dict(db.execute(query).all())


def bus_calendars(db: Transaction, station_id: str) -> dict[str, Calendar]:
    """Every bus, whether typed or of a rotation, for the chargers that have any."""
    return with_parking(typed_calendars(db, station_id), read_parking(db, station_id))


def bus_calendar(db: Transaction, station_id: str, charger_id: str) -> Calendar:
    """The same for one charger."""
    row = db.get(CalendarRow, (station_id, charger_id))
    typed = {charger_id: row.calendar if row else Calendar()}
    return with_parking(typed, read_parking(db, station_id))[charger_id]
