"""Stopping a native solver from outside."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.solver.instance import Control

_POLL_SECONDS = 0.02


@contextmanager
def interrupting(control: Control, stop: Callable[[], object]) -> Iterator[None]:
    """Call `stop` once the search is over, and again: a call before a solve begins is lost."""
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_SECONDS):
            if control.over:
                stop()

    watcher = threading.Thread(target=watch, name="solver-watch", daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
