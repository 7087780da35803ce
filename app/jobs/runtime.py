"""Starts and stops all that a process runs beside its requests."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial

from app.domain.errors import Unavailable
from app.domain.time import Clock, system_clock
from app.jobs.engine import JobEngine
from app.jobs.heartbeat import Heartbeat
from app.jobs.periodic import LOOK_SECONDS, Lookout, Task
from app.jobs.senders import Senders
from app.services.chargers.clock import watch_all
from app.services.context import Service
from app.services.depot.stations import load_methods_in_use
from app.services.earnings.closing import close_days
from app.services.work.improving import improve_and_rest
from app.services.yard.follow_up import advance_all
from app.settings import Settings
from app.storage.connection import signals
from app.storage.connection.connecting import sole_user
from app.storage.database import Database
from app.storage.rows import outbox
from app.storage.rows.workers import sign_off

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
        heartbeat = Heartbeat(service, engine)
        if works:
            heartbeat.beat()
            last_first.callback(_sign_off, database, engine.id)
        engine.start(service)
        last_first.callback(engine.stop)
        senders = Senders(service)
        last_first.callback(senders.call_back)
        last_first.enter_context(signals.hearing(outbox.DUE, senders.alarm.set))
        last_first.enter_context(signals.hearing(signals.FEED, senders.feed_grew))
        tasks = _tasks(service, engine, heartbeat, senders) if works else []
        for task in tasks:
            last_first.callback(_start(task.name, task.repeat, service.stopping).join, 5)
        if not database.is_sqlite:
            _start("signals", signals.relay, database.url, service.stopping)
        _start("loading", load_methods_in_use, service)
        _start("stopping", _wake_when_stopping, service.stopping, tasks)
        last_first.enter_context(signals.hearing(signals.JOB_QUEUED, engine.dispatcher.alarm.set))
        last_first.callback(service.stopping.set)
        yield service


def _tasks(
    service: Service, engine: JobEngine, heartbeat: Heartbeat, senders: Senders
) -> list[Task]:
    dispatcher = engine.dispatcher
    timekeeping = Task("timekeeping", partial(advance_all, service))
    improving = Task("improving", partial(improve_and_rest, service))
    takeover = Task("takeover", heartbeat.take_over, 30)
    dispatch = Task("dispatch", dispatcher.dispatch, alarm=dispatcher.alarm)
    sending = Task("outboxes", senders.send_out, alarm=senders.alarm)
    chargers = Task("chargers", partial(watch_all, service))
    lookout = Lookout(service, timekeeping, improving, [takeover, dispatch], sending, chargers)
    return [
        Task("heartbeat", heartbeat.beat, heartbeat.beat_seconds),
        Task("lookout", lookout.look, LOOK_SECONDS),
        timekeeping,
        improving,
        takeover,
        dispatch,
        sending,
        chargers,
        Task("finding lost jobs", heartbeat.queue_lost_jobs, 30),
        Task("pruning", heartbeat.prune, 60),
        Task("closing days", partial(close_days, service), 3600),
    ]


def _start(name: str, target: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=target, args=arguments, name=name, daemon=True)
    thread.start()
    return thread


def _wake_when_stopping(stopping: threading.Event, tasks: list[Task]) -> None:
    """Resting tasks and waiting requests, so that they end."""
    stopping.wait()
    signals.wake_all()
    for task in tasks:
        task.alarm.set()


def _sign_off(database: Database, worker_id: str) -> None:
    """So that the others take over at once. Failing that, they do when the heartbeat is missed."""
    with suppress(Unavailable):
        sign_off(database, worker_id)
