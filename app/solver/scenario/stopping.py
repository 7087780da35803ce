"""Ending the search when time is up, or when the caller asks."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.solver.instance import Control


def over(control: Control) -> bool:
    return time.monotonic() >= control.deadline or control.should_stop()


@contextmanager
def interrupting(control: Control, stop: Callable[[], object]) -> Iterator[None]:
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            if over(control):
                stop()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
