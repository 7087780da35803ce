"""Transactions and migrations."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import TypeVar, TypeVarTuple

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Row, Select, exc, func, select
from sqlalchemy.orm import Session

from app.bundled_files import bundled
from app.domain.errors import ChargeslotError, Unavailable
from app.storage.connection.connecting import open_engine, parse_url
from app.storage.connection.write_lock import WriteLock

T = TypeVar("T")
Columns = TypeVarTuple("Columns")

Transaction = Session
"""SQLAlchemy's session, under a name that cannot be taken for a charging session."""

_MIGRATION_LOCK = int.from_bytes(b"chargesl")
_ROOM_BYTES = 2**18
_NO_ROOM = "The database's file cannot grow. Free some space on its disk, or raise the limit."
_last_step: ContextVar[Callable[[Transaction], None] | None] = ContextVar("last_step", default=None)


class Database:
    """`glance`, `read` and `write` raise Unavailable while the database is away."""

    def __init__(self, url: str, connections: int = 15, patience: float = 3) -> None:
        """`patience` is the seconds that a write waits for another program's lock on SQLite."""
        self.url = parse_url(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self.engine = open_engine(self.url, connections, patience)
        self._reader = self._glancer = self.engine
        self._write_lock = WriteLock(patience)
        if not self.is_sqlite:
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
            self._glancer = self.engine.execution_options(isolation_level="AUTOCOMMIT")

    def glance(self, query: Select[*Columns], **values: object) -> Sequence[Row[*Columns]]:
        """The rows of one query, at a third of the cost of a transaction."""
        with _noticing_absence(), self._glancer.connect() as connection:
            return connection.execute(query, values).all()

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """One consistent view of the data, which blocks nobody."""
        with _noticing_absence(), Session(self._reader) as db:
            if self.is_sqlite:
                db.connection().exec_driver_sql("BEGIN")
            yield db

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commits if the block ends without an error, and otherwise stores nothing."""
        db = Session(self.engine, expire_on_commit=False)
        with _noticing_absence(), self._write_lock.held_by(db) if self.is_sqlite else db:
            yield db
            if last_step := _last_step.get():
                last_step(db)
            db.commit()

    def check_writable(self) -> None:
        """Raises Unavailable if a write would. It never waits behind this process's own."""
        if not self.is_sqlite:
            if self.glance(select(func.current_setting("transaction_read_only")))[0][0] == "on":
                raise Unavailable("it is read-only")
            return
        _refuse_if_no_room(Path(self.url.database or ""))
        if self._write_lock.was_refused:
            with self.write():
                pass

    def migrate(self) -> None:
        """Processes that start together take turns, and all but the first find nothing to do."""
        config = Config()
        config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
        try:
            with self.write() as db:
                if not self.is_sqlite:
                    db.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
                config.attributes["connection"] = db.connection()
                command.upgrade(config, "head")
        except CommandError as error:
            raise self._unusable(f"a newer Chargeslot may have migrated it. {error}") from None
        except Unavailable as error:
            raise self._unusable(error.cause) from None
        except exc.DBAPIError as error:
            raise self._unusable(_first_line(error)) from None

    def close(self) -> None:
        self.engine.dispose()

    def _unusable(self, cause: str) -> ChargeslotError:
        shown = self.url.set(query={}).render_as_string(hide_password=True)
        return ChargeslotError(f"Cannot use {shown} (CHARGESLOT_DATABASE_URL): {cause}")


@contextmanager
def before_each_commit(step: Callable[[Transaction], None]) -> Iterator[None]:
    """Makes `step` the last part of each write in this context, so both are stored or neither."""
    token = _last_step.set(step)
    try:
        yield
    finally:
        _last_step.reset(token)


def in_batches(values: Iterable[T]) -> Iterator[list[T]]:
    """For `IN`, since a statement takes only so many parameters."""
    rest = iter(values)
    while batch := list(islice(rest, 5_000)):
        yield batch


@contextmanager
def _noticing_absence() -> Iterator[None]:
    try:
        yield
    except exc.TimeoutError as error:
        raise Unavailable("every connection is in use") from error
    except exc.DBAPIError as error:
        if isinstance(error, exc.OperationalError) or error.connection_invalidated:
            raise Unavailable(_first_line(error)) from error
        raise


def _refuse_if_no_room(file: Path) -> None:
    """Small writes may still find room inside the file, so they would not tell."""
    try:
        with TemporaryFile(dir=file.parent, buffering=0) as scratch:
            has_room = scratch.write(bytes(_ROOM_BYTES)) == _ROOM_BYTES
        if sys.platform != "win32":
            import resource

            limit, _ = resource.getrlimit(resource.RLIMIT_FSIZE)
            sizes = (each.stat().st_size for each in (file, Path(f"{file}-wal")) if each.exists())
            has_room &= (
                limit == resource.RLIM_INFINITY or max(sizes, default=0) + _ROOM_BYTES <= limit
            )
    except OSError as error:
        raise Unavailable(f"its folder takes no writes: {error.strerror}", _NO_ROOM) from None
    if not has_room:
        raise Unavailable("its file cannot grow", _NO_ROOM)


def _first_line(error: exc.DBAPIError) -> str:
    return str(error.orig).partition("\n")[0]
