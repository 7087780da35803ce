"""python -m benchmarks.service.answers: how soon a busy station answers an app."""

import random
import time

import httpx

from benchmarks.service.common import (
    DAY,
    book,
    booking,
    let_improve,
    make_station,
    percentiles,
    send,
    timed,
)
from benchmarks.service.servers import parser, setups
from benchmarks.tables import print_table

_CHARGERS, _BOOKINGS = 50, 600


def measure(http: httpx.Client, seed: int, quotes: int) -> dict[str, list[float]]:
    draw = random.Random(seed)
    times: dict[str, list[float]] = {}

    def record(name: str, method: str, path: str, body: object = None) -> dict:
        milliseconds, reply = timed(send, http, method, path, body)
        times.setdefault(name, []).append(milliseconds)
        return reply

    for _ in range(quotes):
        record("`GET /ready`", "GET", "/ready")
        asked = {"station_id": "s", "booking": booking(draw)}
        if not record("quote", "POST", "/quotes", asked)["available"]:
            times.setdefault("quote, those refused", []).append(times["quote"][-1])
    for number in range(quotes // 2):
        batch = {"station_id": "s", "bookings": [booking(draw)]}
        [stored] = record("booking", "POST", "/bookings", batch)["bookings"]
        if stored["status"] == "rejected":
            times.setdefault("booking, those rejected", []).append(times["booking"][-1])
        record("cancellation", "DELETE", f"/bookings/{stored['id']}")
        # Every tenth then comes while the plan is being improved in the background.
        time.sleep(0 if number % 10 else 3)
    for _ in range(10):
        need = {"energy_kwh": draw.randrange(30, 100)}
        asked = {"station_id": "s", "date": str(DAY), "booking": need}
        record("bookable times", "POST", "/quotes/times", asked)
    record("planning the whole station", "POST", "/schedules", {"station_id": "s"})
    return times


def main() -> None:
    options = parser("Quotes and bookings at a station of 600 cars.", ("sqlite",))
    options.add_argument("--method", default="adaptive", help="the station's")
    options.add_argument("--stays", choices=("exact", "learnt"), help="the station's")
    options.add_argument("--baseline-method", help="if the baseline lacks that one")
    options.add_argument("--quotes", type=int, default=200, help="and half as many bookings")
    options.add_argument("--seed", type=int, default=0)
    arguments = options.parse_args()
    rows = []
    for setup in setups(arguments):
        draw = random.Random(arguments.seed)
        method = (setup.version == "baseline" and arguments.baseline_method) or arguments.method
        policy = {"method": method} | ({"no_show_minutes": 15} if method == "shared" else {})
        policy |= {"stays": arguments.stays} if arguments.stays else {}
        with setup.running() as [api]:
            make_station(api.http, "s", _CHARGERS, draw, policy=policy)
            reply = book(api.http, "s", [booking(draw) for _ in range(_BOOKINGS)])
            let_improve(api.http, "s")
            times = measure(api.http, arguments.seed + 1, arguments.quotes)
        served = reply["job"]["result"]["served"]
        print(f"{setup.version}, {setup.database}: {method} serves {served} of {_BOOKINGS}.")
        rows += [
            [name, setup.database, setup.version, len(each), *percentiles(each)]
            for name, each in times.items()
        ]
    print("Times are in milliseconds.")
    rows.sort(key=lambda row: row[0])
    print_table(["request", "database", "version", "count", "median", "95th"], rows)


if __name__ == "__main__":
    main()
