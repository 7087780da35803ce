from tempfile import SpooledTemporaryFile
from typing import Annotated, get_args

from fastapi import APIRouter, Header, Query, Response

from app.api.dependencies import Id, IdFilter, StationId, TheCaller, TheService
from app.api.downloads import long_download, offers, preferred
from app.api.routes.report import FirstDay, LastDay, ReportFormat
from app.domain.customers.statement import Statement
from app.domain.records import StoredBooking
from app.formats.exports.earnings import statement_json, statement_table
from app.services.earnings import statement

router = APIRouter()

_MOST_IN_MEMORY = 4 << 20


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
    start: FirstDay = None,
    end: LastDay = None,
    customer: IdFilter = None,
    kind: Annotated[ReportFormat | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Response:
    """A row for each booking that has ended, with its price, fees and tax. An app gets its own."""
    kind = kind or preferred(accept, get_args(ReportFormat))
    with statement.reading(service, caller, station_id, start, end, customer) as found:
        # Written whole first, so that a slow client holds no transaction open.
        file = SpooledTemporaryFile(_MOST_IN_MEMORY)  # noqa: SIM115
        if kind == "json":
            statement_json(file, found.items(), found.rest)
        else:
            statement_table(file, found.items(), found.zone, kind)
    name = [station_id, customer, "statement", *map(str, found.period)]
    return long_download(file, "_".join(filter(None, name)), kind)


@router.put("/bookings/{booking_id}/waiver", tags=["Bookings"])
def waive_fees(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    """Charge this booking no fee for a no-show or for idle time."""
    return statement.waive_fees(service, caller, booking_id, True)


@router.delete("/bookings/{booking_id}/waiver", tags=["Bookings"])
def restore_fees(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    """Take a waiver back."""
    return statement.waive_fees(service, caller, booking_id, False)
