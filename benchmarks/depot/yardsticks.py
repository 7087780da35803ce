"""What a month's bill is held against: no bookings at all."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from app.domain.booking import Booking
from app.domain.calendar import Calendar
from app.domain.charging import Charge
from app.domain.draw import Draw
from app.domain.station import Station
from app.domain.tariff import Price
from app.domain.time import DAY, minutes
from app.planning.situation import Depot
from benchmarks.depot.inputs import CALENDARS, STATION


class Car(NamedTuple):
    booking: dict
    arrives: datetime | None
    """None for a no-show."""


class Visit(NamedTuple):
    """Of a car that charged."""

    wait: float
    energy_kwh: float
    cost: float
    draw: Draw | None = None


def first_come(cars: list[Car], prices: list[Price]) -> list[Visit]:
    """Each takes the first start clear of cars and buses, or leaves if that is past its limit."""
    station = Station.parse(STATION)
    calendars = {key: Calendar.parse(value) for key, value in CALENDARS.items()}
    depot, visits = Depot(station, calendars, prices), []
    free_from = dict.fromkeys(calendars, 0.0)
    for car in sorted(cars, key=lambda car: car.arrives):
        came, terms = minutes(car.arrives), Booking.parse(car.booking).resolve(station)
        charge = Charge.of(terms, station.chargers[0].power_kw, station.policy, station.grid(came))
        start, charger = min(
            (start, charger)
            for charger, free in free_from.items()
            for opens, closes in depot.idle_spans(charger, (came, came + 2 * DAY))
            if (start := max(came, free, opens)) + charge.profile.duration <= closes
        )
        if start - came <= terms.max_wait_minutes:
            free_from[charger] = end = start + charge.profile.duration
            cost = depot.price_curve([(start, end + 1)]).cost(charge.billed, np.array([start]))[0]
            draw = Draw(start, charge.draw)
            visits.append(Visit(start - came, charge.profile.energy_kwh, float(cost), draw))
    return visits
