from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.domain.charger_report import ChargerReport, ChargerState, ReportResult
from app.domain.model import Model
from app.domain.yard.state import YardNow
from app.services.chargers.reports import take_reports
from app.services.chargers.states import charger_states
from app.services.yard import state
from app.storage.pages import Page

router = APIRouter(prefix="/stations/{station_id}", tags=["Chargers"])

_EXAMPLE = {"type": "finished", "charger_id": "A", "at": "2026-01-12T09:30", "energy_kwh": 31.5}


class ChargerReports(Model):
    reports: list[ChargerReport] = Field(min_length=1, max_length=1_000)


class ReportResults(Model):
    reports: list[ReportResult]
    """In the order of the request."""


@router.post("/reports")
def report_from_chargers(
    station_id: StationId,
    body: Annotated[ChargerReports, examples.example({"reports": [_EXAMPLE]})],
    service: TheService,
    caller: TheCaller,
) -> ReportResults:
    """Tell what chargers saw. Safe to repeat, and to send out of order."""
    return ReportResults(reports=take_reports(service, caller, station_id, body.reports))


@router.get("/chargers")
def list_charger_states(
    station_id: StationId, service: TheService, caller: TheCaller
) -> Page[ChargerState]:
    """Which are connected, faulty or in use, by their own reports. All are on one page."""
    return Page(items=charger_states(service, caller, station_id), next_cursor=None)


@router.get("/yard")
def get_yard(station_id: StationId, service: TheService, caller: TheCaller) -> YardNow:
    """Each charger as it is now, the queue in order, and the visits that are unsettled."""
    return state.get_yard(service, caller, station_id)
