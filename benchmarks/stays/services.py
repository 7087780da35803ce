"""A month of real stays through the real routes: python -m benchmarks.stays.services DATA

It keeps its own book of who stands at each charger, and counts the calls that contradict it.
"""

import argparse
import heapq
import logging
import math
import tempfile
import time
from collections import Counter
from contextlib import closing
from datetime import timedelta
from itertools import count, product
from pathlib import Path

from sqlalchemy import select

from app.domain.time import instant_at, minutes
from app.services.chargers.watching import watch_all
from app.services.yard.tending import advance_all
from app.storage.tables import BookingRow
from benchmarks.stays.month import CALENDARS, Month
from benchmarks.stays.sessions import SETS
from benchmarks.tables import print_table
from tests.harness import Harness

_COUNTED = ["taken", "came", "charged", "long waits", "met a bus", "sent to a taken one", "faults"]
_CALLED = select(BookingRow.id).where(BookingRow.stage == "called")


class Replay(logging.Handler):
    """Drivers book, come when they come and go where they are called. A back office reports."""

    def __init__(self, depot, month, method, stays):
        super().__init__(logging.ERROR)
        self.depot, self.month, self.counts = depot, month, Counter()
        self.agenda, self.order = [], count()
        self.drivers, self.waiting, self.standing = {}, set(), {}
        self.station, self.zone = month.station(method, stays), month.station().zone
        depot.now = month.midnight(-1)
        self.send("PUT", "/stations/s", self.station.model_dump(mode="json"))
        self.send("PUT", "/stations/s/calendars", CALENDARS)
        late = [{"deviation_minutes": m, "no_show": m is None} for m in month.lateness.record]
        self.send("POST", "/stations/s/arrivals", {"arrivals": late[-5000:]})
        seen = zip(*(each[:10_000].tolist() for each in month.halves[0][1:3]), strict=True)
        past = [{"energy_kwh": kwh, "minutes": stay} for kwh, stay in seen if stay < 1440]
        self.send("POST", "/stations/s/stays", {"stays": past})
        for day in range(month.days):
            self.at(minutes(month.midnight(day)) - 240, self.book, day)
            for charger, calendar in CALENDARS.items():
                for block in calendar["weekly_busy"]:
                    self.plan_bus(charger, month.midnight(day), block)

    def emit(self, record):
        self.counts["faults"] += 1

    def send(self, method, path, body):
        return self.depot.send(method, path, body)

    def at(self, when, action, *arguments):
        heapq.heappush(self.agenda, (when, next(self.order), action, arguments))

    def run(self):
        while self.agenda:
            # While a car waits, the service's own clock may call it, so it ticks each minute.
            if self.waiting and self.agenda[0][0] > minutes(self.depot.now) + 1:
                self.depot.now += timedelta(minutes=1)
                self.tick()
                continue
            when, _, action, arguments = heapq.heappop(self.agenda)
            self.depot.now = max(self.depot.now, instant_at(when, self.zone))
            self.tick()
            action(*arguments)
            self.follow_calls()

    def tick(self):
        advance_all(self.depot.service)
        watch_all(self.depot.service)
        self.depot.run_jobs()
        self.follow_calls()

    def book(self, day):
        drivers = self.month.drivers[day * self.month.cars : (day + 1) * self.month.cars]
        for driver in drivers:
            asked = driver.terms.model_dump(mode="json", include={"expected_arrival", "energy_kwh"})
            booking = self.depot.book(asked)
            if booking["status"] == "confirmed":
                self.counts["taken"] += 1
                self.drivers[booking["id"]] = driver
                if driver.arrives < math.inf:
                    self.at(driver.arrives, self.arrive, booking["id"])

    def arrive(self, key):
        self.counts["came"] += 1
        self.waiting.add(key)
        self.at(minutes(self.depot.now) + 180, self.give_up, key)
        self.send("POST", f"/bookings/{key}/events", {"type": "arrived"})

    def give_up(self, key):
        if key in self.waiting:
            self.waiting.remove(key)
            self.counts["long waits"] += 1
            self.send("POST", f"/bookings/{key}/events", {"type": "left"})

    def follow_calls(self):
        while called := [k for (k,) in self.depot.database.glance(_CALLED) if k in self.waiting]:
            session = self.depot.get(f"/bookings/{called[0]}")["session"]
            self.plug_in(called[0], session["charger_id"])

    def plug_in(self, key, charger):
        driver, now = self.drivers[key], minutes(self.depot.now)
        self.waiting.remove(key)
        self.counts["charged"] += 1
        self.counts["long waits"] += now - driver.arrives > 30.01
        self.counts["sent to a taken one"] += charger in self.standing
        self.standing[charger] = key
        self.send("POST", f"/bookings/{key}/events", {"type": "started", "charger_id": charger})
        length = driver.terms.energy_kwh / self.station.chargers[0].power_kw * 60
        self.at(now + (length + driver.stay) / 2, self.finish, key, charger)
        self.at(now + driver.stay, self.leave, key, charger)

    def finish(self, key, charger):
        if self.standing.get(charger) == key:
            done = {"plugged_in": True, "energy_kwh": self.drivers[key].terms.energy_kwh}
            self.send("POST", f"/bookings/{key}/events", {"type": "finished", **done})

    def leave(self, key, charger):
        if self.standing.get(charger) == key:
            del self.standing[charger]
            self.send("POST", f"/bookings/{key}/events", {"type": "left"})

    def plan_bus(self, charger, midnight, block):
        for edge, kind in (("start", "bus_arrived"), ("end", "bus_left")):
            hours, rest = map(int, block[edge].split(":"))
            self.at(minutes(midnight) + 60 * hours + rest, self.bus, kind, charger)

    def bus(self, kind, charger):
        """A car that is in its way drives off."""
        car = self.standing.pop(charger, "bus")
        if kind == "bus_arrived":
            self.standing[charger] = "bus"
        report = {"type": kind, "charger_id": charger, "at": self.depot.now.isoformat()}
        self.send("POST", "/stations/s/reports", {"reports": [report]})
        if car != "bus":
            self.counts["met a bus"] += 1
            self.send("POST", f"/bookings/{car}/events", {"type": "left"})


def replay(month, method, stays):
    """Any reply that is not a success stops it. A fault is an error in the service's log."""
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Harness(f"sqlite:///{folder}/d")) as depot,
    ):
        played = Replay(depot, month, method, stays)
        logging.getLogger("app").addHandler(played)
        try:
            played.run()
        finally:
            logging.getLogger("app").removeHandler(played)
    return [played.counts[name] for name in _COUNTED]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--sessions", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--methods", nargs="+", default=["shared", "adaptive"])
    parser.add_argument("--stays", nargs="+", default=["exact"], help="`exact` overloads the yard")
    parser.add_argument("--cars", type=int, default=110, help="a day")
    parser.add_argument("--days", type=int, default=30)
    asked, rows = parser.parse_args(), []
    for sessions, method, stays in product(asked.sessions, asked.methods, asked.stays):
        month, began = Month(asked.data, sessions, asked.cars, days=asked.days), time.process_time()
        counts = replay(month, method, stays)
        rows.append([f"{sessions}, {method}, {stays}", *counts, round(time.process_time() - began)])
    print_table([f"{asked.days} days of {asked.cars} cars", *_COUNTED, "CPU s"], rows)


if __name__ == "__main__":
    main()
