"""What an operator does when the record is wrong: undo an event, correct it, or move a car."""

from dataclasses import replace
from datetime import datetime

from app.domain.errors import Conflict, InvalidInput
from app.domain.plan import Rejection, Session
from app.domain.records import Status, StoredBooking, Unreported
from app.domain.simulated import Simulated
from app.domain.time import localize
from app.services.bookings.book import editing_booking
from app.services.bookings.check_in import (
    EVENTS,
    CarEvent,
    check_details,
    follow,
    stays_of,
    time_of,
    times_with,
)
from app.services.bookings.conflicts import make_way
from app.services.bookings.following import follow_arrival, follow_charge, harms_nobody, stay_at
from app.services.bookings.lookup import view
from app.services.bookings.placing import answer_for_car, place_awaited, record_answer
from app.services.bookings.timekeeping import advance, offer_freed_room
from app.services.context import Caller, Service
from app.services.depot.arrival_history import forget_arrival, record_no_show
from app.services.ledger import Ledger
from app.services.plans.forecasting import shift_forecasts
from app.services.plans.publishing import publish
from app.services.plans.snapshot import request_of
from app.storage.tables import BookingRow


def correct(
    service: Service,
    caller: Caller,
    booking_id: str,
    event: CarEvent,
    at: datetime | None,
    charger_id: str | None,
    energy_kwh: float | None,
) -> StoredBooking:
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        correct_event(ledger, booking, event, at, charger_id, energy_kwh)
        return _settled(ledger, booking)


def correct_event(
    ledger: Ledger,
    booking: BookingRow,
    event: CarEvent,
    at: datetime | None = None,
    charger_id: str | None = None,
    energy_kwh: float | None = None,
) -> None:
    """What is not given stays as it was reported."""
    if at is None and charger_id is None and energy_kwh is None:
        raise InvalidInput.at("at", "give at, charger_id or energy_kwh")
    check_details(ledger, booking, event, charger_id, energy_kwh)
    _refuse_if_cancelled(booking)
    if (reported := time_of(booking, event)) is None:
        raise Conflict(f"`{event}` was not reported. POST /bookings/{booking.id}/events does that.")
    if event == "arrived" and charger_id and (booking.started_at or booking.finished_at):
        raise Conflict("charger_id: the car has charged since. Correct `started` or `finished`.")
    times = times_with(ledger, booking, event, localize(at, ledger.station.zone, "at") or reported)
    follow(ledger, booking, event, times, charger_id, energy_kwh, f"`{event}` was corrected.")


def undo(service: Service, caller: Caller, booking_id: str, event: CarEvent) -> StoredBooking:
    """As if it had not been reported. Safe to repeat."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if time_of(booking, event):
            _undo(ledger, booking, event, f"`{event}` was undone.")
        return _settled(ledger, booking)


def move(service: Service, caller: Caller, booking_id: str, charger_id: str) -> StoredBooking:
    """The car is on this charger from now, for the rest of its need."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        check_details(ledger, booking, "started", charger_id)
        session, cause = booking.session, f"The car was moved to charger {charger_id}."
        if session is None or booking.status not in ("arrived", "charging"):
            raise Conflict(
                f"The booking is {booking.status}, and only a car that has arrived or is charging "
                "can be moved. Give charger_id with an event."
            )
        if session.charger_id != charger_id:
            if booking.status == "arrived":
                follow_arrival(ledger, booking, charger_id, cause)
            else:
                stays = [each for each in session.stays if each.start < ledger.now]
                stays.append(stay_at(ledger, charger_id, ledger.now))
                follow_charge(ledger, booking, stays, None, "charging", cause)
        return _settled(ledger, booking)


def _settled(ledger: Ledger, booking: BookingRow) -> StoredBooking:
    """Its time may have passed while the record was wrong."""
    advance(ledger)
    return view(booking, ledger.station.zone)


def _refuse_if_cancelled(booking: BookingRow) -> None:
    if booking.status == "cancelled":
        raise Conflict("The booking is cancelled, so its events stay as they are.")


def _undo(ledger: Ledger, booking: BookingRow, event: CarEvent, cause: str) -> None:
    _refuse_if_cancelled(booking)
    setattr(booking, f"{event}_at", None)
    times = {each: time for each in EVENTS if (time := time_of(booking, each))}
    session, before = booking.session, booking.unreported
    if event == "arrived":
        forget_arrival(ledger, booking)
    if not times:
        _await_again(ledger, booking, before, cause)
    elif times.keys() == {"arrived"}:
        _wait_again(ledger, booking, cause)
    elif event == "finished" or (event == "started" and session):
        metered = session.metered_kwh if session and booking.finished_at else None
        stays = stays_of(ledger, booking, times)
        status: Status = "completed" if booking.finished_at else "charging"
        follow_charge(ledger, booking, stays, metered, status, cause)
    else:
        ledger.refresh(booking)


def _wait_again(ledger: Ledger, booking: BookingRow, cause: str) -> None:
    """It is checked in afresh, with the promise that it had before it came."""
    request, before = request_of(booking), booking.unreported
    if before and isinstance(before.answer, Session):
        request = replace(request, present=before.answer, simulated=before.simulated)
    record_answer(ledger, booking, answer_for_car(ledger, booking, request), "displaced", cause)
    make_way(ledger, booking)
    offer_freed_room(ledger)


def _await_again(
    ledger: Ledger, booking: BookingRow, before: Unreported | None, cause: str
) -> None:
    booking.unreported = None
    old = before.answer if before else None
    old = old and localize(old, ledger.station.zone).replace(reference=booking.reference)
    if before and before.status != "confirmed":
        ledger.record(booking, before.status, old, cause)
        if before.status == "no_show":
            record_no_show(ledger, booking)
    else:
        seed = before.simulated if before else None
        _confirm_again(ledger, booking, old if isinstance(old, Session) else None, seed, cause)
    make_way(ledger, booking)
    shift_forecasts(ledger, booking.terms.expected_arrival)
    offer_freed_room(ledger)


def _confirm_again(
    ledger: Ledger, booking: BookingRow, old: Session | None, seed: Simulated | None, cause: str
) -> None:
    """With what it had, unless that was given away meanwhile."""
    free = old is not None and harms_nobody(ledger, booking, old)
    if old and old.firm and free:
        return ledger.record(booking, "confirmed", old, cause)
    draft = place_awaited(ledger, [replace(request_of(booking), present=None, simulated=seed)])
    answer, *moved = draft.outcome.answers
    if old and free and isinstance(answer, Rejection):
        answer = old
    booking.simulated = draft.outcome.simulated.get(booking.id, seed)
    ledger.record(
        booking, "confirmed" if isinstance(answer, Session) else "displaced", answer, cause
    )
    return publish(ledger, draft, moved, "Another booking's event was undone.")
