"""python -m benchmarks.service.load: bookings a second, and reads beside them."""

import argparse
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import httpx

from benchmarks.service.common import DAY, book, booking, client, make_station, percentiles, timed
from benchmarks.service.past import add_past
from benchmarks.service.servers import Server, Setup, Worker, parser, setups
from benchmarks.tables import print_table

_CHARGERS, _BOOKINGS_A_DAY = 10, 40
_READ_PAUSE_SECONDS = 0.1


def book_until(
    url: str, stations: list[str], end: float, seed: int, size: int
) -> tuple[Counter, list[float]]:
    """One batch after another, each awaited. They spread over a month, so that most fit."""
    draw, outcomes, times = random.Random(seed), Counter(), []
    with client(url) as http:
        while time.monotonic() < end:
            day = DAY + timedelta(draw.randrange(30))
            cars = [booking(draw, day) for _ in range(size)]
            try:
                milliseconds, reply = timed(book, http, draw.choice(stations), cars)
            except httpx.HTTPError:
                outcomes["error"] += 1
                continue
            outcomes.update(each["status"] for each in reply["bookings"])
            times.append(milliseconds)
    return outcomes, times


def read_until(url: str, stations: list[str], end: float) -> list[float]:
    draw, times = random.Random(0), []
    with client(url) as http:
        while time.monotonic() < end:
            milliseconds, reply = timed(http.get, f"/schedules/{draw.choice(stations)}_{DAY}")
            reply.raise_for_status()
            times.append(milliseconds)
            time.sleep(_READ_PAUSE_SECONDS)
    return times


def measure(
    processes: list[Server | Worker], stations: list[str], clients: int, seconds: float, size: int
) -> list[object]:
    url, began = processes[0].url, time.monotonic()
    before = [each.cpu_seconds() for each in processes]
    with ThreadPoolExecutor(clients) as pool:
        booked = [
            pool.submit(book_until, url, stations, began + seconds, 1000 * clients + n, size)
            for n in range(clients)
        ]
        reads = read_until(url, stations, began + seconds)
    took = time.monotonic() - began
    spent = [each.cpu_seconds() - then for each, then in zip(processes, before, strict=True)]
    outcomes = sum((each.result()[0] for each in booked), Counter())
    waits = [wait for each in booked for wait in each.result()[1]]
    return [
        f"{outcomes['confirmed'] / took:.1f}",
        outcomes.total() - outcomes["confirmed"] - outcomes["rejected"],
        *(percentiles(each)[1] for each in (waits, reads)),
        " + ".join(f"{1000 * each / len(waits):.1f}" for each in spent),
    ]


def rows_of(setup: Setup, arguments: argparse.Namespace) -> list[list[object]]:
    draw, stations = random.Random(0), [f"s{number}" for number in range(arguments.stations)]
    sizes = arguments.workers, arguments.processes
    with setup.new_database() as url, setup.running(url, *sizes) as processes:
        for name in stations:
            make_station(processes[0].http, name, _CHARGERS, draw)
            book(processes[0].http, name, [booking(draw) for _ in range(_BOOKINGS_A_DAY)])
        if arguments.past_days:
            add_past(url, DAY, arguments.past_days, analyze=setup.database == "postgresql")
        return [
            [
                *(setup.database, setup.version, clients),
                *measure(processes, stations, clients, arguments.seconds, arguments.batch),
            ]
            for clients in arguments.clients
        ]


def main() -> None:
    options = parser("Bookings a second, and reads beside them.")
    options.add_argument("--seconds", type=float, default=10, help="of load, for each row")
    options.add_argument("--stations", type=int, default=20)
    options.add_argument("--clients", type=int, nargs="+", default=[1, 8], help="a row for each")
    options.add_argument("--workers", type=int, default=1, help="on PostgreSQL, beside the API")
    options.add_argument("--processes", type=int, default=1, help="of the API, on PostgreSQL")
    options.add_argument("--batch", type=int, default=1, help="bookings in each request")
    options.add_argument("--past-days", type=int, default=0, help="of 40 bookings a station")
    arguments = options.parse_args()
    rows = [row for setup in setups(arguments) for row in rows_of(setup, arguments)]
    columns = ["database", "version", "clients", "confirmed a second", "errors", "booking, 95th"]
    print("Times are in milliseconds.")
    print_table([*columns, "read, 95th", "CPU a request: API + workers"], rows)


if __name__ == "__main__":
    main()
