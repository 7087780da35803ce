from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from app.api import examples
from app.api.dependencies import StationId, TheCaller, TheService
from app.domain import limits
from app.domain.model import Model
from app.services import arrivals
from app.services.arrivals import PastArrival

router = APIRouter(prefix="/stations/{station_id}", tags=["Learning"])


class PastArrivals(Model):
    arrivals: list[PastArrival] = Field(min_length=1, max_length=limits.ARRIVALS)
    """Oldest first."""


class ArrivalsReply(Model):
    stored: int
    """0 if the same upload was seen before."""
    history: arrivals.History


@router.post("/arrivals")
def add_arrivals(
    station_id: StationId,
    body: Annotated[
        PastArrivals,
        examples.example({"arrivals": [{"deviation_minutes": 4}, {"deviation_minutes": -2.5}]}),
    ],
    service: TheService,
    caller: TheCaller,
) -> ArrivalsReply:
    """Add past arrivals to the records that the `history` distribution learns from."""
    stored = arrivals.add_arrivals(service, caller, station_id, body.arrivals)
    history = arrivals.risk_report(service, caller, station_id).history
    return ArrivalsReply(stored=stored, history=history)


@router.get("/risk")
def risk_report(
    station_id: StationId, service: TheService, caller: TheCaller
) -> arrivals.RiskReport:
    """The risks that the station promised, beside those that its drivers met."""
    return arrivals.risk_report(service, caller, station_id)
