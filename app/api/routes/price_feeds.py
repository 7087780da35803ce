from functools import partial

from fastapi import APIRouter, Response
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.waiting import Wait, wait_until
from app.domain.price_feed import PriceFeedState
from app.services.depot.prices import price_feeds

router = APIRouter(prefix="/stations/{station_id}/price-feed", tags=["Prices"])


@router.get("")
def get_price_feed(station_id: StationId, service: TheService, caller: TheCaller) -> PriceFeedState:
    """How the fetching of the station's `price_feed` goes."""
    return price_feeds.get_state(service, caller, station_id)


@router.post(
    "/fetch",
    status_code=202,
    response_description="The fetch is under way",
    responses={200: {"model": PriceFeedState, "description": "The fetch ended within `wait`"}},
)
async def fetch_prices(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    response: Response,
    wait: Wait = 0,
) -> PriceFeedState:
    """Fetch now, and not at the next turn."""
    await run_in_threadpool(price_feeds.fetch_now, service, caller, station_id)
    read = partial(price_feeds.get_state, service, caller, station_id)
    await wait_until(service, lambda: read().status != "fetching", wait)
    state = await run_in_threadpool(read)
    if wait and state.status != "fetching":
        response.status_code = 200
    return state
