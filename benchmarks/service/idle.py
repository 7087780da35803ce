"""python -m benchmarks.service.idle: the processor time of a service with nothing to do."""

import random
import time
from concurrent.futures import ThreadPoolExecutor

from benchmarks.service.common import book, booking, client, let_improve, make_station, send
from benchmarks.service.servers import Server, Setup, Worker, parser, setups
from benchmarks.tables import print_table


def follow_feed(url: str, after: int, seconds: float) -> None:
    """As a dashboard does, in one request."""
    with client(url) as http:
        http.get("/events", params={"after": after, "wait": seconds}).raise_for_status()


def percents(processes: list[Server | Worker], seconds: float) -> list[float]:
    before = [each.cpu_seconds() for each in processes]
    time.sleep(seconds)
    spent = (each.cpu_seconds() - then for each, then in zip(processes, before, strict=True))
    return [100 * each / seconds for each in spent]


def measure(setup: Setup, workers: int, seconds: float) -> list[list[str]]:
    with setup.running(workers=workers) as processes, ThreadPoolExecutor(1) as pool:
        api, draw = processes[0], random.Random(0)
        make_station(api.http, "s", 10, draw)
        book(api.http, "s", [booking(draw) for _ in range(40)])
        let_improve(api.http, "s")
        last = send(api.http, "GET", "/stations/s/days/2020-01-01")["last_event"]
        follow_feed(api.url, last, 0.1)  # The first request of a kind costs more.
        alone = percents(processes, seconds)
        following = pool.submit(follow_feed, api.url, last, seconds)
        followed = percents(processes, seconds)
        following.result()
    names = ["API", "worker"] if workers else ["API with worker"]
    return [
        [setup.database, setup.version, name, f"{without:.2f}", f"{with_reader:.2f}"]
        for name, without, with_reader in zip(names, alone, followed, strict=True)
    ]


def main() -> None:
    options = parser("An idle service's share of one core, with and without a reader of the feed.")
    options.add_argument("--seconds", type=float, default=20, help="for each figure")
    arguments = options.parse_args()
    cases = [
        (setup, workers)
        for setup in setups(arguments)
        for workers in ((0,) if setup.database == "sqlite" else (0, 1))
    ]
    # All at once, since they hardly use the processor.
    with ThreadPoolExecutor(len(cases)) as pool:
        found = pool.map(lambda case: measure(*case, arguments.seconds), cases)
        rows = [row for rows in found for row in rows]
    print("In % of one core. PostgreSQL's own processes are not counted.")
    print_table(["database", "version", "process", "alone", "with a reader of the feed"], rows)


if __name__ == "__main__":
    main()
