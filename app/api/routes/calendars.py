from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import ChargerId, StationId, TheCaller, TheService
from app.api.waiting import AwaitJob, starts_job
from app.domain.calendar import Calendar
from app.domain.job import Job
from app.domain.model import Identifier, Instant, Model
from app.domain.period import Period
from app.services import calendars

router = APIRouter(prefix="/stations/{station_id}/calendars", tags=["Calendars"])


class CalendarsReply(BaseModel):
    """Each charger's calendar under its id, beside `job`."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Calendar]

    job: Job


class CalendarReply(Calendar):
    job: Job


class IdleTime(Model):
    idle: list[Period]


@router.put("", **starts_job(CalendarsReply))
async def put_calendars(
    station_id: StationId,
    body: Annotated[dict[Identifier, Calendar], examples.example({"A": examples.CALENDAR})],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> CalendarsReply:
    """Replace the calendars of the chargers named, and plan again."""
    job_id = await run_in_threadpool(calendars.put_calendars, service, caller, station_id, body)
    job = await await_job(job_id)
    stored = await run_in_threadpool(calendars.get_calendars, service, caller, station_id)
    return CalendarsReply(job=job, **stored)


@router.get("")
def get_calendars(
    station_id: StationId, service: TheService, caller: TheCaller
) -> dict[str, Calendar]:
    return calendars.get_calendars(service, caller, station_id)


@router.put("/{charger_id}", **starts_job(CalendarReply))
async def put_calendar(
    station_id: StationId,
    charger_id: ChargerId,
    body: Annotated[Calendar, examples.example(examples.CALENDAR)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> CalendarReply:
    """Replace one charger's calendar, and plan again."""
    where = service, caller, station_id, charger_id
    job = await await_job(await run_in_threadpool(calendars.put_calendar, *where, body))
    stored = await run_in_threadpool(calendars.get_calendar, *where)
    return CalendarReply.model_construct(**vars(stored), job=job)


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
