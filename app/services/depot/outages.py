"""Chargers that are out of order."""

from datetime import datetime

from sqlalchemy import select, update

from app.domain.calendar import Outage
from app.domain.errors import Conflict, InvalidInput, NotFound
from app.domain.records import StoredOutage
from app.domain.time import in_zone, localize, minutes
from app.services.context import Caller, Service
from app.services.depot.buses.lost_buses import alert_of_lost_buses
from app.services.depot.consequences import Consequences, try_change
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station, new_id
from app.storage.pages import Page, PageRequest, read_page
from app.storage.rows.chargers import ChargerRow
from app.storage.tables import OutageRow, StationRow


def add_outage(
    service: Service, caller: Caller, station_id: str, outage: Outage
) -> tuple[StoredOutage, str]:
    """Returns it with the id of the job that plans again."""
    with editing(service, caller, station_id) as ledger:
        return store_outage(ledger, outage)


def try_outage(service: Service, caller: Caller, station_id: str, outage: Outage) -> Consequences:
    return try_change(service, caller, station_id, lambda ledger: store_outage(ledger, outage))


def store_outage(ledger: Ledger, outage: Outage) -> tuple[StoredOutage, str]:
    station = ledger.station
    if station.charger(outage.charger_id) is None:
        raise InvalidInput.at("charger_id", station.unknown_charger(outage.charger_id))
    outage = localize(outage.replace(start=outage.start or ledger.now), station.zone)
    if outage.span[1] <= outage.span[0]:
        raise InvalidInput.at("end", "must be after start, which is now unless it is given")
    row = OutageRow(id=new_id("out"), station_id=ledger.row.id, outage=outage, ends_at=outage.end)
    ledger.db.add(row)
    ledger.db.info["outage_id"] = row.id
    alert_of_lost_buses(ledger, depot_changed=False)
    job_id = plan_again(ledger, f"Charger {outage.charger_id} is out of order.")
    return _view(row, ledger.row), job_id


def delete_outage(
    service: Service, caller: Caller, station_id: str, outage_id: str
) -> tuple[StoredOutage, str]:
    with editing(service, caller, station_id) as ledger:
        row = _find(ledger, outage_id)
        return _view(row, ledger.row), remove_outage(ledger, row)


def end_outage(
    service: Service, caller: Caller, station_id: str, outage_id: str
) -> tuple[StoredOutage, str]:
    """Now, unless it is over. It stays on record."""
    with editing(service, caller, station_id) as ledger:
        row = _find(ledger, outage_id)
        if row.outage.span[0] > minutes(ledger.now):
            raise Conflict("The outage has not begun, so it cannot end. Delete it to call it off.")
        job_id = end_outage_at(ledger, row, ledger.now)
        return _view(row, ledger.row), job_id


def end_outage_at(ledger: Ledger, row: OutageRow, at: datetime) -> str:
    """One that lasted no time leaves no record."""
    (start, end), at = row.outage.span, in_zone(at, ledger.station.zone)
    # So that the charger's next fault is a new outage, and its recovery leaves this one be.
    ledger.db.execute(update(ChargerRow).filter_by(outage_id=row.id).values(outage_id=None))
    if start >= minutes(at):
        return remove_outage(ledger, row)
    if end > minutes(at):
        row.outage, row.ends_at = row.outage.replace(end=at), at
    ledger.db.info["outage_id"] = row.id
    return _back_in_order(ledger, row)


def _find(ledger: Ledger, outage_id: str) -> OutageRow:
    row = ledger.db.scalar(select(OutageRow).filter_by(id=outage_id, station_id=ledger.row.id))
    if row is None:
        raise NotFound(f"Station '{ledger.row.id}' has no outage '{outage_id}'.")
    return row


def remove_outage(ledger: Ledger, row: OutageRow) -> str:
    ledger.db.delete(row)
    return _back_in_order(ledger, row)


def _back_in_order(ledger: Ledger, row: OutageRow) -> str:
    alert_of_lost_buses(ledger, depot_changed=False)
    return plan_again(ledger, f"Charger {row.outage.charger_id} is back in order.")


def list_outages(
    service: Service, caller: Caller, station_id: str, page: PageRequest
) -> Page[StoredOutage]:
    with service.database.read() as db:
        station = find_station(db, caller, station_id)
        query = select(OutageRow).filter_by(station_id=station_id)
        return read_page(db, query, OutageRow.serial, page, lambda row: _view(row, station))


def _view(row: OutageRow, station: StationRow) -> StoredOutage:
    return StoredOutage(**vars(localize(row.outage, station.station.zone)), id=row.id)
