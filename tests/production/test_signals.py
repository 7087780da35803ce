"""Waiting by signal: an idle service hardly asks its database, and is woken when it matters."""

import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from datetime import timedelta

import psycopg
import pytest
from fastapi.testclient import TestClient
from sqlalchemy import Engine, event, update

from app.api import waiting
from app.api.application import create_app
from app.jobs import runtime
from app.jobs.periodic import Lookout, Task
from app.services.context import ANYONE
from app.services.ledger import editing
from app.services.work import improving
from app.settings import Settings
from app.storage.connection import signals
from app.storage.tables import JobRow
from tests.harness import at, car, station
from tests.server import Server

# Far longer than any answer takes. With nothing asked unbidden, only a signal ends a wait sooner.
LONG = 30


@pytest.fixture
def only_signals(monkeypatch):
    monkeypatch.setattr(waiting, "_UNASKED_SECONDS", 10 * LONG)
    monkeypatch.setattr(runtime, "LOOK_SECONDS", 10 * LONG)


@contextmanager
def serving(url, works=True):
    with runtime.running_service(Settings(database_url=url), works) as service:
        yield service, TestClient(create_app(service), base_url="http://127.0.0.1")


@contextmanager
def statements():
    """Those of every engine in the process, DBOS's too."""
    seen = []

    def note(_connection, _cursor, statement, parameters, *_):
        if not statement.startswith("BEGIN"):
            seen.append(f"{statement} {parameters}")

    event.listen(Engine, "before_cursor_execute", note)
    try:
        yield seen
    finally:
        event.remove(Engine, "before_cursor_execute", note)


@contextmanager
def held(http, path, **params):
    """A request that is waiting. Call what this yields for its reply."""
    with ThreadPoolExecutor(1) as pool:
        reply = pool.submit(http.get, path, params={"wait": LONG, **params})
        time.sleep(0.3)
        assert not reply.done()
        yield lambda: reply.result(LONG / 2).json()


def tomorrow(number=0):
    arrival = time.strftime("%Y-%m-%dT10:00Z", time.gmtime(time.time() + 86_400 * (1 + number)))
    return {"station_id": "s", "bookings": [car("10:00") | {"expected_arrival": arrival}]}


@pytest.mark.slow
def test_an_idle_service_with_a_reader_of_the_feed_hardly_asks_its_database(database_url):
    with serving(database_url) as (service, http), held(http, "/events") as reply:
        time.sleep(1)
        with statements() as seen:
            time.sleep(3)
        service.stopping.set()
        assert reply()["items"] == []
    # Each second our lookout, and every third a heartbeat. DBOS has no setting for its own.
    ours = [each for each in seen if not re.search(r"workflow_|queues|advisory|pg_locks", each)]
    assert len(ours) <= 6, "\n".join(ours)


@pytest.mark.usefixtures("only_signals")
def test_signals_alone_start_jobs_in_turn_and_end_waits(database_url):
    with serving(database_url) as (_, http):
        http.put("/stations/s", json=station())
        with held(http, "/events") as reply:
            http.post("/bookings", json=tomorrow())
            assert reply()["items"][0]["status"] == "pending"
        for _ in range(3):
            http.post("/schedules", json={"station_id": "s"})
        began = time.monotonic()
        last = http.post("/schedules", params={"wait": LONG}, json={"station_id": "s"})
        alone = {"station": station(), "bookings": [car("10:00")]}
        solved = http.post("/solve", params={"wait": LONG}, json=alone)
        assert (last.status_code, solved.status_code) == (200, 200)
        assert time.monotonic() - began < LONG / 2


@pytest.mark.usefixtures("only_signals")
@pytest.mark.slow
def test_signals_cross_processes_even_after_their_connection_was_cut(tmp_path, postgres):
    url = postgres.create("signals")
    cut = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = 'signals'"
    with ExitStack() as stack:
        other = stack.enter_context(Server(tmp_path, "--no-worker", database_url=url)).http
        other.put("/stations/s", json=station())
        with serving(url, works=False) as (_, http):
            job = other.post("/schedules", json={"station_id": "s"}).headers["location"]
            with held(http, job) as reply:
                other.delete(job)
                assert reply()["status"] == "cancelled"
            with held(http, "/events") as reply, psycopg.connect(url) as connection:
                assert connection.execute(f"{cut} AND query LIKE 'LISTEN%'").rowcount == 2
                other.post("/bookings", json=tomorrow())
                seen = reply()["items"]
        with serving(url) as (_, http):
            other.post("/schedules", params={"wait": LONG}, json={"station_id": "s"})
            after = http.get("/events").json()["items"][-1]["id"]
            with held(http, "/events", after=after) as reply:
                other.delete(f"/bookings/{seen[0]['booking_id']}")
                assert reply()["items"][0]["status"] == "cancelled"
            planned = other.post("/schedules", params={"wait": LONG / 2}, json={"station_id": "s"})
            assert planned.status_code == 200


def test_a_job_runs_and_its_wait_ends_though_every_signal_is_lost(tmp_path, monkeypatch):
    monkeypatch.setattr(signals, "_tell", lambda *_: None)
    monkeypatch.setattr(waiting, "_UNASKED_SECONDS", 0.2)
    with serving(f"sqlite:///{tmp_path}/deaf.db") as (_, http):
        for _ in range(2):
            began = time.monotonic()
            assert http.put(f"/stations/s?wait={LONG}", json=station()).status_code == 200
            assert time.monotonic() - began < LONG / 2


def test_only_a_commit_sends_a_signal(depot):
    heard = []
    with signals.hearing("test", lambda: heard.append(1)):
        with suppress(ZeroDivisionError), depot.database.write() as db:
            signals.send(db, "test")
            raise ZeroDivisionError
        with depot.database.write() as db:
            signals.send(db, "test")
            assert not heard
    assert heard == [1]


def test_a_job_that_is_stored_as_ended_sends_no_signal(depot):
    ended = {"status": "succeeded", "attempts": 1, "created_at": depot.now}
    with statements() as seen, depot.database.write() as db:
        db.add(JobRow(id="job_1", kind="fit", client="", request="{}", **ended))
    assert len(seen) == 1


def book_and_ask_for_improvement(depot):
    depot.put_station()
    depot.book(car("10:00"))
    with editing(depot.service, ANYONE, "s") as ledger:
        ledger.improve_later()


def test_the_lookout_wakes_each_chore_when_it_has_work(depot):
    tasks = [Task(name, print) for name in ("timekeeping", "improving", "jobs")]
    lookout = Lookout(depot.service, *tasks[:2], tasks[2:])

    def woken():
        for task in tasks:
            task.alarm.clear()
        looks_again = lookout.look()
        return [task.name for task in tasks if task.alarm.is_set()], looks_again

    book_and_ask_for_improvement(depot)
    assert woken() == ([], False)
    depot.now += timedelta(seconds=1.95)
    assert woken() == ([], True)
    depot.now += timedelta(seconds=0.05)
    assert woken() == (["improving"], False)
    depot.improve()
    depot.now = depot.now.fromisoformat(at("10:30"))
    assert woken() == (["timekeeping"], False)
    depot.travel("10:30")
    depot.http.post("/schedules", json={"station_id": "s"})
    assert woken() == (["jobs"], False)


@pytest.mark.parametrize(("busy_for", "rest"), [(0, 0), (1, 1.5), (60, 18)])
def test_improving_rests_nine_times_as_long_as_it_worked_but_only_while_jobs_keep_ending(
    depot, monkeypatch, busy_for, rest
):
    class Time(threading.Event):
        """Passes only in waits, and brings a job's end with each while the service is busy."""

        now = 0.0

        def monotonic(self):
            return self.now

        def wait(self, seconds):
            self.now += seconds
            depot.now += timedelta(seconds=seconds)
            if busy_for and self.now <= 2 + busy_for:
                with depot.database.write() as db:
                    db.execute(update(JobRow).values(finished_at=depot.now))

    book_and_ask_for_improvement(depot)
    depot.now += timedelta(seconds=3)
    fake = Time()
    monkeypatch.setattr(improving, "time", fake)
    monkeypatch.setattr(improving, "_improve", lambda *_: fake.wait(2))
    assert improving.improve_and_rest(replace(depot.service, stopping=fake))
    assert fake.now - 2 == pytest.approx(rest)
