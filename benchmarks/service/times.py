"""python -m benchmarks.service.times: a day's bookable times, beside a quote for each time."""

import argparse
import random
import tempfile
import time
from contextlib import closing
from datetime import datetime, timedelta

from benchmarks.service.common import DAY, TARIFF, booking, make_station
from benchmarks.tables import print_table
from tests.harness import Harness

_TIMES = [f"{DAY}T{n // 6:02}:{n % 6}0:00Z" for n in range(144)]


def measure(depot: Harness, energy_kwh: int, quoted: list[str]) -> list[object]:
    need = {"energy_kwh": energy_kwh}
    asked = {"station_id": "s", "date": str(DAY), "booking": need}
    depot.send("POST", "/quotes/times", asked)
    began, used = time.perf_counter(), time.process_time()
    items = depot.send("POST", "/quotes/times", asked)["items"]
    took, used = time.perf_counter() - began, time.process_time() - used
    offered, began = {each["expected_arrival"] for each in items}, time.perf_counter()
    quotes = {
        each: depot.send(
            "POST", "/quotes", {"station_id": "s", "booking": need | {"expected_arrival": each}}
        )
        for each in quoted
    }
    plainly = (time.perf_counter() - began) / len(quoted) * len(_TIMES)
    fit = {each for each, quote in quotes.items() if quote["available"]}
    return [
        *(f"{each:.2f}" for each in (took, used, plainly)),
        len(offered),
        f"{len(offered & fit)} of {len(offered & quotes.keys())}",
        f"{len(offered & fit)} of {len(fit)}",
    ]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--chargers", type=int, default=10)
    options.add_argument("--cars", type=int, nargs="+", default=[6, 12], help="for each charger")
    options.add_argument("--quotes", type=int, default=48, help="of the 144 times, for each row")
    options.add_argument("--demand-charge", type=float, default=0, help="for a kW")
    options.add_argument("--seed", type=int, default=0)
    asked, rows = options.parse_args(), []
    policy = {"method": "shared", "stays": "learnt", "no_show_minutes": 15}
    charges = [{"price_per_kw": asked.demand_charge}] if asked.demand_charge else []
    fields = {"policy": policy, "tariff": TARIFF | {"demand_charges": charges}}
    for cars in asked.cars:
        draw = random.Random(asked.seed)
        with (
            tempfile.TemporaryDirectory() as place,
            closing(Harness(f"sqlite:///{place}/d")) as depot,
        ):
            depot.now = datetime.fromisoformat(f"{DAY}T00:00Z") - timedelta(hours=2)
            with depot.working():
                make_station(depot.http, "s", asked.chargers, draw, **fields)
            batch = [booking(draw) for _ in range(cars * asked.chargers)]
            job = depot.send("POST", "/bookings", {"station_id": "s", "bookings": batch})["job"]
            booked = f"{job['result']['served']} of {len(batch)}"
            for kwh in (30, 250):
                rows.append([booked, kwh, *measure(depot, kwh, draw.sample(_TIMES, asked.quotes))])
    columns = ["booked", "kWh", "seconds", "CPU seconds", "a quote for each time", "offered"]
    print_table([*columns, "offered times that fit", "fitting times that are offered"], rows)


if __name__ == "__main__":
    main()
