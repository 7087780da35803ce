"""Booking at a station that is open to the public."""

import datetime as dt
from typing import Annotated

from pydantic import Field
from sqlalchemy import func, select

from app.domain import limits
from app.domain.booking import Booking, BookingChange, Terms, searchable
from app.domain.driver_link import PREFIX, SECRET
from app.domain.errors import Conflict, TooMany
from app.domain.messages import Contact
from app.domain.model import Instant, Kilowatts, Model, Name, Number, Percent
from app.domain.station import Station
from app.domain.time import Span, in_zone, localize, minutes, overlap
from app.planning.size_limits import refuse_if_too_large
from app.services.bookings.book import book_at_once, new_row, refuse_if_dearer
from app.services.bookings.quotes import Quote, quote
from app.services.context import Caller, Service
from app.services.drivers.free_times import Search, charge_minutes, refuse_if_not_offered
from app.services.drivers.offer import MOST_KWH, if_public, public_station
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger, editing
from app.services.messages.limits import refuse_if_abroad
from app.services.methods import method_at
from app.storage.indexes import unindexed
from app.storage.tables import BookingRow

# No app sees these bookings, unless an operator gives its key this very name.
_PUBLIC = Caller("(public)", own_only=True)
_OPEN = ("pending", "confirmed", "displaced", "arrived", "charging")
_TRIES_FOR_EACH_BOOKING = 5
# Each has a job in the station's queue, where the apps' jobs wait too.
_MOST_PENDING = 3

_Energy = Annotated[Number, Field(ge=1, le=MOST_KWH)]
_Secret = Annotated[str, Field(pattern=f"^{SECRET.pattern}$")]


class Need(Model):
    energy_kwh: _Energy | None = None
    initial_soc: Percent | None = None
    target_soc: Percent | None = None
    battery_kwh: _Energy | None = None
    max_power_kw: Annotated[Kilowatts, Field(ge=3)] | None = None
    connector: Name | None = None
    needs: Annotated[list[Name], Field(max_length=limits.FEATURES)] | None = None

    def fields_at(self, station: Station) -> dict[str, object]:
        given = self.model_dump(exclude_none=True, include={*Booking.model_fields})
        # It would need an earliest arrival, for which the page does not ask.
        is_lognormal = station.policy.distribution == "lognormal"
        return given | ({"distribution": "normal"} if is_lognormal else {})


class PublicBooking(Need):
    expected_arrival: Instant
    vehicle: Name
    contact: Contact | None = None
    max_price: Number | None = None
    """The price that the page showed."""
    secret: _Secret | None = None
    """The idempotency key, which becomes the link. So a phone has it even if no reply comes."""
    held: Annotated[list[_Secret], Field(max_length=20)] = []
    """Of the links that this phone has."""
    may_overlap: bool = False
    """The driver was asked, and wants this beside the car's other booking."""


def free_times(service: Service, station_id: str, day: dt.date, need: Need) -> Search:
    row = public_station(service, station_id)
    return Search(service, _PUBLIC, row, day, BookingChange.parse(need.fields_at(row.station)))


def book(service: Service, station_id: str, asked: PublicBooking, visitor: str) -> str:
    """Returns the booking's link. A time that is gone is refused here, and costs no job."""
    station = public_station(service, station_id).station
    refuse_if_abroad(service.settings, asked.contact)
    sent = localize(Booking.parse(asked.fields_at(station)), station.zone)
    quoted = None
    while True:
        with editing(service, _PUBLIC, station_id) as ledger:
            if link := _store(ledger, asked, sent, visitor, quoted):
                return link
        quoted = quote(service, _PUBLIC, station_id, sent, None)


def _store(
    ledger: Ledger, asked: PublicBooking, sent: Booking, visitor: str, quoted: Quote | None
) -> str | None:
    """None if it takes a search, which must not hold the station's lock."""
    station = if_public(ledger.row).station
    terms = sent.resolve(station)
    if asked.secret and _is_repeat(ledger, asked.secret, terms):
        return PREFIX + asked.secret
    refuse_if_not_offered(terms.expected_arrival.date(), station, ledger.now, "expected_arrival")
    refuse_if_too_large([terms], station)
    earlier = _made_by(ledger, visitor)
    if not asked.may_overlap:
        _ask_if_overlapping(ledger, terms, asked.held, earlier)
    _refuse_if_too_many(earlier, ledger.service.settings.visitor_bookings)
    row = new_row(ledger, sent, terms, method_at(station, None))
    row.visitor = visitor
    if quoted:
        _leave_to_a_job(ledger, row, quoted)
    elif not book_at_once(ledger, row, asks_if_dearer=True):
        return None
    if asked.secret:
        row.driver_url = PREFIX + asked.secret
    return row.driver_url


def _is_repeat(ledger: Ledger, secret: str, terms: Terms) -> bool:
    made = ledger.db.scalar(select(BookingRow).filter_by(driver_url=PREFIX + secret))
    if made is None:
        return False
    is_same = vars(made.terms) | {"max_price": None} == vars(terms) | {"max_price": None}
    if is_same and made.station_id == ledger.row.id:
        return True
    raise Conflict("Your earlier try went through.", reason="overlap", secret=secret)


def _ask_if_overlapping(
    ledger: Ledger, terms: Terms, held: list[str], from_here: list[BookingRow]
) -> None:
    """Anyone can read a plate, so a stranger must not learn from it when its car will be here.

    A booking is named only to a phone that has its link. One that was made from the same network
    address, as in another browser on that phone, is only said to exist.
    """

    def stay(of: Terms) -> Span:
        start = minutes(of.expected_arrival)
        return start, start + of.max_wait_minutes + charge_minutes(of, ledger.station)[1]

    def clashes(row: BookingRow) -> bool:
        is_its_own = searchable(row.terms.vehicle) == searchable(terms.vehicle)
        # One that is displaced gets its place back when room appears.
        is_then = row.status == "displaced" or overlap(stay(row.terms), stay(terms))
        return row.station_id == ledger.row.id and row.status in _OPEN and is_its_own and is_then

    links = select(BookingRow).where(BookingRow.driver_url.in_(PREFIX + each for each in held))
    detail = "This car seems to be booked already."
    for row in filter(clashes, ledger.db.scalars(links).all()):
        raise Conflict(detail, reason="overlap", secret=str(row.driver_url).removeprefix(PREFIX))
    if any(map(clashes, from_here)):
        raise Conflict(detail, reason="overlap")


def _leave_to_a_job(ledger: Ledger, row: BookingRow, quoted: Quote) -> None:
    if quoted.session is None:
        raise Conflict("That time is no longer free.", reason="taken")
    refuse_if_dearer(ledger, row, quoted.session)
    pending = select(func.count()).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.status == "pending",
        unindexed(BookingRow.client) == _PUBLIC.client,
    )
    if (ledger.db.scalar(pending) or 0) >= _MOST_PENDING:
        raise TooMany("Many drivers are booking just now. Please try again.", retry_after=2)
    row.job_id = start_job(ledger, "fit", PlanRequest(cause="A new booking was planned."))
    ledger.add(row)


def _made_by(ledger: Ledger, visitor: str) -> list[BookingRow]:
    """For today and later."""
    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.day >= in_zone(ledger.now, ledger.station.zone).date(),
        unindexed(BookingRow.visitor) == visitor,
    )
    return [*ledger.db.scalars(query)]


def _refuse_if_too_many(earlier: list[BookingRow], most: int) -> None:
    if sum(each.status in _OPEN for each in earlier) >= most:
        raise TooMany(
            f"You have as many bookings here as one visitor may have at once ({most}). "
            "Use or cancel one first, or ask the depot.",
            retry_after=3600,
        )
    if len(earlier) >= most * _TRIES_FOR_EACH_BOOKING:
        raise TooMany("You have booked here too often. Please ask the depot.", retry_after=86_400)
