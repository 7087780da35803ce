"""Turns what one connection has seen into reports. It asks the database, so it runs on a thread."""

import logging
from datetime import datetime
from typing import cast

from app.domain.charger_report import ChargerReport, ReportType
from app.domain.errors import NotFound
from app.domain.station import Charger, Station
from app.domain.yard.remote import Answer
from app.ocpp.charge_point import ChargePoint
from app.ocpp.connectors import Use
from app.ocpp.dialect import Heard
from app.services.chargers import links
from app.services.chargers.matching import LIVE
from app.services.chargers.reports import note_readings, take_reports
from app.services.context import Caller, Service
from app.services.ledger import find_station

logger = logging.getLogger(__name__)

_CALLER = Caller(hears=logger.info)
_CONDITIONS = ("faulted", "recovered")


def read_station(service: Service, station_id: str) -> Station | None:
    try:
        with service.database.read() as db:
            return find_station(db, _CALLER, station_id).station
    except NotFound:
        return None


def chargers_of(station: Station | None, identity: str) -> dict[int, Charger]:
    """By connector."""
    chargers = station.chargers if station else []
    return {c.ocpp.connector: c for c in chargers if c.ocpp and c.ocpp.identity == identity}


class Reporter:
    def __init__(self, service: Service, station_id: str, identity: str, link: str) -> None:
        self._service, self._station_id = service, station_id
        self._identity, self._link = identity, link
        self.chargers: dict[int, Charger] = {}
        self._point, self._stored = ChargePoint(), ""
        self._conditions: dict[str, str] = {}
        self._old_starts: dict[str, ChargerReport] = {}

    def refresh(self) -> None:
        """The station may have changed since the charger connected."""
        chargers = chargers_of(read_station(self._service, self._station_id), self._identity)
        ids = {number: each.id for number, each in chargers.items()}
        if ids != {number: each.id for number, each in self.chargers.items()}:
            self._conditions.clear()
            self._old_starts.clear()
            if ids:
                links.connect(self._service, self._station_id, [*ids.values()], self._link)
                self._recall(ids)
        self.chargers = chargers

    def _recall(self, ids: dict[int, str]) -> None:
        """Readings and cards are not stored with the charge point, but with its transactions."""
        where = self._service, self._station_id
        if not self._stored and (stored := links.read_charge_point(*where, self._identity)):
            self._point, self._stored = ChargePoint.model_validate_json(stored), stored
        running = links.running_transactions(*where, [*ids.values()])
        for number, charger_id in ids.items():
            here = self._point.connector(number)
            if not (found := running.get(charger_id)):
                continue
            if here.use is None:
                here.use = Use(
                    name=found.name, started_at=found.started_at, heard_at=found.heard_at
                )
                self._point.places[found.name] = number
            if here.use.name in (None, found.name):
                here.use.card = here.use.card or found.card
                if found.kwh is not None and found.kwh >= (here.use.kwh or 0):
                    here.use.heard_at, here.use.kwh = found.heard_at, found.kwh

    def store(self, heard: list[Heard]) -> None:
        """Safe to repeat after a failure."""
        only_readings = all(each.seen.type == "metered" for each in heard)
        if only_readings and self.chargers:
            point, reports = self._judge(heard)
            is_routine = point.places.keys() == self._point.places.keys()
            if is_routine and (
                not reports or note_readings(self._service, self._station_id, reports)
            ):
                self._point = point
                return
        self.refresh()
        if not self.chargers:
            return
        point, reports = self._judge(heard)
        if reports:
            take_reports(self._service, _CALLER, self._station_id, reports, "own charger")
        if any(each.type in ("started", "finished", "unplugged") for each in reports):
            links.clear_failed_stops(self._service, self._station_id)
        if any(each.seen.type == "booted" for each in heard):
            links.limit_again(self._service, self._station_id, self._link)
        if (state := point.model_dump_json()) != self._stored:
            links.keep_charge_point(self._service, self._station_id, self._identity, state)
        self._point, self._stored = point, state
        for report in reports:
            self._note(report)

    def end_backlog(self) -> None:
        """An old start whose end has not followed is running, whatever the charger's clock says."""
        if starts := [*self._old_starts.values()]:
            take_reports(self._service, _CALLER, self._station_id, starts, "slow clock")
            self._old_starts.clear()

    def charge_began(self, command: links.Command) -> datetime:
        """When both card and cable were there."""
        uses = (each.use for each in self._point.connectors.values())
        own = [use.started_at for use in uses if use and use.name == command.transaction_id]
        return max([command.started_at, *own])

    def against_start(self, charger: Charger) -> Answer | None:
        """A start with no cable would wait for whichever vehicle comes next."""
        here = self._point.connectors.get(charger.ocpp.connector if charger.ocpp else 0)
        if here and (here.is_broken or here.is_taken):
            return "in_use"
        return None if here and here.has_cable else "no_cable"

    def _judge(self, heard: list[Heard]) -> tuple[ChargePoint, list[ChargerReport]]:
        """On a copy, which counts only once its reports are stored."""
        point, reports = self._point.model_copy(deep=True), []
        conditions = dict(self._conditions)
        power_kw = max(each.power_kw for each in self.chargers.values())
        for seen, at in (placed for each in heard for placed in point.hear(each, power_kw)):
            charger = self.chargers.get(seen.connector or 0)
            if charger and seen.type != conditions.get(charger.id):
                if seen.type in _CONDITIONS:
                    conditions[charger.id] = seen.type
                report = ChargerReport(
                    type=cast(ReportType, seen.type),
                    charger_id=charger.id,
                    # A condition rests on all statuses so far, and so is that of now.
                    at=self._service.clock() if seen.type in _CONDITIONS else at,
                    transaction_id=seen.transaction_id,
                    id_tag=seen.tag,
                    meter_kwh=seen.kwh,
                    note=seen.note,
                    # A stop does not say that the car has gone. `unplugged` does.
                    plugged_in=seen.type == "finished",
                )
                reports.append(report)
        return point, reports

    def _note(self, report: ChargerReport) -> None:
        if report.type in _CONDITIONS:
            self._conditions[report.charger_id] = report.type
        if report.type in ("started", "finished", "unplugged"):
            self._old_starts.pop(report.charger_id, None)
        if report.type == "started" and self._service.clock() - report.at > LIVE:
            self._old_starts[report.charger_id] = report
