"""python -m benchmarks.service.yard: how soon a report is answered, alone and beside a backlog."""

import argparse
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta

from benchmarks.service.common import DAY, booking, make_station, percentiles, timed
from benchmarks.tables import print_table
from tests.harness import Harness

_CHARGERS, _BOOKINGS, _BACKLOG = 50, 600, 1_000


def live_the_morning(depot, booked, times):
    """Until noon, cars come on time, start when called and finish when their session ends."""
    noon = datetime.fromisoformat(f"{DAY}T12:00Z")
    agenda = [(datetime.fromisoformat(b["expected_arrival"]), "arrived", b["id"]) for b in booked]
    while (step := min(agenda))[0] < noon:
        agenda.remove(step)
        depot.now, event, key = step
        took, reply = timed(depot.send, "POST", f"/bookings/{key}/events", {"type": event})
        times.setdefault(f"`{event}`", []).append(took)
        times.setdefault("`GET /ready`", []).append(timed(depot.get, "/ready")[0])
        if event != "finished" and (session := reply["session"]):
            field, following = ("start", "started") if event == "arrived" else ("end", "finished")
            agenda.append((max(datetime.fromisoformat(session[field]), depot.now), following, key))


def beside_a_backlog(depot, draw, times):
    """Another station takes bookings, alone and while a back office catches up."""
    with depot.working():
        make_station(depot.http, "other", 4, draw)

    def book(name):
        asked = {"station_id": "other", "bookings": [booking(draw, DAY + timedelta(1))]}
        took, reply = timed(depot.send, "POST", "/bookings", asked)
        times.setdefault(name, []).append(took)
        depot.send("DELETE", f"/bookings/{reply['bookings'][0]['id']}")
        time.sleep(0.02)

    for _ in range(30):
        book("a booking alone")
    reports = [
        {
            "type": "finished" if n % 2 else "started",
            "charger_id": f"C{n // 2 % _CHARGERS}",
            "transaction_id": str(n // 2),
            "at": (depot.now - timedelta(days=2, minutes=_BACKLOG - n)).isoformat(),
            "meter_kwh": n,
        }
        for n in range(_BACKLOG)
    ]
    with ThreadPoolExecutor(1) as pool:
        backlog = pool.submit(depot.send, "POST", "/stations/s/reports", {"reports": reports})
        while not backlog.done():
            book("a booking beside the backlog")
        backlog.result()


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--method", default="shared")
    options.add_argument("--stays", default="learnt")
    asked, draw, times = options.parse_args(), random.Random(0), {}
    policy = {"method": asked.method, "stays": asked.stays, "no_show_minutes": 15}
    with tempfile.TemporaryDirectory() as place, closing(Harness(f"sqlite:///{place}/d")) as depot:
        depot.now = datetime.fromisoformat(f"{DAY}T00:00Z") - timedelta(hours=2)
        with depot.working():
            make_station(depot.http, "s", _CHARGERS, draw, policy=policy)
        booked = depot.book_all(*(booking(draw) for _ in range(_BOOKINGS)))
        booked = [each for each in booked if each["status"] == "confirmed"]
        print(f"{len(booked)} of {_BOOKINGS} are confirmed. Times are in milliseconds.")
        live_the_morning(depot, booked, times)
        beside_a_backlog(depot, draw, times)
    rows = [[name, len(ms), *percentiles(ms), f"{max(ms):.0f}"] for name, ms in times.items()]
    print_table(["request", "count", "median", "95th", "longest"], rows)


if __name__ == "__main__":
    main()
