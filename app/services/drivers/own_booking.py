"""What a driver does through their link. Each is safe to repeat, since a reply may be lost."""

from datetime import date, datetime, timedelta

from app.domain.booking import BookingChange, Terms
from app.domain.driver_price import Rate
from app.domain.errors import Conflict, InvalidInput
from app.domain.records import CarEvent, CarReport
from app.domain.time import localize
from app.domain.yard.remote import Deed, RemoteControl
from app.services.bookings import book
from app.services.bookings.change import change
from app.services.bookings.quotes import quote
from app.services.chargers import remote
from app.services.context import Service
from app.services.drivers.free_times import Search, rate_when_moved, refuse_if_not_offered
from app.services.drivers.links import Linked, find_linked
from app.services.drivers.showing import get_view
from app.services.lookup import editing_booking
from app.services.yard import check_in

_LONGEST_DELAY = timedelta(hours=2)


def arrive(service: Service, secret: str) -> None:
    linked, seen = find_linked(service, secret), get_view(service, secret)
    if seen.check_in_from is None:
        if linked.row.arrived_at or linked.row.started_at:
            return
        raise Conflict("This booking is not open for check-in.")
    if seen.now < seen.check_in_from:
        raise Conflict(f"It is too early. Check-in opens on {seen.check_in_from:%d %B at %H:%M}.")
    check_in.report(service, linked.caller, linked.row.id, CarReport(type="arrived"))


def go_back(service: Service, secret: str) -> None:
    """Undoes an early check-in. The booked time returns, unless it was given away meanwhile."""
    linked = find_linked(service, secret)
    if linked.row.stage is None:
        return
    if not get_view(service, secret).may_go_back:
        raise Conflict("Your booked time or your charge has begun, so the check-in stands.")
    check_in.undo(service, linked.caller, linked.row.id, "arrived")


def finish(service: Service, secret: str) -> None:
    """The car has charged and gone, where no charger says so."""
    linked = find_linked(service, secret)
    if get_view(service, secret).may_finish:
        event: CarEvent = "left" if linked.row.stage == "done" else "finished"
        check_in.report(service, linked.caller, linked.row.id, CarReport(type=event))
    elif linked.row.stage != "left":
        raise Conflict("There is no charge to end here, or the charger tells us when you unplug.")


def delay(service: Service, secret: str, arrival: datetime) -> None:
    """Moves the booking to a later arrival. If that does not fit, it stays as it was."""
    linked, now = find_linked(service, secret), service.clock()
    terms = linked.row.terms
    arrival = localize(arrival, linked.station.zone, "expected_arrival")
    if arrival == terms.expected_arrival:
        return
    if not terms.expected_arrival < arrival <= max(terms.expected_arrival, now) + _LONGEST_DELAY:
        raise InvalidInput.at("expected_arrival", "choose a later time, by up to two hours")
    times = {
        name: time + (arrival - terms.expected_arrival)
        for name in ("earliest_arrival", "latest_arrival")
        if (time := getattr(terms, name))
    }
    _change(service, linked, arrival, times)


def other_times(service: Service, secret: str, day: date) -> Search:
    """Those to which the booking could move."""
    linked = _if_movable(service, secret)
    fields = vars(linked.row.terms) | _freed_for(linked.row.terms, day) | {"expected_arrival": None}
    need = BookingChange.parse({name: value for name, value in fields.items() if value is not None})
    return Search(service, linked.caller, linked.station_row, day, need, linked)


def move(service: Service, secret: str, arrival: datetime, max_price: float | None) -> None:
    """To any time on offer. It stays one booking, so the car never holds two places."""
    linked = _if_movable(service, secret)
    arrival = localize(arrival, linked.station.zone, "expected_arrival")
    refuse_if_not_offered(arrival.date(), linked.station, service.clock(), "expected_arrival")
    freed = _freed_for(linked.row.terms, arrival.date())
    if arrival == linked.row.terms.expected_arrival and linked.row.session:
        return
    rate = _new_rate(service, linked, freed | {"expected_arrival": arrival}, max_price)
    _change(service, linked, arrival, freed)
    if rate:
        with editing_booking(service, linked.caller, linked.row.id) as (ledger, booking):
            booking.rate = rate
            ledger.record(booking, booking.status, booking.session or booking.rejection, "")


def _new_rate(
    service: Service, linked: Linked, fields: dict[str, object], max_price: float | None
) -> Rate | None:
    row = linked.row
    if rate_when_moved(linked, 0, 0) is None:
        return None
    moved = BookingChange.parse(fields).applied_to(vars(row.terms))
    place = quote(service, linked.caller, row.station_id, moved, None, row.id).session
    rate = place and rate_when_moved(linked, place.energy_kwh, place.expected_cost)
    if not (place and rate):
        raise Conflict("That time is no longer free.", reason="taken")
    price = rate.price(place.energy_kwh)
    if max_price is not None and round(price, 2) > round(max_price, 2):
        detail = f"The price is now {price:.2f} {rate.currency}, so your booking stays as it was."
        raise Conflict(detail, reason="price", price=price)
    return rate


def _if_movable(service: Service, secret: str) -> Linked:
    if not get_view(service, secret).may_move:
        raise Conflict("This booking cannot be moved to another time.")
    return find_linked(service, secret)


def _freed_for(terms: Terms, day: date) -> dict[str, object]:
    """An app's booking may have bounds that were meant for its old time."""
    return {
        "earliest_arrival": None,
        "latest_arrival": None,
        "depart_by": terms.depart_by if day == terms.expected_arrival.date() else None,
        "distribution": "normal" if terms.distribution == "lognormal" else terms.distribution,
    }


def _change(service: Service, linked: Linked, arrival: datetime, more: dict[str, object]) -> None:
    fields, session = BookingChange.parse(more | {"expected_arrival": arrival}), linked.row.session
    try:
        change(service, linked.caller, linked.row.id, fields)
    except (Conflict, InvalidInput) as error:
        # Their words are for an app, and may tell of the depot's buses.
        kept = f" Your place is kept until {session.last_start:%H:%M}." if session else ""
        raise Conflict(
            f"Your booking cannot move to {arrival:%H:%M}, so it stays as it was.{kept}",
            reason="taken",
            alternatives=error.members.get("alternatives", []),
        ) from None


def cancel(service: Service, secret: str) -> None:
    linked = find_linked(service, secret)
    if linked.row.status in ("cancelled", "rejected"):
        return
    if not get_view(service, secret).may_cancel:
        raise Conflict("This booking has begun or is over, so it cannot be cancelled.")
    book.cancel(service, linked.caller, linked.row.id)


def get_control(service: Service, secret: str) -> RemoteControl:
    linked = find_linked(service, secret)
    return remote.get_control(service, linked.caller, linked.row.id)


def start_or_stop(service: Service, secret: str, deed: Deed) -> RemoteControl:
    linked = find_linked(service, secret)
    return remote.ask(service, linked.caller, linked.row.id, deed)
