"""`serve` and `worker`."""

import gc
import logging
import os
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli.siblings import siblings, stop_with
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
    processes: Annotated[
        int, typer.Option(min=1, max=64, help="How many serve the port. Several need PostgreSQL.")
    ] = 1,
) -> None:
    """Migrate the database, then serve the API with a worker inside."""
    from app.api.gate import refuse_open_address
    from app.api.server import Server
    from app.storage.connection.connecting import parse_url

    settings = read_settings(demo)
    if processes > 1 and (demo or parse_url(settings.database_url).get_backend_name() == "sqlite"):
        cure = (
            "leave out --demo" if demo else "set CHARGESLOT_DATABASE_URL to a PostgreSQL database"
        )
        raise InvalidInput.at("--processes", f"only one process can use a SQLite file; {cure}")
    if demo:
        _prepare_demo(settings, host)
    with _running(settings, works=not no_worker) as service:
        if demo:
            from app.services.demo.drivers import keep_living  # Which loads Numba.

            threading.Thread(target=keep_living, args=[service], name="demo", daemon=True).start()
        else:
            refuse_open_address(service, host, demo)
        server = Server(service, host, port)
        if processes == 1:
            return server.run()
        with server.config.bind_socket() as listener:
            # asyncio sets this only on the sockets that it has made. Without it replies wait 40 ms.
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            work = partial(_serve_too, settings, not no_worker, listener)
            with siblings(processes - 1, work, service.stopping):
                return server.run([listener])


def _serve_too(settings: Settings, works: bool, listener: socket.socket, end: Connection) -> None:
    from app.api.server import Server

    with _running(settings, works) as service:
        stop_with(end, service.stopping)
        Server(service, *listener.getsockname()[:2]).run([listener])


def _prepare_demo(settings: Settings, host: str) -> None:
    from app.api.gate import refuse_open_address
    from app.services.context import ManualQueue, Service
    from app.services.demo.drivers import catch_up
    from app.storage.connection.connecting import sole_user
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
