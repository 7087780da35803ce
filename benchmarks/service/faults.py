"""python -m benchmarks.service.faults: clients at work while the service is killed."""

import argparse
import random
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import httpx

from app.planning.check import PlanRefused, check_plan
from app.services.plans.replanning import whole_snapshot
from app.storage.database import Database
from app.storage.tables import StationRow
from benchmarks.service.common import DAY, booking, client, make_station
from benchmarks.tables import print_table
from tests.postgres import Cluster
from tests.server import Server, Worker

_STATIONS = ["a", "b", "c"]
_CLIENTS = 4
_PATIENCE_SECONDS = 120
_KILLS_BETWEEN_RESTARTS = 10


class Client:
    """Sends each request until it is answered, and remembers what it was told."""

    def __init__(self, url: str, seed: int) -> None:
        self.url, self.seed, self.draw = url, seed, random.Random(seed)
        self.told: dict[str, dict] = {}
        self.counts: Counter[str] = Counter()

    def work(self, done: threading.Event) -> None:
        with client(self.url) as self.http:
            while not done.wait(0.1):
                live = [each for each in self.told.values() if each["status"] != "cancelled"]
                action = (
                    self.draw.choices(["book", "change", "cancel"], [3, 1, 1])[0]
                    if live
                    else "book"
                )
                if reply := getattr(self, action)(self.draw.choice(live or [None])):
                    self.told[reply["reference"]] = reply
                    self.counts[action] += 1

    def book(self, _: object) -> dict:
        car = booking(self.draw, DAY + timedelta(self.draw.randrange(10)))
        car["reference"] = f"{self.seed}-{len(self.told)}"
        batch = {"station_id": self.draw.choice(_STATIONS), "bookings": [car]}
        return self.send("POST", "/bookings", batch)["bookings"][0]

    def change(self, old: dict) -> dict | None:
        # Less energy always fits, so a repeat cannot be refused after its first try was stored.
        return self.send("PATCH", f"/bookings/{old['id']}", {"energy_kwh": old["energy_kwh"] - 1})

    def cancel(self, old: dict) -> dict | None:
        return self.send("DELETE", f"/bookings/{old['id']}")

    def send(self, method: str, path: str, body: object = None) -> dict | None:
        """None if it is refused."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                reply = self.http.request(method, path, json=body)
                if reply.status_code != 503:
                    return None if reply.status_code == 409 else reply.raise_for_status().json()
            time.sleep(0.1)
        raise TimeoutError(f"{method} {path} was never answered")


def fault_run(folder: Path, kills: int, cluster: Cluster | None) -> tuple[Counter, list[str]]:
    """On SQLite if there is no cluster. Returns what was done, and every fault that was found."""
    url = cluster.create("faults") if cluster else f"sqlite:///{folder / 'faults.db'}"
    settings, draw = {"database_url": url, "takeover_seconds": 3}, random.Random(0)
    api = Server(folder, *(["--no-worker"] if cluster else []), **settings)
    processes = [api, *(Worker(folder, **settings) for _ in range(2 if cluster else 0))]
    clients, done, counts = (
        [Client(api.url, n) for n in range(_CLIENTS)],
        threading.Event(),
        Counter(),
    )
    with ExitStack() as stack:
        for process in processes:
            stack.enter_context(process)
        for name in _STATIONS:
            make_station(api.http, name, 4, draw)
        pool = stack.enter_context(ThreadPoolExecutor(_CLIENTS))
        stack.callback(done.set)
        working = [pool.submit(each.work, done) for each in clients]
        for number in range(kills):
            time.sleep(draw.uniform(0.3, 1.5))
            victim = processes[number % len(processes)]
            victim.kill()
            if cluster and number % _KILLS_BETWEEN_RESTARTS == 1:
                cluster.stop()
                cluster.start()
                counts["restart"] += 1
            victim.start()
        done.set()
        for each in working:
            each.result()
        faults = _stuck_jobs(api.http) + _wrong_bookings(api.http, clients) + _bad_schedules(url)
    return sum((each.counts for each in clients), counts), faults


def _listed(http: httpx.Client, path: str, **filters: str) -> list[dict]:
    page = http.get(path, params={"limit": 10_000, **filters}).raise_for_status().json()
    more = page["next_cursor"] and _listed(http, path, **filters | {"cursor": page["next_cursor"]})
    return page["items"] + (more or [])


def _stuck_jobs(http: httpx.Client) -> list[str]:
    """Clients do not wait, so a backlog is no fault for as long as its oldest jobs move on."""
    oldest, deadline = None, 0.0
    while heads := _oldest_unfinished(http):
        if heads != oldest:
            oldest, deadline = heads, time.monotonic() + _PATIENCE_SECONDS
        if time.monotonic() > deadline:
            break
        time.sleep(0.5)
    return [
        f"job {job['id']} is {status}: {job['error']}"
        for status in ("queued", "running", "failed")
        for job in _listed(http, "/jobs", status=status)
    ]


def _oldest_unfinished(http: httpx.Client) -> set[str]:
    # Queued ones twice, since a job that is taken over goes back to the queue.
    asked = ({"status": status, "limit": 1} for status in ("queued", "running", "queued"))
    return {job["id"] for each in asked for job in http.get("/jobs", params=each).json()["items"]}


def _wrong_bookings(http: httpx.Client, clients: list[Client]) -> list[str]:
    def essence(each: dict) -> tuple:
        return each["reference"], each["id"], each["energy_kwh"], each["status"] == "cancelled"

    stored = _listed(http, "/bookings")
    told = [each for one in clients for each in one.told.values()]
    found, promised = Counter(map(essence, stored)), Counter(map(essence, told))
    status = {each["id"]: each["status"] for each in stored}
    return [
        *(f"acknowledged and not stored: {each}" for each in promised - found),
        *(f"stored and not acknowledged: {each}" for each in found - promised),
        *(f"still pending: {key}" for key in status if status[key] == "pending"),
        *(
            f"lost its place: {each['id']}"
            for each in told
            if each["status"] == "confirmed" and status.get(each["id"]) != "confirmed"
        ),
    ]


def _bad_schedules(url: str) -> list[str]:
    faults = []
    with closing(Database(url)) as database, database.read() as db:
        for name in _STATIONS:
            seen = whole_snapshot(db, db.get_one(StationRow, name), [], datetime.now(UTC))
            held = [read() for read in seen.movable.values()]
            # As new bookings, so that no hold is excused for being the present one.
            requests = [replace(each, present=None, standing="new") for each in held]
            try:
                check_plan(
                    replace(seen.situation, requests=requests, occupied=[]),
                    [each.present for each in held],
                )
            except PlanRefused as refusal:
                faults.append(f"station {name}: {refusal}")
            faults += [] if held else [f"station {name} has no holds to check"]
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description="Kill the service, and see that nothing is lost.")
    parser.add_argument("--kills", type=int, default=50)
    kills, rows, found = parser.parse_args().kills, [], []
    for name in ("SQLite", "PostgreSQL"):
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            cluster = stack.enter_context(Cluster(durable=True)) if name != "SQLite" else None
            counts, faults = fault_run(folder, kills, cluster)
        rows.append(
            [
                name,
                kills,
                *(counts[each] for each in ("restart", "book", "change", "cancel")),
                len(faults),
            ]
        )
        found += faults
    print_table(["database", "kills", "restarts", "booked", "changed", "cancelled", "faults"], rows)
    raise SystemExit("\n".join(found) or None)


if __name__ == "__main__":
    main()
