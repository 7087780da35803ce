"""Starts a called car's charge under a tag made for it, and stops a booking's own charge.

The connection sends the command, and a start only if a cable is in and nothing is drawing.
"""

import secrets
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.errors import Conflict
from app.domain.yard.remote import Deed, RemoteControl
from app.services.chargers.commands import is_steered, stop_time
from app.services.chargers.matching import TAG_LASTS
from app.services.context import Caller, Service
from app.services.ledger import Ledger, find_station
from app.services.lookup import editing_booking, find_booking
from app.services.messages.words import REMOTE
from app.services.yard.follow_up import advance
from app.storage.connection import signals
from app.storage.rows.chargers import ChargerRow, TransactionRow
from app.storage.rows.remote import RemoteRow
from app.storage.rows.yard import VehicleRow
from app.storage.tables import BookingRow

_TO_ANSWER, _TO_ACT = timedelta(seconds=45), timedelta(minutes=2)


def get_control(service: Service, caller: Caller, booking_id: str) -> RemoteControl:
    with service.database.read() as db:
        booking = find_booking(db, caller, booking_id)
        # Never closed, since it only reads.
        ledger = Ledger(service, db, find_station(db, caller, booking.station_id), caller)
        return _control(ledger, booking)


def ask(service: Service, caller: Caller, booking_id: str, deed: Deed) -> RemoteControl:
    """Safe to repeat: while one is under way, or once it has come about, nothing is sent."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        advance(ledger)
        seen, own = _control(ledger, booking), _own_charge(ledger, booking)
        has_come_about = own is not None if deed == "start" else booking.status == "completed"
        if has_come_about or (seen.deed == deed and seen.state in ("asked", "accepted")):
            return seen
        if (
            why := _against_start(ledger, booking)
            if deed == "start"
            else _against_stop(ledger, own)
        ):
            raise Conflict(REMOTE[why], reason=why)
        charger_id = own.charger_id if own else booking.facts.visit.charger_id or ""
        row = _latest(ledger, booking) or RemoteRow(station_id=ledger.row.id, booking_id=booking.id)
        # An earlier start that seemed lost may yet take effect, so its tag is used again.
        is_spent = row.transaction or row.charger_id != charger_id
        if deed == "start" and (is_spent or not row.tag or row.asked_at + TAG_LASTS < ledger.now):
            row.tag = secrets.token_hex(10).upper()  # OCPP 1.6 allows 20 characters.
        row.deed, row.charger_id, row.transaction = deed, charger_id, own.serial if own else None
        row.asked_at, row.expires_at, row.answer = ledger.now, ledger.now + _TO_ANSWER, None
        ledger.db.add(row)
        signals.send(ledger.db, _link(ledger, charger_id) or "")
        return _control(ledger, booking)


def _control(ledger: Ledger, booking: BookingRow) -> RemoteControl:
    row, own = _latest(ledger, booking), _own_charge(ledger, booking)
    is_open = row is not None and (
        own is not None and own.serial == row.transaction
        if row.deed == "stop"
        else (booking.stage, booking.charger_id) == ("called", row.charger_id)
        and not (own or row.transaction or row.tag is None)
    )
    state = _state(row, ledger.now) if row and is_open else None
    may = ledger.caller.role != "viewer" and state not in ("asked", "accepted")
    return RemoteControl.parse(
        {
            "may_start": may and not _against_start(ledger, booking),
            "may_stop": may and not _against_stop(ledger, own),
            "deed": row.deed if row and state else None,
            "state": state,
            "detail": REMOTE[state] if state else None,
        }
    )


def _state(row: RemoteRow, now: datetime) -> str:
    if row.answer is None:
        return "asked" if now < row.expires_at else "silent"
    return "no_effect" if row.answer == "accepted" and now >= row.asked_at + _TO_ACT else row.answer


def _against_start(ledger: Ledger, booking: BookingRow) -> str | None:
    charger_id = booking.facts.visit.charger_id
    if booking.stage != "called" or not charger_id:
        return "not_called"
    if not _link(ledger, charger_id):
        return "not_connected"
    here = {"station_id": ledger.row.id, "charger_id": charger_id}
    buses = select(VehicleRow.serial).filter_by(**here, left_at=None)
    is_for_buses = stop_time(ledger, charger_id) <= ledger.now + _TO_ANSWER
    if is_for_buses or ledger.db.scalar(buses.where(VehicleRow.kind.in_(("bus", "presumed bus")))):
        return "bus"
    running = select(TransactionRow.serial).filter_by(**here, ended_at=None, has_start=True)
    return "in_use" if ledger.db.scalar(running.limit(1)) else None


def _against_stop(ledger: Ledger, own: TransactionRow | None) -> str | None:
    if own is None:
        return "not_its_own"
    return None if _link(ledger, own.charger_id) else "not_connected"


def _own_charge(ledger: Ledger, booking: BookingRow) -> TransactionRow | None:
    """One that is only guessed to be the booking's may be a bus's."""
    query = select(TransactionRow).filter_by(booking_id=booking.id, ended_at=None)
    return next((row for row in ledger.db.scalars(query) if is_steered(ledger, row, booking)), None)


def _latest(ledger: Ledger, booking: BookingRow) -> RemoteRow | None:
    return ledger.db.scalar(select(RemoteRow).filter_by(booking_id=booking.id))


def _link(ledger: Ledger, charger_id: str) -> str | None:
    row, known = (
        ledger.db.get(ChargerRow, (ledger.row.id, charger_id)),
        ledger.station.charger(charger_id),
    )
    is_alive = row and row.alive_until and row.alive_until > ledger.now
    return row.link if row and is_alive and known and known.ocpp else None
