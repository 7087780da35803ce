"""The real service and API in the test's process, with a clock and a queue that it drives."""

import atexit
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from anyio.from_thread import start_blocking_portal
from fastapi.testclient import TestClient
from sqlalchemy import event
from sqlalchemy.util import LRUCache

from app.api.application import create_app
from app.services.context import ManualQueue, Service
from app.services.work.improving import improve_next
from app.services.work.run import run_job
from app.services.yard.follow_up import advance_all
from app.settings import Settings
from app.storage.database import Database

DAY = "2027-01-12"
FLAT = {"currency": "EUR", "default_price": 0.3}
MORNING_PEAK = {
    "currency": "EUR",
    "default_price": 0.2,
    "bands": [{"start": "08:00", "end": "11:00", "price": 0.5}],
}


def at(clock_time):
    """A time of DAY as the station, in Berlin, writes it."""
    return f"{DAY}T{clock_time}:00+01:00"


def station(chargers=1, tariff=FLAT, site_limit_kw=None, **policy):
    """Of 60 kW chargers named A, B and so on, unless `chargers` lists them."""
    if isinstance(chargers, int):
        chargers = [{"id": chr(65 + n), "power_kw": 60} for n in range(chargers)]
    return {
        "timezone": "Europe/Berlin",
        "site_limit_kw": site_limit_kw,
        "chargers": chargers,
        "tariff": tariff,
        "policy": policy,
    }


def car(clock_time, minutes=30, wait=0, std=0, **fields):
    """A booking. By default its arrival is known, and it will not wait."""
    return {
        "expected_arrival": at(clock_time),
        "duration_minutes": minutes,
        "max_wait_minutes": wait,
        "arrival_std_minutes": std,
        **fields,
    }


def hold(booking):
    """("A", "10:00", "10:30"), or None."""
    session = booking["session"]
    return session and (
        session["charger_id"],
        session["hold_from"][11:16],
        session["hold_until"][11:16],
    )


@cache
def _migrated():
    with TemporaryDirectory() as folder:
        with closing(Database(f"sqlite:///{folder}/empty.db")) as database:
            database.migrate()
        return Path(folder, "empty.db").read_bytes()


def _open(database_url):
    """Copying a database is much quicker than migrating one."""
    database = Database(database_url)
    if database.is_sqlite:
        _hurry(database.engine)
    if database.is_sqlite and not (path := Path(database.url.database)).exists():
        path.write_bytes(_migrated())
    else:
        database.migrate()
    return database


_DIALECTS, _COMPILED = {}, LRUCache(5_000)


def _hurry(engine):
    """It does not wait for the disk, and compiles no statement that an earlier test has."""
    event.listen(engine, "connect", lambda opened, _: opened.execute("PRAGMA synchronous=OFF"))
    engine.dialect = _DIALECTS.setdefault(engine.name, engine.dialect)
    engine.update_execution_options(compiled_cache=_COMPILED)


_ROUTERS, _DOCUMENTS = {}, {}


def _app(service):
    """All tests share the routes and their OpenAPI document, which are slow to make."""
    app = create_app(service)
    for index, route in enumerate(app.router.routes):
        if hasattr(route, "original_router"):
            app.router.routes[index] = _ROUTERS.setdefault(index, route)
    describe, key = app.openapi, service.settings.root_path
    app.openapi = lambda: _DOCUMENTS.get(key) or _DOCUMENTS.setdefault(key, describe())
    return app


class Harness:
    def __init__(self, database_url, **settings):
        self.now = datetime(2027, 1, 11, 12, tzinfo=UTC)
        self.queue = ManualQueue()
        self.database = _open(database_url)
        settings = Settings.model_construct(**settings)
        self.service = Service(self.database, self.queue, lambda: self.now, settings=settings)
        self.http = TestClient(_app(self.service), base_url="http://127.0.0.1")
        # Or each request would start a loop and threads of its own.
        self._open = ExitStack()
        self.http.portal = self._open.enter_context(start_blocking_portal())
        atexit.register(self._open.close)  # Left open, it would keep the process from ending.

    def close(self):
        self._open.close()
        self.http.close()
        self.database.close()

    def run_jobs(self):
        while self.queue.job_ids:
            run_job(self.service, self.queue.job_ids.pop(0))

    @contextmanager
    def working(self):
        """Runs jobs as they come, for requests that wait for them."""
        done = threading.Event()

        def work():
            while not done.wait(0.01):
                self.run_jobs()

        with ThreadPoolExecutor(1) as pool:
            worker = pool.submit(work)
            try:
                yield
            finally:
                done.set()
        worker.result()

    def queue_a_job(self):
        """Until it has run, the station decides nothing at once."""
        self.http.post("/schedules", json={"station_id": "s"}).raise_for_status()

    def improve(self):
        """Let the quiet time pass, and the background improvement run."""
        self.now += timedelta(seconds=3)
        while improve_next(self.service):
            pass

    def travel(self, clock_time):
        self.now = datetime.fromisoformat(at(clock_time))
        advance_all(self.service)
        self.run_jobs()

    def send(self, method, path, body=None):
        """A request that must succeed, and then the jobs that it started, which must too."""
        reply = self.http.request(method, path, json=body)
        assert reply.is_success, reply.text
        self.run_jobs()
        body = reply.json()
        if "job" in body:
            body["job"] = self.get(f"/jobs/{body['job']['id']}")
            assert body["job"]["status"] == "succeeded", body["job"]["error"]
        return body

    def get(self, path, **params):
        reply = self.http.get(path, params=params or None)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def put_station(self, *args, **kwargs):
        return self.send("PUT", "/stations/s", station(*args, **kwargs))

    def book_all(self, *bookings, method=None):
        batch = {"station_id": "s", "bookings": bookings, "method": method}
        return [self.fresh(each) for each in self.send("POST", "/bookings", batch)["bookings"]]

    def book(self, booking, method=None):
        return self.book_all(booking, method=method)[0]

    def fresh(self, booking):
        return self.get(f"/bookings/{booking['id']}")

    def report(self, booking, kind, clock_time=None):
        body = {"type": kind, "at": clock_time and at(clock_time)}
        return self.send("POST", f"/bookings/{booking['id']}/events", body)

    def block(self, charger_id, start, end):
        busy = {"busy": [{"start": at(start), "end": at(end)}]}
        return self.send("PUT", f"/stations/s/calendars/{charger_id}", busy)

    def schedule(self):
        return self.get(f"/schedules/s_{DAY}")

    def events(self, **params):
        return self.get("/events", limit=10_000, **params)["items"]
