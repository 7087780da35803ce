"""Makes a booking follow the transactions that are its car's."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from sqlalchemy import select

from app.domain.errors import Conflict, InvalidInput
from app.domain.plan import Session
from app.services.bookings.check_in import record_event
from app.services.bookings.corrections import correct_event
from app.services.bookings.following import has_room, session_of, stay_at
from app.services.bookings.placing import answer_for_car
from app.services.ledger import Ledger
from app.storage.chargers import TransactionRow
from app.storage.tables import BookingRow

# A car may draw this much before a limit takes hold.
_TRICKLE_KWH = 1
_NOT_WORTH_A_LIMIT = timedelta(seconds=3)


def booking_of(ledger: Ledger, row: TransactionRow) -> BookingRow | None:
    if row.booking_id is None:
        return None
    return ledger.db.scalar(select(BookingRow).filter_by(id=row.booking_id))


def plug_in(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> None:
    """Checks the car in where it stands. If it can be held back, it keeps its time."""
    with _as_far_as_it_can(ledger, booking):
        if not row.may_wait or booking.started_at or booking.finished_at:
            if not (booking.arrived_at or booking.started_at):
                with _as_far_as_it_can(ledger, booking):
                    _begin(ledger, row, booking, row.started_at)
                record_event(ledger, booking, "arrived", row.started_at)
            elif not booking.started_at:
                _begin(ledger, row, booking, row.started_at)
            return
        planned = booking.session if booking.arrived_at else answer_for_car(ledger, booking)
        if not booking.arrived_at:
            record_event(ledger, booking, "arrived", row.started_at, row.charger_id)
        elif not _stands_there(booking.session, row):
            correct_event(ledger, booking, "arrived", charger_id=row.charger_id)
        if isinstance(planned, Session):
            _keep_time(ledger, booking, planned.start)


def _stands_there(session: Session | None, row: TransactionRow) -> bool:
    on_it = session is not None and session.charger_id == row.charger_id
    return on_it and session is not None and session.hold_from <= row.started_at


def _keep_time(ledger: Ledger, booking: BookingRow, start: datetime) -> None:
    """On another charger than the one that it would have been sent to, if there is room."""
    now = booking.session
    if booking.status != "arrived" or now is None or start <= now.start:
        return
    later = session_of(ledger, booking, [stay_at(ledger, now.charger_id, start)])
    later, depart_by = later.replace(hold_from=now.hold_from), booking.terms.depart_by
    if (not depart_by or later.end <= depart_by) and has_room(ledger, booking, later):
        ledger.record(booking, "arrived", later, "The car waits for its time where it stands.")


def waits_until(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> datetime | None:
    """Its start, if that had not come when the transaction ended, or has not by now."""
    session = booking.session
    if (row.energy_kwh or 0) > _TRICKLE_KWH and not booking.started_at:
        row.may_wait = False
    if not (row.may_wait and booking.status == "arrived" and session):
        return None
    far_enough = (row.ended_at or ledger.now) + (
        timedelta() if row.held_until else _NOT_WORTH_A_LIMIT
    )
    return (
        session.start
        if session.charger_id == row.charger_id and session.start > far_enough
        else None
    )


def settle_start(ledger: Ledger, row: TransactionRow, booking: BookingRow) -> None:
    """A car that is not held back is charging."""
    draws = row.has_start or (booking.arrived_at and row.last_kwh is not None and not row.ended_at)
    if not draws or waits_until(ledger, row, booking) or booking.started_at:
        return
    at, session = row.started_at, booking.session
    if row.may_wait and row.held_until:
        at = max(at, min(session.start if session else ledger.now, row.ended_at or ledger.now))
    if booking.status != "cancelled":
        with _as_far_as_it_can(ledger, booking):
            _begin(ledger, row, booking, at)


def _begin(ledger: Ledger, row: TransactionRow, booking: BookingRow, at: datetime) -> None:
    at = max(at, booking.arrived_at or at)
    record_event(ledger, booking, "started", at, row.charger_id)


def settle_end(ledger: Ledger, row: TransactionRow) -> None:
    """The booking ends with the last of its transactions, and has the energy of them all."""
    if (booking := booking_of(ledger, row)) is None:
        return
    settle_start(ledger, row, booking)
    rows = ledger.db.scalars(select(TransactionRow).filter_by(booking_id=booking.id)).all()
    ends = [each.ended_at for each in rows if each.ended_at]
    energies = [each.energy_kwh for each in rows]
    known = None not in energies and any(each.has_end for each in rows)
    energy = sum(filter(None, energies)) if known else None
    start_was_lost = row.has_end and not row.has_start and row.energy_kwh != 0
    if len(ends) < len(rows) or not (booking.started_at or start_was_lost):
        return
    at = max(*ends, booking.started_at or ends[0])
    with _as_far_as_it_can(ledger, booking):
        if not booking.finished_at:
            record_event(ledger, booking, "finished", at, row.charger_id, energy)
        elif row.has_end:
            correct_event(ledger, booking, "finished", at, energy_kwh=energy)


@contextmanager
def _as_far_as_it_can(ledger: Ledger, booking: BookingRow) -> Iterator[None]:
    """What a charger saw is kept even if it contradicts what a person has reported."""
    try:
        yield
    except (Conflict, InvalidInput) as error:
        ledger.caller.warn(f"Booking {booking.id} cannot follow the report. {error}")
