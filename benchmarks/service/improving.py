"""python -m benchmarks.service.improving: the background's work after one booking."""

import argparse
import random
import tempfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from time import process_time

from benchmarks.service.common import DAY, booking, make_station
from benchmarks.tables import print_table
from tests.harness import Harness

_DAYS, _A_DAY_AND_CHARGER = 14, 6


def measure(chargers: int) -> list[object]:
    draw = random.Random(0)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Harness(f"sqlite:///{folder}/db")) as depot,
    ):
        depot.now = datetime.now(UTC)
        with depot.working():
            make_station(depot.http, "s", chargers, draw)
        days = [DAY + timedelta(n) for n in range(_DAYS)] * (chargers * _A_DAY_AND_CHARGER)
        depot.send(
            "POST", "/bookings", {"station_id": "s", "bookings": [booking(draw, d) for d in days]}
        )
        depot.book(booking(draw, DAY + timedelta(_DAYS // 2)))
        began = process_time()
        depot.improve()
        improved = process_time()
        depot.send("POST", "/schedules", {"station_id": "s"})
        seconds = improved - began, process_time() - improved
    return [chargers, f"{len(days):,}", *(f"{each:.2f}" for each in seconds)]


def main() -> None:
    options = argparse.ArgumentParser(description=f"With {_DAYS} days booked, in CPU seconds.")
    options.add_argument("--chargers", type=int, nargs="+", default=[10, 100])
    rows = [measure(each) for each in options.parse_args().chargers]
    print_table(["chargers", "bookings", "after one booking", "planning every day again"], rows)


if __name__ == "__main__":
    main()
