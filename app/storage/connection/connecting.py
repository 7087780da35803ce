"""From a URL to an engine, set up as each database needs."""

import selectors
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import ArgumentError, DisconnectionError
from sqlalchemy.pool import ConnectionPoolEntry

from app.domain.errors import ChargeslotError, InvalidInput

_SETTING = "CHARGESLOT_DATABASE_URL"
_FORMS = "write sqlite:///chargeslot.db or postgresql://USER:PASSWORD@HOST/DATABASE"
_READ_ONLY = "25006"
_READ_ONLY_SETTINGS = ("default_transaction_read_only", "in_hot_standby")

# Unless the URL says otherwise. A server that stops answering is then noticed within seconds.
_LIBPQ = {
    "application_name": "chargeslot",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "tcp_user_timeout": "10000",
}


def parse_url(text: str) -> URL:
    """No message repeats the text, which may hold a password."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InvalidInput.at(_SETTING, f"is not a database URL; {_FORMS}") from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg", query={**_LIBPQ, **url.query})
    if backend != "sqlite":
        raise InvalidInput.at(_SETTING, f"{backend} is not supported; {_FORMS}")
    if not url.database or url.database == ":memory:" or url.host:
        raise InvalidInput.at(_SETTING, f"names no SQLite file; {_FORMS}")
    path = Path(url.database).expanduser().resolve()
    if not path.parent.is_dir():
        raise InvalidInput.at(_SETTING, f"there is no folder {path.parent}; make it first")
    return url.set(drivername="sqlite", database=str(path))


def open_engine(url: URL, connections: int, patience: float = 30) -> Engine:
    """`patience` is the seconds that SQLite waits for another connection's write lock."""
    if url.get_backend_name() == "sqlite":
        _refuse_old_sqlite()
        engine = create_engine(
            url,
            pool_size=connections,
            max_overflow=-1,
            hide_parameters=True,
            connect_args={"timeout": patience},
        )
        event.listen(engine, "connect", _prepare_sqlite)
        return engine
    engine = create_engine(
        url,
        pool_size=connections,
        max_overflow=0,
        hide_parameters=True,
        # A plan made for an empty table would be kept as the table grew.
        connect_args={"prepare_threshold": None},
    )
    event.listen(engine, "connect", _prepare_postgres)
    event.listen(engine, "checkout", _refuse_if_closed)
    event.listen(engine, "checkin", _drop_if_read_only)
    event.listen(engine, "handle_error", _reconnect_if_read_only)
    return engine


@contextmanager
def sole_user(url: URL) -> Iterator[None]:
    """Keeps other servers and workers off a SQLite file, until this process ends in any way."""
    if url.get_backend_name() != "sqlite":
        yield
        return
    try:
        # SQLite's own lock, on a file beside the database, works on every system.
        lock = sqlite3.connect(f"{url.database}-lock", timeout=1, isolation_level=None)
        lock.executescript("PRAGMA journal_mode=OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise InvalidInput.at(_SETTING, f"cannot write beside {url.database}") from None
        raise ChargeslotError(
            f"Another chargeslot process is already using the SQLite file {url.database}. "
            f"Stop it first or, to run several, set {_SETTING} to a PostgreSQL database."
        ) from None
    with closing(lock):
        yield


def _refuse_old_sqlite() -> None:
    # The first release with RETURNING.
    if sqlite3.sqlite_version_info < (3, 35):
        raise ChargeslotError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and Chargeslot needs 3.35 or later. "
            f"Use a newer Python or system, or set {_SETTING} to a PostgreSQL database."
        )


def _prepare_sqlite(connection: sqlite3.Connection, _: object) -> None:
    # The driver would begin no transaction for a read, so we begin them all ourselves.
    connection.isolation_level = None
    connection.executescript("PRAGMA foreign_keys=ON")
    deadline = time.monotonic() + 5
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            # Two processes that open a new file at once are not made to wait for each other.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _prepare_postgres(connection: Any, _: object) -> None:
    # A process that hangs must not keep a station locked for good.
    connection.execute("SET idle_in_transaction_session_timeout = '60s'")
    connection.commit()


def _refuse_if_closed(connection: Any, *_: object) -> None:
    """A server speaks on an idle connection only to end it. Looking is far cheaper than a ping."""
    # Not select(), which cannot take a descriptor above 1023.
    with selectors.DefaultSelector() as selector:
        selector.register(connection.fileno(), selectors.EVENT_READ)
        if selector.select(timeout=0):
            raise DisconnectionError


def _drop_if_read_only(connection: Any, entry: ConnectionPoolEntry) -> None:
    """One that was opened while the database was read-only would stay so for good."""
    if connection is not None and not connection.closed:
        told = map(connection.info.parameter_status, _READ_ONLY_SETTINGS)
        if "on" in told:
            entry.invalidate(soft=True)


def _reconnect_if_read_only(context: ExceptionContext) -> None:
    """The database then counts as away. After a failover, a new connection finds the primary."""
    if getattr(context.original_exception, "sqlstate", None) == _READ_ONLY:
        context.is_disconnect = True
