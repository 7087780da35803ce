"""python -m benchmarks.depot.day DATA: one real day by each method, over HTTP."""

import argparse
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from app.domain.station import METHODS
from benchmarks.depot.inputs import CALENDARS, FIRST_DAY, STATION, read_bookings, read_french_prices
from benchmarks.tables import print_table
from tests.server import Server


def main() -> None:
    parser = argparse.ArgumentParser(description="Sixty real sessions on one day, by each method.")
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    # A running server books only what is still to come. The clocks never change on a Wednesday.
    day = date.today() + timedelta(days=9 - date.today().weekday())
    [bookings] = read_bookings(arguments.data, day, 1, arguments.seed)
    prices = [
        {
            "start": (each.start.replace(tzinfo=None) + (day - FIRST_DAY)).isoformat(),
            "end": (each.end.replace(tzinfo=None) + (day - FIRST_DAY)).isoformat(),
            "price": each.price,
        }
        for each in read_french_prices(arguments.data, 1)
    ]

    def plan(server: Server, method: str, calendars: dict) -> list[object]:
        def send(verb: str, path: str, body: object) -> dict:
            return (
                server.http.request(verb, f"{path}?wait=120", json=body).raise_for_status().json()
            )

        name = f"{method}-{len(calendars)}"
        send("PUT", f"/stations/{name}", STATION)
        send("PUT", f"/stations/{name}/calendars", calendars)
        send("POST", f"/stations/{name}/prices", {"prices": prices})
        began = time.perf_counter()
        reply = send(
            "POST", "/bookings", {"station_id": name, "bookings": bookings, "method": method}
        )
        result, seconds = reply["job"]["result"], time.perf_counter() - began
        gap = (result["scenario_model"] or {}).get("gap")
        return [
            result["served"],
            f"{result['expected_cost']:.2f}",
            result["status"],
            f"{seconds:.2f}",
            "" if gap is None else f"{100 * gap:.2f} %",
        ]

    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        rows = [
            [each, *plan(server, each, CALENDARS), plan(server, each, {})[0]] for each in METHODS
        ]
    head = ["method", "served", "cost, EUR", "status", "seconds", "scenario model's gap"]
    print_table([*head, "served with no buses"], rows)


if __name__ == "__main__":
    main()
