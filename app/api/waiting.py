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
from app.services.context import Caller, Service
from app.services.jobs import records as jobs

_SHORTEST_PAUSE = 0.02

Wait = Annotated[
    float, Query(ge=0, le=120, allow_inf_nan=False, description="Seconds to wait, at most.")
]


async def wait_until(service: Service, ready: Callable[[], bool], seconds: float) -> None:
    """Asks the database, since the change may come from another process: often at first."""
    began = time.monotonic()
    while (waited := time.monotonic() - began) < seconds and not service.stopping.is_set():
        await asyncio.sleep(min(max(waited / 5, _SHORTEST_PAUSE), 0.25, seconds - waited))
        # The database may be back before the wait is over.
        with suppress(Unavailable):
            if await run_in_threadpool(ready):
                return


class JobWatch:
    """Looks at all awaited jobs in one query, so that many waiters cost no more than one."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._waiters: dict[asyncio.Future[None], str] = {}
        self._task: asyncio.Task[None] | None = None

    async def wait(self, job_id: str, seconds: float) -> None:
        if not seconds:
            return
        ended = asyncio.get_running_loop().create_future()
        self._waiters[ended] = job_id
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._watch())
        try:
            await asyncio.wait([ended], timeout=seconds)
        finally:
            del self._waiters[ended]

    async def _watch(self) -> None:
        while self._waiters:
            await asyncio.sleep(_SHORTEST_PAUSE)
            waiters, running = dict(self._waiters), set[str]()
            if not self._service.stopping.is_set():
                running = set(waiters.values())
                with suppress(Unavailable):
                    running = await run_in_threadpool(jobs.unfinished, self._service, running)
            for ended, job_id in waiters.items():
                if job_id not in running and not ended.done():
                    ended.set_result(None)


@dataclass(frozen=True)
class _JobWaiter:
    service: Service
    watch: JobWatch
    caller: Caller
    response: Response
    wait: float

    async def __call__(self, job: Job | str) -> Job:
        """The job after the wait, given its id, or the job itself if it has already ended.

        The reply is 200 if the job has ended and `wait` was given, and otherwise 202.
        """
        if isinstance(job, str):
            await self.watch.wait(job, self.wait)
            job = await run_in_threadpool(jobs.get_job, self.service, self.caller, job)
        self.response.status_code = 200 if self.wait and job.status not in UNFINISHED else 202
        self.response.headers["Location"] = f"/jobs/{job.id}"
        return job


async def _job_waiter(
    service: TheService, caller: TheCaller, request: Request, response: Response, wait: Wait = 0
) -> _JobWaiter:
    await request.app.state.queue_room.admit(caller.client)
    return _JobWaiter(service, request.app.state.job_watch, caller, response, wait)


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
