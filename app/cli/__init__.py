"""The `chargeslot` command. Each command imports what it needs as it runs, to start quickly."""

import sys

import typer

from app.cli import evidence, keys, serve, solve, train
from app.domain.errors import ChargeslotError, InvalidInput

cli = typer.Typer(
    help="Book a bus depot's idle chargers for cars.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
cli.command()(serve.serve)
cli.command()(serve.worker)
cli.command()(solve.solve)
cli.command()(evidence.risk)
cli.command()(evidence.compare)
cli.command()(train.train)
cli.add_typer(keys.cli, name="keys")


def main() -> None:
    try:
        cli(prog_name="chargeslot")
    except ChargeslotError as error:
        for line in error.flaws if isinstance(error, InvalidInput) else [error]:
            print(f"error: {line}", file=sys.stderr)
        sys.exit(1)
