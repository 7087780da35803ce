"""The reply to a request that was carried out, when its own was lost in a crash or erased."""

import re
from typing import Any

from fastapi import Request, Response
from sqlalchemy import select

from app.api.routes.bookings import BatchReply
from app.api.routes.outages import OutageReply
from app.api.routes.webhooks import NOT_TO_BE_KEPT
from app.api.waiting import JobReply
from app.domain.errors import Gone, NotFound
from app.domain.job import UNFINISHED, Job
from app.domain.model import Model
from app.domain.time import localize
from app.outbound.webhooks.subscriptions import get_as_made
from app.services.context import Caller, Service
from app.services.depot.stations import get_station
from app.services.jobs.records import get_job
from app.services.lookup import get_booking, get_bookings
from app.storage.tables import OutageRow

_CHANGES_NOTHING_TWICE = re.compile(
    r"/(bookings|stations)/[^/]+/"
    r"(events|move|erase|arrivals|stays|prices|reports|(report/)?reprice)"
)
_ONLY_HURRIES = re.compile(r"/stations/[^/]+/price-feed/fetch|/webhooks/[^/]+/retry")
_ONLY_STARTS_A_JOB = re.compile(r"/solve|/studies|/schedules|(/schedules/[^/]+)?/compare")
_CREATES = re.compile(r"/bookings|/stations/[^/]+/outages(/[^/]+/end)?")


def remake_reply(service: Service, request: Request, made: dict[str, Any]) -> Response | None:
    """As things now stand. None if the request may as well be carried out again."""
    path, caller = request.scope["path"], Caller.of(request.state.grant, lambda _: None)
    if _CHANGES_NOTHING_TWICE.fullmatch(path) or _ONLY_HURRIES.fullmatch(path):
        return None
    if "webhook_id" in made:
        return _webhook(service, caller, made["webhook_id"])
    if path == "/bookings/walk-in":
        if "booking_ids" not in made:
            return None  # It was cut off during its search.
        taken = get_booking(service, caller, made["booking_ids"][0])
        return Response(taken.model_dump_json(), media_type="application/json")
    if not (_CREATES.fullmatch(path) or _ONLY_STARTS_A_JOB.fullmatch(path)):
        raise _gone()
    if "job_id" not in made:
        return None
    try:
        job = get_job(service, caller, made["job_id"])
    except NotFound:
        raise _gone() from None
    waited = re.search("[1-9]", request.query_params.get("wait", ""))
    return Response(
        _reply(service, caller, job, made).model_dump_json(),
        200 if waited and job.status not in UNFINISHED else 202,
        {"Location": f"/jobs/{job.id}"},
        "application/json",
    )


def _reply(service: Service, caller: Caller, job: Job, made: dict[str, Any]) -> Model:
    if "booking_ids" in made:
        return BatchReply(job=job, bookings=get_bookings(service, caller, made["booking_ids"]))
    if "outage_id" not in made:
        return JobReply(job=job)
    query = select(OutageRow.station_id, OutageRow.outage).filter_by(id=made["outage_id"])
    for station_id, outage in service.database.glance(query):
        local = localize(outage, get_station(service, caller, station_id).zone)
        return OutageReply(**vars(local), id=made["outage_id"], job=job)
    raise _gone()


def _webhook(service: Service, caller: Caller, webhook_id: str) -> Response:
    """Its reply is never kept, so that its secret is gone once it is deleted."""
    try:
        made = get_as_made(service, caller, webhook_id)
    except NotFound:
        raise _gone() from None
    return Response(made.model_dump_json(), 201, NOT_TO_BE_KEPT, "application/json")


def _gone() -> Gone:
    return Gone(
        "The request with this Idempotency-Key was carried out, and its reply is no longer kept. "
        "Read how things now stand, and do not send it again."
    )
