from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import IdFilter, TheCaller, ThePage, TheService
from app.api.waiting import Wait, wait_until
from app.domain.records import Event
from app.services.reports import feed
from app.storage.pages import Page

router = APIRouter(tags=["Events"])


@router.get("/events")
async def list_events(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    booking_id: IdFilter = None,
    after: Annotated[int, Query(ge=0, lt=2**62, description="The last event's id.")] = 0,
    wait: Wait = 0,
) -> Page[Event]:
    """What changed, in order. With `wait`, the reply is held until there is an event."""
    read = partial(feed.list_events, service, caller, station_id, booking_id, after, page)
    events = await run_in_threadpool(read)
    if events.items or not wait:
        return events
    await wait_until(service, lambda: bool(read().items), wait)
    return await run_in_threadpool(read)
