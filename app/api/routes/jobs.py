from typing import Annotated

from fastapi import APIRouter, Request
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import Id, IdFilter, TheCaller, ThePage, TheService
from app.api.waiting import AwaitJob, JobReply, Wait, starts_job
from app.domain.job import UNFINISHED, Job, JobStatus
from app.domain.problem import Problem
from app.services.jobs import records as jobs
from app.storage.pages import Page

router = APIRouter(tags=["Jobs"])


@router.post("/solve", **starts_job(JobReply))
async def solve(
    body: Annotated[Problem, examples.example(examples.PROBLEM)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> JobReply:
    """Plan a problem that stands alone. It touches no station, and accepts any date."""
    job_id = await run_in_threadpool(jobs.start_solve, service, caller, body)
    return JobReply(job=await await_job(job_id))


@router.get("/jobs")
def list_jobs(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    status: JobStatus | None = None,
) -> Page[Job]:
    return jobs.list_jobs(service, caller, station_id, status, page)


@router.get("/jobs/{job_id}")
async def get_job(
    job_id: Id, service: TheService, caller: TheCaller, request: Request, wait: Wait = 0
) -> Job:
    """The reply is 200 whatever the job's status."""
    job = await run_in_threadpool(jobs.get_job, service, caller, job_id)
    if not wait or job.status not in UNFINISHED:
        return job
    await request.app.state.job_watch.wait(job_id, wait)
    return await run_in_threadpool(jobs.get_job, service, caller, job_id)


@router.delete("/jobs/{job_id}")
def cancel_job(job_id: Id, service: TheService, caller: TheCaller) -> Job:
    """Stop the job. Bookings that waited for it are rejected as `not_planned`."""
    return jobs.cancel_job(service, caller, job_id)
