"""A database that a release made opens whole. `record.py` made the dumps, with that release."""

import json
import sqlite3
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import get_args

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from fastapi.testclient import TestClient

from app.api.application import create_app
from app.domain.records import Status
from app.jobs.runtime import running_service
from app.settings import Settings
from app.storage.tables import Row
from tests.harness import car

DUMPS = sorted(Path(__file__).parent.glob("*/*.sql"))


class Restored:
    def __init__(self, url, record):
        self.url, self.now = url, datetime.fromisoformat(record["now"])
        self.keys, self.replies = record["keys"], record["replies"]

    @contextmanager
    def running(self, works):
        running = running_service(Settings(database_url=self.url), works, lambda: self.now)
        with ThreadPoolExecutor(1) as pool, ExitStack() as stack:
            # The job engine will not start beside an event loop, such as the browser tests leave.
            service = pool.submit(running.__enter__).result()
            stack.callback(lambda: pool.submit(running.__exit__, None, None, None).result())
            self.database = service.database
            with TestClient(create_app(service), base_url="http://127.0.0.1") as self.http:
                yield

    def send(self, method, path, key="operator", **body):
        headers = {"Authorization": f"Bearer {self.keys[key]}"}
        return self.http.request(method, path, headers=headers, **body)


@pytest.fixture(params=DUMPS, ids=lambda dump: f"{dump.parent.name}-{dump.stem}")
def old(request, tmp_path):
    dump = request.param
    if dump.stem == "sqlite":
        url = f"sqlite:///{tmp_path / 'old.db'}"
        with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
            connection.executescript(dump.read_text("utf-8"))
    else:
        url = request.getfixturevalue("postgres").create(f"old_{uuid.uuid4().hex}")
        with psycopg.connect(url) as connection:
            connection.execute(dump.read_text("utf-8"))
    return Restored(url, json.loads(dump.with_suffix(".json").read_text()))


def known_part(now, then):
    """`now`, without the fields that have been added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: known_part(now[name], part) for name, part in then.items() if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return [known_part(*pair) for pair in zip(now, then, strict=True)]
    return now


def is_ours(name, kind, _parents):
    return kind != "table" or name in Row.metadata.tables


def test_everything_reads_as_the_release_read_it(old):
    stored = {each["status"] for each in old.replies["operator"]["/bookings"]["items"]}
    assert stored >= set(get_args(Status)[:9])
    with old.running(works=False):
        for key, replies in old.replies.items():
            for path, then in replies.items():
                assert known_part(old.send("GET", path, key).json(), then) == then, path
        assert old.send("GET", "/stations", "revoked").status_code == 401
        with old.database.engine.connect() as connection:
            context = MigrationContext.configure(connection, opts={"include_name": is_ours})
            assert compare_metadata(context, Row.metadata) == []


def test_the_queued_job_runs_and_the_day_goes_on(old):
    then = old.replies["operator"]
    ids = {each["reference"]: each["id"] for each in then["/bookings"]["items"]}
    [job] = [each for each in then["/jobs"]["items"] if each["status"] == "queued"]
    with old.running(works=True):
        assert old.send("GET", f"/jobs/{job['id']}?wait=60").json()["status"] == "succeeded"
        assert old.send("GET", f"/bookings/{ids['pending']}").json()["status"] == "confirmed"
        events = old.send("GET", f"/events?after={then['/events']['items'][-1]['id']}").json()
        assert ids["pending"] in [each["booking_id"] for each in events["items"]]

        again = car("16:00", wait=30, std=5, reference="confirmed")
        batch = {"station_id": "s", "bookings": [again, car("17:00"), car("19:00")]}
        booked = old.send("POST", "/bookings?wait=60", "app", json=batch).json()["bookings"]
        assert booked[0]["id"] == ids["confirmed"]
        assert [each["status"] for each in booked] == ["confirmed", "confirmed", "rejected"]
        done = old.send("POST", f"/bookings/{ids['charging']}/events", json={"type": "finished"})
        assert done.json()["status"] == "completed"
