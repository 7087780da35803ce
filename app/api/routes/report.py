import datetime as dt
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Header, Query, Response

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.downloads import download, offers, preferred
from app.domain import limits
from app.domain.report import Report
from app.formats.exports import TableFormat
from app.formats.page_files import earnings_table
from app.formats.report_table import report_table
from app.services.earnings import report

router = APIRouter(tags=["Stations"])

ReportFormat = Literal["json", "csv", "xlsx"]
_FIRST, _LAST = dt.date(limits.FIRST_YEAR, 1, 1), dt.date(limits.LAST_YEAR, 12, 31)
FirstDay = Annotated[
    dt.date | None, Query(ge=_FIRST, le=_LAST, description="The month's first day if absent.")
]
LastDay = Annotated[
    dt.date | None, Query(ge=_FIRST, le=_LAST, description="Included. The month's last if absent.")
]


@router.get(
    "/stations/{station_id}/report", response_model=Report, responses={200: offers("csv", "xlsx")}
)
def get_report(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    response: Response,
    start: FirstDay = None,
    end: LastDay = None,
    kind: Annotated[ReportFormat | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Report | Response:
    """Bookings, energy, costs and revenue by day, with what is still to come kept apart."""
    kind = kind or preferred(accept, get_args(ReportFormat))
    found = report.get_report(service, caller, station_id, start, end)
    if kind == "json":
        response.headers["Vary"] = "Accept"
        return found
    return download(report_table(found, kind), f"{station_id}_{found.start}_{found.end}", kind)


@router.get(
    "/stations/{station_id}/report/file",
    response_class=Response,
    responses={200: offers("csv", "xlsx")},
)
def download_earnings(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    start: FirstDay = None,
    end: LastDay = None,
    kind: Annotated[TableFormat, Query(alias="format")] = "csv",
) -> Response:
    """The Earnings page as a table for people. Its columns may change with the page."""
    found = report.get_report(service, caller, station_id, start, end)
    return download(earnings_table(found, kind), f"{station_id}_{found.start}_{found.end}", kind)
