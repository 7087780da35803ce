"""Runs this checkout and, to compare with it, another: each on a database of its own."""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests import server
from tests.postgres import Cluster

DATABASES = ("sqlite", "postgresql")


class _OfCheckout:
    def __init__(self, checkout: Path, *arguments: str, **settings: object) -> None:
        super().__init__(*arguments, **settings)
        self._checkout = checkout

    def launch(self) -> None:
        command = [*server.COMMAND, *self.command, str(self.port), *self.flags]
        variables = server.environment(**self.settings) | {"PYTHONPATH": str(self._checkout)}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=variables, stdout=log, stderr=log
            )

    def cpu_seconds(self) -> float:
        """With those of the processes that it has started."""
        own = self.process.pid
        children = Path(f"/proc/{own}/task/{own}/children").read_text().split()
        stats = (Path(f"/proc/{each}/stat").read_text() for each in (own, *children))
        ticks = (each.rpartition(")")[2].split()[11:13] for each in stats)
        return sum(int(user) + int(system) for user, system in ticks) / os.sysconf("SC_CLK_TCK")


class Server(_OfCheckout, server.Server):
    pass


class Worker(_OfCheckout, server.Worker):
    pass


@dataclass(frozen=True)
class Setup:
    """One version of the service on one kind of database."""

    version: str
    checkout: Path
    database: str

    @contextmanager
    def new_database(self) -> Iterator[str]:
        """Its URL."""
        if self.database == "sqlite":
            with tempfile.TemporaryDirectory() as folder:
                yield f"sqlite:///{folder}/measured.db"
        else:
            with Cluster(durable=True) as cluster:
                yield cluster.create("measured")

    @contextmanager
    def running(
        self, url: str | None = None, workers: int = 0, apis: int = 1
    ) -> Iterator[list[Server | Worker]]:
        """The API, and then its workers. With none, or on SQLite, the worker is inside it."""
        workers, apis = (0, 1) if self.database == "sqlite" else (workers, apis)
        flags = ["--no-worker"] * (workers > 0) + [f"--processes={apis}"] * (apis > 1)
        with ExitStack() as stack:
            url = url or stack.enter_context(self.new_database())
            place = self.checkout, stack.enter_context(tempfile.TemporaryDirectory())
            processes = [Server(*place, *flags, database_url=url)]
            processes += [Worker(*place, database_url=url) for _ in range(workers)]
            yield [stack.enter_context(each) for each in processes]


def parser(description: str, databases: tuple[str, ...] = DATABASES) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description)
    made.add_argument("--baseline", type=_checkout, help="a checkout to measure beside this one")
    made.add_argument("--databases", nargs="+", choices=DATABASES, default=databases)
    return made


def setups(arguments: argparse.Namespace) -> list[Setup]:
    checkouts = {"baseline": arguments.baseline, "this": server.CHECKOUT}
    return [
        Setup(version, checkout, database)
        for database in arguments.databases
        for version, checkout in checkouts.items()
        if checkout
    ]


def _checkout(text: str) -> Path:
    # Otherwise the installed package would be run, and be measured as the baseline.
    if not Path(text, "app", "__main__.py").is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a checkout of Chargeslot")
    return Path(text).resolve()
