"""The `chargeslot` command. Each command imports what it needs as it runs, to start quickly."""

import sys
from typing import Annotated

import typer

from app import VERSION
from app.cli import backup, evidence, keys, serve, solve, study, train
from app.cli.help import Command, Group
from app.domain.errors import ChargeslotError, InvalidInput

cli = typer.Typer(
    cls=Group,
    help="Book a bus depot's idle chargers for cars.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
cli.command(cls=Command)(study.study)
for _each in (serve.serve, serve.worker, solve.solve, evidence.risk, evidence.compare, train.train):
    cli.command(cls=Command)(_each)
cli.command(cls=Command)(backup.backup)
cli.add_typer(keys.cli, name="keys")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"chargeslot {VERSION}")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_print_version, help="Print the version and exit.")


@cli.callback()
def _options(version: Annotated[bool, _VERSION] = False) -> None:
    """Those that come before any command."""


def main() -> None:
    try:
        cli(prog_name="chargeslot")
    except ChargeslotError as error:
        for line in error.flaws if isinstance(error, InvalidInput) else [error]:
            print(f"error: {line}", file=sys.stderr)
        sys.exit(1)
