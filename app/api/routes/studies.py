from typing import Annotated

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import TheCaller, TheService
from app.api.waiting import AwaitJob, JobReply, starts_job
from app.domain.study import Study
from app.services.views import studies

router = APIRouter(tags=["Studies"])

_EXAMPLE = {
    "station": examples.STATION | {"driver_price": {"per_kwh": 0.49}},
    "calendars": {"A": examples.CALENDAR},
    "demand": {"cars_per_day": 10},
    "days": 7,
    "variants": [{"name": "One bay", "public_chargers": ["A"]}, {"name": "Both"}],
}


@router.post("/studies", **starts_job(JobReply))
async def start_study(
    body: Annotated[Study, examples.example(_EXAMPLE)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> JobReply:
    """What a depot would gain by opening. The job's result is a StudyResult. No station changes.

    A study may have 366 days, 40 variants, 1,000 cars a day, and 150,000 cars in all.
    """
    job_id = await run_in_threadpool(studies.start_study, service, caller, body)
    return JobReply(job=await await_job(job_id))
