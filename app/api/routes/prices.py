from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.api.uploads import (
    TABLES,
    Preview,
    PriceUpload,
    Upload,
    WhatWasRead,
    schema_of,
    starts_job_or_previews,
    takes_file,
)
from app.api.waiting import AwaitJob, JobReply, starts_job
from app.domain import limits
from app.domain.doubts import price_doubts
from app.domain.job import Job
from app.domain.model import Instant, Model
from app.domain.station import Station
from app.domain.tariff import Band, Price, resolve_prices
from app.formats.prices.bands import read_prices_or_bands
from app.formats.prices.market_json import is_market_json
from app.formats.reading import FileReport
from app.services.context import Caller
from app.services.depot import stations, uploads
from app.services.depot.prices import prices

router = APIRouter(prefix="/stations/{station_id}/prices", tags=["Prices"])


class Prices(Model):
    prices: list[Price] = Field(max_length=limits.PRICES)


_Bands = Annotated[
    list[Band] | None,
    Field(
        exclude_if=lambda bands: bands is None,
        description="The tariff's new bands, if the table had no dates.",
    ),
]


class PricesReply(Prices):
    bands: _Bands = None
    job: Job
    file: WhatWasRead = None


class PricesPreview(Preview, Prices):
    bands: _Bands = None


@router.post(
    "",
    **starts_job_or_previews(PricesReply, PricesPreview),
    openapi_extra=takes_file(schema_of(Prices), examples.PRICES, *TABLES, "application/xml"),
)
async def add_prices(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: PriceUpload,
) -> PricesReply | Response:
    """Replace the dated prices of the time that these cover, and plan again.

    Also takes a table, or a file from ENTSO-E, Nord Pool, aWATTar or Octopus. A table with no
    dates replaces the tariff's bands instead.
    """
    station = await run_in_threadpool(stations.get_station, service, caller, station_id)
    rows, bands, report = await run_in_threadpool(_read, body, station, caller)
    if body.dry_run:
        return await PricesPreview.model_construct(prices=rows, bands=bands, file=report).reply()
    if bands:
        job_id = await run_in_threadpool(uploads.put_bands, service, caller, station, bands)
    else:
        job_id = await run_in_threadpool(uploads.add_read_prices, service, caller, station, rows)
    job = await await_job(job_id)
    return PricesReply.model_construct(prices=rows, bands=bands, job=job, file=report)


def _read(
    body: Upload, station: Station, caller: Caller
) -> tuple[list[Price], list[Band] | None, FileReport | None]:
    if body.json is not None and not is_market_json(body.json):
        rows = resolve_prices(Prices.parse(body.json).prices, station.zone)
        for doubt in price_doubts(rows, station.tariff.currency):
            caller.warn(doubt)
        return rows, None, None
    file, bands = read_prices_or_bands(body.data, station, body.options)
    if bands:
        caller.warn(*uploads.bands_lost(station, bands))
    return file.value, bands, file.report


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
