from typing import Annotated

from fastapi import APIRouter, Response
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import Id, StationId, TheCaller, ThePage, TheService
from app.api.dry_runs import ChangePreview, DryRun
from app.api.uploads import starts_job_or_previews
from app.api.waiting import AwaitJob, starts_job
from app.domain.calendar import Outage
from app.domain.job import Job
from app.domain.records import StoredOutage
from app.services.depot import outages
from app.storage.pages import Page

router = APIRouter(prefix="/stations/{station_id}/outages", tags=["Outages"])


class OutageReply(StoredOutage):
    job: Job


@router.post("", **starts_job_or_previews(OutageReply, ChangePreview))
async def add_outage(
    station_id: StationId,
    body: Annotated[Outage, examples.example(examples.OUTAGE)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    dry_run: DryRun = False,
) -> OutageReply | Response:
    """Mark a charger out of order, and move its cars."""
    if dry_run:
        tried = await run_in_threadpool(outages.try_outage, service, caller, station_id, body)
        return await ChangePreview(**vars(tried)).reply()
    outage, job_id = await run_in_threadpool(outages.add_outage, service, caller, station_id, body)
    return OutageReply(**vars(outage), job=await await_job(job_id))


@router.get("")
def list_outages(
    station_id: StationId, service: TheService, caller: TheCaller, page: ThePage
) -> Page[StoredOutage]:
    return outages.list_outages(service, caller, station_id, page)


@router.post("/{outage_id}/end", **starts_job(OutageReply))
async def end_outage(
    station_id: StationId,
    outage_id: Id,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> OutageReply:
    """Put the charger back in use from now, and keep the outage on record."""
    where = service, caller, station_id, outage_id
    outage, job_id = await run_in_threadpool(outages.end_outage, *where)
    return OutageReply(**vars(outage), job=await await_job(job_id))


@router.delete("/{outage_id}", **starts_job(OutageReply))
async def delete_outage(
    station_id: StationId,
    outage_id: Id,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> OutageReply:
    """Remove the outage, past and all. Displaced bookings get its time first."""
    where = service, caller, station_id, outage_id
    outage, job_id = await run_in_threadpool(outages.delete_outage, *where)
    return OutageReply(**vars(outage), job=await await_job(job_id))
