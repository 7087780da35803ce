"""Starts and stops all that a process runs beside its requests."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.domain.time import Clock, system_clock
from app.jobs.engine import JobEngine
from app.services.context import Service
from app.services.improving import improve_next
from app.services.timekeeping import advance_all
from app.settings import Settings
from app.storage.database import Database

logger = logging.getLogger(__name__)

_CHORE_SECONDS = 0.5
# Beside a search, a request waits this long for the interpreter after each database call.
_SWITCH_SECONDS = 0.0005


@contextmanager
def running_service(
    settings: Settings, works: bool = True, clock: Clock = system_clock
) -> Iterator[Service]:
    """Migrates the database. A process that `works` also runs jobs and keeps the time."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    database = Database(settings.database_url)
    database.migrate()
    engine = JobEngine(database, works)
    service = Service(database, engine, clock)
    engine.start(service)
    chores = [
        threading.Thread(target=_repeat, args=(chore, service), name=chore.__name__, daemon=True)
        for chore in ((advance_all, improve_next) if works else ())
    ]
    for chore in chores:
        chore.start()
    try:
        yield service
    finally:
        service.stopping.set()
        for chore in chores:
            chore.join()
        engine.stop()
        database.close()


def _repeat(chore: Callable[[Service], object], service: Service) -> None:
    """A chore that returns something true has more to do, and is run again at once."""
    while not service.stopping.is_set():
        try:
            if chore(service):
                continue
        except Exception:
            logger.exception("%s failed, and will be tried again", chore.__name__)
        service.stopping.wait(_CHORE_SECONDS)
