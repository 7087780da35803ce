from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import ChargerId, StationId, TheCaller, TheService
from app.api.uploads import (
    TABLES,
    Preview,
    TableUpload,
    Upload,
    WhatWasRead,
    schema_of,
    starts_job_or_previews,
    takes_file,
)
from app.api.waiting import AwaitJob
from app.domain.calendar import Calendar, resolve_calendars
from app.domain.errors import InvalidInput
from app.domain.job import Job
from app.domain.model import Identifier, Instant, Model
from app.domain.period import Period
from app.domain.station import Station
from app.formats.buses.calendars import Changes, read_calendars
from app.formats.exports.schedule import MEDIA_TYPES
from app.formats.reading import FileReport
from app.services.context import Caller, Service
from app.services.depot import stations, uploads
from app.services.depot.buses import calendars
from app.services.depot.consequences import Consequences, try_change

router = APIRouter(prefix="/stations/{station_id}/calendars", tags=["Calendars"])


class CalendarsReply(BaseModel):
    """Each charger's calendar under its id, beside `job`."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Calendar]

    job: Job
    file: FileReport | Calendar | None = Field(default=None, exclude_if=lambda file: file is None)
    """What was read, if a file was sent. Otherwise a charger may have this id."""


class _Tried(Preview):
    affected: Consequences | None = Field(default=None, exclude_if=lambda tried: tried is None)
    """Present if it was asked for."""


class CalendarsPreview(_Tried):
    calendars: dict[str, Calendar]
    """Of the chargers that would change."""


class CalendarReply(Calendar):
    job: Job
    file: WhatWasRead = None


class CalendarPreview(_Tried, Calendar):
    pass


class IdleTime(Model):
    idle: list[Period]


_Replace = Annotated[
    Literal["all", "span", "times"],
    Query(
        description="`span` replaces only the dates that the upload covers, and keeps the rest. "
        "`times` also keeps what starts on those dates before its first block, or after its last."
    ),
]
_Affected = Annotated[bool, Query(description="With `dry_run`, say who would lose a place.")]
_BY_CHARGER = TypeAdapter(dict[Identifier, Calendar])
_BY_CHARGER_SCHEMA = {
    "type": "object",
    "additionalProperties": {"$ref": "#/components/schemas/Calendar"},
}


@router.put(
    "",
    **starts_job_or_previews(CalendarsReply, CalendarsPreview),
    openapi_extra=takes_file(_BY_CHARGER_SCHEMA, {"A": examples.CALENDAR}, *TABLES),
)
async def put_calendars(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: TableUpload,
    replace: _Replace = "all",
    affected: _Affected = False,
) -> CalendarsReply | Response:
    """Replace the calendars of the chargers named, and plan again.

    A table of blocks with a `charger_id` column replaces only their `busy`, or their
    `weekly_busy` if it has no dates.
    """
    where = service, caller, station_id
    done, report = await run_in_threadpool(_take, *where, None, body, replace)
    if body.dry_run:
        tried = await _try(*where, done) if affected else None
        return await CalendarsPreview(calendars=done.calendars, file=report, affected=tried).reply()
    job = await await_job(done.job_id)
    stored = await run_in_threadpool(calendars.get_calendars, *where)
    return CalendarsReply.model_validate(
        {**stored, "job": job, "file": report or stored.get("file")}
    )


def _take(
    service: Service,
    caller: Caller,
    station_id: str,
    charger_id: str | None,
    body: Upload,
    replace: str,
) -> tuple[uploads.CalendarUpload, FileReport | None]:
    station = stations.get_station(service, caller, station_id)
    changes, report = _read(body, station, charger_id)
    done = uploads.change_calendars(
        service,
        caller,
        station,
        changes,
        only_span=replace != "all",
        whole_days=replace != "times",
        dry_run=body.dry_run,
    )
    if report and charger_id is None:
        done.warnings.extend(uploads.buses_left(service, caller, station, changes))
    for warning in done.warnings:
        caller.warn(warning)
    return done, report and report.replace(warnings=[*report.warnings, *done.warnings])


async def _try(
    service: Service, caller: Caller, station_id: str, upload: uploads.CalendarUpload
) -> Consequences:
    change = partial(calendars.store_calendars, resolved=upload.calendars)
    return await run_in_threadpool(try_change, service, caller, station_id, change)


def _read(
    body: Upload, station: Station, charger_id: str | None
) -> tuple[Changes, FileReport | None]:
    if body.json is None:
        file = read_calendars(body.data, station, body.options, charger_id)
        return file.value, file.report
    if charger_id is None:
        whole = resolve_calendars(body.parsed(_BY_CHARGER), station)
    elif station.charger(charger_id):
        whole = {charger_id: Calendar.parse(body.json).resolve(station.zone)}
    else:
        raise InvalidInput.at("charger_id", station.unknown_charger(charger_id))
    return {key: vars(calendar) for key, calendar in whole.items()}, None


@router.get("")
def get_calendars(
    station_id: StationId, service: TheService, caller: TheCaller
) -> dict[str, Calendar]:
    return calendars.get_calendars(service, caller, station_id)


@router.put(
    "/{charger_id}",
    **starts_job_or_previews(CalendarReply, CalendarPreview),
    openapi_extra=takes_file(schema_of(Calendar), examples.CALENDAR, MEDIA_TYPES["ics"], *TABLES),
)
async def put_calendar(
    station_id: StationId,
    charger_id: ChargerId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: TableUpload,
    replace: _Replace = "all",
    affected: _Affected = False,
) -> CalendarReply | Response:
    """Replace one charger's calendar, and plan again.

    An iCalendar file replaces only `icalendar`, and a table of blocks only `busy`.
    """
    where = service, caller, station_id
    done, report = await run_in_threadpool(_take, *where, charger_id, body, replace)
    if body.dry_run:
        after = vars(done.calendars[charger_id])
        tried = await _try(*where, done) if affected else None
        return await CalendarPreview.model_construct(**after, file=report, affected=tried).reply()
    job = await await_job(done.job_id)
    stored = await run_in_threadpool(calendars.get_calendar, *where, charger_id)
    return CalendarReply.model_construct(**vars(stored), job=job, file=report)


@router.get("/{charger_id}")
def get_calendar(
    station_id: StationId,
    charger_id: ChargerId,
    service: TheService,
    caller: TheCaller,
    start: Instant | None = None,
    end: Instant | None = None,
) -> Calendar | IdleTime:
    """The calendar or, with `start` and `end`, the time that buses and outages leave idle."""
    if not (start or end):
        return calendars.get_calendar(service, caller, station_id, charger_id)
    return IdleTime(
        idle=calendars.idle_periods(service, caller, station_id, charger_id, start, end)
    )
