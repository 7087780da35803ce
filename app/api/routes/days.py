import datetime as dt
from typing import Annotated, Literal

from fastapi import APIRouter, Path

from app.api.dependencies import StationId, TheCaller, TheService
from app.domain import limits
from app.domain.day import Day
from app.domain.errors import InvalidInput
from app.services.reports import days

router = APIRouter(tags=["Schedules"])


@router.get("/stations/{station_id}/days/{date}")
def get_day(
    station_id: StationId,
    date: Annotated[Literal["today"] | dt.date, Path(examples=["today"])],
    service: TheService,
    caller: TheCaller,
) -> Day:
    """A local day whole: bookings, buses, outages, prices, site load, totals and bounds."""
    if date != "today" and not limits.FIRST_YEAR <= date.year <= limits.LAST_YEAR:
        years = f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}"
        raise InvalidInput.at("date", f"the year must be from {years}")
    return days.get_day(service, caller, station_id, None if date == "today" else date)
