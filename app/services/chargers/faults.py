"""A charger that reports a fault is out of order until it reports that it has recovered."""

from sqlalchemy import select

from app.domain.calendar import Outage
from app.domain.charger_report import ChargerReport
from app.services.depot.outages import end_outage_at, store_outage
from app.services.ledger import Ledger
from app.storage.rows.chargers import ChargerRow
from app.storage.tables import OutageRow


def charger_row(ledger: Ledger, charger_id: str) -> ChargerRow:
    key = {"station_id": ledger.row.id, "charger_id": charger_id}
    if (row := ledger.db.get(ChargerRow, key)) is None:
        ledger.db.add(row := ChargerRow(**key))
    return row


def note_condition(ledger: Ledger, report: ChargerReport) -> None:
    """The latest report stands. An outage that an operator made is never touched."""
    row, at = charger_row(ledger, report.charger_id), min(report.at, ledger.now)
    if row.judged_at and at < row.judged_at:
        return
    row.judged_at = at
    own = row.outage_id and ledger.db.scalar(select(OutageRow).filter_by(id=row.outage_id))
    if report.type == "recovered":
        row.outage_id = None
        if own:
            end_outage_at(ledger, own, at)
    elif not own:
        note = report.note or "The charger reported a fault."
        outage = Outage(charger_id=report.charger_id, start=at, note=note)
        row.outage_id = store_outage(ledger, outage)[0].id
