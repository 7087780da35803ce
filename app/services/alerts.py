"""Raising, clearing and reading a station's own alerts."""

from datetime import datetime
from typing import Literal

from sqlalchemy import select

from app.domain.alerts import StationAlert, StationAlertType, StationEvent
from app.domain.time import in_zone, localize
from app.services.context import Caller, Service
from app.services.ledger import Ledger, find_station
from app.storage.database import Transaction
from app.storage.tables import AlertRow, StationRow


def raise_alert(
    ledger: Ledger,
    kind: StationAlertType,
    subject: str,
    detail: str,
    urgent: bool = False,
    until: datetime | None = None,
) -> bool:
    """False if it already stood as it is, and so was not announced again."""
    key = {"station_id": ledger.row.id, "type": kind, "subject": subject}
    row = ledger.db.get(AlertRow, key)
    since = row.alert.since if row and _stands(row.alert, ledger.now) else ledger.now
    alert = StationAlert(
        type=kind, subject=subject, detail=detail, urgent=urgent, since=since, until=until
    )
    if row and row.alert == alert:
        return False
    ledger.db.merge(AlertRow(**key, alert=alert))
    _announce(ledger, "alert_raised", alert)
    return True


def clear_alert(ledger: Ledger, kind: StationAlertType, subject: str) -> None:
    if row := ledger.db.get(AlertRow, (ledger.row.id, kind, subject)):
        ledger.db.delete(row)
        ledger.db.flush()
        if _stands(row.alert, ledger.now):
            _announce(ledger, "alert_cleared", row.alert)


def get_alerts(service: Service, caller: Caller, station_id: str) -> list[StationAlert]:
    with service.database.read() as db:
        return read_alerts(db, find_station(db, caller, station_id), service.clock())


def read_alerts(db: Transaction, row: StationRow, now: datetime) -> list[StationAlert]:
    """Those that stand, the oldest first."""
    stored = db.scalars(select(AlertRow.alert).filter_by(station_id=row.id))
    standing = [localize(each, row.station.zone) for each in stored if _stands(each, now)]
    return sorted(standing, key=lambda each: (each.since, each.type, each.subject))


def _stands(alert: StationAlert, now: datetime) -> bool:
    return alert.until is None or alert.until > now


def _announce(
    ledger: Ledger, kind: Literal["alert_raised", "alert_cleared"], alert: StationAlert
) -> None:
    zone = ledger.station.zone
    at, local = in_zone(ledger.now, zone), localize(alert, zone)
    ledger.alerts.append(
        StationEvent(id=0, type=kind, at=at, station_id=ledger.row.id, alert=local)
    )
