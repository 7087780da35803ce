"""What follows from a transaction as things now stand: busy time, and commands to its charger.

A bus is never refused, stopped or delayed. So commands are made here alone, only for a
transaction that `_is_steered`, and they are withdrawn as soon as it no longer is.
"""

import math
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.time import minutes, utc
from app.services.bookings.timekeeping import offer_freed_room
from app.services.chargers.cars import booking_of, settle_start, waits_until
from app.services.chargers.matching import idle_until
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger
from app.services.plans.snapshot import has_forecasts
from app.storage import signals
from app.storage.chargers import ChargerRow, TransactionRow
from app.storage.tables import BookingRow, CalendarRow, new_stamp

# Someone unknown is taken to stay for one to two of these. All are renewed at the same minutes.
_STEP = 15
_QUICK_REPLAN_SECONDS = 2
_TO_SHOW_A_CARD = timedelta(minutes=2)
_LEAST_LEAD_MINUTES = 1
_STOP_LASTS = timedelta(minutes=15)
_RELEASE_LASTS = timedelta(days=1)


def review(ledger: Ledger, row: TransactionRow) -> None:
    booking = booking_of(ledger, row)
    if row.ended_at:
        _command(ledger, row, None, stop=False)
        row.due_at = ledger.now + timedelta(days=ledger.service.settings.keep_days)
        return
    steered = _is_steered(ledger, row, booking)
    row.may_wait = row.may_wait and steered
    if booking:
        settle_start(ledger, row, booking)
    hold = waits_until(ledger, row, booking) if booking else None
    stop_at = _stop_time(ledger, row) if steered else None
    _command(ledger, row, hold, stop=stop_at is not None and stop_at <= ledger.now)
    renewal = utc((math.floor(minutes(ledger.now) / _STEP) + 1) * _STEP)
    shows_card = (
        None if row.has_start or row.last_kwh is not None else row.started_at + _TO_SHOW_A_CARD
    )
    if _is_accounted_for(row, booking) or (shows_card and shows_card > ledger.now):
        free_charger(ledger, row)
    else:
        _take_charger(ledger, row, minutes(renewal) + _STEP)
    row.due_at = min(at for at in (renewal, hold, stop_at, shows_card) if at and at > ledger.now)
    row.depot_stamp = ledger.row.depot_stamp
    row.booking_sequence = booking.sequence if booking else None


def _is_steered(ledger: Ledger, row: TransactionRow, booking: BookingRow | None) -> bool:
    """The depot may since have named its card as a bus's, or its time as a block."""
    tag = booking and booking.terms.id_tag
    if not (row.steered and tag) or ledger.station.is_bus(tag):
        return False
    return idle_until(ledger, row.charger_id, row.started_at) is not None


def _stop_time(ledger: Ledger, row: TransactionRow) -> datetime:
    """Early enough for the car to leave before the next bus."""
    bus = idle_until(ledger, row.charger_id, ledger.now) or minutes(ledger.now)
    return utc(bus - max(ledger.station.policy.turnover_minutes, _LEAST_LEAD_MINUTES))


def _command(ledger: Ledger, row: TransactionRow, hold: datetime | None, stop: bool) -> None:
    if (hold, stop) == (row.held_until, row.stop_due):
        return
    if hold != row.held_until:
        row.held_until, row.limit_expires = hold, hold or ledger.now + _RELEASE_LASTS
    if stop != row.stop_due:
        row.stop_due, row.stop_expires = stop, ledger.now + _STOP_LASTS if stop else None
    charger = ledger.db.get(ChargerRow, (row.station_id, row.charger_id))
    if charger and charger.link:
        signals.send(ledger.db, charger.link)


def _is_accounted_for(row: TransactionRow, booking: BookingRow | None) -> bool:
    if booking is None:
        return False
    if booking.finished_at:
        # Someone has seen the car leave, and the charger has not said otherwise since.
        return booking.finished_at > row.heard_at
    session = booking.session
    return (
        booking.status != "completed"
        and session is not None
        and session.charger_id == row.charger_id
    )


def _take_charger(ledger: Ledger, row: TransactionRow, until: float) -> None:
    """Only time outside the blocks, so that a bus which keeps to its own changes no plan."""
    stored = ledger.db.get(CalendarRow, (row.station_id, row.charger_id))
    span = minutes(ledger.now), until
    idle = stored.calendar.idle_spans(ledger.station.zone, span) if stored else [span]
    if not idle:
        return free_charger(ledger, row)
    start, end = utc(idle[0][0]), utc(idle[-1][1])
    if row.busy_from and row.busy_from <= start and row.busy_until == end:
        return None
    # From the beginning of the present slot, in which a hold could still be given.
    grid = ledger.station.grid(span[0])
    row.busy_from = utc(grid.minute(grid.floor(span[0]))) if idle[0][0] == span[0] else start
    row.busy_until = end
    in_the_way = select(BookingRow.id).where(
        BookingRow.station_id == row.station_id,
        BookingRow.busy_until > start,
        BookingRow.busy_from < end,
    )
    if ledger.station.site_limit_kw is None and not has_forecasts(ledger.row, ledger.now):
        in_the_way = in_the_way.where(BookingRow.charger_id == row.charger_id)
    if ledger.db.scalar(in_the_way.limit(1)):
        plan_again(ledger, "Someone with no booking is using a charger.", _QUICK_REPLAN_SECONDS)
    else:
        _outdate(ledger)
    return None


def free_charger(ledger: Ledger, row: TransactionRow) -> None:
    if row.busy_until:
        row.busy_from = row.busy_until = None
        _outdate(ledger)
        offer_freed_room(ledger)


def _outdate(ledger: Ledger) -> None:
    ledger.row.depot_stamp = new_stamp()
    ledger.outdate_plans()
