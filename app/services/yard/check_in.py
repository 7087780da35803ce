"""A report of one car, from its request to its reply."""

from collections.abc import Callable
from functools import partial

from app.domain.records import CarEvent, CarReport, StoredBooking
from app.planning.standalone import load_queue
from app.services.context import Caller, Service
from app.services.ledger import Ledger
from app.services.lookup import editing_booking, view
from app.services.yard import events
from app.services.yard.clock import apply_timers
from app.services.yard.follow_up import tend
from app.storage.tables import BookingRow


def report(service: Service, caller: Caller, booking_id: str, told: CarReport) -> StoredBooking:
    return _in_the_yard(service, caller, booking_id, partial(events.record, report=told))


def correct(service: Service, caller: Caller, booking_id: str, told: CarReport) -> StoredBooking:
    return _in_the_yard(service, caller, booking_id, partial(events.correct, report=told))


def undo(service: Service, caller: Caller, booking_id: str, event: CarEvent) -> StoredBooking:
    return _in_the_yard(service, caller, booking_id, partial(events.undo, event=event))


def move(service: Service, caller: Caller, booking_id: str, charger_id: str) -> StoredBooking:
    return _in_the_yard(service, caller, booking_id, partial(events.move, charger_id=charger_id))


def _in_the_yard(
    service: Service, caller: Caller, booking_id: str, store: Callable[[Ledger, BookingRow], None]
) -> StoredBooking:
    load_queue()
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        apply_timers(ledger)
        store(ledger, booking)
        tend(ledger)
        if booking.alert and booking.alert.type == "conflict" and booking.stage != "waiting":
            caller.warn(booking.alert.detail)
        return view(booking, ledger.station.zone, caller)
