"""A database that answers, and cannot be written to."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg
import pytest

from app.domain.errors import ChargeslotError
from app.storage.database import Database
from tests.harness import car, station
from tests.production.test_processes import book
from tests.server import Server

pytestmark = pytest.mark.slow


def set_read_only(postgres, name, value):
    with psycopg.connect(postgres.url("postgres"), autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = {value}")
        if value == "on":
            ending = (
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s"
            )
            admin.execute(ending, [name])


def test_read_only_postgresql_gives_503_for_as_long_as_it_lasts(tmp_path, postgres):
    with Server(tmp_path, database_url=postgres.create("read_only")) as server:
        server.http.put("/stations/s?wait=60", json=station())
        set_read_only(postgres, "read_only", "on")
        for reply in (book(server, "s", 600), server.http.get("/ready")):
            assert (reply.status_code, reply.headers["retry-after"]) == (503, "1")
        with ThreadPoolExecutor(8) as pool:
            reads = pool.map(server.http.get, ["/stations"] * 16)
            assert {each.status_code for each in reads} == {200}

        set_read_only(postgres, "read_only", "off")
        assert server.http.get("/ready").status_code == 200
        assert book(server, "s", 600).json()["bookings"][0]["status"] == "confirmed"
        replanned = server.http.post("/schedules?wait=60", json={"station_id": "s"})
        assert replanned.json()["job"]["status"] == "succeeded"


def test_an_outside_lock_on_sqlite_gives_503_and_leaves_reads_alone(tmp_path):
    with Server(tmp_path) as server:
        server.http.put("/stations/s?wait=60", json=station())
        # Were the writers to wait in turn, the last would need minutes.
        server.http.timeout = 25
        with closing(sqlite3.connect(tmp_path / "chargeslot.db", timeout=30)) as outsider:
            outsider.execute("BEGIN IMMEDIATE")
            with ThreadPoolExecutor(60) as pool:
                writes = [pool.submit(book, server, "s", 600) for _ in range(60)]
                assert server.http.get("/stations").status_code == 200
            assert {each.result().status_code for each in writes} == {503}
            assert server.http.get("/ready").status_code == 503
        server.http.timeout = 90
        assert server.http.get("/ready").status_code == 200
        assert book(server, "s", 600).json()["bookings"][0]["status"] == "confirmed"
        assert len(server.http.get("/bookings").json()["items"]) == 1


def test_a_writer_outwaits_a_long_write_of_its_own_process(tmp_path):
    def write():
        with database.write():
            return "written"

    database = Database(f"sqlite:///{tmp_path}/db", patience=0.01)
    with closing(database), ThreadPoolExecutor(1) as pool:
        with database.write():
            second = pool.submit(write)
            with pytest.raises(TimeoutError):
                second.result(0.3)
        assert second.result() == "written"


def test_an_old_sqlite_is_named_as_the_cause(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(ChargeslotError, match=r"needs 3\.35"):
        Database(f"sqlite:///{tmp_path}/db")


def test_a_reader_who_is_ahead_of_the_feed_is_sent_back_to_its_end(depot):
    depot.put_station()
    depot.book(car("10:00"))
    last = depot.events()[-1]["id"]
    for query in ({"after": last + 1}, {"after": last + 1, "station_id": "s", "wait": 60}):
        reply = depot.http.get("/events", params=query)
        assert (reply.status_code, reply.json()["after"]) == (410, last)
    assert depot.events(after=last) == []
