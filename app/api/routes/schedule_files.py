from typing import Annotated, Literal

from fastapi import APIRouter, Header, Query, Response

from app.api.dependencies import Id, TheCaller, TheService
from app.api.downloads import offers
from app.api.routes.schedules import get_schedule

router = APIRouter(prefix="/schedules", tags=["Schedules"])


@router.get(
    "/{schedule_id}/file",
    response_class=Response,
    response_model=None,
    responses={
        200: offers("csv", "xlsx", "ics"),
        304: {"description": "Still the version in If-None-Match"},
    },
)
def download_schedule(
    schedule_id: Id,
    service: TheService,
    caller: TheCaller,
    response: Response,
    if_none_match: Annotated[str, Header()] = "",
    kind: Annotated[Literal["csv", "xlsx", "ics"], Query(alias="format")] = "csv",
) -> object:
    """The day as a file. A generated client needs this, as it reads one type from each route."""
    return get_schedule(schedule_id, service, caller, response, if_none_match, kind)
