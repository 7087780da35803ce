"""python -m benchmarks.depot.replay DATA: a month through the real services, on our own clock."""

import argparse
import heapq
import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta
from functools import partial
from itertools import product, starmap
from pathlib import Path
from statistics import fmean, pstdev
from typing import NamedTuple, get_args

import numpy as np
from sqlalchemy import delete

from app.domain.booking import Booking
from app.domain.calendar import Calendar
from app.domain.past_arrival import PastArrival
from app.domain.plan import Session
from app.domain.station import FLEXIBLE_METHODS, Method, Station
from app.domain.tariff import Price
from app.domain.time import Span, minutes
from app.planning.check.room import Site
from app.planning.shared.judging import count
from app.planning.simulation.runs import Simulation
from app.planning.situation import Depot, Occupancy
from app.services.bookings import check_in, lookup
from app.services.bookings.book import book
from app.services.context import ANYONE, ManualQueue, Service
from app.services.depot import arrival_history, calendars, prices, stations
from app.services.jobs.run import run_job
from app.services.ledger import editing, find_station
from app.services.plans.improving import improve_next
from app.services.plans.snapshot import snapshot
from app.services.reports import feed
from app.services.yard.tending import advance_all
from app.storage.database import Database
from app.storage.pages import PageRequest
from app.storage.tables import ArrivalRow, new_stamp
from benchmarks.depot import inputs
from benchmarks.depot.lateness import KINDS, Lateness, lateness
from benchmarks.depot.yardsticks import Car, Visit, first_come, with_foresight
from benchmarks.tables import print_table

_STATION = Station.parse(inputs.STATION)
_NOTICE = timedelta(hours=4)
"""A day is booked this long before its midnight."""
_DAYS = 4_000
"""Drawn to measure each car's own risk."""
_YARDSTICKS = {
    "every arrival known": partial(with_foresight, slot_minutes=_STATION.slot_minutes),
    "first come, first served": first_come,
}


class Setting(NamedTuple):
    cars: int
    lateness: str


class Replay:
    """Drivers who book, come when they come, and do as the service tells them."""

    def __init__(self, database: Database, method: str, late: Lateness, options):
        self.now, self.queue = _midnight(0) - 2 * _NOTICE, ManualQueue()
        self.service = Service(database, self.queue, lambda: self.now)
        self.where, self.late, self.options = (self.service, ANYONE, "depot"), late, options
        self.agenda, self.visits, self.order = [], [], iter(range(10**9))
        self.worst_cars, self.charges = [], []
        deviation = pstdev(each for each in late.record if each is not None)
        policy = {"method": method, "no_show_minutes": options.no_show_minutes}
        policy["arrival_std_minutes"] = deviation
        policy["distribution"] = "history" if method in (*FLEXIBLE_METHODS, "shared") else "normal"
        stations.put_station(*self.where, Station.parse(inputs.STATION | {"policy": policy}))
        blocks = {key: Calendar.parse(value) for key, value in inputs.CALENDARS.items()}
        calendars.put_calendars(*self.where, blocks)
        self.learn()

    def learn(self) -> None:
        past = [PastArrival(deviation_minutes=m, no_show=m is None) for m in self.late.record]
        arrival_history.add_arrivals(*self.where, past)

    def forget(self) -> None:
        """Each day is booked from the first record alone, which so stays as short as it was."""
        with editing(*self.where) as ledger:
            ledger.db.execute(delete(ArrivalRow).where(ArrivalRow.upload.is_(None)))
            ledger.row.history_stamp = new_stamp()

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
        self.forget()
        for batch in [cars] if self.options.at_once else [[car] for car in cars]:
            receipt = book(*self.where, [Booking.parse(car.booking) for car in batch])
            self.run_jobs()
            stored = lookup.get_bookings(self.service, ANYONE, [b.id for b in receipt.bookings])
            for car, booking in zip(batch, stored, strict=True):
                if booking.status == "confirmed" and car.arrives:
                    self.at(car.arrives, self.arrive, booking.id)

    def measure_worst_car(self, day: int) -> None:
        """Of the day's shared bookings under the true lateness, which the service lacks."""
        span = minutes(_midnight(day)), minutes(_midnight(day + 1))
        with self.service.database.read() as db:
            seen = snapshot(db, find_station(db, ANYONE, "depot"), [], self.now, span).situation
        if not seen.sharing:
            return
        simulation, draw = Simulation.of(seen), random.Random(day)
        cars = simulation.fleet.cars
        cars["promised_until"] = cars["last_start"]
        pool = np.array([self.late.draw(draw) for _ in range(50_000)], dtype=float)
        late = np.random.default_rng(day).choice(
            np.nan_to_num(pool, nan=np.inf), (_DAYS, len(cars))
        )
        run = simulation.run(cars, np.arange(len(cars)), cars["expected"] + late)
        self.worst_cars.append(count(simulation, cars, run).risk.max())

    def arrive(self, booking_id: str) -> None:
        booking = check_in.report(self.service, ANYONE, booking_id, "arrived")
        if session := booking.session:
            self.charges.append(Occupancy.of(session)._replace(span=_charge(session)))
            wait = minutes(session.start) - minutes(self.now)
            self.visits.append(Visit(wait, session.energy_kwh, session.cost))
            self.at(session.start, check_in.report, self.service, ANYONE, booking_id, "started")
            self.at(session.end, check_in.report, self.service, ANYONE, booking_id, "finished")

    def holds_moved(self) -> int:
        events = feed.list_events(*self.where, None, 0, PageRequest(limit=10**9)).items
        return sum(each.type == "hold_changed" and each.status == "confirmed" for each in events)


def _charge(session: Session) -> Span:
    return minutes(session.start), minutes(session.end)


def replay(method: str, setting: Setting, options) -> tuple[list[Visit], list[str]]:
    days, dated, late = _month(setting, options)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{folder}/replay.db")) as database,
    ):
        database.migrate()
        month = Replay(database, method, late, options)
        prices.add_prices(*month.where, dated)
        for number, cars in enumerate(days):
            month.at(_midnight(number) - _NOTICE, month.book, cars)
            month.at(_midnight(number) + timedelta(seconds=1), month.measure_worst_car, number)
        for minute in range(0, len(days) * 24 * 60, options.improve_minutes):
            month.at(_midnight(0) + timedelta(minutes=minute), improve_next, month.service)
        month.run()
        risk = arrival_history.risk_report(*month.where)
        depot = Depot(_STATION, calendars.get_calendars(*month.where))
        worst = month.worst_cars
        return month.visits, [
            f"{risk.wait_risk.count / (risk.arrivals - risk.late_risk.count):.1%}",
            f"{fmean(worst):.1%}, {max(worst):.1%}" if worst else "",
            f"{risk.late_risk.observed:.1%}",
            str(len(Site(depot, []).clashes(month.charges))),
            f"{month.holds_moved() / len(month.visits):.2f}",
        ]


def yardstick(name: str, setting: Setting, options) -> tuple[list[Visit], list[str]]:
    days, dated, _ = _month(setting, options)
    cars = [car for day in days for car in day if car.arrives]
    return _YARDSTICKS[name](cars, dated), [""] * 5


def _month(setting: Setting, options) -> tuple[list[list[Car]], list[Price], Lateness]:
    data, draw = options.data, random.Random(options.seed)
    late = lateness(setting.lateness, data, options.seed)

    def car(booking: dict) -> Car:
        expected = datetime.fromisoformat(booking["expected_arrival"]).replace(tzinfo=_STATION.zone)
        by = late.draw(draw)
        # Nobody comes before the evening on which they book.
        return Car(booking, None if by is None else expected + timedelta(minutes=max(by, -235)))

    booked = inputs.read_bookings(data, inputs.FIRST_DAY, options.days, options.seed, setting.cars)
    days = [[car(booking) for booking in day] for day in booked]
    return days, inputs.read_french_prices(data, options.days), late


def _midnight(day: int) -> datetime:
    return datetime.combine(inputs.FIRST_DAY + timedelta(day), datetime.min.time(), _STATION.zone)


def _figures(visits: list[Visit], best: list[Visit]) -> list[str]:
    def per_kwh(visits: list[Visit]) -> float:
        return sum(each.cost for each in visits) / sum(each.energy_kwh for each in visits)

    return [
        f"{len(visits)} ({len(visits) / len(best):.1%})",
        f"{per_kwh(visits):.4f} ({per_kwh(visits) / per_kwh(best) - 1:+.2%})",
        f"{fmean(each.wait for each in visits):.1f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="A month of real sessions, by each method.")
    parser.add_argument("data", type=Path, help="the folder of the public data")
    methods = ["shared", "adaptive"]
    parser.add_argument("--methods", nargs="+", choices=get_args(Method), default=methods)
    parser.add_argument("--cars", nargs="+", type=int, default=[60, 110, 160], help="a day")
    parser.add_argument("--lateness", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--no-show-minutes", type=float, default=60)
    parser.add_argument("--at-once", action="store_true", help="a day's bookings as one batch")
    parser.add_argument(
        "--improve-minutes", type=int, default=180, help="between runs of the improvement"
    )
    parser.add_argument("--processes", type=int)
    options = parser.parse_args()
    columns = ["served", "EUR/kWh", "mean wait", "broken promises", "a day's worst car: mean, most"]
    columns += ["too late", "charges over a bus or a car", "moves a car"]
    with ProcessPoolExecutor(options.processes) as pool:
        tables = {
            setting: {name: pool.submit(yardstick, name, setting, options) for name in _YARDSTICKS}
            | {method: pool.submit(replay, method, setting, options) for method in options.methods}
            for setting in starmap(Setting, product(options.cars, options.lateness))
        }
        for setting, futures in tables.items():
            results = {name: each.result() for name, each in futures.items()}
            best, _ = results["every arrival known"]
            rows = [[name, *_figures(seen, best), *more] for name, (seen, more) in results.items()]
            print_table([f"{setting.cars} a day, {setting.lateness}", *columns], rows)


if __name__ == "__main__":
    main()
