"""What a driver must know of a station before choosing a time."""

import datetime as dt

from sqlalchemy import Text, select, type_coerce

from app.domain.booking import searchable
from app.domain.driver_price import Fees
from app.domain.driver_view import Whereabouts
from app.domain.errors import NotFound
from app.domain.messages import Channel
from app.domain.model import Model
from app.domain.site import OpeningHours
from app.domain.station import Charger, Station
from app.domain.time import day_span, in_zone
from app.services.context import Service
from app.services.drivers.free_times import days_on_offer
from app.services.drivers.links import find_linked
from app.services.messages.outbox import channels_of
from app.storage.tables import StationRow

MOST_KWH = 250
_COMMON_PLUGS = ("CCS", "CHAdeMO", "NACS", "Type 2", "Other")


class Offer(Model):
    station_id: str
    depot: Whereabouts
    address: str
    """Of its page, as drivers reach it."""
    now: dt.datetime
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


def public_station(service: Service, station_id: str) -> StationRow:
    with service.database.read() as db:
        return if_public(db.get(StationRow, station_id))


def if_public(row: StationRow | None) -> StationRow:
    if row is None or not row.station.policy.public_booking:
        raise NotFound("This depot takes no bookings here.")
    return row


def only_public_station(service: Service) -> str | None:
    """Its id, if there is just one."""
    is_public = type_coerce(StationRow.station, Text).contains('"public_booking":true')
    found = service.database.glance(select(StationRow.id).where(is_public).limit(2))
    return found[0].id if len(found) == 1 else None


def get_offer(service: Service, station_id: str, address: str) -> Offer:
    return _offer(service, station_id, public_station(service, station_id).station, address)


def get_offer_for(service: Service, secret: str) -> Offer:
    """To move a booking, which one that was displaced may even where the page is off."""
    linked = find_linked(service, secret)
    return _offer(service, linked.row.station_id, linked.station, "")


def _offer(service: Service, station_id: str, station: Station, address: str) -> Offer:
    public = [charger for charger in station.chargers if charger.public]
    price, now = station.driver_price, in_zone(service.clock(), station.zone)
    days = {day: day_span(day, station.zone) for day in days_on_offer(station, now)}
    return Offer(
        station_id=station_id,
        depot=Whereabouts.of(station_id, station),
        address=address,
        now=now,
        days=[*days],
        currency=station.tariff.currency,
        connectors=_plugs(public),
        features=sorted({feature for each in public for feature in each.features}),
        opening_hours=station.opening_hours,
        closed_dates=[day for day, span in days.items() if station.closed_spans(span) == [span]],
        max_wait_minutes=station.policy.max_wait_minutes,
        most_kwh=MOST_KWH,
        fees=Fees(**price.model_dump(include={*Fees.model_fields})) if price else Fees(),
        channels=channels_of(service.settings),
    )


def _plugs(chargers: list[Charger]) -> list[str]:
    """A charger that lists none takes any car, so beside it a driver may name any plug."""
    listed = sorted({plug for each in chargers for plug in each.connectors or ()})
    if not listed or all(each.connectors for each in chargers):
        return listed
    known = searchable(*listed)
    return listed + [each for each in _COMMON_PLUGS if searchable(each) not in known]
