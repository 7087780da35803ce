"""A made-up depot, with bookings for today and tomorrow."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cache

from app.domain.booking import Booking
from app.domain.past_arrival import PastArrival
from app.domain.tariff import Price
from app.domain.time import day_span, in_zone, instant_at
from app.domain.yard.stays import PastStay
from app.planning.situation import Depot
from app.planning.study.drivers import Behaviour, public_demand
from app.services.bookings.book import book
from app.services.context import ANYONE, ManualQueue, Service
from app.services.demo.depot import ROTATIONS, STATION
from app.services.depot import stations
from app.services.depot.buses import rotations
from app.services.depot.history import arrival_history, stay_history
from app.services.depot.prices import prices
from app.services.views.schedules import list_schedules
from app.services.work.run import run_job
from app.storage.pages import PageRequest
from app.uncertainty.arrivals.distributions import Recorded

STATION_ID = "demo"
SIMULATED = "sim-"
"""Begins the reference of each booking whose driver is simulated."""

# Cents per kWh for each hour: two peaks, and a dip at noon when the sun is up.
_HOURLY = [
    *(21, 20, 19, 19, 20, 23, 29, 36, 38, 32, 25, 19),
    *(15, 14, 17, 23, 30, 39, 43, 39, 32, 27, 24, 22),
]
_RECORDS = 600
_BOOKINGS_A_DAY = 56


def seed_demo(service: Service) -> None:
    """Adds what is missing, so a demo that is started again keeps what its user did."""
    known = stations.list_stations(service, ANYONE, PageRequest(limit=1)).items
    today = in_zone(service.clock(), STATION.zone).date()
    past = replace(service, queue=ManualQueue())
    if not known:
        run_job(past, stations.put_station(past, ANYONE, STATION_ID, STATION))
        run_job(past, rotations.put_rotations(past, ANYONE, STATION_ID, ROTATIONS))
        arrival_history.add_arrivals(past, ANYONE, STATION_ID, _record())
        stay_history.add_stays(past, ANYONE, STATION_ID, _stays())
    # Booked as if at midnight, so that today has a morning at whatever hour the demo is opened.
    midnight = datetime.combine(today, time(), STATION.zone)
    past = replace(past, clock=lambda: midnight)
    days = [
        day
        for day in (today, today + timedelta(days=1))
        if not list_schedules(service, ANYONE, STATION_ID, day, PageRequest()).items
    ]
    for day in days:
        run_job(past, prices.add_prices(past, ANYONE, STATION_ID, _prices(day))[1])
    # One by one, since a batch would be searched for the whole of its time limit.
    for booking in (each for day in days for each in _bookings(day)):
        if isinstance(job := book(past, ANYONE, STATION_ID, [booking]).job, str):
            run_job(past, job)


@cache
def behaviour() -> Behaviour:
    """As late as the made-up record, and staying as long as the public sessions do."""
    came = [each.deviation_minutes for each in _record() if each.deviation_minutes is not None]
    history = Recorded.of(came, _RECORDS - len(came))
    return Behaviour(Depot(STATION, history=history, habits=public_demand().stays))


def labelled(name: str) -> dict[str, str]:
    """The fields that tell a simulated booking from one that the demo's user makes."""
    return {"reference": SIMULATED + name, "vehicle": f"Simulated {name}", "id_tag": f"SIM-{name}"}


def _record() -> list[PastArrival]:
    """With a deviation of about 25 minutes and a long tail of late cars."""
    draw = random.Random(0)
    drawn = (
        None if draw.random() < 0.06 else round(draw.gammavariate(6, 10) - 55, 1)
        for _ in range(_RECORDS)
    )
    return [PastArrival(deviation_minutes=each, no_show=each is None) for each in drawn]


def _stays() -> list[PastStay]:
    draw = random.Random(0)
    lengths = (draw.uniform(5, 60) for _ in range(_RECORDS))
    return [
        PastStay(energy_kwh=m, power_kw=60, minutes=behaviour().stay(m, draw.random()))
        for m in lengths
    ]


def _prices(day: date) -> list[Price]:
    draw, zone = random.Random(day.toordinal()), STATION.zone
    first, last = day_span(day, zone)
    hours = [
        (instant_at(m, zone), instant_at(m + 60, zone)) for m in range(int(first), int(last), 60)
    ]
    return [
        Price(
            start=start, end=end, price=round((_HOURLY[start.hour] + draw.uniform(-2, 2)) / 100, 3)
        )
        for start, end in hours
    ]


def _bookings(day: date) -> list[Booking]:
    draw = random.Random(day.toordinal())
    # Commuters, the lunch hour and the way home.
    hours = sorted(
        min(max(draw.gauss(draw.choice([8, 12.5, 17.5]), 1.8), 6), 21)
        for _ in range(_BOOKINGS_A_DAY)
    )
    return [
        Booking(
            **labelled(f"{number:02}-{day:%y%m%d}"),
            expected_arrival=datetime.combine(day, time())
            + timedelta(minutes=5 * round(hour * 12)),
            initial_soc=draw.randrange(10, 45),
            target_soc=draw.choice([80, 80, 80, 90]),
            battery_kwh=draw.choice([45, 58, 64, 77, 82]),
            max_power_kw=draw.choice([50, 100, 135, 170]),
            max_wait_minutes=draw.choice([15, 30, 30, 60, 120]),
            connector="CHAdeMO" if draw.random() < 0.1 else "CCS2",
        )
        for number, hour in enumerate(hours, 1)
    ]
