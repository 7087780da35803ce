from fastapi import APIRouter, Response
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.uploads import (
    TABLES,
    Preview,
    TariffUpload,
    Upload,
    WhatWasRead,
    schema_of,
    starts_job_or_previews,
    takes_file,
)
from app.api.waiting import AwaitJob
from app.domain.doubts import tariff_doubts
from app.domain.errors import InvalidInput
from app.domain.job import Job
from app.domain.station import Station
from app.domain.tariff import Tariff
from app.formats.prices.bands import read_bands
from app.formats.prices.urdb import is_urdb, read_urdb
from app.formats.reading import FileReport
from app.services.context import Caller
from app.services.depot import stations, uploads

router = APIRouter(prefix="/stations/{station_id}/tariff", tags=["Prices"])

_EXAMPLE = {
    "currency": "EUR",
    "default_price": 0.24,
    "bands": [{"start": "17:00", "end": "20:00", "price": 0.41}],
}


class TariffReply(Tariff):
    job: Job
    file: WhatWasRead = None


class TariffPreview(Preview, Tariff):
    pass


@router.put(
    "",
    **starts_job_or_previews(TariffReply, TariffPreview),
    openapi_extra=takes_file(schema_of(Tariff), _EXAMPLE, *TABLES),
)
async def put_tariff(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: TariffUpload,
) -> TariffReply | Response:
    """Replace the station's tariff with a Tariff or an OpenEI URDB file, and plan again.

    A table of hours and prices replaces only its `bands`.
    """
    station = await run_in_threadpool(stations.get_station, service, caller, station_id)
    tariff, report = await run_in_threadpool(_read, body, station, caller)
    for doubt in tariff_doubts(tariff):
        caller.warn(doubt)
    if body.dry_run:
        return await TariffPreview(**vars(tariff), file=report).reply()
    job_id = await run_in_threadpool(uploads.put_tariff, service, caller, station, tariff)
    return TariffReply(**vars(tariff), job=await await_job(job_id), file=report)


def _read(body: Upload, station: Station, caller: Caller) -> tuple[Tariff, FileReport | None]:
    if body.json is None:
        if bands := read_bands(body.data, station, body.options):
            caller.warn(*uploads.bands_lost(station, bands.value))
            return station.tariff.replace(bands=bands.value), bands.report
        message = "send a Tariff or an OpenEI URDB tariff, as JSON, or a table of hours and prices"
        raise InvalidInput.at("body", message)
    if not is_urdb(body.json):
        return Tariff.parse(body.json), None
    reading = read_urdb(body.json, station.tariff.currency, body.options)
    for name in ("surcharges", "tax_percent", "demand_charges"):
        if getattr(station.tariff, name) and not getattr(reading.value, name):
            caller.warn(f"The file replaces the whole tariff, so the station loses its {name}.")
    return reading.value, reading.report
