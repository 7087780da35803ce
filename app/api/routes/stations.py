from typing import Annotated, Self

from fastapi import APIRouter, Response
from pydantic import Field, model_validator
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import StationId, TheCaller, ThePage, TheService
from app.api.dry_runs import ChangePreview, DryRun
from app.api.uploads import starts_job_or_previews
from app.api.waiting import AwaitJob
from app.domain import limits
from app.domain.errors import InvalidInput
from app.domain.job import Job
from app.domain.model import Identifier
from app.domain.station import Station
from app.services.depot import stations
from app.services.depot.prices import new_rates
from app.services.depot.stations import StoredStation
from app.storage.pages import Page

router = APIRouter(tags=["Stations"])


class StationBody(Station):
    id: str | None = None
    """Allowed, so that a station which was read can be sent back."""
    renamed: dict[Identifier, Identifier] = Field(default={}, max_length=limits.CHARGERS)
    """New charger ids by their old ones. Calendars, outages and sessions go along."""

    @model_validator(mode="after")
    def _cabinets_are_sound(self) -> Self:
        """Checked later, once they have followed the chargers that are renamed or removed."""
        return self


class StationReply(StoredStation):
    job: Job


@router.put("/stations/{station_id}", **starts_job_or_previews(StationReply, ChangePreview))
async def put_station(
    station_id: StationId,
    body: Annotated[StationBody, examples.example(examples.STATION)],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    dry_run: DryRun = False,
) -> StationReply | Response:
    """Make a station or replace it, and plan it again.

    A field that is omitted returns to its default, but for these, which keep their stored values:
    `site_limits`, `cabinets`, `opening_hours`, `closed_dates`, a charger's `public` and `features`,
    and the policy's `stays`, `bus_risk`, `bus_std_minutes` and `call_minutes`. Null clears them.
    """
    if body.id not in (None, station_id):
        raise InvalidInput.at("id", f"must be '{station_id}', as in the path, or be left out")
    fields = {name: getattr(body, name) for name in Station.model_fields}
    sent = Station.model_construct(body.model_fields_set & fields.keys(), **fields)
    change = service, caller, station_id, sent, body.renamed
    if dry_run:
        tried = await run_in_threadpool(stations.try_station, *change)
        return await ChangePreview(**vars(tried)).reply()
    job_id = await run_in_threadpool(stations.put_station, *change)
    stored = await run_in_threadpool(stations.get_station, service, caller, station_id)
    return StationReply.model_construct(**vars(stored), job=await await_job(job_id))


@router.post("/stations/{station_id}/reprice")
def reprice_open_bookings(
    station_id: StationId, service: TheService, caller: TheCaller, dry_run: DryRun = False
) -> new_rates.Repriced:
    """Give the open bookings the present `driver_price`, in place of the one they were promised."""
    return new_rates.reprice(service, caller, station_id, dry_run)


@router.get("/stations")
def list_stations(service: TheService, caller: TheCaller, page: ThePage) -> Page[StoredStation]:
    return stations.list_stations(service, caller, page)


@router.get("/stations/{station_id}")
def get_station(station_id: StationId, service: TheService, caller: TheCaller) -> StoredStation:
    return stations.get_station(service, caller, station_id)
