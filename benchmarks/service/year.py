"""python -m benchmarks.service.year: reads after a year of bookings, beside a new service's."""

import random
import time
from contextlib import ExitStack
from datetime import date, timedelta
from functools import partial

import httpx

from benchmarks.service.common import DAY, book, booking, make_station, medians_in_turn
from benchmarks.service.past import add_past
from benchmarks.service.servers import Setup, parser, setups
from benchmarks.tables import print_table

_CHARGERS, _BOOKINGS = 60, 700


def paths(old: date) -> dict[str, str]:
    listed = {"reference": "r350", "date": DAY, "status": "confirmed"}
    return {
        **{f"bookings by {name}": f"/bookings?{name}={value}" for name, value in listed.items()},
        **{
            f"a station's, by {name}": f"/bookings?station_id=s&{name}={value}"
            for name, value in listed.items()
        },
        "an old day": f"/stations/s/days/{old}",
        "its schedule": f"/schedules/s_{old}",
        "the station's risk": "/stations/s/risk",
    }


def start(stack: ExitStack, setup: Setup, days: int, analyze: bool) -> httpx.Client:
    url = stack.enter_context(setup.new_database())
    [api], draw = stack.enter_context(setup.running(url)), random.Random(0)
    make_station(api.http, "s", _CHARGERS, draw)
    book(api.http, "s", [booking(draw) | {"reference": f"r{n}"} for n in range(_BOOKINGS)])
    api.stop()
    add_past(url, DAY, days, analyze)
    api.start()
    # It first closes every past day for the report, which a year in service would have done.
    used = -1.0
    while api.cpu_seconds() - used > 0.1:
        used = api.cpu_seconds()
        time.sleep(2)
    return api.http


def main() -> None:
    options = parser(f"Reads after a year of {_BOOKINGS} bookings a day.", ("sqlite",))
    options.add_argument("--days", type=int, default=365, help="of past")
    options.add_argument("--analyze", action="store_true", help="give the database statistics")
    arguments = options.parse_args()
    rows = []
    for setup in setups(arguments):
        with ExitStack() as stack:
            reads: dict[str, list] = {}
            # The new service has one day of past, so that it has an old day to read.
            for days in (1, arguments.days):
                http = start(stack, setup, days, arguments.analyze)
                stack.callback(http.close)
                for name, path in paths(DAY - timedelta(days + 6)).items():
                    reads.setdefault(name, []).append(partial(_read, http, path))
            for name, calls in reads.items():
                new, aged = medians_in_turn(calls, 11)
                figures = (f"{each:.1f}" for each in (new, aged, aged / new))
                rows.append([name, setup.database, setup.version, *figures])
    print("Medians in milliseconds.")
    print_table(["read", "database", "version", "new", "aged", "ratio"], sorted(rows))


def _read(http: httpx.Client, path: str) -> None:
    http.get(path).raise_for_status()


if __name__ == "__main__":
    main()
