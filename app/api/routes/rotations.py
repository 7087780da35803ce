from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Header, Query, Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.api.downloads import download, offers, preferred
from app.api.uploads import (
    TABLES,
    Preview,
    WhatWasRead,
    file_in,
    schema_of,
    starts_job_or_previews,
    takes_file,
)
from app.api.waiting import AwaitJob
from app.domain.buses.rotations import Rotations
from app.domain.buses.views import ParkedBus, ParkedRotations
from app.domain.errors import InvalidInput
from app.domain.job import Job
from app.domain.model import Model
from app.domain.site import ClosedDate
from app.domain.time import in_zone
from app.formats.buses.feed import is_gtfs
from app.formats.buses.options import FLEET, RotationOptions
from app.formats.buses.rotations import read_rotations
from app.formats.exports.schedule import parking_table
from app.formats.reading import FileReport, Reading
from app.formats.tables.text import json_in
from app.services.context import Caller, Service
from app.services.depot import stations
from app.services.depot.buses import rotations
from app.services.depot.consequences import Consequences

router = APIRouter(prefix="/stations/{station_id}", tags=["Rotations"])


class RotationsReply(ParkedRotations):
    job: Job
    file: WhatWasRead = None


class RotationsPreview(Preview, ParkedRotations):
    affected: Consequences | None = Field(default=None, exclude_if=lambda tried: tried is None)
    """Present if it was asked for."""


class WhoParksWhere(Model):
    date: date
    stays: list[ParkedBus]


_Kind = Literal["json", "csv", "xlsx"]
_KINDS: tuple[_Kind, ...] = ("json", "csv", "xlsx")
_ONLY_IN_REPLIES = {*RotationsReply.model_fields, "warnings"} - {*Rotations.model_fields}


def _options(query: Annotated[RotationOptions, Query()]) -> RotationOptions:
    return query


@router.put(
    "/rotations",
    **starts_job_or_previews(RotationsReply, RotationsPreview),
    openapi_extra=takes_file(schema_of(Rotations), examples.ROTATIONS, *TABLES, "application/zip"),
)
async def put_rotations(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    request: Request,
    options: Annotated[RotationOptions, Depends(_options)],
    dry_run: Annotated[bool, Query(description="Reply with the plan, and store nothing.")] = False,
    affected: Annotated[
        bool, Query(description="With `dry_run`, say who would lose a place.")
    ] = False,
) -> RotationsReply | Response:
    """Replace the rotations: chain them onto buses, park the buses, and plan the cars again.

    Takes JSON, a table of rotations, a table of trips or a GTFS zip. An empty list removes all.
    """
    data, media_type = await file_in(request, ["dry_run", "wait", *RotationOptions.model_fields])
    options = options.model_copy(
        update={"charset": options.charset or media_type.get_content_charset()}
    )
    declared = media_type.get_content_subtype().endswith("json")
    where = service, caller, station_id
    draft, report = await run_in_threadpool(_draft, *where, data, declared, options)
    planned = vars(await run_in_threadpool(lambda: draft.view))
    if dry_run:
        tried = (
            await run_in_threadpool(rotations.try_draft, service, caller, draft)
            if affected
            else None
        )
        return await RotationsPreview.model_construct(
            **planned, file=report, affected=tried
        ).reply()
    job = await await_job(await run_in_threadpool(rotations.store_draft, service, caller, draft))
    return RotationsReply.model_construct(**planned, job=job, file=report)


def _draft(
    service: Service,
    caller: Caller,
    station_id: str,
    data: bytes,
    declared: bool,
    options: RotationOptions,
) -> tuple[rotations.Draft, FileReport | None]:
    zone = stations.get_station(service, caller, station_id).zone
    stated = options.model_dump(include=FLEET, exclude_none=True)
    file: Reading[Any] | None = None
    if (json := None if is_gtfs(data) else json_in(data, declared=declared)) is not None:
        # So that what was read can be sent back.
        fields = {name: json[name] for name in json if name not in _ONLY_IN_REPLIES} | stated
    else:
        file = read_rotations(data, options, zone, in_zone(service.clock(), zone).date())
        fields = rotations.stored_fleet(service, caller, station_id) | stated
        fields["rotations"] = file.value
    try:
        sent = Rotations.parse(fields)
        draft = rotations.draft_parking(
            service, caller, station_id, sent, options.time_limit_seconds
        )
    except InvalidInput as error:
        raise (file.locate(error) if file else error) from None
    return draft, file.report if file else None


@router.get("/rotations")
def get_rotations(station_id: StationId, service: TheService, caller: TheCaller) -> ParkedRotations:
    """The rotations, and the blocks that were planned from them."""
    return rotations.get_rotations(service, caller, station_id)


@router.get("/parking", response_model=WhoParksWhere, responses={200: offers("csv", "xlsx")})
def get_parking(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    day: Annotated[ClosedDate | None, Query(alias="date", description="Today if absent.")] = None,
    days: Annotated[int, Query(ge=1, le=31)] = 1,
    kind: Annotated[_Kind | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> WhoParksWhere | Response:
    """Who parks where: each stay of a rotation's bus, with the moves that outages cause."""
    first, stays = rotations.get_parking(service, caller, station_id, day, days)
    kind = kind or preferred(accept, _KINDS)
    if kind == "json":
        return WhoParksWhere(date=first, stays=stays)
    zone = stations.get_station(service, caller, station_id).zone
    return download(parking_table(stays, zone, kind), f"{station_id}_parking_{first}", kind)
