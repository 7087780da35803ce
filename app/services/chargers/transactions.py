"""Pieces the reports of a charger's use together into transactions."""

from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import ColumnElement, Select, select

from app.domain.charger_report import ChargerReport
from app.services.chargers.charges import booking_of, is_a_buss_time, withdraw
from app.services.chargers.commands import review
from app.services.chargers.matching import (
    LIVE,
    by_charger,
    by_own_tag,
    by_tag,
    idle_until,
    void_tags,
)
from app.services.ledger import Ledger
from app.services.yard import vehicles
from app.storage.rows.chargers import TransactionRow, written
from app.yard.energy import is_short

Source = Literal["back office", "own charger", "slow clock"]
"""Only our own chargers take commands. `slow clock` repeats such a charger's start, which seemed
long past and yet is still running."""

_SAME_TIME = timedelta(minutes=1)
# A charge that ended this shortly before a bus or a fault was ended by it.
_FOR_A_BUS, _FOR_A_FAULT = timedelta(minutes=5), timedelta(minutes=2)


def note_use(ledger: Ledger, report: ChargerReport, source: Source) -> str | None:
    """Returns the id of the booking that it concerns."""
    at = min(report.at, ledger.now)
    row = _known(ledger, report, at)
    if report.type == "unplugged":
        if row and not row.gone_at:
            row.heard_at = max(row.heard_at, at) if row.has_end else row.heard_at
            end(ledger, row, at)
        void_tags(ledger, report.charger_id, at)
        vehicles.done_cars_have_left(ledger, report.charger_id, at)
        return row.booking_id if row else None
    row = row or _new(ledger, report, at)
    if source == "slow clock":
        if not (row.has_end or row.booking_id):
            # It may have seemed to come before one that is in fact older.
            row.started_at = ledger.now if row.ended_at else row.started_at
            row.ended_at, row.gone_at, row.heard_at = None, None, ledger.now
            _begin(ledger, row, report.id_tag, ledger.now, steers=True)
    elif report.type == "finished":
        _finish(ledger, row, report, at)
    elif report.type == "started":
        _start(ledger, row, report, at, steers=source == "own charger")
    else:
        _go_on(ledger, row, report, at)
    if report.type != "metered" or not row.has_start:
        _take_the_charger(ledger, row)
    review(ledger, row)
    return row.booking_id


def _take_the_charger(ledger: Ledger, row: TransactionRow) -> None:
    """Whoever had it before is gone. A bus that comes so soon after a car has ended its charge."""
    at, earlier = row.started_at, _before(row).where(_there_since(row.started_at - _FOR_A_BUS))
    for_a_bus = row.is_bus or (not row.booking_id and is_a_buss_time(ledger, row))
    for each in ledger.db.scalars(earlier).all():
        if not each.gone_at or (for_a_bus and not each.cut_short):
            each.cut_short = each.cut_short or (for_a_bus and _had_to_make_way(ledger, each, at))
            end(ledger, each, at)
    if row.has_start and not row.is_bus:
        vehicles.take_off_cars(ledger, row.charger_id, at, for_a_bus, True, row.booking_id)
    if row.booking_id:
        vehicles.others_have_left(ledger, row.charger_id, at)


def note_fault(ledger: Ledger, charger_id: str, at: datetime) -> None:
    """It ends the charge, whether the charger says so just before, after, or never."""
    here = _on_charger(ledger.row.id, charger_id).where(TransactionRow.started_at <= at)
    for row in ledger.db.scalars(here.where(_there_since(at - _FOR_A_FAULT))).all():
        if row.booking_id and row.charging_from and _was_drawing(row, at - _FOR_A_FAULT):
            row.cut_short, row.ended_at = True, row.ended_at or at
            review(ledger, row)
    vehicles.take_off_cars(ledger, charger_id, at, cuts_short=True, is_certain=False)


def _there_since(time: datetime) -> ColumnElement[bool]:
    return TransactionRow.gone_at.is_(None) | (TransactionRow.gone_at >= time)


def _had_to_make_way(ledger: Ledger, row: TransactionRow, at: datetime) -> bool:
    """A driver who stops with most of the energy in has probably chosen to."""
    booking = booking_of(ledger, row)
    if not (booking and _was_drawing(row, at - _FOR_A_BUS)):
        return False
    return not row.has_end or is_short(booking.terms, ledger.station, booking.facts.visit, by=0.5)


def _was_drawing(row: TransactionRow, since: datetime) -> bool:
    return row.ended_at is None or row.ended_at >= since


def end(ledger: Ledger, row: TransactionRow, at: datetime) -> None:
    """The charger is empty."""
    row.ended_at = row.ended_at or at
    row.gone_at = row.gone_at or max(at, row.ended_at)
    review(ledger, row)


def _on_charger(station_id: str, charger_id: str) -> Select[TransactionRow]:
    return select(TransactionRow).filter_by(station_id=station_id, charger_id=charger_id)


def _before(row: TransactionRow) -> Select[TransactionRow]:
    others = _on_charger(row.station_id, row.charger_id).where(TransactionRow.name != row.name)
    tied = (TransactionRow.started_at == row.started_at) & (TransactionRow.serial < row.serial)
    return others.where((TransactionRow.started_at < row.started_at) | tied)


def _next_after(ledger: Ledger, charger_id: str, at: datetime) -> TransactionRow | None:
    later = _on_charger(ledger.row.id, charger_id).where(TransactionRow.started_at > at)
    return ledger.db.scalar(later.order_by(TransactionRow.started_at).limit(1))


def _name(report: ChargerReport) -> str:
    return report.transaction_id or f"{report.type} at {report.at.timestamp():.3f}"


def _known(ledger: Ledger, report: ChargerReport, at: datetime) -> TransactionRow | None:
    here = _on_charger(ledger.row.id, report.charger_id)
    named = ledger.db.scalar(here.filter_by(name=_name(report)))
    if named or report.transaction_id:
        return named
    latest_first = TransactionRow.started_at.desc(), TransactionRow.serial.desc()
    before = ledger.db.scalar(
        here.where(TransactionRow.started_at <= at).order_by(*latest_first).limit(1)
    )
    if before and report.type == "unplugged":
        return before
    if before and not (before.has_end and before.ended_at and before.ended_at < at):
        opens = report.type in ("plugged_in", "started")
        is_new = before.ended_at or (before.has_start and before.started_at < at)
        if not (opens and is_new) or (before.started_at == at and before.ended_at != at):
            return before
    # The start of one that is known only by its later reports.
    after = _next_after(ledger, report.charger_id, at)
    if after and not after.has_start and report.type in ("plugged_in", "started", "metered"):
        return after
    return None


def _new(ledger: Ledger, report: ChargerReport, at: datetime) -> TransactionRow:
    following = _next_after(ledger, report.charger_id, at)
    charger = ledger.station.charger(report.charger_id)
    row = TransactionRow(
        station_id=ledger.row.id,
        charger_id=report.charger_id,
        name=_name(report),
        power_kw=charger.power_kw if charger else None,
        started_at=at,
        heard_at=at,
        ended_at=following and following.started_at,
        gone_at=following and following.started_at,
    )
    ledger.db.add(row)
    ledger.db.flush()
    return row


def _start(
    ledger: Ledger, row: TransactionRow, report: ChargerReport, at: datetime, steers: bool
) -> None:
    """Only the first start counts, so no card that is shown later can claim a bus's charge."""
    if row.has_start:
        return
    # A vehicle that was drawing before its start was reported is not steered.
    steers = steers and not row.energy_kwh
    row.has_start, row.started_at = True, min(row.started_at, at)
    if report.meter_kwh is not None:
        row.first_kwh = report.meter_kwh
    _begin(ledger, row, report.id_tag, at, steers)


def _begin(
    ledger: Ledger, row: TransactionRow, tag: str | None, at: datetime, steers: bool
) -> None:
    times = {row.started_at, at} if row.ended_at else {row.started_at, at, ledger.now}
    outside_blocks = all(idle_until(ledger, row.charger_id, each) for each in times)
    own_card = _identify(ledger, row, tag, at)
    row.steered = steers and own_card and outside_blocks
    row.may_wait = row.steered and ledger.now - at <= LIVE
    if row.booking_id:
        row.heard_at = max(row.heard_at, at)
        row.started_at = at if at - row.started_at > LIVE else row.started_at


def _identify(ledger: Ledger, row: TransactionRow, tag: str | None, at: datetime) -> bool:
    """True if the card is its booking's own."""
    if row.has_end and row.booking_id:
        return False
    before, row.booking_id, row.is_bus = booking_of(ledger, row), None, ledger.station.is_bus(tag)
    own = None
    if tag and not row.is_bus:
        own = by_own_tag(ledger, row, tag, at) or by_tag(ledger, row, tag, at)
    by_place = not (own or row.is_bus) and idle_until(ledger, row.charger_id, at)
    booking = by_charger(ledger, row, tag, at) if by_place else own
    row.booking_id = booking.id if booking else None
    if before and before is not booking:
        withdraw(ledger, row, before)
    return own is not None


def _go_on(ledger: Ledger, row: TransactionRow, report: ChargerReport, at: datetime) -> None:
    if not row.has_start:
        row.started_at = min(row.started_at, at)
    if row.has_end:
        return
    row.heard_at = max(row.heard_at, at)
    outlives_its_guessed_end = row.ended_at and at > row.ended_at + _SAME_TIME
    if outlives_its_guessed_end and not _next_after(ledger, row.charger_id, row.started_at):
        row.ended_at, row.gone_at, row.cut_short = None, None, False
    if report.type == "metered":
        row.last_kwh = max(row.last_kwh or 0, report.meter_kwh or 0)
        row.readings += written(at, report.meter_kwh or 0)
    elif row.first_kwh is None:
        row.first_kwh = report.meter_kwh
    if not (row.has_start or row.booking_id or row.is_bus):
        _identify(ledger, row, None, at)


def _finish(ledger: Ledger, row: TransactionRow, report: ChargerReport, at: datetime) -> None:
    if row.has_end:
        return
    if not row.has_start and (report.id_tag or not (row.booking_id or row.is_bus)):
        _identify(ledger, row, report.id_tag, at)
    row.has_end, row.stated_kwh = True, report.energy_kwh
    if report.meter_kwh is not None:
        first, between, last = row.first_kwh, row.last_kwh, report.meter_kwh
        # Some chargers give the first and last readings in kWh where Wh are due.
        if (
            first
            and between
            and 1000 * first <= between <= 1000 * last + 1
            and between > 100 * last
        ):
            row.first_kwh, last = 1000 * first, 1000 * last
        row.last_kwh = last
    # An end before the start comes of a wrong clock.
    row.heard_at = at if at >= row.started_at else row.ended_at or ledger.now
    row.ended_at, row.plugged_in = row.heard_at, report.plugged_in
    row.gone_at = row.gone_at and max(row.gone_at, row.ended_at) if row.plugged_in else row.ended_at
