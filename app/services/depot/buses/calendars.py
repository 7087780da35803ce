"""The chargers' calendars."""

from collections.abc import Mapping
from datetime import datetime

from app.domain.calendar import Calendar, resolve_calendars
from app.domain.errors import NotFound
from app.domain.period import Period, span_asked_for
from app.domain.time import instant_at, utc
from app.services.context import Caller, Service
from app.services.depot.buses.lost_buses import alert_of_lost_buses
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.depots import read_depot, read_typed
from app.storage.database import Transaction
from app.storage.tables import CalendarRow, StationRow


def put_calendars(
    service: Service, caller: Caller, station_id: str, calendars: Mapping[str, Calendar]
) -> str:
    """Replace the calendars of the chargers named. Returns the id of the job that plans again."""
    with editing(service, caller, station_id) as ledger:
        return store_calendars(ledger, resolve_calendars(calendars, ledger.station))


def store_calendars(ledger: Ledger, resolved: Mapping[str, Calendar]) -> str:
    for charger_id, calendar in resolved.items():
        row = CalendarRow(station_id=ledger.row.id, charger_id=charger_id, calendar=calendar)
        ledger.db.merge(row)
    alert_of_lost_buses(ledger)
    return plan_again(ledger, "A charger's calendar was changed.")


def get_calendars(service: Service, caller: Caller, station_id: str) -> dict[str, Calendar]:
    with service.database.read() as db:
        return read_typed(db, find_station(db, caller, station_id))


def get_calendar(service: Service, caller: Caller, station_id: str, charger_id: str) -> Calendar:
    with service.database.read() as db:
        return read_typed(db, _station_with(db, caller, station_id, charger_id))[charger_id]


def idle_periods(
    service: Service,
    caller: Caller,
    station_id: str,
    charger_id: str,
    start: datetime | None,
    end: datetime | None,
) -> list[Period]:
    """The time that is free of buses and outages. Cars' holds are not taken out."""
    with service.database.read() as db:
        row = _station_with(db, caller, station_id, charger_id)
        zone = row.station.zone
        span = span_asked_for(start, end, zone)
        depot = read_depot(db, row, utc(span[0]), (span[0], span[0]))
    return [
        Period.model_construct(start=instant_at(first, zone), end=instant_at(last, zone))
        for first, last in depot.idle_spans(charger_id, span)
    ]


def _station_with(db: Transaction, caller: Caller, station_id: str, charger_id: str) -> StationRow:
    row = find_station(db, caller, station_id)
    if row.station.charger(charger_id) is None:
        raise NotFound(row.station.unknown_charger(charger_id))
    return row
