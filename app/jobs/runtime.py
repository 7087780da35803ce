"""Starts and stops all that a process runs beside its requests."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial

from app.domain.errors import Unavailable
from app.domain.time import Clock, system_clock
from app.jobs.engine import JobEngine
from app.jobs.upkeep import Upkeep
from app.services.bookings.timekeeping import advance_all
from app.services.context import Service
from app.services.plans.improving import improve_next
from app.settings import Settings
from app.storage.connecting import sole_user
from app.storage.database import Database
from app.storage.workers import sign_off

logger = logging.getLogger(__name__)

Chore = Callable[[], object]
"""One that returns something true has more to do, and is run again at once."""

# Beside a search, a request waits this long for the interpreter after each database call.
_SWITCH_SECONDS = 0.0005
_REST_SECONDS = 3


@contextmanager
def running_service(
    settings: Settings, works: bool = True, clock: Clock = system_clock
) -> Iterator[Service]:
    """Migrates the database. A process that `works` also runs jobs and keeps the time."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    database = Database(settings.database_url, settings.database_connections)
    with sole_user(database.url), closing(database), ExitStack() as last_first:
        database.migrate()
        engine = JobEngine(database, works)
        service = Service(database, engine, clock, settings=settings)
        upkeep = Upkeep(service, engine)
        if works:
            upkeep.beat()
            last_first.callback(_sign_off, database, engine.id)
        engine.start(service)
        last_first.callback(engine.stop)
        for name, (chore, seconds) in _chores(service, engine, upkeep).items() if works else ():
            repeat = partial(_repeat, name, chore, seconds, service.stopping)
            thread = threading.Thread(target=repeat, name=name, daemon=True)
            thread.start()
            last_first.callback(thread.join, 5)
        last_first.callback(service.stopping.set)
        yield service


def _chores(service: Service, engine: JobEngine, upkeep: Upkeep) -> dict[str, tuple[Chore, float]]:
    """Each with the seconds that it rests."""
    return {
        "heartbeat": (upkeep.beat, upkeep.beat_seconds),
        "takeover": (upkeep.take_over, upkeep.beat_seconds),
        "dispatch": (engine.start_next_jobs, 0.1),
        "timekeeping": (lambda: advance_all(service), 0.5),
        "improving": (lambda: _improve(service, engine), 0.5),
        "finding lost jobs": (upkeep.queue_lost_jobs, 30),
        "pruning": (upkeep.prune, 60),
    }


def _improve(service: Service, engine: JobEngine) -> bool:
    """While jobs keep coming it rests after each station, and so leaves them the processor."""
    improved, until = improve_next(service), time.monotonic() + _REST_SECONDS
    while improved and not engine.lanes.quiet() and time.monotonic() < until:
        if service.stopping.wait(0.1):
            break
    return improved


def _repeat(name: str, chore: Chore, seconds: float, stopping: threading.Event) -> None:
    while not stopping.is_set():
        try:
            if chore():
                continue
        except Unavailable as error:
            logger.warning("%s waits for the database: %s", name, error.cause)
        except Exception:
            logger.exception("%s failed, and will be tried again", name)
        stopping.wait(seconds)


def _sign_off(database: Database, worker_id: str) -> None:
    """So that the others take over at once. Failing that, they do when the heartbeat is missed."""
    with suppress(Unavailable):
        sign_off(database, worker_id)
