"""Starts and stops all that a process runs beside its requests."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial

from app.domain.errors import Unavailable
from app.domain.time import Clock, system_clock
from app.jobs.chores import LOOK_SECONDS, Chore, Lookout
from app.jobs.couriers import Couriers
from app.jobs.engine import JobEngine
from app.jobs.upkeep import Upkeep
from app.services.chargers.watching import watch_all
from app.services.context import Service
from app.services.depot.stations import load_methods_in_use
from app.services.earnings.closing import close_days
from app.services.work.improving import improve_and_rest
from app.services.yard.tending import advance_all
from app.settings import Settings
from app.storage import errands, signals
from app.storage.connecting import sole_user
from app.storage.database import Database
from app.storage.workers import sign_off

# Beside a search, a request waits this long for the interpreter after each database call.
_SWITCH_SECONDS = 0.0005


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
        couriers = Couriers(service)
        last_first.callback(couriers.call_back)
        last_first.enter_context(signals.hearing(errands.DUE, couriers.alarm.set))
        last_first.enter_context(signals.hearing(signals.FEED, couriers.feed_grew))
        chores = _chores(service, engine, upkeep, couriers) if works else []
        for chore in chores:
            last_first.callback(_start(chore.name, chore.repeat, service.stopping).join, 5)
        if not database.is_sqlite:
            _start("signals", signals.relay, database.url, service.stopping)
        _start("loading", load_methods_in_use, service)
        _start("stopping", _wake_when_stopping, service.stopping, chores)
        last_first.enter_context(signals.hearing(signals.JOB_QUEUED, engine.dispatcher.alarm.set))
        last_first.callback(service.stopping.set)
        yield service


def _chores(service: Service, engine: JobEngine, upkeep: Upkeep, couriers: Couriers) -> list[Chore]:
    dispatcher = engine.dispatcher
    timekeeping = Chore("timekeeping", partial(advance_all, service))
    improving = Chore("improving", partial(improve_and_rest, service))
    takeover = Chore("takeover", upkeep.take_over, 30)
    dispatch = Chore("dispatch", dispatcher.dispatch, alarm=dispatcher.alarm)
    sending = Chore("errands", couriers.send_out, alarm=couriers.alarm)
    chargers = Chore("chargers", partial(watch_all, service))
    lookout = Lookout(service, timekeeping, improving, [takeover, dispatch], sending, chargers)
    return [
        Chore("heartbeat", upkeep.beat, upkeep.beat_seconds),
        Chore("lookout", lookout.look, LOOK_SECONDS),
        timekeeping,
        improving,
        takeover,
        dispatch,
        sending,
        chargers,
        Chore("finding lost jobs", upkeep.queue_lost_jobs, 30),
        Chore("pruning", upkeep.prune, 60),
        Chore("closing days", partial(close_days, service), 3600),
    ]


def _start(name: str, target: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=target, args=arguments, name=name, daemon=True)
    thread.start()
    return thread


def _wake_when_stopping(stopping: threading.Event, chores: list[Chore]) -> None:
    """Resting chores and waiting requests, so that they end."""
    stopping.wait()
    signals.wake_all()
    for chore in chores:
        chore.alarm.set()


def _sign_off(database: Database, worker_id: str) -> None:
    """So that the others take over at once. Failing that, they do when the heartbeat is missed."""
    with suppress(Unavailable):
        sign_off(database, worker_id)
