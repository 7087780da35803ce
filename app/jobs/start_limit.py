"""Lets only a few jobs start at once, without letting long ones hold up the rest."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# Threads share one interpreter, so more at once would end no sooner, and would slow requests.
_LANES = 3
# Nothing tells beforehand how long a job will take. After this long it no longer counts.
_QUICK_SECONDS = 0.5


class StartLimit:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._turn = threading.Lock()
        self._starts: list[float] = []

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._turn, self._changed:
            while self._quick_jobs() >= _LANES:
                self._changed.wait(_QUICK_SECONDS / 10)
            self._starts.append(began := time.monotonic())
        try:
            yield
        finally:
            with self._changed:
                self._starts.remove(began)
                self._changed.notify_all()

    def _quick_jobs(self) -> int:
        return sum(time.monotonic() - began < _QUICK_SECONDS for began in self._starts)

    def wait_until_empty(self, seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._starts, seconds)
