"""python -m benchmarks.service.report: the report of a year, beside adding up its bookings."""

import argparse
import random
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime, time, timedelta
from statistics import median
from time import process_time

from benchmarks.service.common import DAY, booking, make_station
from benchmarks.service.past import add_past
from benchmarks.tables import print_table
from tests.harness import FLAT, Harness

_CHARGERS, _BOOKINGS = 60, 700
_TARIFFS = {
    "energy only": FLAT,
    "with demand charges": FLAT | {"demand_charges": [{"price_per_kw": 10}]},
}


def measure(url: str, tariff: dict, days: int) -> list[str]:
    """In this process, through the route, with a clock that stands after the year."""
    draw = random.Random(0)
    with closing(Harness(url)) as depot:
        depot.now = datetime.combine(DAY - timedelta(days + 30), time(), UTC)
        with depot.working():
            make_station(depot.http, "s", _CHARGERS, draw, driver_price={"per_kwh": 0.5})
        depot.book_all(*(booking(draw) for _ in range(_BOOKINGS)))
        station = depot.get("/stations/s") | {"tariff": tariff}
        del station["id"]
        depot.send("PUT", "/stations/s", station)
        added = add_past(url, DAY, days)
        depot.now = datetime.combine(DAY, time(), UTC)
        period = {"start": DAY - timedelta(days + 6), "end": DAY}

        def read(kind: str) -> float:
            began, asked = process_time(), period | {"format": kind}
            depot.http.get("/stations/s/report", params=asked).raise_for_status()
            return 1000 * (process_time() - began)

        first = read("json")
        closed = [median(read(kind) for _ in range(3)) for kind in ("json", "csv", "xlsx")]
        totals = depot.get("/stations/s/report", **period)["totals"]
    if totals["booked"] + totals["refused"] + totals["forecast"]["booked"] != added + _BOOKINGS:
        raise AssertionError("the report does not count every booking")
    return [f"{added:,}", *(f"{each:,.0f}" for each in (first, *closed))]


def main() -> None:
    options = argparse.ArgumentParser(description=f"A year of {_BOOKINGS} bookings a day.")
    options.add_argument("--days", type=int, default=365, help="of past")
    days, rows = options.parse_args().days, []
    for name, tariff in _TARIFFS.items():
        with tempfile.TemporaryDirectory() as folder:
            rows.append([name, *measure(f"sqlite:///{folder}/year.db", tariff, days)])
        print(*rows[-1], file=sys.stderr)
    print("CPU milliseconds, on SQLite. The first read closes each day; the rest are medians of 3.")
    print_table(["tariff", "bookings", "no day closed", "JSON", "CSV", "XLSX"], rows)


if __name__ == "__main__":
    main()
