"""`serve` and `worker`."""

import gc
import logging
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from app.domain.errors import InvalidInput
from app.logs import start_logging
from app.settings import Settings, read_settings

if TYPE_CHECKING:
    from app.services.context import Service

_SECONDS_TO_STOP = 20


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535)] = 8000,
    demo: Annotated[
        bool, typer.Option("--demo", help="Serve a made-up depot from a database of its own.")
    ] = False,
    no_worker: Annotated[
        bool, typer.Option("--no-worker", help="Leave the jobs to `chargeslot worker`.")
    ] = False,
) -> None:
    """Migrate the database, then serve the API with a worker inside."""
    from app.api.gate import refuse_open_address
    from app.api.server import Server
    from app.services.demo_drivers import keep_living

    settings = read_settings(demo)
    if demo:
        _prepare_demo(settings, host)
    with _running(settings, works=not no_worker) as service:
        if demo:
            threading.Thread(target=keep_living, args=[service], name="demo", daemon=True).start()
        else:
            refuse_open_address(service, host, demo)
        Server(service, host, port).run()


def _prepare_demo(settings: Settings, host: str) -> None:
    from app.api.gate import refuse_open_address
    from app.services.context import ManualQueue, Service
    from app.services.demo_drivers import catch_up
    from app.storage.connecting import sole_user
    from app.storage.database import Database

    start_logging(settings)
    database = Database(settings.database_url)
    with sole_user(database.url), closing(database):
        database.migrate()
        service = Service(database, ManualQueue(), settings=settings)
        refuse_open_address(service, host, demo=True)
        logging.getLogger(__name__).info("Simulating the demo's day so far.")
        catch_up(service)


def worker(
    metrics_port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="Serve this worker's metrics, with no key.")
    ] = None,
    metrics_host: Annotated[str, typer.Option(help="The address to serve them on.")] = "127.0.0.1",
) -> None:
    """Run jobs, and serve no requests."""
    from prometheus_client import start_http_server

    with _running(read_settings(), works=True) as service:
        try:
            if metrics_port:
                start_http_server(metrics_port, metrics_host)
        except OSError as error:
            raise InvalidInput.at("--metrics-port", f"cannot listen: {error.strerror}") from None
        service.stopping.wait()


@contextmanager
def _running(settings: Settings, works: bool) -> Iterator["Service"]:
    from app.jobs.runtime import running_service

    start_logging(settings)
    with running_service(settings, works) as service:
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, lambda *_: service.stopping.set())
        threading.Thread(target=_end_at_last, args=[service.stopping], daemon=True).start()
        # Or each full collection would walk every library's objects, and stall all requests.
        gc.freeze()
        yield service


def _end_at_last(stopping: threading.Event) -> None:
    """A thread may be stuck on a database that hangs. A kill at any moment loses nothing."""
    stopping.wait()
    time.sleep(_SECONDS_TO_STOP)
    os._exit(1)
