from typing import Annotated, get_args

from fastapi import APIRouter, Header, Query, Response

from app.api.dependencies import Id, StationId, TheCaller, TheService
from app.api.downloads import download, offers, preferred
from app.api.routes.report import FirstDay, LastDay, ReportFormat
from app.domain.records import StoredBooking
from app.domain.statement import Statement
from app.formats.report_table import statement_table
from app.services.depot.stations import get_station
from app.services.earnings import statement

router = APIRouter()


@router.get(
    "/stations/{station_id}/statement",
    response_model=Statement,
    responses={200: offers("csv", "xlsx")},
    tags=["Stations"],
)
def get_statement(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    response: Response,
    start: FirstDay = None,
    end: LastDay = None,
    kind: Annotated[ReportFormat | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Statement | Response:
    """A row for each booking that has ended, with its price, fees and tax."""
    kind = kind or preferred(accept, get_args(ReportFormat))
    found = statement.get_statement(service, caller, station_id, start, end)
    if kind == "json":
        response.headers["Vary"] = "Accept"
        return found
    table = statement_table(found, get_station(service, caller, station_id).zone, kind)
    return download(table, f"{station_id}_statement_{found.start}_{found.end}", kind)


@router.put("/bookings/{booking_id}/waiver", tags=["Bookings"])
def waive_fees(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    """Charge this booking no fee for a no-show or for idle time."""
    return statement.waive_fees(service, caller, booking_id, True)


@router.delete("/bookings/{booking_id}/waiver", tags=["Bookings"])
def restore_fees(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    """Take a waiver back."""
    return statement.waive_fees(service, caller, booking_id, False)
