"""The one booking that a driver's link opens, under any method and whoever made it."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import select

from app.domain.booking import BookingChange
from app.domain.driver_link import PREFIX, SECRET
from app.domain.driver_view import DriverView, Place, Whereabouts
from app.domain.errors import Conflict, InvalidInput, NotFound
from app.domain.plan import Session
from app.domain.records import CarReport
from app.domain.remote import Deed, RemoteControl
from app.domain.station import Station
from app.domain.time import in_zone, instant_at, localize, minutes
from app.services.bookings import book
from app.services.bookings.change import change
from app.services.chargers import remote
from app.services.context import Caller, Service
from app.services.lookup import view
from app.services.yard import check_in
from app.storage.tables import BookingRow, StationRow

# A tap on the wrong day must not cost a driver their place, nor teach the station a lateness.
_EARLIEST, _LATEST = timedelta(hours=3), timedelta(hours=12)
_DELAYS = (15, 30, 60)
_LONGEST_DELAY = timedelta(hours=2)


class _Linked(NamedTuple):
    row: BookingRow
    station: Station

    @property
    def caller(self) -> Caller:
        return Caller(self.row.client, True, frozenset([self.row.station_id]), role="app")


def _find(service: Service, secret: str) -> _Linked:
    query = select(BookingRow, StationRow.station).join(StationRow)
    if SECRET.fullmatch(secret):
        with service.database.read() as db:
            for found in db.execute(query.where(BookingRow.driver_url == PREFIX + secret)):
                return _Linked(*found)
    raise NotFound("This link opens no booking. It may be incomplete, or the booking was deleted.")


def get_view(service: Service, secret: str) -> DriverView:
    row, station = linked = _find(service, secret)
    now, terms, session = in_zone(service.clock(), station.zone), row.terms, row.session
    shown = view(row, station.zone, linked.caller)
    may_come = "arrived" in shown.actions and row.status != "rejected"
    may_come = may_come and now <= terms.expected_arrival + _LATEST
    # From the next five minutes on the clock, for a driver who is late already.
    due = max(minutes(terms.expected_arrival), -(-minutes(now) // 5) * 5)
    opens = in_zone(terms.expected_arrival - _EARLIEST, station.zone)
    may_delay = may_come and "change" in shown.actions
    # A car whose call has come may be charging, whether or not anyone has said so.
    may_have_charged = row.facts.visit.has_evidence or (
        row.stage == "called" and session is not None and now >= session.start
    )
    return DriverView(
        booking_id=row.id,
        station_id=row.station_id,
        depot=Whereabouts.of(row.station_id, station),
        status=row.status,
        stage=shown.stage,
        cars_ahead=_cars_ahead(service, row) if row.stage == "waiting" else None,
        cut_short=shown.cut_short,
        unsettled=shown.unsettled,
        was_confirmed=row.promised_until is not None,
        reason=row.rejection.reason if row.rejection else None,
        overstays=row.alert is not None and row.alert.type == "overstay",
        name=terms.vehicle or terms.reference,
        now=now,
        expected_arrival=terms.expected_arrival,
        max_wait_minutes=terms.max_wait_minutes,
        wait_risk=max(terms.wait_risk, session.wait_risk if session else 0),
        currency=row.rate.currency if row.rate else station.tariff.currency,
        place=Place.of(session) if session else None,
        sequence=row.sequence,
        check_in_from=opens if may_come else None,
        later_arrivals=[instant_at(due + each, station.zone) for each in _DELAYS if may_delay],
        may_cancel="cancel" in shown.actions and not may_have_charged,
        may_book_again=station.policy.public_booking,
    )


def _cars_ahead(service: Service, own: BookingRow) -> int:
    """In the order of the yard's queue: by estimate, and those with none last."""
    query = select(BookingRow.session, BookingRow.serial).filter_by(
        station_id=own.station_id, stage="waiting"
    )

    def turn(session: Session | None, serial: int) -> tuple[float, int]:
        return minutes(session.start) if session else math.inf, serial

    with service.database.read() as db:
        return sum(turn(*each) < turn(own.session, own.serial) for each in db.execute(query))


def arrive(service: Service, secret: str) -> None:
    linked, seen = _find(service, secret), get_view(service, secret)
    if seen.check_in_from is None:
        if linked.row.arrived_at or linked.row.started_at:
            return
        raise Conflict("This booking is not open for check-in. Please ask the depot.")
    if seen.now < seen.check_in_from:
        raise Conflict(f"It is too early. Check-in opens on {seen.check_in_from:%d %B at %H:%M}.")
    check_in.report(service, linked.caller, linked.row.id, CarReport(type="arrived"))


def delay(service: Service, secret: str, arrival: datetime) -> None:
    """Moves the booking to a later arrival. If that does not fit, it stays as it was."""
    linked, now = _find(service, secret), service.clock()
    (row, station), terms = linked, linked.row.terms
    arrival = localize(arrival, station.zone, "expected_arrival")
    if arrival == terms.expected_arrival:
        return
    if not terms.expected_arrival < arrival <= max(terms.expected_arrival, now) + _LONGEST_DELAY:
        raise InvalidInput.at("expected_arrival", "choose a later time, by up to two hours")
    times = {
        name: time + (arrival - terms.expected_arrival)
        for name in ("expected_arrival", "earliest_arrival", "latest_arrival")
        if (time := getattr(terms, name))
    }
    try:
        change(service, linked.caller, row.id, BookingChange.parse(times))
    except (Conflict, InvalidInput):
        # Their words are for an app, and may tell of the depot's buses.
        kept = f" Your place is kept until {row.session.last_start:%H:%M}." if row.session else ""
        raise Conflict(
            f"Your booking cannot move to {arrival:%H:%M}, so it stays as it was.{kept}"
        ) from None


def cancel(service: Service, secret: str) -> None:
    linked = _find(service, secret)
    if linked.row.status in ("cancelled", "rejected"):
        return
    if not get_view(service, secret).may_cancel:
        raise Conflict("This booking has begun or is over, so it cannot be cancelled.")
    book.cancel(service, linked.caller, linked.row.id)


def get_control(service: Service, secret: str) -> RemoteControl:
    linked = _find(service, secret)
    return remote.get_control(service, linked.caller, linked.row.id)


def start_or_stop(service: Service, secret: str, deed: Deed) -> RemoteControl:
    linked = _find(service, secret)
    return remote.ask(service, linked.caller, linked.row.id, deed)
