import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Query

from app.api.dependencies import IdFilter, StationId, TheCaller, ThePage, TheService
from app.domain import limits
from app.domain.audit import AuditEntry, Subject
from app.services.views.audit import list_edits
from app.storage.pages import Page

router = APIRouter(tags=["Stations"])

_Day = Annotated[
    dt.date | None, Query(ge=dt.date(limits.FIRST_YEAR, 1, 1), le=dt.date(limits.LAST_YEAR, 12, 31))
]


@router.get("/stations/{station_id}/audit")
def get_audit(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    subject: Subject | None = None,
    booking_id: IdFilter = None,
    start: _Day = None,
    end: _Day = None,
) -> Page[AuditEntry]:
    """Who changed what, the newest first. `start` and `end` are local days, both included."""
    return list_edits(service, caller, station_id, page, subject, booking_id, start, end)
