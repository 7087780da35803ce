"""A car arrives, starts and finishes. Each report is safe to repeat, and in any order."""

from datetime import datetime, timedelta
from typing import Literal, get_args

from app.domain.errors import Conflict, InvalidInput
from app.domain.plan import Stay
from app.domain.records import Status, StoredBooking, Unreported
from app.domain.time import in_zone, localize, minutes
from app.services.bookings.book import editing_booking
from app.services.bookings.following import (
    follow_arrival,
    follow_charge,
    is_ahead,
    likely_charger,
    stay_at,
)
from app.services.bookings.lookup import view
from app.services.bookings.timekeeping import offer_freed_room
from app.services.context import Caller, Service
from app.services.depot.arrival_history import forget_arrival, record_arrival
from app.services.ledger import Ledger
from app.storage.tables import BookingRow

CarEvent = Literal["arrived", "started", "finished"]
EVENTS: tuple[CarEvent, ...] = get_args(CarEvent)

# A time that is typed has no seconds, so it may seem to be before one that was not typed.
_SAME_TIME = timedelta(minutes=1)
_DID = {"arrived": "arrived", "started": "started charging", "finished": "finished"}


def report(
    service: Service,
    caller: Caller,
    booking_id: str,
    event: CarEvent,
    at: datetime | None = None,
    charger_id: str | None = None,
    energy_kwh: float | None = None,
) -> StoredBooking:
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        record_event(ledger, booking, event, at, charger_id, energy_kwh)
        return view(booking, ledger.station.zone)


def record_event(
    ledger: Ledger,
    booking: BookingRow,
    event: CarEvent,
    at: datetime | None = None,
    charger_id: str | None = None,
    energy_kwh: float | None = None,
) -> None:
    """The first report of each kind stands. A refusal comes before anything is changed."""
    at = localize(at, ledger.station.zone, "at")
    check_details(ledger, booking, event, charger_id, energy_kwh)
    if time_of(booking, event):
        _warn_if_it_differs(ledger, booking, event, at, charger_id, energy_kwh)
        return
    # One that was confirmed and then lost its place may still come.
    if booking.status in ("pending", "cancelled") or (
        booking.status == "rejected" and not booking.promised_until
    ):
        raise Conflict(f"The booking is {booking.status}, so it has no charger to use.")
    times = times_with(ledger, booking, event, at)
    if event == "started" and not charger_id:
        charger_id = likely_charger(ledger, booking, times[event])
        if not (booking.session and booking.session.firm):
            ledger.caller.warn(
                f"The car had no charger yet, and is taken to be on {charger_id}. "
                "Give charger_id with `started`, or report `arrived` first."
            )
    if not any(time_of(booking, each) for each in EVENTS):
        answer = booking.session or booking.rejection
        booking.unreported = Unreported(
            status=booking.status,
            # With no name in it, a change of name or an erasure need not reach it.
            answer=answer and answer.replace(reference=None),
            simulated=booking.simulated,
        )
    follow(ledger, booking, event, times, charger_id, energy_kwh, f"The car {_DID[event]}.")


def time_of(booking: BookingRow, event: CarEvent) -> datetime | None:
    time: datetime | None = getattr(booking, f"{event}_at")
    return time


def check_details(
    ledger: Ledger,
    booking: BookingRow,
    event: CarEvent,
    charger_id: str | None,
    energy_kwh: float | None = None,
) -> None:
    if energy_kwh is not None and event != "finished":
        raise InvalidInput.at("energy_kwh", "give it with `finished`")
    if charger_id is None:
        return
    if (charger := ledger.station.charger(charger_id)) is None:
        known = ", ".join(each.id for each in ledger.station.chargers[:10])
        raise InvalidInput.at("charger_id", f"the station has no '{charger_id}'; it has {known}")
    if not booking.terms.suits(charger):
        ledger.caller.warn(f"Charger {charger_id} lacks the connector or power that was booked.")


def times_with(
    ledger: Ledger, booking: BookingRow, event: CarEvent, at: datetime | None
) -> dict[CarEvent, datetime]:
    """The booking's times with this one, if they can be. With no `at`, it is now at the latest."""
    times = {each: time for each in EVENTS if each != event and (time := time_of(booking, each))}
    place, own = EVENTS.index(event), at or ledger.now
    for other, time in times.items():
        earlier = EVENTS.index(other) < place
        if own >= time if earlier else own <= time:
            continue
        if abs(own - time) < _SAME_TIME or not (at or earlier):
            own = time
        elif at is None:
            times[other] = own
            ledger.caller.warn(f"`{other}` was dated in the future, and is now dated as `{event}`.")
        else:
            raise Conflict(
                f"at: the car cannot have {event} at {_clock(ledger, own)}, since it {other} "
                f"at {_clock(ledger, time)}. {_correction(booking, other)}"
            )
    if is_ahead(ledger, own):
        ledger.caller.warn(
            f"`at` is {minutes(own) - minutes(ledger.now):.0f} minutes in the future. It is "
            "recorded, and frees no charger. Check the clock and its time zone."
        )
    return times | {event: own}


def follow(
    ledger: Ledger,
    booking: BookingRow,
    event: CarEvent,
    times: dict[CarEvent, datetime],
    charger_id: str | None,
    energy_kwh: float | None,
    cause: str,
) -> None:
    """Stores the times, and all that follows from what is newly known of this event."""
    over = _is_over(booking, times[event])
    corrected = time_of(booking, event) is not None
    only_came = times.keys() == {"arrived"}
    walked_in = booking.arrived_at == booking.terms.expected_arrival and not booking.unreported
    stays = [] if event == "arrived" else stays_of(ledger, booking, times, charger_id, event)
    if booking.status == "no_show":
        forget_arrival(ledger, booking)
    for each, time in times.items():
        setattr(booking, f"{each}_at", time)
    if event == "arrived":
        if only_came and not over:
            follow_arrival(ledger, booking, charger_id, cause)
        if not walked_in:
            record_arrival(ledger, booking, times[event])
    elif stays:
        metered = booking.session.metered_kwh if booking.session else None
        metered = metered if energy_kwh is None else energy_kwh
        status: Status = "completed" if booking.finished_at or over else "charging"
        follow_charge(ledger, booking, stays, metered, status, cause, exactly=corrected)
        if event == "finished":
            _warn_of_energy(ledger, booking, times[event])
    else:
        ledger.record(booking, "completed", None, cause)
        offer_freed_room(ledger)


def stays_of(
    ledger: Ledger,
    booking: BookingRow,
    times: dict[CarEvent, datetime],
    charger_id: str | None = None,
    event: CarEvent = "started",
) -> list[Stay]:
    """Where the car charged. None at all if it left with no charger to its name."""
    known = booking.session or (booking.last_session if booking.status == "no_show" else None)
    start, finished = times.get("started"), times.get("finished")
    if start is None and finished and charger_id and not (known and known.start < finished):
        start = times.get("arrived") or min(booking.terms.expected_arrival, finished)
    if known is None:
        return [stay_at(ledger, charger_id, start)] if charger_id and start else []
    stays = known.stays
    start = start or max(stays[0].start, times.get("arrived", stays[0].start))
    stays[0] = stay_at(ledger, stays[0].charger_id, start)
    if charger_id:
        which = 0 if event == "started" else -1
        stays[which] = stays[which].replace(charger_id=charger_id)
    if len(stays) > 1 and (start > stays[1].start or (finished and finished < stays[-1].start)):
        raise Conflict(
            f"at: the car was moved at {_clock(ledger, stays[-1].start)}, "
            "so it started before that and finished after it."
        )
    return stays


def _is_over(booking: BookingRow, at: datetime) -> bool:
    """The clock completed the booking, and this is a late report of what happened in its hold."""
    session = booking.session
    return booking.status == "completed" and session is not None and at < session.hold_until


def _warn_of_energy(ledger: Ledger, booking: BookingRow, finished: datetime) -> None:
    if (session := booking.session) is None:
        return
    energy = f"{session.energy_kwh:.1f} kWh"
    taken = max(minutes(finished) - minutes(session.stays[0].start), 0)
    most_kw = max(each.power_kw for each in ledger.station.chargers)
    if session.metered_kwh is None:
        ledger.caller.warn(
            f"The energy, {energy}, is estimated from the time. Give a metered one as energy_kwh."
        )
    elif session.energy_kwh > most_kw * (taken + 1) / 60 * 1.1:
        ledger.caller.warn(
            f"{energy} is more than {most_kw:g} kW give in {taken:.0f} minutes. "
            "Check the times, and that energy_kwh is in kWh and for this charge alone."
        )


def _warn_if_it_differs(
    ledger: Ledger,
    booking: BookingRow,
    event: CarEvent,
    at: datetime | None,
    charger_id: str | None,
    energy_kwh: float | None,
) -> None:
    session, first = booking.session, time_of(booking, event)
    chargers = [each.charger_id for each in session.stays] if session else []
    metered = session.metered_kwh if session else None
    if (
        (at and first and abs(at - first) >= _SAME_TIME)
        or charger_id not in (None, *chargers)
        or (energy_kwh is not None and (metered is None or abs(energy_kwh - metered) > 1e-6))
    ):
        ledger.caller.warn(
            f"`{event}` was reported before, so nothing changed. {_correction(booking, event)}"
        )


def _correction(booking: BookingRow, event: CarEvent) -> str:
    return f"An operator can correct that with PATCH /bookings/{booking.id}/events/{event}."


def _clock(ledger: Ledger, time: datetime) -> str:
    return f"{in_zone(time, ledger.station.zone):%Y-%m-%d %H:%M}"
