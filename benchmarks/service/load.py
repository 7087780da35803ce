"""python -m benchmarks.service.load: 100 stations on PostgreSQL, with one worker and with two."""

import argparse
import os
import random
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

import httpx

from benchmarks.service import common
from benchmarks.service.common import DAY, booking, client, percentiles, send, timed
from benchmarks.tables import print_table
from tests.postgres import Cluster
from tests.server import Server, Worker

_STATIONS = [f"s{number}" for number in range(100)]
_CHARGERS, _BOOKINGS_A_DAY = 10, 40
_CLIENTS = 8
_READ_PAUSE_SECONDS = 0.1


def book_until(url: str, end: float, seed: int, size: int) -> tuple[Counter, list[float]]:
    """One batch after another, each awaited. They spread over a month, so that most fit."""
    draw, outcomes, times = random.Random(seed), Counter(), []
    with client(url) as http:
        while time.monotonic() < end:
            day = DAY + timedelta(draw.randrange(30))
            cars = [booking(draw, day) for _ in range(size)]
            batch = {"station_id": draw.choice(_STATIONS), "bookings": cars}
            try:
                milliseconds, reply = timed(send, http, "POST", "/bookings", batch)
            except httpx.HTTPError:
                outcomes["error"] += 1
                continue
            outcomes.update(each["status"] for each in reply["bookings"])
            times.append(milliseconds)
    return outcomes, times


def read_until(url: str, end: float) -> list[float]:
    draw, times = random.Random(0), []
    with client(url) as http:
        while time.monotonic() < end:
            milliseconds, reply = timed(http.get, f"/schedules/{draw.choice(_STATIONS)}_{DAY}")
            reply.raise_for_status()
            times.append(milliseconds)
            time.sleep(_READ_PAUSE_SECONDS)
    return times


def cpu_seconds(processes: list[Server | Worker]) -> float:
    stats = (Path(f"/proc/{each.process.pid}/stat").read_text().split() for each in processes)
    return sum(int(stat[13]) + int(stat[14]) for stat in stats) / os.sysconf("SC_CLK_TCK")


def measure(
    api: Server, workers: list[Worker], seconds: float, seed: int, size: int
) -> list[object]:
    quiet = read_until(api.url, time.monotonic() + 3)
    began, before = time.monotonic(), (cpu_seconds([api]), cpu_seconds(workers))
    with ThreadPoolExecutor(_CLIENTS) as pool:
        clients = [
            pool.submit(book_until, api.url, began + seconds, seed + n, size)
            for n in range(_CLIENTS)
        ]
        reads = read_until(api.url, began + seconds)
    took, spent = time.monotonic() - began, (cpu_seconds([api]), cpu_seconds(workers))
    outcomes = sum((each.result()[0] for each in clients), Counter())
    waits = [wait for each in clients for wait in each.result()[1]]
    return [
        f"{outcomes['confirmed'] / took:.1f}",
        outcomes.total() - outcomes["confirmed"] - outcomes["rejected"],
        *(percentiles(each)[1] for each in (waits, reads, quiet)),
        " + ".join(
            f"{1000 * (b - a) / len(waits):.0f}" for a, b in zip(before, spent, strict=True)
        ),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Bookings a second, and reads beside them.")
    parser.add_argument("--seconds", type=float, default=30, help="of load, for each row")
    parser.add_argument("--past", type=int, default=1_000_000, help="bookings to add")
    arguments = parser.parse_args()
    draw, rows = random.Random(0), []
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        url = stack.enter_context(Cluster(durable=True)).create("load")
        api = stack.enter_context(Server(folder, "--no-worker", database_url=url))
        first = stack.enter_context(Worker(folder, database_url=url))
        for name in _STATIONS:
            common.make_station(api.http, name, _CHARGERS, draw)
            cars = [booking(draw) for _ in range(_BOOKINGS_A_DAY)]
            send(api.http, "POST", "/bookings", {"station_id": name, "bookings": cars})
        past = 0

        def add_row(workers: list[Worker], size: int = 1) -> None:
            figures = measure(api, workers, arguments.seconds, 100 * len(rows), size)
            rows.append([f"{past:,}", len(workers), size, *figures])

        for count in dict.fromkeys((0, arguments.past)):
            past = common.add_past(url, count)
            add_row([first])
            with Worker(folder, database_url=url) as second:
                add_row([first, second])
        add_row([first], size=3)
    columns = ["past bookings", "workers", "batch", "confirmed a second", "errors", "booking, 95th"]
    columns += ["read, 95th", "read with no bookings, 95th", "CPU a request: API + workers"]
    print("Times are in milliseconds.")
    print_table(columns, rows)


if __name__ == "__main__":
    main()
