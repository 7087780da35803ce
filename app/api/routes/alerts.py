from fastapi import APIRouter

from app.api.dependencies import StationId, TheCaller, TheService
from app.domain.alerts import Affected, StationAlert
from app.services import alerts
from app.services.depot import consequences
from app.storage.pages import Page

router = APIRouter(prefix="/stations/{station_id}", tags=["Stations"])


@router.get("/alerts")
def list_alerts(
    station_id: StationId, service: TheService, caller: TheCaller
) -> Page[StationAlert]:
    """What needs a person and belongs to no one booking, all on one page."""
    return Page(items=alerts.get_alerts(service, caller, station_id), next_cursor=None)


@router.get("/affected")
def get_affected(station_id: StationId, service: TheService, caller: TheCaller) -> Affected:
    """The buses under an outage and the drivers who have lost their place, on all days."""
    return consequences.get_affected(service, caller, station_id)
