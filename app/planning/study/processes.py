"""Runs tasks on every core, each core in a process of its own.

`multiprocessing` would import the caller's script again, or fork a server's threads.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO, Any, TypeVar

from app.domain.errors import ChargeslotError

A = TypeVar("A")
R = TypeVar("R")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_LOOK_SECONDS = 0.1
# Studies that run together share the cores, and so the memory.
_FREE_CORES = threading.Semaphore(CORES)


class Stopped(Exception):
    """The caller asked for it."""


def in_processes(
    work: Callable[[A, Callable[[], None]], R],
    tasks: Sequence[A],
    should_stop: Callable[[], bool],
    on_step: Callable[[], None],
    niceness: int,
) -> list[R]:
    """`work(task, step)` for each, begun in order. Each `step()` there is an `on_step()` here."""
    crew = _Crew(
        deque((index, (work, task)) for index, task in enumerate(tasks)), on_step, niceness
    )
    with ThreadPoolExecutor(CORES) as pool:
        running = {pool.submit(crew.keep_a_child_busy) for _ in tasks[:CORES]}
        try:
            while running:
                done, running = wait(running, _LOOK_SECONDS, FIRST_EXCEPTION)
                if should_stop():
                    raise Stopped
                for each in done:
                    each.result()
        finally:
            crew.stop()
    return [crew.results[index] for index in range(len(tasks))]


@dataclass
class _Crew:
    waiting: deque[tuple[int, object]]
    on_step: Callable[[], None]
    niceness: int
    results: dict[int, Any] = field(default_factory=dict)
    _children: list["subprocess.Popen[bytes]"] = field(default_factory=list)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def keep_a_child_busy(self) -> None:
        while not _FREE_CORES.acquire(timeout=_LOOK_SECONDS):
            if not self.waiting:
                return
        try:
            with _start(self.niceness) as child:
                with self._lock:
                    self._children.append(child)
                while task := self._next():
                    self.results[task[0]] = _ask(child, task[1], self._step)
                child.kill()
        finally:
            _FREE_CORES.release()

    def stop(self) -> None:
        with self._lock:
            self.waiting.clear()
            for child in self._children:
                child.kill()

    def _next(self) -> tuple[int, object] | None:
        with self._lock:
            return self.waiting.popleft() if self.waiting else None

    def _step(self) -> None:
        with self._lock:
            self.on_step()


def _start(niceness: int) -> "subprocess.Popen[bytes]":
    # With -P, a folder named `app` in the working directory is not taken for ours.
    settings = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, str(niceness)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | settings,
    )


def _ask(child: "subprocess.Popen[bytes]", message: object, step: Callable[[], None]) -> Any:
    assert child.stdin
    assert child.stdout
    try:
        _send(child.stdin, message)
        while (reply := pickle.load(child.stdout)) is None:
            step()
    except (OSError, EOFError, pickle.UnpicklingError):
        raise ChargeslotError(
            "A process of the study ended early. If memory ran out, take fewer days or cars."
        ) from None
    if isinstance(reply, ChargeslotError):
        raise reply
    return reply


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve_the_parent() -> None:
    """It ends at its next step if the parent has gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(AttributeError, OSError):
        os.nice(int(sys.argv[1]))
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while True:
            work, task = pickle.load(sys.stdin.buffer)
            try:
                _send(replies, work(task, lambda: _send(replies, None)))
            except ChargeslotError as refusal:
                _send(replies, refusal)
    os._exit(0)


if __name__ == "__main__":
    _serve_the_parent()
