"""SQLite's one write lock, which a program outside this one may be holding."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection, exc
from sqlalchemy.orm import Session

_BRIEFLY = 0.25


class WriteLock:
    """Writers wait for each other as long as it takes, and for an outsider only `patience`.

    Once one has waited in vain, those behind it give up too. Otherwise they would fill every
    thread, and reads would hang as well.
    """

    def __init__(self, patience: float) -> None:
        self._patience = patience
        # SQLite has writers sleep and retry. A lock lets the next one in at once.
        self._turn = threading.Lock()
        self._refused_at = -math.inf

    @property
    def was_refused(self) -> bool:
        """The last writer did not get it."""
        return self._refused_at > -math.inf

    @contextmanager
    def held_by(self, db: Session) -> Iterator[None]:
        asked_at = time.monotonic()
        with self._turn, db:
            try:
                self._begin(db.connection(), asked_at)
            except exc.OperationalError:
                self._refused_at = time.monotonic()
                raise
            self._refused_at = -math.inf
            yield

    def _begin(self, connection: Connection, asked_at: float) -> None:
        if asked_at > self._refused_at + self._patience:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            return
        _wait_at_most(connection, 0 if asked_at < self._refused_at else _BRIEFLY)
        try:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        finally:
            _wait_at_most(connection, self._patience)


def _wait_at_most(connection: Connection, seconds: float) -> None:
    connection.exec_driver_sql(f"PRAGMA busy_timeout={round(seconds * 1000)}")
