"""Takes chargers' reports. Each is safe to repeat, and they may come in any order."""

import time
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Text, bindparam, case, update

from app.domain.charger_report import ChargerReport, ReportResult
from app.domain.errors import Flaw, field_path, refuse
from app.domain.time import localize
from app.planning.standalone import load_queue
from app.services.chargers.clock import follow_up
from app.services.chargers.faults import charger_row, note_condition
from app.services.chargers.transactions import Source, note_fault, note_use
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing
from app.services.yard.clock import apply_timers
from app.services.yard.vehicles import note_bus
from app.storage.rows.chargers import TransactionRow, written
from app.yard.visit import CLOCKS_DIFFER

_SECONDS_AT_A_TIME, _PAUSE_SECONDS = 0.04, 0.01

_KWH = bindparam("kwh", type_=TransactionRow.last_kwh.type)
_AT = bindparam("at", type_=TransactionRow.heard_at.type)
_RUNNING = (
    TransactionRow.station_id == bindparam("station"),
    TransactionRow.charger_id == bindparam("charger"),
    TransactionRow.ended_at.is_(None),
    TransactionRow.started_at <= _AT,
    TransactionRow.held_until.is_(None),
    TransactionRow.has_start | TransactionRow.last_kwh.is_not(None),
)
_NOTE_ANY = (
    update(TransactionRow)
    .where(*_RUNNING)
    .values(
        last_kwh=case((TransactionRow.last_kwh > _KWH, TransactionRow.last_kwh), else_=_KWH),
        heard_at=case((TransactionRow.heard_at > _AT, TransactionRow.heard_at), else_=_AT),
        readings=TransactionRow.readings + bindparam("written", type_=Text),
    )
    .returning(TransactionRow.booking_id)
)
_NOTE_NAMED = _NOTE_ANY.where(TransactionRow.name == bindparam("transaction"))


def take_reports(
    service: Service,
    caller: Caller,
    station_id: str,
    reports: Sequence[ChargerReport],
    source: Source = "back office",
) -> list[ReportResult]:
    """A flaw in one refuses them all. A long list is stored in parts, so that others get a turn."""
    if caller.sees_station(station_id) and (noted := note_readings(service, station_id, reports)):
        return noted
    load_queue()
    results: dict[int, ReportResult] = {}
    left: list[tuple[int, ChargerReport]] = []
    while len(results) < len(reports):
        with editing(service, caller, station_id) as ledger:
            left = left or _checked(ledger, reports)
            until = time.monotonic() + _SECONDS_AT_A_TIME
            apply_timers(ledger)
            while left:
                index, report = left.pop()
                results[index] = ReportResult(booking_id=_note(ledger, report, source))
                if time.monotonic() > until:
                    break
            if not left:
                follow_up(ledger)
        if left:
            time.sleep(_PAUSE_SECONDS)
    return [results[index] for index in range(len(reports))]


def _checked(ledger: Ledger, reports: Sequence[ChargerReport]) -> list[tuple[int, ChargerReport]]:
    """With their places in the request, the latest first."""
    station, known = ledger.station, {each.id for each in ledger.station.chargers}
    refuse(
        [
            Flaw(station.unknown_charger(each.charger_id), field_path("reports", n, "charger_id"))
            for n, each in enumerate(reports)
            if each.charger_id not in known
        ]
    )
    reports = localize([*reports], station.zone, "reports")
    if any(each.at > ledger.now + CLOCKS_DIFFER for each in reports):
        ledger.caller.warn("A report is dated in the future, and is taken to be of now.")
    return sorted(enumerate(reports), key=lambda each: each[1].at)[::-1]


def _note(ledger: Ledger, report: ChargerReport, source: Source) -> str | None:
    if report.type in ("bus_arrived", "bus_left"):
        note_bus(ledger, report)
    elif report.type in ("faulted", "recovered"):
        note_condition(ledger, report)
        if report.type == "faulted":
            note_fault(ledger, report.charger_id, min(report.at, ledger.now))
    else:
        row = charger_row(ledger, report.charger_id)
        row.reported_at = ledger.now
        return note_use(ledger, report, source)
    return None


def note_readings(
    service: Service, station_id: str, reports: Sequence[ChargerReport]
) -> list[ReportResult] | None:
    """Nearly all reports are readings that change no plan, so these take no station's lock.

    None, with nothing stored, unless each is of a running transaction that is not held back.
    """
    if not all(each.type == "metered" and each.at.tzinfo for each in reports):
        return None
    now, results = service.clock(), []
    with service.database.write() as db:
        for report in reports:
            statement = _NOTE_NAMED if report.transaction_id else _NOTE_ANY
            row = db.connection().execute(statement, _values(station_id, report, now)).first()
            if row is None:
                db.rollback()
                return None
            results.append(ReportResult(booking_id=row.booking_id))
    return results


def _values(station_id: str, report: ChargerReport, now: datetime) -> dict[str, object]:
    where = {"station": station_id, "charger": report.charger_id}
    named = {"transaction": report.transaction_id} if report.transaction_id else {}
    at, kwh = min(report.at, now), report.meter_kwh or 0
    return {**where, **named, "kwh": kwh, "at": at, "written": written(at, kwh)}
