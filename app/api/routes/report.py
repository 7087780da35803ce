import datetime as dt
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Header, Query, Response

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.downloads import download, offers, preferred
from app.domain import limits
from app.domain.report import Report, RepricedPeriod
from app.formats.exports.earnings import report_table
from app.formats.exports.pages import earnings_table
from app.formats.exports.tables import TableFormat
from app.services.earnings import past_costs, report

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


@router.post("/stations/{station_id}/report/reprice")
def reprice_period(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    start: Annotated[dt.date, Query(ge=_FIRST, le=_LAST)],
    end: Annotated[dt.date, Query(ge=_FIRST, le=_LAST, description="Included.")],
    demand_charges: Annotated[
        bool, Query(description="Also price its peaks by the present demand charges.")
    ] = True,
    dry_run: Annotated[bool, Query(description="Give the new costs, and store nothing.")] = False,
) -> RepricedPeriod:
    """Work out what past charges cost again, by the dated prices and the tariff as they now are.

    What drivers were charged stays. Each booking whose cost changes gets an event.
    """
    period = start, end
    return past_costs.reprice_period(service, caller, station_id, period, demand_charges, dry_run)
