"""python -m benchmarks.scale.bookable: a day's bookable times, on coarse and on fine slots."""

import tempfile
import time
from contextlib import ExitStack, closing

import numpy as np

from benchmarks.tables import print_table
from tests.harness import DAY, FLAT, MORNING_PEAK, Harness, car, station

_CHARGERS = [{"id": name, "power_kw": kw} for name, kw in (("A", 60), ("B", 60), ("C", 120))]
_HOURLY = FLAT | {
    "bands": [
        {"start": f"{hour:02}:00", "end": f"{(hour + 1) % 24:02}:00", "price": price}
        for hour, price in enumerate(np.random.default_rng(0).uniform(0.15, 0.4, 24).tolist())
    ]
}
_CASES = {
    "One price": (FLAT, {}),
    "A morning peak": (MORNING_PEAK, {}),
    "A random price each hour": (_HOURLY, {}),
    "The same, with a wait of two hours": (_HOURLY, {"max_wait_minutes": 120}),
}
_SLOT_MINUTES = 10, 1
_REPEATS = 5


def main() -> None:
    rows = []
    for name, (tariff, terms) in _CASES.items():
        with ExitStack() as stack:
            depots = [_depot(stack, tariff, slot) for slot in _SLOT_MINUTES]
            runs = [[_seconds(depot, terms) for depot in depots] for _ in range(_REPEATS)]
        coarse, fine = np.min(runs, axis=0)
        rows.append([name, f"{coarse:.3f}", f"{fine:.2f}", f"{fine / coarse:.1f}"])
    print_table(["CPU seconds", "10-minute slots", "1-minute slots", "ratio"], rows)


def _depot(stack: ExitStack, tariff: dict, slot_minutes: int) -> Harness:
    folder = stack.enter_context(tempfile.TemporaryDirectory())
    depot = stack.enter_context(closing(Harness(f"sqlite:///{folder}/depot.db")))
    depot.send("PUT", "/stations/s", station(_CHARGERS, tariff) | {"slot_minutes": slot_minutes})
    hours = 6, 8, 9, 9, 9, 12, 15, 15, 15, 18
    depot.book_all(*(car(f"{hour:02}:00", 50) for hour in hours), method="deterministic")
    return depot


def _seconds(depot: Harness, terms: dict) -> float:
    body = {"station_id": "s", "date": DAY, "booking": {"energy_kwh": 40, **terms}}
    began = time.process_time()
    depot.http.post("/quotes/times", json=body).raise_for_status()
    return time.process_time() - began


if __name__ == "__main__":
    main()
