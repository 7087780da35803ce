"""Processes that end together, however one of them ends."""

import multiprocessing
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait

from app.domain.errors import ChargeslotError


@contextmanager
def siblings(
    count: int, work: Callable[[Connection], None], stopping: threading.Event
) -> Iterator[None]:
    """Each is given a pipe for `stop_with`, which closes when this block or this process ends.

    If one of them ends first, `stopping` is set, so that whatever runs the service starts it anew.
    """
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    processes = [context.Process(target=work, args=[theirs]) for _ in range(count)]
    with ours:
        for each in processes:
            each.start()
        _set_upon([each.sentinel for each in processes], stopping)
        yield
    for each in processes:
        each.join()
    if failed := [each for each in processes if each.exitcode]:
        raise ChargeslotError(f"Process {failed[0].pid} failed, so the others have stopped too.")


def stop_with(pipe: Connection, stopping: threading.Event) -> None:
    _set_upon([pipe], stopping)


def _set_upon(ends: Sequence[Connection | int], event: threading.Event) -> None:
    def watch() -> None:
        wait(ends)
        event.set()

    threading.Thread(target=watch, name="siblings", daemon=True).start()
