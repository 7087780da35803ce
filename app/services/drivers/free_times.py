"""The times of a day that a driver can have. An answer is given again for as long as it stands."""

import datetime as dt
from collections.abc import Hashable
from functools import lru_cache

from app.domain.booking import BookingChange, Terms
from app.domain.charging import charging_profile
from app.domain.driver_price import Rate
from app.domain.errors import InvalidInput
from app.domain.model import Model
from app.domain.station import Station
from app.domain.time import in_zone, minutes
from app.planning.holds.bookable import BookableTime
from app.services.bookings.quotes import times_on
from app.services.context import Caller, Service
from app.services.drivers.links import Linked
from app.storage.tables import StationRow

DAYS_AHEAD = 14
# What the clock alone does to an answer is small, and a booking is decided afresh anyway.
_STANDS_MINUTES = 1


class FreeTime(Model):
    expected_arrival: dt.datetime
    price: float | None
    minutes: tuple[int, int]
    """Of the charge, on the fastest and the slowest charger that suit the car."""


class Search:
    """Cheap to make, so that a caller can look for a `known` answer before it waits to `run`."""

    def __init__(
        self,
        service: Service,
        caller: Caller,
        row: StationRow,
        day: dt.date,
        need: BookingChange,
        replacing: Linked | None = None,
    ) -> None:
        now = service.clock()
        refuse_if_not_offered(day, row.station, now, "date")
        self._service, self._caller, self._row = service, caller, row
        self._day, self._need, self._replacing = day, need, replacing
        state = row.id, row.revision, row.depot_stamp, row.history_stamp
        question = day, need.model_dump_json(), replacing and replacing.row.id
        self._answers = _answers_to((state, question, minutes(now) // _STANDS_MINUTES))

    def known(self) -> list[FreeTime] | None:
        return self._answers[0] if self._answers else None

    def run(self) -> list[FreeTime]:
        if not self._answers:
            self._answers.append(self._find())
        return self._answers[0]

    def _find(self) -> list[FreeTime]:
        station, need, old = self._row.station, self._need, self._replacing
        found = times_on(
            self._service,
            self._caller,
            self._row.id,
            self._day,
            need,
            None,
            old.row.id if old else None,
        )
        if not found:
            return []
        terms = need.applied_to({"expected_arrival": found[0].expected_arrival}).resolve(station)
        lengths = charge_minutes(terms, station)

        def shown(time: BookableTime) -> FreeTime:
            energy = time.energy_kwh or 0
            rate = old and rate_when_moved(old, energy, time.expected_cost)
            price = rate.price(energy) if rate else time.price
            return FreeTime(expected_arrival=time.expected_arrival, price=price, minutes=lengths)

        return [shown(each) for each in found]


def rate_when_moved(linked: Linked, kwh: float, cost: float) -> Rate | None:
    """None if it keeps its rate, as one that was displaced does.

    Where the price follows the cost, a driver could otherwise book the night and move to the peak.
    """
    row, price, old = linked.row, linked.price, linked.row.rate
    if not (price and price.margin_percent is not None and old and row.status == "confirmed"):
        return None
    new = price.rate(linked.station.tariff.currency, kwh, cost)
    return old.replace(per_kwh=new.per_kwh) if new.currency == old.currency else None


@lru_cache(maxsize=200)
def _answers_to(_: Hashable) -> list[list[FreeTime]]:
    """One list for all who ask the same of a station in the same state."""
    return []


def charge_minutes(terms: Terms, station: Station) -> tuple[int, int]:
    powers = {each.power_kw for each in station.chargers if terms.suits(each)}
    lengths = [max(round(charging_profile(terms, kw, station.policy).duration), 1) for kw in powers]
    return min(lengths, default=0), max(lengths, default=0)


def days_on_offer(station: Station, now: dt.datetime) -> list[dt.date]:
    today = in_zone(now, station.zone).date()
    return [today + dt.timedelta(ahead) for ahead in range(DAYS_AHEAD + 1)]


def refuse_if_not_offered(day: dt.date, station: Station, now: dt.datetime, field: str) -> None:
    if day not in days_on_offer(station, now):
        raise InvalidInput.at(field, f"choose today, or one of the next {DAYS_AHEAD} days")
