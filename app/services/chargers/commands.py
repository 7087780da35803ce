"""What follows from a transaction as things now stand: facts, and commands to its charger.

A bus is never refused, stopped or delayed. So commands are made only for a transaction that
`is_steered`, and they are withdrawn as soon as it no longer is.
"""

from datetime import datetime, timedelta

from app.domain.time import minutes, utc
from app.services.alerts import clear_alert, raise_alert
from app.services.chargers.charges import booking_of, tell_booking, tell_yard
from app.services.chargers.matching import idle_until, own_tag
from app.services.ledger import Ledger
from app.storage.connection import signals
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow

_LOOK_AGAIN = timedelta(minutes=15)
_LEAST_LEAD_MINUTES = 1
_TO_STOP = timedelta(minutes=1)
_STOP_LASTS = timedelta(minutes=15)
_RELEASE_LASTS = timedelta(days=1)


def review(ledger: Ledger, row: TransactionRow) -> None:
    booking = booking_of(ledger, row)
    steered = not row.ended_at and is_steered(ledger, row, booking)
    row.may_wait = row.may_wait and (steered or row.ended_at is not None)
    row.cut_short = row.cut_short or (row.stop_due and row.ended_at is not None)
    hold = tell_booking(ledger, row, booking) if booking else None
    hold = None if row.ended_at else hold
    stop_at = stop_time(ledger, row.charger_id) if steered else None
    _command(ledger, row, hold, stop=stop_at is not None and stop_at <= ledger.now)
    times = (
        ledger.now + _LOOK_AGAIN,
        hold,
        stop_at,
        _mind_stop(ledger, row, stop_at),
        tell_yard(ledger, row, booking),
    )
    row.due_at = min(at for at in times if at and at > ledger.now)
    if row.gone_at:
        row.due_at = ledger.now + timedelta(days=ledger.service.settings.keep_days)
    row.depot_stamp = ledger.row.depot_stamp
    row.booking_sequence = booking.sequence if booking else None


def _mind_stop(ledger: Ledger, row: TransactionRow, stop_at: datetime | None) -> datetime | None:
    """A charger that is away cannot refuse the stop, so the clock must notice. Returns when."""
    if not (row.stop_due and row.stop_expires and stop_at):
        return None
    overdue = row.stop_expires - _STOP_LASTS + _TO_STOP
    if overdue <= ledger.now:
        alert_of_failed_stop(ledger, row)
    return overdue


def is_steered(ledger: Ledger, row: TransactionRow, booking: BookingRow | None) -> bool:
    """The depot may since have named its card as a bus's, or its time as a block."""
    tag = booking and row.steered and (own_tag(ledger, row) or booking.terms.id_tag)
    if not tag or ledger.station.is_bus(tag):
        return False
    return idle_until(ledger, row.charger_id, row.started_at) is not None


def stop_time(ledger: Ledger, charger_id: str) -> datetime:
    """Early enough for the car to leave before the next bus."""
    bus = idle_until(ledger, charger_id, ledger.now) or minutes(ledger.now)
    return utc(bus - max(ledger.station.policy.turnover_minutes, _LEAST_LEAD_MINUTES))


def _command(ledger: Ledger, row: TransactionRow, hold: datetime | None, stop: bool) -> None:
    if (hold, stop) == (row.held_until, row.stop_due):
        return
    if hold != row.held_until:
        row.held_until, row.limit_expires = hold, hold or ledger.now + _RELEASE_LASTS
    if stop != row.stop_due:
        clear_alert(ledger, "stop_failed", row.charger_id)
        row.stop_due, row.stop_expires = stop, ledger.now + _STOP_LASTS if stop else None
    charger = ledger.db.get(ChargerRow, (row.station_id, row.charger_id))
    if charger and charger.link:
        signals.send(ledger.db, charger.link)


def alert_of_failed_stop(ledger: Ledger, row: TransactionRow) -> None:
    detail = (
        f"Charger {row.charger_id} was told to stop its car for a bus, and has not done so. "
        "Stop the charge at the charger, and have the car moved."
    )
    # In case the charger never says that the transaction has ended.
    until = row.started_at + timedelta(days=1)
    raise_alert(ledger, "stop_failed", row.charger_id, detail, urgent=True, until=until)
