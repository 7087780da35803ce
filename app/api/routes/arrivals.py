from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from app.api.dependencies import StationId, TheCaller, TheService
from app.api.uploads import (
    TABLE_OPTIONS,
    TABLES,
    Preview,
    Upload,
    WhatWasRead,
    schema_of,
    takes_file,
    upload,
)
from app.domain import limits
from app.domain.model import Model
from app.domain.past_arrival import PastArrival, resolve_arrivals
from app.domain.yard.stays import PastStay, stay_doubts
from app.formats.history.arrivals import read_arrivals
from app.formats.history.stays import read_stays
from app.services.depot import stations
from app.services.depot.history import arrival_history, stay_history

router = APIRouter(prefix="/stations/{station_id}", tags=["Learning"])


class PastArrivals(Model):
    arrivals: list[PastArrival] = Field(min_length=1, max_length=limits.ARRIVALS)
    """Oldest first."""


class ArrivalsReply(Model):
    stored: int
    """0 if the same upload was seen before."""
    history: arrival_history.History
    file: WhatWasRead = None


class ArrivalsPreview(Preview):
    arrivals: list[PastArrival]


_EXAMPLE = {"arrivals": [{"deviation_minutes": 4}, {"deviation_minutes": -2.5}]}


@router.post("/arrivals", openapi_extra=takes_file(schema_of(PastArrivals), _EXAMPLE, *TABLES))
def add_arrivals(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    body: Annotated[Upload, upload(*TABLE_OPTIONS)],
) -> ArrivalsReply | ArrivalsPreview:
    """Add past arrivals, as JSON or a table, to those that the `history` distribution uses."""
    zone, report = stations.get_station(service, caller, station_id).zone, None
    if body.json is None:
        table = read_arrivals(body.data, zone, body.options)
        past, report = table.value, table.report
    else:
        past = PastArrivals.parse(body.json).arrivals
    if body.dry_run:
        past = resolve_arrivals(past, zone, "arrivals")
        arrival_history.warn_of_record(caller, past)
        return ArrivalsPreview(arrivals=past, file=report)
    stored = arrival_history.add_arrivals(service, caller, station_id, past)
    history = arrival_history.risk_report(service, caller, station_id).history
    return ArrivalsReply(stored=stored, history=history, file=report)


@router.delete("/arrivals")
def delete_arrivals(
    station_id: StationId, service: TheService, caller: TheCaller
) -> arrival_history.History:
    """Remove every past arrival that was uploaded. Those seen at check-in stay."""
    arrival_history.delete_uploads(service, caller, station_id)
    return arrival_history.risk_report(service, caller, station_id).history


class PastStays(Model):
    stays: list[PastStay] = Field(min_length=1, max_length=limits.ARRIVALS)
    """Oldest first."""


class StaysReply(Model):
    stored: int
    """0 if the same upload was seen before. At most the latest 20,000 are kept."""
    learnt: stay_history.Learnt
    file: WhatWasRead = None


class StaysPreview(Preview):
    stays: list[PastStay]


_STAYS = {"stays": [{"energy_kwh": 30, "minutes": 52, "power_kw": 60}]}


@router.post("/stays", openapi_extra=takes_file(schema_of(PastStays), _STAYS, *TABLES))
def add_stays(
    station_id: StationId,
    service: TheService,
    caller: TheCaller,
    body: Annotated[Upload, upload(*TABLE_OPTIONS)],
) -> StaysReply | StaysPreview:
    """Add past charging sessions, as JSON or a table, to those that stays are learnt from."""
    station, report = stations.get_station(service, caller, station_id), None
    if body.json is None:
        table = read_stays(body.data, station.zone, body.options)
        past, report = table.value, table.report
    else:
        past = PastStays.parse(body.json).stays
    if body.dry_run:
        caller.warn(*stay_doubts(past, station.strongest_kw))
        return StaysPreview(stays=past, file=report)
    stored = stay_history.add_stays(service, caller, station_id, past)
    learnt = stay_history.get_learnt(service, caller, station_id)
    return StaysReply(stored=stored, learnt=learnt, file=report)


@router.delete("/stays")
def delete_stays(
    station_id: StationId, service: TheService, caller: TheCaller
) -> stay_history.Learnt:
    """Remove every past stay that was uploaded. Those seen in the yard remain."""
    stay_history.delete_uploads(service, caller, station_id)
    return stay_history.get_learnt(service, caller, station_id)


@router.get("/risk")
def risk_report(
    station_id: StationId, service: TheService, caller: TheCaller
) -> arrival_history.StationRisk:
    """The risks that the station promised, beside those that its drivers and buses met."""
    return arrival_history.risk_report(service, caller, station_id)
