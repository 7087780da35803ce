"""`serve` and `worker`."""

import signal
from typing import Annotated

import typer

from app.settings import read_settings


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
    from app.jobs.runtime import running_service
    from app.services.demo import seed_demo

    settings = read_settings(demo)
    with running_service(settings, works=not no_worker) as service:
        refuse_open_address(service, host, demo)
        if demo:
            seed_demo(service)
        Server(service, host, port).run()


def worker() -> None:
    """Run jobs, and serve no requests."""
    from app.jobs.runtime import running_service

    with running_service(read_settings()) as service:
        for each in (signal.SIGINT, signal.SIGTERM):
            signal.signal(each, lambda *_: service.stopping.set())
        service.stopping.wait()
