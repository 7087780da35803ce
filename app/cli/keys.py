"""`keys create`, `list` and `revoke`. They work beside a running server."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.help import Command, Group
from app.domain.access import Grant, Role
from app.domain.time import system_clock
from app.settings import read_settings

if TYPE_CHECKING:
    from app.storage.database import Database

cli = typer.Typer(cls=Group, help="Make, list and revoke API keys.", no_args_is_help=True)

_BY = "(command line)"
_Demo = Annotated[bool, typer.Option("--demo", help="Use the database of `serve --demo`.")]


@cli.command(cls=Command)
def create(
    role: Annotated[
        Role,
        typer.Option(
            help="operator does all, attendant runs the yard, app books, viewer reads, "
            "charger reports."
        ),
    ],
    name: Annotated[str, typer.Option(help="The client. Keys of one name share their bookings.")],
    station: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Limit the key to this station. May be repeated."),
    ] = None,
    demo: _Demo = False,
) -> None:
    """Print a new key. It is not stored, so it cannot be shown again."""
    from app.services.access.keys import create_key

    grant = Grant.parse({"role": role, "client": name, "stations": station or None})
    with _database(demo) as database:
        print(create_key(database, grant, system_clock(), _BY))


@cli.command("list", cls=Command)
def show(demo: _Demo = False) -> None:
    """Print each key's id, name, role and stations."""
    from app.services.access.keys import list_keys

    rows = [("ID", "NAME", "ROLE", "STATIONS", "CREATED", "STATE")]
    with _database(demo) as database:
        for key in list_keys(database):
            stations, made = ",".join(key.grant.stations or ["all"]), f"{key.created_at:%Y-%m-%d}"
            state = f"revoked {key.revoked_at:%Y-%m-%d}" if key.revoked_at else "in force"
            rows.append((key.id, key.grant.client, key.grant.role, stations, made, state))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


@cli.command(cls=Command)
def revoke(
    key: Annotated[str, typer.Argument(help="Its id, its name if no other has it, or the key.")],
    demo: _Demo = False,
) -> None:
    """Refuse a key from now on. Its client's bookings stay."""
    from app.services.access.keys import revoke_key

    with _database(demo) as database:
        revoked = revoke_key(database, key, system_clock(), _BY)
    print(f"Revoked {revoked.id} of {revoked.grant.client}.")


@contextmanager
def _database(demo: bool) -> Iterator["Database"]:
    from app.storage.database import Database

    with closing(Database(read_settings(demo).database_url, patience=30)) as database:
        database.migrate()
        yield database
