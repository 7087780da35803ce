"""python -m benchmarks.service.detail: quotes with many bus blocks stored, and on short slots."""

import random
from collections.abc import Callable
from datetime import timedelta

import httpx

from benchmarks.service.common import (
    DAY,
    book,
    booking,
    let_improve,
    make_station,
    medians_in_turn,
    send,
)
from benchmarks.service.servers import parser, setups
from benchmarks.tables import print_table

_CHARGERS, _BOOKINGS = 10, 60


def fill(http: httpx.Client, name: str) -> None:
    draw = random.Random(1)
    book(http, name, [booking(draw) for _ in range(_BOOKINGS)])
    let_improve(http, name)


def quoting(http: httpx.Client, blocks: int) -> Callable[[], object]:
    """Each charger has two blocks a day, on as many days around DAY as that takes."""
    name, draw, days = f"blocks{blocks}", random.Random(0), blocks // (2 * _CHARGERS)
    make_station(http, name, _CHARGERS, draw)
    calendars = {
        f"C{number}": {
            "busy": [
                {"start": f"{day}T{hour:02}:00Z", "end": f"{day}T{hour + 1:02}:30Z"}
                for day in (DAY + timedelta(each - days // 2) for each in range(days))
                for hour in (number, number + 12)
            ]
        }
        for number in range(_CHARGERS)
    }
    send(http, "PUT", f"/stations/{name}/calendars", calendars)
    fill(http, name)
    return lambda: send(http, "POST", "/quotes", {"station_id": name, "booking": booking(draw)})


def listing_times(http: httpx.Client, slot_minutes: int) -> Callable[[], object]:
    name, draw = f"slots{slot_minutes}", random.Random(0)
    make_station(http, name, _CHARGERS, draw, slot_minutes=slot_minutes)
    fill(http, name)

    def ask() -> object:
        need = {"energy_kwh": draw.randrange(30, 100)}
        asked = {"station_id": name, "date": str(DAY), "booking": need}
        return send(http, "POST", "/quotes/times", asked)

    return ask


_CASES = {
    "a quote, with 200 and 20,000 bus blocks": (quoting, (200, 20_000), 30),
    "bookable times, on 10- and 1-minute slots": (listing_times, (10, 1), 7),
}


def main() -> None:
    arguments = parser("How much a depot's detail slows its quotes.", ("sqlite",)).parse_args()
    rows = []
    for setup in setups(arguments):
        with setup.running() as [api]:
            for name, (prepare, sizes, rounds) in _CASES.items():
                plain, detailed = medians_in_turn([prepare(api.http, n) for n in sizes], rounds)
                figures = (f"{each:.1f}" for each in (plain, detailed, detailed / plain))
                rows.append([name, setup.database, setup.version, *figures])
    print(f"Medians in milliseconds, at {_CHARGERS} chargers and {_BOOKINGS} bookings.")
    print_table(["request", "database", "version", "first", "second", "ratio"], sorted(rows))


if __name__ == "__main__":
    main()
