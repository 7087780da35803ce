"""Records what a release stores and offers, for the tests beside this file.

Run it with that release's checkout first on the path, and keep the folder that it writes:

    PYTHONPATH=RELEASE_CHECKOUT python tests/release/record.py NAME
"""

import json
import re
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from fastapi.testclient import TestClient
from surface import commands, python_names

from app.api.application import create_app
from app.domain.access import Grant
from app.jobs.runtime import running_service
from app.services.access.keys import create_key, revoke_key
from app.settings import Settings
from tests.harness import DAY, MORNING_PEAK, at, car, station
from tests.postgres import Cluster
from tests.server import CHECKOUT

FOLDER = Path(__file__).parent / sys.argv[1]
EVE, NOW = "2027-01-11T12:00:00+01:00", at("10:10")
READ = [
    "/stations",
    "/stations/s/calendars",
    "/stations/s/calendars/A?start=2027-01-13T00:00&end=2027-01-14T00:00",
    "/stations/s/prices",
    "/stations/s/outages",
    "/stations/s/risk",
    "/stations/yard/chargers",
    f"/stations/yard/report?start={DAY}&end={DAY}",
    "/bookings",
    f"/bookings?station_id=s&date={DAY}&status=confirmed",
    "/bookings?reference=by-soc",
    "/schedules",
    "/jobs",
    "/events",
]


class Depot:
    def __init__(self, url):
        self.url, self.now, self.keys, self.ids = url, EVE, {}, {}

    @contextmanager
    def running(self, works):
        settings = Settings(database_url=self.url)
        with running_service(settings, works, lambda: datetime.fromisoformat(self.now)) as service:
            self.service = service
            with TestClient(create_app(service), base_url="http://127.0.0.1") as self.http:
                yield

    def send(self, method, path, body=None, key="operator"):
        given = {"content": body} if isinstance(body, bytes) else {"json": body}
        headers = {"Authorization": f"Bearer {self.keys[key]}"}
        return self.http.request(method, path, headers=headers, **given).raise_for_status().json()

    def book(self, reference, booking, key="operator", wait=60, **batch):
        batch = {"station_id": "s", "bookings": [booking | {"reference": reference}], **batch}
        reply = self.send("POST", f"/bookings?wait={wait}", batch, key)
        self.ids[reference] = reply["bookings"][0]["id"]

    def report(self, reference, event, clock_time):
        self.now = at(clock_time)
        self.send("POST", f"/bookings/{self.ids[reference]}/events", {"type": event})


def make_keys(depot):
    database, now = depot.service.database, depot.service.clock()
    for name, grant in {
        "operator": Grant(role="operator", client="desk"),
        "app": Grant(role="app", client="parkapp", stations=["s"]),
        "revoked": Grant(role="viewer", client="former"),
    }.items():
        depot.keys[name] = create_key(database, grant, now)
    revoke_key(database, "former", now)


def describe_depot(depot):
    described = station(3, MORNING_PEAK, site_limit_kw=200, no_show_minutes=15)
    depot.send("PUT", "/stations/s?wait=60", described)
    weekly = {"weekly_busy": [{"start": "23:00", "end": "04:00", "load_kw": 30}]}
    depot.send("PUT", "/stations/s/calendars/C?wait=60", weekly)
    for method, path, name in (
        ("PUT", "calendars?wait=60", "blocks.csv"),
        ("PUT", "calendars/A?wait=60", "buses.ics"),
        ("POST", "prices?wait=60", "prices.csv"),
        ("POST", "arrivals", "arrivals.csv"),
    ):
        depot.send(method, f"/stations/s/{path}", (CHECKOUT / "examples" / name).read_bytes())


def run_the_morning(depot):
    for reference, booking in {
        "no_show": car("06:00"),
        "completed": car("07:00"),
        "charging": car("09:50", 60),
        "arrived": car("10:10"),
        "cancelled": car("14:00"),
        "displaced": car("19:00"),
        "rejected": car("15:00", min_power_kw=300),
    }.items():
        depot.book(reference, booking)
    depot.book("confirmed", car("16:00", wait=30, std=5), key="app")
    by_soc = {"initial_soc": 20, "target_soc": 80, "battery_kwh": 64, "max_wait_minutes": 60}
    depot.book("by-soc", {"expected_arrival": "2027-01-13T14:00", **by_soc}, method="saa")
    depot.send("DELETE", f"/bookings/{depot.ids['cancelled']}?wait=60")
    for charger in "ABC":
        outage = {"charger_id": charger, "start": at("18:30"), "end": at("20:00"), "note": "Süd"}
        depot.send("POST", "/stations/s/outages?wait=60", outage)
    problem = {"station": station(), "bookings": [car("10:00")]}
    depot.send("POST", "/solve?wait=60", problem)
    depot.send("POST", "/compare?wait=60", {"problem": problem, "methods": ["deterministic"]})
    for reference, event, clock_time in (
        ("completed", "arrived", "07:00"),
        ("completed", "started", "07:00"),
        ("completed", "finished", "07:30"),
        ("charging", "started", "09:50"),
        ("arrived", "arrived", "10:10"),
    ):
        depot.report(reference, event, clock_time)
    depot.send("POST", "/schedules?wait=60", {"station_id": "s"})


def run_a_shared_yard(depot):
    """Leaves one car charging by its charger's reports, one by the attendant's, and two waiting."""
    depot.now = at("07:00")
    described = station(2, method="shared", no_show_minutes=30) | {"driver_price": {"per_kwh": 0.5}}
    depot.send("PUT", "/stations/yard?wait=60", described)
    for reference, booking in {
        "yard-done": car("08:00", wait=30),
        "yard-moved": car("09:00", wait=30),
        "yard-metered": car("09:50", 40, wait=30, id_tag="CARD1"),
        "yard-charging": car("10:00", 40, wait=30),
        "yard-first": car("10:05", wait=60),
        "yard-second": car("10:10", wait=60),
        "yard-awaited": car("14:00", wait=30, std=10),
    }.items():
        depot.book(reference, booking, station_id="yard")
    depot.report("yard-done", "arrived", "08:00")
    depot.report("yard-done", "started", "08:00")
    depot.now = at("08:30")
    finished = {"type": "finished", "energy_kwh": 28}
    depot.send("POST", f"/bookings/{depot.ids['yard-done']}/events", finished)
    depot.now = at("09:00")
    moved = f"/bookings/{depot.ids['yard-moved']}"
    depot.send("POST", f"{moved}/events", {"type": "started", "charger_id": "A"})
    depot.now = at("09:10")
    depot.send("POST", f"{moved}/move", {"charger_id": "B"})
    depot.report("yard-moved", "finished", "09:30")
    depot.now = at("09:50")
    start = {"type": "started", "charger_id": "A", "at": depot.now, "id_tag": "CARD1"}
    start |= {"transaction_id": "17", "meter_kwh": 7000}
    depot.send("POST", "/stations/yard/reports", {"reports": [start]})
    depot.report("yard-charging", "arrived", "10:00")
    depot.report("yard-charging", "started", "10:00")
    depot.report("yard-first", "arrived", "10:05")
    depot.report("yard-second", "arrived", "10:10")
    depot.send("POST", "/schedules?wait=60", {"station_id": "yard"})


def fill(url):
    """Returns the keys, and what the release replied about the database as it left it."""
    depot = Depot(url)
    with depot.running(works=True):
        make_keys(depot)
        describe_depot(depot)
        run_the_morning(depot)
        run_a_shared_yard(depot)
    with depot.running(works=False):
        depot.book("pending", car("13:00"), key="app", wait=0)
        replies = {
            "operator": {path: depot.send("GET", path) for path in READ},
            "app": {path: depot.send("GET", path, key="app") for path in ("/me", "/bookings")},
        }
        write("openapi.json", depot.send("GET", "/openapi.json"))
    return {"now": NOW, "keys": depot.keys, "replies": replies}


def write(name, value):
    """One line for each entry."""
    lines = (
        f"{json.dumps(key)}:{json.dumps(each, separators=',:')}" for key, each in value.items()
    )
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main():
    FOLDER.mkdir()
    write("commands.json", commands())
    write("python.json", python_names())
    with tempfile.TemporaryDirectory() as scratch:
        write("sqlite.json", fill(f"sqlite:///{scratch}/release.db"))
        with closing(sqlite3.connect(f"{scratch}/release.db")) as made:
            (FOLDER / "sqlite.sql").write_text("\n".join(made.iterdump()) + "\n", "utf-8")
    with Cluster() as cluster:
        write("postgresql.json", fill(cluster.create("release")))
        dump = [cluster.programs / "pg_dump", "--inserts", "--no-owner", cluster.url("release")]
        text = subprocess.run(dump, check=True, capture_output=True, encoding="utf-8").stdout
        # Without comments, and the lines that only psql understands.
        text = re.sub(r"(?m)^(--.*|\\(un)?restrict .*|)\n", "", text)
        (FOLDER / "postgresql.sql").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
