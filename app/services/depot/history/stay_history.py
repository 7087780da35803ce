"""Past stays that a station is told of, and what it has made of its record."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import delete, func, insert, select

from app.domain.model import Model
from app.domain.yard.stays import STAY_RECORDS, PastStay, stay_doubts
from app.services.context import Caller, Service
from app.services.ledger import editing, find_station
from app.services.yard.learning import fit_habits
from app.storage.database import Transaction
from app.storage.rows.yard import StayRow
from app.storage.tables import StationRow


class Learnt(Model):
    """How long cars stay at a station, by its own record."""

    records: int
    ratio: float | None
    """The median of a stay over the length of its charge at full power."""
    turnover_minutes: float | None
    """From a call to plugging in, once 30 are on record."""
    in_use: bool
    """The policy's `stays` is `learnt`."""
    summary: str
    """A sentence."""


def add_stays(service: Service, caller: Caller, station_id: str, stays: Sequence[PastStay]) -> int:
    """Oldest first. Returns how many were stored: none, if the same upload was seen before."""
    upload = hashlib.sha256("".join(each.model_dump_json() for each in stays).encode()).hexdigest()
    with editing(service, caller, station_id) as ledger:
        power = ledger.station.strongest_kw
        caller.warn(*stay_doubts(stays, power))
        same = select(StayRow.serial).filter_by(station_id=station_id, upload=upload)
        if ledger.db.scalar(same.limit(1)):
            return 0
        common = {"station_id": station_id, "upload": upload, "cut_short": False}
        rows = [
            common | {"length": each.length(power), "minutes": each.minutes}
            for each in stays[-STAY_RECORDS:]
        ]
        ledger.db.connection().execute(insert(StayRow), rows)
        fit_habits(ledger)
        ledger.improve_later()
        return len(rows)


def delete_uploads(service: Service, caller: Caller, station_id: str) -> None:
    """The stays that the station saw itself remain."""
    with editing(service, caller, station_id) as ledger:
        uploaded = StayRow.station_id == station_id, StayRow.upload.is_not(None)
        ledger.db.execute(delete(StayRow).where(*uploaded))
        fit_habits(ledger)
        ledger.improve_later()


def get_learnt(service: Service, caller: Caller, station_id: str) -> Learnt:
    with service.database.read() as db:
        return learnt_at(db, find_station(db, caller, station_id))


def learnt_at(db: Transaction, row: StationRow) -> Learnt:
    habits, latest = row.habits, select(StayRow.serial).filter_by(station_id=row.id)
    count = db.scalar(select(func.count()).select_from(latest.limit(STAY_RECORDS).subquery())) or 0
    summary = "Too few stays are on record yet." if count else "No stay is on record yet."
    if habits.ratio:
        summary = f"Cars here stay {habits.ratio:.1f} times as long as their charge."
    return Learnt(
        records=count,
        ratio=habits.ratio,
        turnover_minutes=habits.turnover_minutes,
        in_use=row.station.policy.stays == "learnt",
        summary=summary,
    )
