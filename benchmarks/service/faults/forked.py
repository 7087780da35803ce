"""The real `serve` and `worker` commands, forked from a parent that has imported everything."""

import multiprocessing
import os
import sys
from pathlib import Path

from tests import server

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([f"{__package__}.preloaded", f"{__package__}.run"])


class _Child(_FORKS.Process):
    """With the part of `Popen` that the tests' servers use."""

    def poll(self) -> int | None:
        return self.exitcode

    def wait(self, seconds: float | None = None) -> int | None:
        self.join(seconds)
        return self.exitcode


class _Forked:
    def launch(self) -> None:
        arguments = [*self.command, str(self.port), *self.flags]
        variables = server.environment(**self.settings)
        self.process = _Child(target=_run, args=(arguments, variables, self.log), daemon=True)
        self.process.start()


class Server(_Forked, server.Server):
    pass


class Worker(_Forked, server.Worker):
    pass


def _run(arguments: list[str], variables: dict[str, str], log: Path) -> None:
    from app.cli import main

    os.chdir(log.parent)
    os.environ.clear()
    os.environ.update(variables)
    with log.open("a") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    sys.argv[1:] = arguments
    main()
