"""What time, and changes to the depot or a booking, do to transactions and connections."""

from sqlalchemy import delete, func, select, union

from app.services.alerts import raise_alert
from app.services.chargers.commands import review
from app.services.context import ANYONE, Service
from app.services.ledger import Ledger, editing
from app.services.plans.occupancy import SILENCE
from app.services.yard.clock import apply_timers
from app.services.yard.follow_up import on_its_own, tend
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow, StationRow

_OUTDATED = (
    select(TransactionRow.station_id)
    .join(StationRow, StationRow.id == TransactionRow.station_id)
    .outerjoin(BookingRow, BookingRow.id == TransactionRow.booking_id)
    .where(
        TransactionRow.gone_at.is_(None),
        (TransactionRow.depot_stamp != StationRow.depot_stamp)
        | (TransactionRow.booking_sequence != BookingRow.sequence),
    )
    .correlate(None)
)
OUTLOOK = (
    select(func.min(TransactionRow.due_at)).scalar_subquery(),
    select(func.min(ChargerRow.alive_until)).scalar_subquery(),
    _OUTDATED.exists(),
)
"""`watch_all` has work at the first two times, and at once if the third is true."""


def watch_all(service: Service) -> None:
    """All is stored, so whatever fell due while the service was down happens now."""
    now = service.clock()
    stations = union(
        _OUTDATED,
        select(TransactionRow.station_id).where(TransactionRow.due_at <= now),
        select(ChargerRow.station_id).where(ChargerRow.alive_until <= now),
    )
    with service.database.read() as db:
        station_ids = sorted(db.scalars(stations))
    for station_id in station_ids:
        with on_its_own(station_id), editing(service, ANYONE, station_id) as ledger:
            apply_timers(ledger)
            _review_transactions(ledger)
            follow_up(ledger)
            _alert_of_lost_links(ledger)


def follow_up(ledger: Ledger) -> None:
    """The queue gives a car that has plugged in its start, and only then is it held back or not."""
    tend(ledger)
    undecided = select(TransactionRow).filter_by(
        station_id=ledger.row.id, ended_at=None, may_wait=True, charging_from=None
    )
    for row in ledger.db.scalars(undecided).all():
        review(ledger, row)
    if ledger.touched:
        tend(ledger)


def _review_transactions(ledger: Ledger) -> None:
    here, due = TransactionRow.station_id == ledger.row.id, TransactionRow.due_at <= ledger.now
    ledger.db.execute(delete(TransactionRow).where(here, due, TransactionRow.gone_at.is_not(None)))
    outdated = _OUTDATED.with_only_columns(TransactionRow.serial).where(here)
    query = select(TransactionRow).where(here, due | TransactionRow.serial.in_(outdated))
    known = {each.id for each in ledger.station.chargers}
    for row in ledger.db.scalars(query.order_by(TransactionRow.serial)).all():
        if row.heard_at + SILENCE <= ledger.now or row.charger_id not in known:
            row.ended_at, row.gone_at = row.ended_at or row.heard_at, row.heard_at
        review(ledger, row)


def _alert_of_lost_links(ledger: Ledger) -> None:
    """It is no outage: a charger that cannot reach us goes on charging."""
    linked = {each.id for each in ledger.station.chargers if each.ocpp}
    lapsed = ChargerRow.station_id == ledger.row.id, ChargerRow.alive_until <= ledger.now
    for row in ledger.db.scalars(select(ChargerRow).where(*lapsed)).all():
        row.link = row.alive_until = None
        if row.charger_id in linked:
            detail = (
                f"Charger {row.charger_id} has lost its connection. It stays in the plan, "
                "but no car on it is reported, held back or stopped."
            )
            raise_alert(ledger, "charger_offline", row.charger_id, detail)
