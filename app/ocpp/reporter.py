"""Turns what one connection has seen into reports. It asks the database, so it runs on a thread."""

import logging
from datetime import datetime
from typing import NamedTuple, TypeVar

from app.domain.charger_report import ChargerReport
from app.domain.errors import NotFound
from app.domain.station import Charger, Station
from app.ocpp.dialect import Seen
from app.ocpp.values import as_name
from app.services.chargers import links
from app.services.chargers.matching import LIVE
from app.services.chargers.reports import note_readings, take_reports
from app.services.context import Caller, Service
from app.services.ledger import find_station

logger = logging.getLogger(__name__)

T = TypeVar("T")

_CALLER = Caller(hears=logger.info)
_MOST_REMEMBERED = 100


class Heard(NamedTuple):
    seen: Seen
    at: datetime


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
        self._places: dict[str | None, str] = {}
        self._unplaced: dict[str | None, Heard] = {}
        self._old_starts: dict[str, ChargerReport] = {}

    def refresh(self) -> None:
        """The station may have changed since the charger connected."""
        chargers = chargers_of(read_station(self._service, self._station_id), self._identity)
        ids = [each.id for each in chargers.values()]
        if ids != [each.id for each in self.chargers.values()]:
            self._places.clear()
            self._old_starts.clear()
            if ids:
                links.connect(self._service, self._station_id, ids, self._link)
        self.chargers = chargers

    def store(self, heard: list[Heard]) -> None:
        """Safe to repeat after a failure."""
        if all(each.seen.type == "metered" for each in heard) and not self._unplaced:
            readings = [report for each in heard for report in self._reports(each)]
            noted = readings and note_readings(self._service, self._station_id, readings)
            # Meters are also read between transactions.
            if noted or not any(each.seen.transaction_id for each in heard):
                return
        self.refresh()
        if not (reports := [report for each in heard for report in self._reports(each)]):
            return
        take_reports(self._service, _CALLER, self._station_id, reports, "own charger")
        for report in reports:
            if report.type in ("started", "finished", "unplugged"):
                self._old_starts.pop(report.charger_id, None)
            if report.type == "started":
                self._unplaced.pop(report.transaction_id, None)
                if self._service.clock() - report.at > LIVE:
                    self._old_starts[report.charger_id] = report

    def end_backlog(self) -> None:
        """An old start whose end has not followed is running, whatever the charger's clock says."""
        if starts := [*self._old_starts.values()]:
            take_reports(self._service, _CALLER, self._station_id, starts, "slow clock")
            self._old_starts.clear()

    def _reports(self, heard: Heard) -> list[ChargerReport]:
        seen, at = heard
        charger_id, name = self._place(seen)
        if charger_id is None:
            if seen.type == "started" and seen.connector is None:
                _remember(self._unplaced, name, heard)
            return []
        if name:
            _remember(self._places, name, charger_id)
        waiting = self._unplaced.get(name)
        return [
            ChargerReport(
                type=each.type,
                charger_id=charger_id,
                at=at,
                transaction_id=name,
                id_tag=each.tag,
                meter_kwh=each.kwh,
                note=each.note,
            )
            for each in ([waiting.seen, seen] if waiting else [seen])
        ]

    def _place(self, seen: Seen) -> tuple[str | None, str | None]:
        """The charger's id and the transaction's name, which a message may leave out."""
        name, ids = seen.transaction_id, [each.id for each in self.chargers.values()]
        if seen.connector is not None:
            charger = self.chargers.get(seen.connector)
            return charger.id if charger else None, name
        where = self._service, self._station_id, ids
        if name and (known := self._places.get(name) or links.charger_of(*where, name)):
            return known, name
        if seen.type == "finished":
            # One with a name that we never gave must prove by its card that it ends ours.
            fitting = links.unnamed_transaction(*where, seen.tag, seen.kwh, by_card=bool(name))
            if fitting:
                return fitting
            name = name or as_name(f"ended {seen.stamp} {seen.kwh}")
        return ids[0] if len(ids) == 1 else None, name


def _remember(known: dict[str | None, T], name: str | None, value: T) -> None:
    known[name] = value
    if len(known) > _MOST_REMEMBERED:
        del known[next(iter(known))]
