"""Puts the routes together."""

from functools import partial

from fastapi import Depends, FastAPI
from starlette.middleware.cors import CORSMiddleware

from app import VERSION
from app.api.bodies import BodyLimit
from app.api.gate import Gate, declare_keys, refusal_while_open
from app.api.idempotency import Idempotency
from app.api.observing import Observer
from app.api.openapi import HEADERS, suit_generators
from app.api.pages import serve_pages
from app.api.parameters import check_parameters
from app.api.private_fields import PrivateFields
from app.api.problems import RESPONSES, handle_errors, problem
from app.api.routes import (
    alerts,
    arrivals,
    audit,
    bookings,
    calendars,
    chargers,
    customers,
    days,
    drivers,
    erasure,
    events,
    evidence,
    health,
    jobs,
    keys,
    messages,
    outages,
    price_feeds,
    prices,
    quotes,
    remote,
    report,
    rotations,
    schedule_files,
    schedules,
    statement,
    stations,
    stopping,
    studies,
    tariffs,
    templates,
    webhooks,
)
from app.api.routing import HeadAsGet, SubPath
from app.api.throttles import QueueRoom
from app.api.visitors import VisitorRate
from app.api.waiting import JobWatch
from app.api.warning import Warnings
from app.ocpp.endpoint import Endpoint
from app.services.context import Service

_DESCRIPTION = """
Books a bus depot's idle chargers for cars: as many as possible, at the least cost, each with a
wait within its limit at a stated risk.

The examples run as they stand, from the top down. A time without an offset is the station's local
time. A route that starts a job replies 202, or 200 if the job ends within `wait` seconds.
"""


def create_app(service: Service) -> FastAPI:
    settings = service.settings
    app = FastAPI(
        title="Chargeslot",
        version=VERSION,
        description=_DESCRIPTION,
        responses=RESPONSES,
        dependencies=[Depends(check_parameters)],
        servers=[{"url": settings.root_path}] if settings.root_path else None,
        docs_url=None,
        redoc_url=None,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.state.queue_room = QueueRoom(service)
    app.state.visitor_rate = VisitorRate()
    app.state.job_watch = JobWatch(service)
    handle_errors(app)
    # A request meets these from the last to the first.
    app.add_middleware(HeadAsGet)
    app.add_middleware(Warnings)
    app.add_middleware(Idempotency, service=service)
    app.add_middleware(PrivateFields, settings=settings)
    app.add_middleware(BodyLimit, most_bytes=settings.max_body_bytes)
    app.add_middleware(Gate, service=service)
    app.add_middleware(Observer)
    app.add_middleware(SubPath, prefix=settings.root_path)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=list(HEADERS),
        )
    declare_keys(app)
    suit_generators(app)
    for module in (
        stations,
        calendars,
        rotations,
        tariffs,
        prices,
        price_feeds,
        outages,
        chargers,
        alerts,
        customers,
        quotes,
        bookings,
        remote,
        erasure,
        schedules,
        schedule_files,
        days,
        report,
        statement,
        audit,
        jobs,
        evidence,
        studies,
        events,
        webhooks,
        messages,
        arrivals,
        templates,
        stopping,
        drivers,
        health,
        keys,  # Last, since its example closes an open service.
    ):
        app.include_router(module.router)
    to_strangers = partial(refusal_while_open, origins=())
    app.router.routes += Endpoint(service, problem, to_strangers).routes()
    serve_pages(app)
    return app
