"""python -m benchmarks.service.answers: how soon a busy station answers an app."""

import argparse
import random
import tempfile
import time

import httpx

from benchmarks.service.common import DAY, add_past, booking, make_station, percentiles, send, timed
from benchmarks.tables import print_table
from tests.server import Server

_CHARGERS, _BOOKINGS = 50, 600
_QUOTES, _CONFIRMATIONS = 200, 100


def measure(http: httpx.Client, seed: int) -> dict[str, list[float]]:
    draw = random.Random(seed)
    times: dict[str, list[float]] = {}

    def record(name: str, method: str, path: str, body: object = None) -> dict:
        milliseconds, reply = timed(send, http, method, path, body)
        times.setdefault(name, []).append(milliseconds)
        return reply

    for _ in range(_QUOTES):
        record("baseline: `GET /ready`", "GET", "/ready")
        asked = {"station_id": "s", "booking": booking(draw)}
        if not record("quote", "POST", "/quotes", asked)["available"]:
            times.setdefault("quote, those refused", []).append(times["quote"][-1])
    for number in range(_CONFIRMATIONS):
        batch = {"station_id": "s", "bookings": [booking(draw)]}
        [stored] = record("booking", "POST", "/bookings", batch)["bookings"]
        if stored["status"] == "rejected":
            times.setdefault("booking, those rejected", []).append(times["booking"][-1])
        send(http, "DELETE", f"/bookings/{stored['id']}")
        # Every tenth then comes while the plan is being improved in the background.
        time.sleep(0 if number % 10 else 3)
    for _ in range(10):
        need = {"energy_kwh": draw.randrange(30, 100)}
        record(
            "bookable times",
            "POST",
            "/quotes/times",
            {"station_id": "s", "date": str(DAY), "booking": need},
        )
    record("baseline: planning the whole station", "POST", "/schedules", {"station_id": "s"})
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description="Quotes and bookings at a station of 600 cars.")
    parser.add_argument("--past", type=int, default=3 * 365 * _BOOKINGS, help="bookings to add")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    draw = random.Random(arguments.seed)
    with tempfile.TemporaryDirectory() as folder:
        url = f"sqlite:///{folder}/answers.db"
        with Server(folder, database_url=url) as server:
            make_station(server.http, "s", _CHARGERS, draw)
            batch = {"station_id": "s", "bookings": [booking(draw) for _ in range(_BOOKINGS)]}
            served = send(server.http, "POST", "/bookings", batch)["job"]["result"]["served"]
            fresh = measure(server.http, arguments.seed + 1)
            past = add_past(url, arguments.past)
            aged = measure(server.http, arguments.seed + 1) if past else fresh
    print(f"{served} of {_BOOKINGS} bookings hold a place. Times are in milliseconds.")
    print_table(
        ["request", "count", "median", "95th", f"median, {past:,} past", "95th"],
        [
            [name, len(fresh[name]), *percentiles(fresh[name]), *percentiles(aged.get(name, [0]))]
            for name in fresh
        ],
    )


if __name__ == "__main__":
    main()
