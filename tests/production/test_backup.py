import sqlite3
from contextlib import closing

import pytest

from app.domain.errors import ChargeslotError
from app.storage.connection.backup import back_up
from tests.harness import Harness, car
from tests.server import chargeslot


@pytest.fixture
def live(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path}/chargeslot.db")) as depot:
        depot.put_station()
        yield depot


def test_a_backup_beside_a_writer_has_all_that_was_committed_and_can_be_repeated(live, tmp_path):
    for count, clock_time in enumerate(("10:00", "12:00"), 1):
        live.book(car(clock_time))
        with closing(sqlite3.connect(tmp_path / "chargeslot.db")) as writer:
            writer.execute("DELETE FROM bookings")
            done = chargeslot("backup", "it's a copy.db", folder=tmp_path)
        assert done.returncode == 0, done.stderr
        with closing(Harness(f"sqlite:///{tmp_path}/it's a copy.db")) as restored:
            assert len(restored.get("/bookings")["items"]) == count
            assert restored.get("/bookings") == live.get("/bookings")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("chargeslot.db", "the database itself"),
        ("chargeslot.db-wal", "belongs to it"),
        ("notes.txt", "not an earlier backup"),
        (".", "not a file"),
        ("nowhere/copy.db", "No such file"),
    ],
)
def test_a_backup_overwrites_nothing_else(live, tmp_path, name, words):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(ChargeslotError, match=words):
        back_up(str(live.database.url), tmp_path / name)
    assert (tmp_path / "notes.txt").read_text() == "mine"
    assert live.book(car("10:00"))["status"] == "confirmed"


def test_a_database_that_is_missing_or_damaged_leaves_the_last_backup(live, tmp_path):
    back_up(str(live.database.url), copy := tmp_path / "copy.db")
    (tmp_path / "damaged.db").write_text("not a database " * 100)
    before, files = copy.read_bytes(), set(tmp_path.iterdir())
    for url, words in {
        f"sqlite:///{tmp_path}/missing.db": "There is no database",
        f"sqlite:///{tmp_path}/damaged.db": "not a database",
        "postgresql://127.0.0.1/unused": "pg_dump",
    }.items():
        with pytest.raises(ChargeslotError, match=words):
            back_up(url, copy)
    assert (copy.read_bytes(), set(tmp_path.iterdir())) == (before, files)
