"""Tells those who wait that a commit may concern them, so that they need not keep asking.

Within a process that is a call. Between processes, which only PostgreSQL allows, it is a NOTIFY.
A signal is only a hint: whoever hears one reads the database, and now and then does so unasked.
"""

import logging
import os
import selectors
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from sqlalchemy import URL, ColumnElement, event, func, null, select
from sqlalchemy.orm import object_session

from app.domain.job import UNFINISHED
from app.storage.database import Transaction
from app.storage.tables import JobRow

logger = logging.getLogger(__name__)

_CHANNEL = "chargeslot"
_THIS_PROGRAM = uuid.uuid4().hex
_RETRY_SECONDS = 0.5

FEED = "feed"
"""The feed has grown."""
JOB_QUEUED = "queued"
"""A job waits for a worker. The signal that one has ended is its id."""

_listeners: dict[str, list[Callable[[], object]]] = {}
_lock = threading.Lock()


def sending(db: Transaction, signal: str) -> ColumnElement[Any]:
    """Sends it if `db` commits. Select or return this column in a statement that runs anyway."""
    db.info.setdefault("signals", set()).add(signal)
    if db.get_bind().dialect.name == "sqlite":
        return null()
    return func.pg_notify(_CHANNEL, f"{_this_process()} {signal}")


def _this_process() -> str:
    """Forks of one parent must hear each other too."""
    return f"{_THIS_PROGRAM}-{os.getpid()}"


def send(db: Transaction, signal: str) -> None:
    """The same, in a statement of its own."""
    column = sending(db, signal)
    if db.get_bind().dialect.name != "sqlite":
        db.connection().execute(select(column))


@contextmanager
def hearing(signal: str, listener: Callable[[], object]) -> Iterator[None]:
    """`listener` is called on any thread, and must return at once."""
    with _lock:
        _listeners.setdefault(signal, []).append(listener)
    try:
        yield
    finally:
        with _lock:
            _listeners[signal].remove(listener)
            if not _listeners[signal]:
                del _listeners[signal]


def wake_all() -> None:
    """Of this process."""
    _tell(*list(_listeners))


def relay(url: URL, stopping: threading.Event) -> None:
    """Brings the signals of other processes to this one, on a connection of its own."""
    args, named = url.get_dialect()().create_connect_args(url)
    connected = True
    while not stopping.is_set():
        try:
            with psycopg.connect(*args, **named, autocommit=True) as connection:
                connection.execute(f"LISTEN {_CHANNEL}")
                connected = True
                wake_all()  # What was sent before now is lost.
                _pass_on(connection, stopping)
        except psycopg.Error as error:
            if connected:
                logger.warning("cannot hear other processes: %s", str(error).partition("\n")[0])
            connected = False
            stopping.wait(_RETRY_SECONDS)


def _pass_on(connection: psycopg.Connection[Any], stopping: threading.Event) -> None:
    # Left to wait by itself, psycopg would wake ten times a second.
    with selectors.DefaultSelector() as selector:
        selector.register(connection.fileno(), selectors.EVENT_READ)
        while not stopping.is_set():
            for notice in connection.notifies(timeout=0):
                sender, _, signal = notice.payload.partition(" ")
                if sender != _this_process():
                    _tell(signal)
            while not (selector.select(timeout=2) or stopping.is_set()):
                pass


def _tell(*signals: str) -> None:
    # Under the lock, so that no listener is called once its block has ended.
    with _lock:
        for signal in signals:
            for listener in _listeners.get(signal, ()):
                listener()


@event.listens_for(Transaction, "after_commit")
def _committed(db: Transaction) -> None:
    _tell(*db.info.pop("signals", ()))


@event.listens_for(JobRow, "after_update")
def _job_changed(_mapper: object, _connection: object, job: JobRow) -> None:
    """Not on insert: nobody can be waiting for a job that is stored as ended."""
    if job.status not in UNFINISHED and (db := object_session(job)):
        send(db, job.id)
