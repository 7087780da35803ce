"""Booking at a station that is open to the public."""

import datetime as dt
from typing import Annotated

from pydantic import Field
from sqlalchemy import Text, select, type_coerce

from app.domain import limits
from app.domain.booking import Booking, BookingChange
from app.domain.driver_price import Fees
from app.domain.driver_view import Whereabouts
from app.domain.errors import InvalidInput, NotFound, TooMany
from app.domain.messages import Channel, Contact
from app.domain.model import Instant, Kilowatts, Model, Name, Number, Percent
from app.domain.site import OpeningHours
from app.domain.station import Station
from app.domain.time import day_span, in_zone, localize
from app.planning.size_limits import refuse_if_too_large
from app.services.bookings.book import book_at_once, new_row
from app.services.bookings.quotes import times_on
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger, editing
from app.services.messages.limits import refuse_if_abroad
from app.services.messages.outbox import channels_of
from app.services.methods import method_at
from app.storage.indexes import unindexed
from app.storage.tables import BookingRow, StationRow

DAYS_AHEAD = 14
MOST_KWH = 250

# No key can have this name, so no app sees these bookings.
_PUBLIC = Caller("(public)", own_only=True)
_OPEN = ("pending", "confirmed", "displaced", "arrived", "charging")
_TRIES_FOR_EACH_BOOKING = 5

_Energy = Annotated[Number, Field(ge=1, le=MOST_KWH)]


class Offer(Model):
    station_id: str
    depot: Whereabouts
    address: str
    """Of its page, as drivers reach it."""
    days: list[dt.date]
    """From the station's today."""
    currency: str
    connectors: list[str]
    """Empty if any car fits every charger."""
    features: list[str] = []
    """What a driver may list in `needs`."""
    opening_hours: list[OpeningHours] = []
    """Empty if the gates are always open."""
    closed_dates: list[dt.date] = []
    """Those of `days` on which they never open."""
    max_wait_minutes: float
    most_kwh: float
    channels: list[Channel] = []
    """On which a driver can be told of changes."""
    fees: Fees = Fees()


class Need(Model):
    energy_kwh: _Energy | None = None
    initial_soc: Percent | None = None
    target_soc: Percent | None = None
    battery_kwh: _Energy | None = None
    max_power_kw: Annotated[Kilowatts, Field(ge=3)] | None = None
    connector: Name | None = None
    needs: Annotated[list[Name], Field(max_length=limits.FEATURES)] | None = None

    def fields_at(self, station: Station) -> dict[str, object]:
        given = self.model_dump(exclude_none=True)
        # It would need an earliest arrival, for which the page does not ask.
        is_lognormal = station.policy.distribution == "lognormal"
        return given | ({"distribution": "normal"} if is_lognormal else {})


class PublicBooking(Need):
    expected_arrival: Instant
    vehicle: Name
    contact: Contact | None = None
    max_price: Number | None = None
    """The price that the page showed."""


class FreeTime(Model):
    expected_arrival: dt.datetime
    price: float | None


def public_station(service: Service, station_id: str) -> Station:
    found = service.database.glance(select(StationRow.station).filter_by(id=station_id))
    return _if_public(found[0].station if found else None)


def only_public_station(service: Service) -> str | None:
    """Its id, if there is just one."""
    is_public = type_coerce(StationRow.station, Text).contains('"public_booking":true')
    found = service.database.glance(select(StationRow.id).where(is_public).limit(2))
    return found[0].id if len(found) == 1 else None


def _if_public(station: Station | None) -> Station:
    if station is None or not station.policy.public_booking:
        raise NotFound("This depot takes no bookings here.")
    return station


def get_offer(service: Service, station_id: str, address: str) -> Offer:
    station = public_station(service, station_id)
    public = [charger for charger in station.chargers if charger.public]
    price = station.driver_price
    days = {day: day_span(day, station.zone) for day in _days(station, service.clock())}
    return Offer(
        station_id=station_id,
        depot=Whereabouts.of(station_id, station),
        address=address,
        days=[*days],
        currency=station.tariff.currency,
        connectors=sorted({plug for each in public for plug in each.connectors or ()}),
        features=sorted({feature for each in public for feature in each.features}),
        opening_hours=station.opening_hours,
        closed_dates=[day for day, span in days.items() if station.closed_spans(span) == [span]],
        max_wait_minutes=station.policy.max_wait_minutes,
        most_kwh=MOST_KWH,
        fees=Fees(**price.model_dump(include={*Fees.model_fields})) if price else Fees(),
        channels=channels_of(service.settings),
    )


def free_times(service: Service, station_id: str, day: dt.date, need: Need) -> list[FreeTime]:
    station = public_station(service, station_id)
    _refuse_if_not_offered(day, station, service.clock(), "date")
    asked = BookingChange.parse(need.fields_at(station))
    return [
        FreeTime(expected_arrival=each.expected_arrival, price=each.price)
        for each in times_on(service, _PUBLIC, station_id, day, asked, None)
    ]


def book(service: Service, station_id: str, asked: PublicBooking, visitor: str) -> str:
    """Returns the booking's link: the same again, if the visitor repeats the request."""
    public_station(service, station_id)
    refuse_if_abroad(service.settings, asked.contact)
    with editing(service, _PUBLIC, station_id) as ledger:
        station = _if_public(ledger.station)
        sent = localize(Booking.parse(asked.fields_at(station)), station.zone)
        _refuse_if_not_offered(
            sent.expected_arrival.date(), station, ledger.now, "expected_arrival"
        )
        terms = sent.resolve(station)
        refuse_if_too_large([terms], station)
        earlier = _made_by(ledger, visitor)
        for each in earlier:
            if each.status in _OPEN and each.driver_url and vars(each.terms) == vars(terms):
                return each.driver_url
        _refuse_if_too_many(earlier, service.settings.visitor_bookings)
        row = new_row(ledger, sent, terms, method_at(station, None))
        row.visitor = visitor
        if not book_at_once(ledger, row, asks_if_dearer=True):
            row.job_id = start_job(ledger, "fit", PlanRequest(cause="A new booking was planned."))
            ledger.add(row)
        return str(row.driver_url)


def _days(station: Station, now: dt.datetime) -> list[dt.date]:
    today = in_zone(now, station.zone).date()
    return [today + dt.timedelta(ahead) for ahead in range(DAYS_AHEAD + 1)]


def _refuse_if_not_offered(day: dt.date, station: Station, now: dt.datetime, field: str) -> None:
    if day not in _days(station, now):
        raise InvalidInput.at(field, f"choose today, or one of the next {DAYS_AHEAD} days")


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
