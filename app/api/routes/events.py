from collections.abc import Callable
from functools import partial
from typing import Annotated, TypeVar

from fastapi import APIRouter, Query
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import IdFilter, TheCaller, ThePage, TheService
from app.api.waiting import Wait, wait_until
from app.domain.alerts import StationEvent
from app.domain.records import Event
from app.services.context import Service
from app.services.views import feed
from app.storage.pages import Page

T = TypeVar("T")

router = APIRouter(tags=["Events"])

_After = Annotated[int, Query(ge=0, lt=2**62, description="The last event's id.")]


@router.get("/events")
async def list_events(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    booking_id: IdFilter = None,
    after: _After = 0,
    wait: Wait = 0,
) -> Page[Event]:
    """What changed, in order. With `wait`, the reply is held until there is an event."""
    read = partial(feed.list_events, service, caller, station_id, booking_id, after, page)
    return await _once_there_are_any(service, read, wait)


@router.get("/events/all")
async def list_all_events(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    after: _After = 0,
    wait: Wait = 0,
) -> Page[Event | StationEvent]:
    """As `/events`, with the stations' own alerts among them. Those have no booking."""
    read = partial(feed.list_all_events, service, caller, station_id, after, page)
    return await _once_there_are_any(service, read, wait)


async def _once_there_are_any(
    service: Service, read: Callable[[], Page[T]], wait: float
) -> Page[T]:
    events = await run_in_threadpool(read)
    if events.items or not wait:
        return events
    await wait_until(service, lambda: bool(read().items), wait)
    return await run_in_threadpool(read)
