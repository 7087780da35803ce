from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import TheCaller, TheService
from app.api.waiting import AwaitJob, JobReply, starts_job, while_awaited
from app.domain.comparison import CompareDay, CompareRequest
from app.domain.patterns import IDENTIFIER
from app.domain.risk import Replay, ReplayDistribution, RiskReport, RiskRequest
from app.domain.what_if import WhatIf, WhatIfReply
from app.planning.evaluation.risk import measure_plan
from app.services.views import comparisons as evidence
from app.services.views.what_if import what_if

router = APIRouter(tags=["Risk and methods"])

_DAY = examples.DAY
_ScheduleId = Annotated[str, Path(max_length=100, pattern=IDENTIFIER, examples=[f"example_{_DAY}"])]
_SWEEP = {
    "methods": ["cantelli", "adaptive"],
    "sweep": {"setting": "late_risk", "values": [0.01, 0.05, 0.1]},
}
_PLAN = {
    "method": "adaptive",
    "sessions": [
        {
            "reference": "car-1",
            "charger_id": "A",
            "hold_from": f"{_DAY}T10:40",
            "hold_until": f"{_DAY}T11:20",
        }
    ],
}
_RISK = {"problem": examples.PROBLEM, "plan": _PLAN, "replay": {"distribution": "heavy_tailed"}}


@router.post("/risk")
def measure_risk(body: Annotated[RiskRequest, examples.example(_RISK)]) -> RiskReport:
    """Replay a plan's holds against many arrivals. Send the `result` of `/solve` as it is."""
    return measure_plan(body)


@router.get("/schedules/{schedule_id}/risk")
def measure_schedule_risk(
    schedule_id: _ScheduleId,
    service: TheService,
    caller: TheCaller,
    samples: Annotated[int | None, Query(description="For each car; 100,000 if absent.")] = None,
    seed: int = 0,
    distribution: ReplayDistribution = "planned",
    spread_factor: Annotated[float, Query(description="Multiplies every deviation.")] = 1,
    shift_minutes: Annotated[float, Query(description="Every car comes this much later.")] = 0,
    keep_bounds: bool = True,
) -> RiskReport:
    """The same for a stored day. Cars whose arrival has been reported are left out."""
    replay = {
        "samples": samples,
        "seed": seed,
        "distribution": distribution,
        "spread_factor": spread_factor,
        "shift_minutes": shift_minutes,
        "keep_bounds": keep_bounds,
    }
    return evidence.schedule_risk(service, caller, schedule_id, Replay.parse(replay))


@router.post("/schedules/{schedule_id}/what-if", response_model=WhatIfReply)
async def check_in_what_if(
    schedule_id: _ScheduleId,
    body: Annotated[WhatIf, examples.example({"scenarios": [{}]})],
    service: TheService,
    caller: TheCaller,
    request: Request,
) -> Response:
    """What check-in would do if the day's cars came at these times. Stores nothing."""

    def reply(checkpoint: Callable[[], None]) -> Response:
        # Written a day at a time, since one long call would stall every other thread.
        days = what_if(service, caller, schedule_id, body, checkpoint)
        listed = b",".join(each.model_dump_json().encode() for each in days)
        return Response(b'{"scenarios":[%b]}' % listed, media_type="application/json")

    return await while_awaited(request, service, reply)


@router.post("/compare", **starts_job(JobReply))
async def compare_methods(
    body: Annotated[CompareRequest, examples.example({"problem": examples.PROBLEM, **_SWEEP})],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> JobReply:
    """Plan a problem by each method, and measure each plan. The job's result is a Comparison."""
    job_id = await run_in_threadpool(evidence.start_comparison, service, caller, body)
    return JobReply(job=await await_job(job_id))


@router.post("/schedules/{schedule_id}/compare", **starts_job(JobReply))
async def compare_methods_on_a_day(
    schedule_id: _ScheduleId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: Annotated[CompareDay | None, examples.example(_SWEEP)] = None,
) -> JobReply:
    """The same for a stored day's bookings, planned afresh. The schedule stays as it is."""
    start = evidence.start_day_comparison
    job_id = await run_in_threadpool(start, service, caller, schedule_id, body or CompareDay())
    return JobReply(job=await await_job(job_id))
