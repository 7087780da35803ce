"""python -m benchmarks.service.statement: a year's statement, beside a list of its bookings."""

import random
import re
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from pathlib import Path

import httpx

from benchmarks.service.common import DAY, book, booking, make_station, timed
from benchmarks.service.past import add_past
from benchmarks.service.servers import Setup, parser, setups
from benchmarks.tables import print_table

_CHARGERS, _BOOKINGS, _DAYS = 40, 280, 365
_PERIOD = {"start": str(DAY - timedelta(_DAYS + 6)), "end": str(DAY)}
_PRICE = {"margin_percent": 30, "idle_per_minute": 0.1, "tax_percent": 19}


def _statement(http: httpx.Client, kind: str) -> int:
    reply = http.get("/stations/s/statement", params=_PERIOD | {"format": kind})
    return len(reply.raise_for_status().content)


def _every_booking(http: httpx.Client) -> int:
    asked, size = {"station_id": "s", "limit": 10_000, "cursor": ""}, 0
    while asked["cursor"] is not None:
        reply = http.get("/bookings", params=asked).raise_for_status()
        asked["cursor"], size = reply.json()["next_cursor"], size + len(reply.content)
    return size


def measure(setup: Setup) -> list[list[str]]:
    draw, rows = random.Random(0), []
    ways: dict[str, Callable[[httpx.Client], int]] = {
        f"statement, {kind}": partial(_statement, kind=kind) for kind in ("json", "csv", "xlsx")
    }
    with setup.new_database() as url:
        with setup.running(url) as [server]:
            make_station(server.http, "s", _CHARGERS, draw, driver_price=_PRICE)
            cars = [booking(draw) | {"vehicle": f"B-EV {n}"} for n in range(_BOOKINGS)]
            book(server.http, "s", cars)
        added = add_past(url, DAY, _DAYS)
        with setup.running(url) as [server]:
            # Or the first server would close a year of days during its download.
            server.http.get("/stations/s/report", params=_PERIOD).raise_for_status()
        for name, way in (ways | {"GET /bookings, in pages": _every_booking}).items():
            with setup.running(url) as [server]:
                milliseconds, size = timed(way, server.http)
                status = Path(f"/proc/{server.process.pid}/status").read_text()
            peak = int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) / 1024
            figures = f"{milliseconds / 1000:.1f}", f"{peak:.0f}", f"{size / 1e6:.0f}"
            rows.append([setup.version, setup.database, f"{added:,}", name, *figures])
    return rows


def main() -> None:
    options = parser("Each download is from a server of its own.")
    rows = [row for setup in setups(options.parse_args()) for row in measure(setup)]
    print_table(["version", "database", "bookings", "way", "s", "server's peak MB", "MB"], rows)


if __name__ == "__main__":
    main()
