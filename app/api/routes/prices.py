from typing import Annotated

from fastapi import APIRouter
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.api.waiting import AwaitJob, JobReply, starts_job
from app.domain import limits
from app.domain.job import Job
from app.domain.model import Instant, Model
from app.domain.tariff import Price
from app.services import prices

router = APIRouter(prefix="/stations/{station_id}/prices", tags=["Prices"])


class Prices(Model):
    prices: list[Price] = Field(max_length=limits.PRICES)


class PricesReply(Prices):
    job: Job


@router.post("", **starts_job(PricesReply))
async def add_prices(
    station_id: StationId,
    body: Annotated[Prices, examples.example(examples.PRICES)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> PricesReply:
    """Replace the dated prices of the time that these cover, and plan again."""
    where = service, caller, station_id
    stored, job_id = await run_in_threadpool(prices.add_prices, *where, body.prices)
    return PricesReply.model_construct(prices=stored, job=await await_job(job_id))


@router.get("")
def get_prices(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    start: Instant | None = None,
    end: Instant | None = None,
) -> Prices:
    """The prices in force from `start` to `end`, the tariff's included. Else all dated prices."""
    return Prices.model_construct(prices=prices.get_prices(service, caller, station_id, start, end))


@router.delete("", **starts_job(JobReply))
async def delete_prices(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    start: Instant | None = None,
    end: Instant | None = None,
) -> JobReply:
    """Remove the dated prices from `start` to `end`, or all of them, and plan again."""
    job_id = await run_in_threadpool(prices.delete_prices, service, caller, station_id, start, end)
    return JobReply(job=await await_job(job_id))
