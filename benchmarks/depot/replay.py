"""python -m benchmarks.depot.replay DATA: a month through the real services, on our own clock."""

import argparse
import heapq
import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import fmean, pstdev

import numpy as np

from app.domain.booking import Booking
from app.domain.calendar import Calendar
from app.domain.past_arrival import PastArrival
from app.domain.station import FLEXIBLE_METHODS, METHODS, Station
from app.domain.tariff import Price
from app.domain.time import minutes
from app.services.bookings import book as bookings
from app.services.bookings import check_in, lookup
from app.services.bookings.timekeeping import advance_all
from app.services.context import ANYONE, ManualQueue, Service
from app.services.depot import arrival_history as arrivals
from app.services.depot import calendars, prices, stations
from app.services.jobs.run import run_job
from app.services.plans.improving import improve_next
from app.services.reports import feed
from app.storage.database import Database
from app.storage.pages import PageRequest
from benchmarks.depot import inputs
from benchmarks.depot.yardsticks import Car, Visit, first_come, with_foresight
from benchmarks.tables import print_table

_STATION = Station.parse(inputs.STATION)
_NOTICE = timedelta(hours=4)
"""A day is booked this long before its midnight."""


class Replay:
    """Drivers who book, come when they come, and do as the service tells them."""

    def __init__(self, database: Database, method: str, learnt: list[float], one_by_one: bool):
        self.now, self.queue = _midnight(0) - 2 * _NOTICE, ManualQueue()
        self.service = Service(database, self.queue, lambda: self.now)
        self.where, self.one_by_one = (self.service, ANYONE, "depot"), one_by_one
        self.agenda, self.visits, self.order = [], [], iter(range(10**9))
        policy = {"method": method, "no_show_minutes": 30, "arrival_std_minutes": pstdev(learnt)}
        policy["distribution"] = "history" if method in FLEXIBLE_METHODS else "normal"
        stations.put_station(*self.where, Station.parse(inputs.STATION | {"policy": policy}))
        blocks = {key: Calendar.parse(value) for key, value in inputs.CALENDARS.items()}
        calendars.put_calendars(*self.where, blocks)
        arrivals.add_arrivals(*self.where, [PastArrival(deviation_minutes=m) for m in learnt])

    def at(self, time: datetime, action, *arguments) -> None:
        heapq.heappush(self.agenda, (time, next(self.order), partial(action, *arguments)))

    def run(self) -> None:
        while self.agenda:
            self.now, _, action = heapq.heappop(self.agenda)
            advance_all(self.service)
            action()
            self.run_jobs()

    def run_jobs(self) -> None:
        while self.queue.job_ids:
            run_job(self.service, self.queue.job_ids.pop(0))

    def book(self, cars: list[Car]) -> None:
        for batch in [[car] for car in cars] if self.one_by_one else [cars]:
            receipt = bookings.book(*self.where, [Booking.parse(car.booking) for car in batch])
            ids = [each.id for each in receipt.bookings]
            self.run_jobs()
            stored = lookup.get_bookings(self.service, ANYONE, ids)
            for car, booking in zip(batch, stored, strict=True):
                if booking.status == "confirmed":
                    self.at(car.arrives, self.arrive, booking.id)

    def arrive(self, booking_id: str) -> None:
        if session := check_in.report(self.service, ANYONE, booking_id, "arrived").session:
            wait = minutes(session.start) - minutes(self.now)
            self.visits.append(Visit(wait, session.energy_kwh, session.cost))
            self.at(session.start, check_in.report, self.service, ANYONE, booking_id, "started")
            self.at(session.end, check_in.report, self.service, ANYONE, booking_id, "finished")

    def holds_moved(self) -> int:
        events = feed.list_events(*self.where, None, 0, PageRequest(limit=10**9)).items
        return sum(each.type == "hold_changed" and each.status == "confirmed" for each in events)


def replay(
    method: str, days: list[list[Car]], dated: list[Price], learnt: list[float], options
) -> tuple[list[Visit], list[str]]:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{folder}/replay.db")) as database,
    ):
        database.migrate()
        month = Replay(database, method, learnt, options.one_by_one)
        prices.add_prices(*month.where, dated)
        for number, cars in enumerate(days):
            month.at(_midnight(number) - _NOTICE, month.book, cars)
        for minute in range(0, len(days) * 24 * 60, options.improve_minutes):
            month.at(_midnight(0) + timedelta(minutes=minute), improve_next, month.service)
        month.run()
        late = arrivals.risk_report(*month.where).late_risk.observed
        return month.visits, [f"{late:.1%}", f"{month.holds_moved() / len(month.visits):.2f}"]


def _midnight(day: int) -> datetime:
    return datetime.combine(inputs.FIRST_DAY + timedelta(day), datetime.min.time(), _STATION.zone)


def _figures(visits: list[Visit], best: list[Visit]) -> list[str]:
    def per_kwh(visits: list[Visit]) -> float:
        return sum(each.cost for each in visits) / sum(each.energy_kwh for each in visits)

    waits = np.array([each.wait for each in visits])
    # A second allows for times that are stored rounded.
    too_long = fmean(waits > _STATION.policy.max_wait_minutes + 1 / 60)
    return [
        f"{len(visits)} ({len(visits) / len(best):.1%})",
        f"{per_kwh(visits):.4f} ({per_kwh(visits) / per_kwh(best) - 1:+.2%})",
        f"{waits.mean():.1f}",
        f"{too_long:.1%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="A month of real sessions, by each method.")
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--one-by-one", action="store_true", help="not a day's bookings at once")
    parser.add_argument(
        "--improve-minutes", type=int, default=60, help="between runs of the background improvement"
    )
    options = parser.parse_args()
    learnt, unseen = inputs.read_lateness(options.data)
    dated, draw = inputs.read_french_prices(options.data, options.days), random.Random(options.seed)

    def car(booking: dict) -> Car:
        expected = datetime.fromisoformat(booking["expected_arrival"]).replace(tzinfo=_STATION.zone)
        return Car(booking, expected + timedelta(minutes=draw.choice(unseen)))

    booked = inputs.read_bookings(options.data, inputs.FIRST_DAY, options.days, options.seed)
    days = [[car(booking) for booking in day] for day in booked]
    cars = [car for day in days for car in day]
    with ProcessPoolExecutor() as pool:
        replays = {m: pool.submit(replay, m, days, dated, learnt, options) for m in options.methods}
        best = with_foresight(cars, dated, _STATION.slot_minutes)
        results = {
            "every arrival known": (best, ["", ""]),
            "the same, on 1-minute slots": (with_foresight(cars, dated, 1), ["", ""]),
            "first come, first served": (first_come(cars, dated), ["", ""]),
        } | {method: each.result() for method, each in replays.items()}
    print_table(
        [
            f"{len(cars)} cars",
            "served",
            "EUR/kWh",
            "mean wait",
            "long waits",
            "too late",
            "moves a car",
        ],
        [[name, *_figures(visits, best), *more] for name, (visits, more) in results.items()],
    )


if __name__ == "__main__":
    main()
