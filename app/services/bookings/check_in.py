"""A car arrives, starts and finishes. Each report is safe to repeat, and in any order."""

from datetime import datetime
from typing import Literal

from app.domain.errors import Conflict
from app.domain.plan import Session
from app.domain.records import StoredBooking
from app.domain.time import instant_at, localize, minutes
from app.planning.check.room import Site
from app.planning.situation import Occupancy
from app.services.bookings.book import editing_booking
from app.services.bookings.lookup import view
from app.services.bookings.placing import place_car, snapshot_around
from app.services.bookings.timekeeping import offer_freed_room
from app.services.context import Caller, Service
from app.services.depot.arrival_history import record_arrival
from app.services.ledger import Ledger
from app.services.plans.forecasting import shift_forecasts
from app.storage.tables import BookingRow

CarEvent = Literal["arrived", "started", "finished"]


def report(
    service: Service, caller: Caller, booking_id: str, event: CarEvent, at: datetime | None = None
) -> StoredBooking:
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        at = localize(at, ledger.station.zone, "at") or ledger.now
        # The first report of each kind stands.
        if getattr(booking, f"{event}_at") is None:
            if booking.status in ("pending", "rejected", "cancelled"):
                raise Conflict(f"The booking is {booking.status}, so it has no charger to use.")
            {"arrived": _arrive, "started": _start, "finished": _finish}[event](ledger, booking, at)
        return view(booking, ledger.station.zone)


def _arrive(ledger: Ledger, booking: BookingRow, at: datetime) -> None:
    booking.arrived_at = at
    if not (booking.started_at or booking.finished_at or _is_over(booking, at)):
        place_car(ledger, booking, "rejected", "The car arrived.")
        offer_freed_room(ledger)
    record_arrival(ledger, booking, at)


def _is_over(booking: BookingRow, at: datetime) -> bool:
    """The clock completed the booking, and this is a late report of what happened in its hold."""
    session = booking.session
    return booking.status == "completed" and session is not None and at < session.hold_until


def _start(ledger: Ledger, booking: BookingRow, at: datetime) -> None:
    booking.started_at = at
    if booking.finished_at or _is_over(booking, at):
        return
    seen = snapshot_around(ledger, booking, minutes(at))
    situation, session_from = seen.situation, seen.planner.session_from
    site, station, held = Site(situation.depot, situation.occupied), ledger.station, booking.session
    held = held if held and held.firm else None
    # The report names no charger. Without a hold, the first that is free is taken to be the one.
    chargers = [
        charger
        for charger in station.chargers
        if (charger.id == held.charger_id if held else booking.terms.suits(charger))
    ]
    for charger in chargers:
        actual = session_from(situation.depot, situation.requests[0], charger, minutes(at))
        inside = held is not None and held.hold_from <= at and actual.hold_until <= held.hold_until
        if not inside and not site.clashes([Occupancy.of(actual)]):
            held = actual
            break
        if held and held.hold_from <= at < held.hold_until:
            # If the charge runs past the hold and cannot have more time, it will overstay.
            held = actual.replace(hold_from=held.hold_from, hold_until=held.hold_until)
    if held is None:
        raise Conflict("The booking has lost its hold, and no charger is free. Report `arrived`.")
    ledger.record(booking, "charging", held, "The car started charging.")
    shift_forecasts(ledger, ledger.now)


def _finish(ledger: Ledger, booking: BookingRow, at: datetime) -> None:
    booking.finished_at = at
    session = booking.session and _cut_short(booking, booking.session, ledger, minutes(at))
    ledger.record(booking, "completed", session, "The car finished.")
    offer_freed_room(ledger)


def _cut_short(booking: BookingRow, session: Session, ledger: Ledger, finished: float) -> Session:
    """With the time after the turnover given back. With no turnover, the present slot is too."""
    station = ledger.station
    grid, turnover = station.grid(finished), station.policy.turnover_minutes
    free_from = grid.minute(grid.ceil(finished + turnover) if turnover else grid.floor(finished))
    if booking.method == "shared":
        free_from = finished + turnover
    hold_from, hold_until = session.hold
    end = min(max(finished, minutes(session.start)), minutes(session.end))
    return session.replace(
        firm=True,
        target_start=None,
        target_charger_id=None,
        hold_until=instant_at(min(max(free_from, hold_from), hold_until), station.zone),
        end=instant_at(end, station.zone),
    )
