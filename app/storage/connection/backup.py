"""A copy of a SQLite database as it stood at one moment."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from app.domain.errors import ChargeslotError, InvalidInput
from app.storage.connection.connecting import parse_url

_SIGNATURE = b"SQLite format 3\0"


def back_up(database_url: str, file: Path) -> None:
    """It migrates nothing, and replaces `file` only once the copy is whole and on the disk."""
    url = parse_url(database_url)
    if url.get_backend_name() != "sqlite":
        raise ChargeslotError("This backs up SQLite. For PostgreSQL use pg_dump --format=custom.")
    source, target = Path(str(url.database)), file.resolve()
    if not source.is_file():
        raise ChargeslotError(f"There is no database {source} (CHARGESLOT_DATABASE_URL).")
    try:
        if flaw := _flaw(source, target):
            raise InvalidInput.at(str(file), f"{flaw}; give another name")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".backup-") as folder:
            copy = Path(folder, "copy")
            with closing(sqlite3.connect(source, timeout=30)) as database:
                database.execute("VACUUM INTO ?", [str(copy)])
            with copy.open("r+b") as written:
                os.fsync(written.fileno())
            copy.chmod(source.stat().st_mode & 0o777)
            copy.replace(target)
    except (OSError, sqlite3.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise ChargeslotError(f"Cannot back up {source} to {file}: {cause}.") from None


def _flaw(source: Path, target: Path) -> str | None:
    if target in [Path(f"{source}{end}") for end in ("", "-wal", "-shm", "-journal", "-lock")]:
        return "is the database itself, or belongs to it"
    if Path(f"{target}-wal").exists():
        return "is a database that is in use, or was not closed"
    if target.exists():
        if not target.is_file():
            return "is not a file"
        with target.open("rb") as earlier:
            if earlier.read(len(_SIGNATURE)) not in (b"", _SIGNATURE):
                return "exists, and is not an earlier backup"
    return None
