"""`?wait=`: holding a reply until there is something to say, without holding a thread."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import TheCaller, TheService
from app.domain.errors import Unavailable
from app.domain.job import UNFINISHED, Job
from app.domain.model import Model
from app.services.context import Caller, Service
from app.services.jobs import records as jobs
from app.storage.connection import signals

_LONGEST_PAUSE = 0.25
_UNASKED_SECONDS = 5.0
# Apart from the threads of ordinary requests. With two, one long request holds up no short one.
_LONG_WORK = ThreadPoolExecutor(2, "long work")

Wait = Annotated[
    float, Query(ge=0, le=120, allow_inf_nan=False, description="Seconds to wait, at most.")
]


async def wait_until(service: Service, ready: Callable[[], bool], seconds: float) -> None:
    """For something that the feed announces."""
    await _wait(service, signals.FEED, ready, seconds)


class JobWatch:
    def __init__(self, service: Service) -> None:
        self._service = service

    async def wait(self, job_id: str, seconds: float) -> None:
        """Until the job has ended."""
        service = self._service
        await _wait(service, job_id, lambda: not jobs.unfinished(service, [job_id]), seconds)


async def _wait(service: Service, signal: str, ready: Callable[[], bool], seconds: float) -> None:
    """Asks `ready` at first, after each signal, and now and then in case one is lost."""
    loop, heard = asyncio.get_running_loop(), asyncio.Event()
    began = loop.time()
    with signals.hearing(signal, partial(loop.call_soon_threadsafe, heard.set)):
        while loop.time() < began + seconds and not service.stopping.is_set():
            heard.clear()
            patience = _UNASKED_SECONDS
            try:
                if await run_in_threadpool(ready):
                    return
            except Unavailable:
                patience = _LONGEST_PAUSE  # The database may be back before the wait is over.
            with suppress(TimeoutError):
                async with asyncio.timeout_at(min(loop.time() + patience, began + seconds)):
                    # A busy feed may hold nothing for this reader, who must not read at its pace.
                    await asyncio.sleep(min((loop.time() - began) / 5, _LONGEST_PAUSE))
                    await heard.wait()


async def while_awaited(
    request: Request, service: Service, work: Callable[[Callable[[], None]], Response]
) -> Response:
    """Long work, of which few run at once. It is given a checkpoint, which raises once the client
    has left. The request's body must have been read.
    """
    left = asyncio.ensure_future(request.receive())

    def checkpoint() -> None:
        if left.done() or service.stopping.is_set():
            raise Unavailable("nobody waits", "The request was given up. Send it again.")

    def run() -> Response:
        checkpoint()
        return work(checkpoint)

    try:
        return await asyncio.wrap_future(_LONG_WORK.submit(copy_context().run, run))
    finally:
        left.cancel()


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
