"""`backup`."""

from pathlib import Path
from typing import Annotated

import typer

from app.settings import read_settings


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An earlier backup is replaced.")],
    demo: Annotated[
        bool, typer.Option("--demo", help="Use the database of `serve --demo`.")
    ] = False,
) -> None:
    """Copy the SQLite database to a file. It is safe while the service runs."""
    from app.storage.connection.backup import back_up

    back_up(read_settings(demo).database_url, file)
    print(f"Wrote {file} ({file.stat().st_size:,} bytes).")
