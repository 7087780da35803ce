"""Connections and transactions."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import islice
from typing import Any, TypeVar

from alembic import command
from alembic.config import Config
from sqlalchemy import Engine, create_engine, event, make_url
from sqlalchemy.orm import Session

from app.bundled_files import bundled

T = TypeVar("T")

Transaction = Session
"""SQLAlchemy's session, under a name that cannot be taken for a charging session."""


class Database:
    def __init__(self, url: str) -> None:
        self.url = make_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = create_engine(self.url, pool_size=10, max_overflow=50)
        self._reader: Engine = self.engine
        self._one_writer: AbstractContextManager[object] = nullcontext()
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
            # SQLite has writers sleep and retry. A lock lets the next one in at once.
            self._one_writer = threading.Lock()
        else:
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """One consistent view of the data, which blocks nobody."""
        with Session(self._reader) as db:
            if self.is_sqlite:
                db.connection().exec_driver_sql("BEGIN")
            yield db

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commits if the block ends without an error, and otherwise stores nothing."""
        with self._one_writer, Session(self.engine, expire_on_commit=False) as db:
            if self.is_sqlite:
                db.connection().exec_driver_sql("BEGIN IMMEDIATE")
            yield db
            db.commit()

    def migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
        with self.write() as db:
            config.attributes["connection"] = db.connection()
            command.upgrade(config, "head")

    def close(self) -> None:
        self.engine.dispose()


def in_batches(values: Iterable[T]) -> Iterator[list[T]]:
    """For `IN`, since a statement takes only so many parameters."""
    rest = iter(values)
    while batch := list(islice(rest, 5_000)):
        yield batch


def _prepare_sqlite(connection: Any, _: object) -> None:
    # The driver would begin no transaction for a read, so we begin them all ourselves.
    connection.isolation_level = None
    for pragma in ("busy_timeout=30000", "journal_mode=WAL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")
