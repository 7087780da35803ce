import datetime as dt
from typing import Annotated, Literal

from fastapi import APIRouter, Path, Query, Response

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.downloads import download, offers
from app.domain import limits
from app.domain.day import Day
from app.domain.errors import InvalidInput
from app.formats.exports.pages import day_icalendar, day_table
from app.services.views import days, schedules

router = APIRouter(tags=["Schedules"])

_Date = Annotated[Literal["today"] | dt.date, Path(examples=["today"])]


@router.get("/stations/{station_id}/days/{date}")
def get_day(
    station_id: StationId,
    date: _Date,
    service: TheService,
    caller: TheCaller,
) -> Day:
    """A local day whole: bookings, buses, outages, prices, site load, totals and bounds."""
    if date != "today" and not limits.FIRST_YEAR <= date.year <= limits.LAST_YEAR:
        years = f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}"
        raise InvalidInput.at("date", f"the year must be from {years}")
    return days.get_day(service, caller, station_id, None if date == "today" else date)


@router.get(
    "/stations/{station_id}/days/{date}/file",
    response_class=Response,
    responses={200: offers("csv", "xlsx", "ics")},
)
def download_day(
    station_id: StationId,
    date: _Date,
    service: TheService,
    caller: TheCaller,
    kind: Annotated[Literal["csv", "xlsx", "ics"], Query(alias="format")] = "csv",
) -> Response:
    """The Day page's bookings as a file for people. Its columns may change with the page."""
    day = get_day(station_id, date, service, caller)
    if kind != "ics":
        return download(day_table(day, kind), f"{station_id}_{day.date}", kind)
    key = day.schedule_id
    entries = schedules.get_calendar_entries(service, caller, key)[1] if key else []
    return download(day_icalendar(day, entries), f"{station_id}_{day.date}", kind)
