"""A month of real stays through the real routes: python -m benchmarks.stays.services DATA

It keeps its own book of who stands at each charger, and counts the calls that contradict it.
"""

import argparse
import logging
import tempfile
import time
from collections import Counter
from contextlib import closing
from itertools import product
from logging.handlers import BufferingHandler
from pathlib import Path

from app.domain.time import minutes
from benchmarks.depot.services import Replay
from benchmarks.stays.month import Month
from benchmarks.stays.sessions import SETS
from benchmarks.tables import print_table
from tests.harness import Harness

_COUNTED = ["taken", "came", "charged", "long waits", "met a bus", "sent to a taken one", "faults"]
_PATIENCE = 180


class Watched(Replay):
    """Drivers book the evening before, and may give up. Buses and finished charges are reported."""

    def __init__(self, service, month, method, stays):
        super().__init__(service, month.depot(method, stays), minutes(month.midnight(-1)))
        self.counts = Counter()
        late = [{"deviation_minutes": m, "no_show": m is None} for m in month.lateness.record]
        service.send("POST", "/stations/s/arrivals", {"arrivals": late[-5000:]})
        seen = zip(*(each[:10_000].tolist() for each in month.halves[0][1:3]), strict=True)
        past = [{"energy_kwh": kwh, "minutes": stay} for kwh, stay in seen if stay < 1440]
        service.send("POST", "/stations/s/stays", {"stays": past})
        for day in range(month.days):
            drivers = month.drivers[day * month.cars : (day + 1) * month.cars]
            self.at(minutes(month.midnight(day)) - 240, self.book, drivers)
        whole = minutes(month.midnight()), minutes(month.midnight(month.days))
        for charger in self.depot.calendars:
            for start, end in self.depot.bus_spans(charger, whole):
                self.at(start, self.bus, "bus_arrived", charger)
                self.at(end, self.bus, "bus_left", charger)

    def arrive(self, key):
        self.counts["came"] += 1
        self.at(self.now + _PATIENCE, self.give_up, key)
        super().arrive(key)

    def give_up(self, key):
        if self.waiting.pop(key, None):
            self.counts["long waits"] += 1
            self.report(key, "left")

    def plug_in(self, key, charger):
        driver = self.drivers[key]
        self.counts["charged"] += 1
        self.counts["long waits"] += self.now - driver.arrives > 30.01
        self.counts["sent to a taken one"] += charger in self.standing
        length = driver.terms.energy_kwh / self.depot.station.chargers[0].power_kw * 60
        self.at(self.now + (length + driver.stay) / 2, self.finish, key, charger)
        super().plug_in(key, charger)

    def finish(self, key, charger):
        if self.standing.get(charger) == key:
            energy = self.drivers[key].terms.energy_kwh
            self.report(key, "finished", plugged_in=True, energy_kwh=energy)

    def bus(self, kind, charger):
        """A car that is in its way drives off."""
        car = self.standing.pop(charger, "bus")
        if kind == "bus_arrived":
            self.standing[charger] = "bus"
        report = {"type": kind, "charger_id": charger, "at": self.service.now.isoformat()}
        self.service.send("POST", "/stations/s/reports", {"reports": [report]})
        if car != "bus":
            self.counts["met a bus"] += 1
            self.report(car, "left")


def replay(month, method, stays):
    """Any reply that is not a success stops it. A fault is an error in the service's log."""
    faults = BufferingHandler(capacity=10**9)
    faults.setLevel(logging.ERROR)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Harness(f"sqlite:///{folder}/d")) as service,
    ):
        played = Watched(service, month, method, stays)
        logging.getLogger("app").addHandler(faults)
        try:
            played.run()
        finally:
            logging.getLogger("app").removeHandler(faults)
    played.counts.update(taken=len(played.drivers), faults=len(faults.buffer))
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
