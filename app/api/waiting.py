"""`?wait=`: holding a reply until there is something to say, without holding a thread."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import TheCaller, TheService
from app.domain.errors import Unavailable
from app.domain.job import UNFINISHED, Job
from app.domain.model import Model
from app.services import jobs
from app.services.context import Caller, Service

Wait = Annotated[
    float, Query(ge=0, le=120, allow_inf_nan=False, description="Seconds to wait, at most.")
]


async def wait_until(service: Service, ready: Callable[[], bool], seconds: float) -> None:
    """Asks the database, since the change may come from another process: often at first."""
    began = time.monotonic()
    while (waited := time.monotonic() - began) < seconds and not service.stopping.is_set():
        await asyncio.sleep(min(max(waited / 5, 0.015), 0.25, seconds - waited))
        # The database may be back before the wait is over.
        with suppress(Unavailable):
            if await run_in_threadpool(ready):
                return


@dataclass(frozen=True)
class _JobWaiter:
    service: Service
    caller: Caller
    response: Response
    wait: float

    async def __call__(self, job_id: str) -> Job:
        """The job after the wait. The reply is 200 if it has ended, and otherwise 202."""
        await wait_until(self.service, lambda: jobs.has_ended(self.service, job_id), self.wait)
        job = await run_in_threadpool(jobs.get_job, self.service, self.caller, job_id)
        self.response.status_code = 200 if self.wait and job.status not in UNFINISHED else 202
        self.response.headers["Location"] = f"/jobs/{job_id}"
        return job


async def _job_waiter(
    service: TheService, caller: TheCaller, request: Request, response: Response, wait: Wait = 0
) -> _JobWaiter:
    await request.app.state.queue_room.admit(caller.client)
    return _JobWaiter(service, caller, response, wait)


AwaitJob = Annotated[_JobWaiter, Depends(_job_waiter)]


class JobReply(Model):
    job: Job


def starts_job(reply: object) -> dict[str, Any]:
    """The decorator arguments of a route that starts a job."""
    ended = {"model": reply, "description": "The job ended within `wait`"}
    return {
        "status_code": 202,
        "response_model": reply,
        "response_description": "The job is under way",
        "responses": {200: ended},
    }
