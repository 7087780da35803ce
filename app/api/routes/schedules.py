import datetime as dt
import hashlib
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Header, Query, Response
from pydantic_core import to_json
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import Id, IdFilter, TheCaller, ThePage, TheService
from app.api.downloads import download, offers, preferred
from app.api.waiting import AwaitJob, JobReply, starts_job
from app.domain.model import Identifier, Model, TimeLimit
from app.domain.records import Schedule
from app.domain.station import Method
from app.formats.exports.schedule import CalendarEntry, schedule_icalendar, schedule_table
from app.services.depot import stations
from app.services.jobs import records as jobs
from app.services.views import schedules
from app.storage.pages import Page

router = APIRouter(prefix="/schedules", tags=["Schedules"])

_Kind = Literal["json", "csv", "xlsx", "ics"]


class Replan(Model):
    station_id: Identifier
    method: Method | None = None
    """Applied to every booking that has not begun. Each keeps its own if absent."""
    time_limit_seconds: TimeLimit = 10


@router.post("", **starts_job(JobReply))
async def plan_again(
    body: Annotated[Replan, examples.example({"station_id": "example"})],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> JobReply:
    """Plan the whole station again. No confirmed booking loses its place by it."""
    request = jobs.PlanRequest(method=body.method, time_limit_seconds=body.time_limit_seconds)
    job_id = await run_in_threadpool(jobs.start_plan, service, caller, body.station_id, request)
    return JobReply(job=await await_job(job_id))


@router.get("")
def list_schedules(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    date: dt.date | None = None,
) -> Page[Schedule]:
    return schedules.list_schedules(service, caller, station_id, date, page)


@router.get(
    "/{schedule_id}",
    response_model=Schedule,
    responses={
        200: offers("csv", "xlsx", "ics"),
        304: {"description": "Still what had the ETag in If-None-Match"},
    },
)
def get_schedule(
    schedule_id: Id,
    service: TheService,
    caller: TheCaller,
    response: Response,
    if_none_match: Annotated[str, Header()] = "",
    kind: Annotated[_Kind | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Schedule | Response:
    """One day, as JSON, as a table of its sessions and rejections, or as iCalendar."""
    kind = kind or preferred(accept, get_args(_Kind))
    entries: list[CalendarEntry] = []
    displaced: list[str] = []
    if kind == "json":
        day = schedules.get_schedule(service, caller, schedule_id)
    elif kind == "ics":
        day, entries = schedules.get_calendar_entries(service, caller, schedule_id)
    else:
        day, displaced = schedules.get_with_displaced(service, caller, schedule_id)
    zone = stations.get_station(service, caller, day.station_id).zone
    # A restored database counts the same versions again, so the content must be in the tag.
    digest = hashlib.sha256(to_json([kind, day, entries, displaced, str(zone)])).hexdigest()[:16]
    headers = {"ETag": f'"{day.version}-{digest}"', "Vary": "Accept"}
    held = {each.strip().removeprefix("W/") for each in if_none_match.split(",")}
    if held & {headers["ETag"], "*"}:
        return Response(status_code=304, headers=headers)
    if kind == "json":
        response.headers.update(headers)
        return day
    if kind == "ics":
        data = schedule_icalendar(entries, day.currency, day.id, service.clock())
    else:
        data = schedule_table(day.sessions, day.rejected, day.currency, zone, kind, displaced)
    return download(data, day.id, kind, headers)
