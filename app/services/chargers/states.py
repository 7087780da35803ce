"""How a station's chargers stand now, by their own reports."""

from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.domain.charger_report import ChargerState, InUse
from app.domain.time import localize, minutes, utc
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.plans.depots import read_depot
from app.services.plans.occupancy import read_yard
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.tables import OutageRow


def charger_states(service: Service, caller: Caller, station_id: str) -> list[ChargerState]:
    with service.database.read() as db:
        stored = find_station(db, caller, station_id)
        station = stored.station
        rows = select(ChargerRow.charger_id).filter_by(station_id=station_id)
        linked = set(db.scalars(rows.where(ChargerRow.alive_until > service.clock())))
        faults = rows.add_columns(OutageRow.id).where(OutageRow.id == ChargerRow.outage_id)
        outages: dict[str, str] = dict(db.execute(faults).all())
        running = select(TransactionRow).filter_by(station_id=station_id, ended_at=None)
        now = service.clock()
        depot = read_depot(db, stored, now, (minutes(now), minutes(now)))
        others = [
            each for each in read_yard(db, stored, depot, now).occupants if not each.booking_id
        ]
        # One that draws nothing of its own is inside a block, which is planned around anyway.
        busy = {each.charger_id: utc(each.until) for each in others if each.kw}
        uses = {
            r.charger_id: _in_use(r, busy.get(r.charger_id), station.zone)
            for r in db.scalars(running)
        }
    return [
        ChargerState(
            id=each.id,
            connected=each.id in linked if each.ocpp else None,
            outage_id=outages.get(each.id),
            in_use=uses.get(each.id),
        )
        for each in station.chargers
    ]


def _in_use(row: TransactionRow, busy_until: datetime | None, zone: ZoneInfo) -> InUse:
    use = InUse(
        since=row.started_at,
        booking_id=row.booking_id,
        energy_kwh=row.energy_kwh,
        held_until=row.held_until,
        busy_until=busy_until,
    )
    return localize(use, zone)
