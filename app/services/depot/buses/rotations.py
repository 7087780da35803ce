"""A station's rotations. The buses are parked from a snapshot, with no transaction open."""

import time
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from app.domain.buses.parking import Parking
from app.domain.buses.rotations import Rotations
from app.domain.buses.views import ParkedBus, ParkedRotations, who_parks_where
from app.domain.errors import Conflict
from app.domain.time import day_span, in_zone, instant_at, localize, minutes
from app.planning.buses.planner import flaws_of, plan_parking
from app.planning.situation import Depot
from app.services.context import Caller, Service
from app.services.depot.buses.lost_buses import alert_of_lost_buses
from app.services.depot.buses.moved_buses import typed_depot, warn_of_misfits
from app.services.depot.consequences import Consequences, try_change
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station
from app.solver.instance import Control
from app.storage.rows.rotations import RotationsRow, read_parking

SECONDS = 10.0
_CHECK_SHARE = 0.15
"""Of the time limit, left for the check."""


class Draft(NamedTuple):
    station_id: str
    depot: Depot
    rotations: Rotations
    parking: Parking

    @property
    def view(self) -> ParkedRotations:
        return ParkedRotations.of(self.rotations, self.parking, self.depot.station.zone)


def put_rotations(service: Service, caller: Caller, station_id: str, rotations: Rotations) -> str:
    """Returns the id of the job that plans the cars again."""
    return store_draft(service, caller, draft_parking(service, caller, station_id, rotations))


def draft_parking(
    service: Service, caller: Caller, station_id: str, sent: Rotations, seconds: float = SECONDS
) -> Draft:
    deadline = time.monotonic() + seconds * (1 - _CHECK_SHARE)
    with service.database.read() as db:
        depot = typed_depot(db, find_station(db, caller, station_id), now := service.clock())
    rotations = sent.resolve(depot.station.zone)
    control = Control(deadline, should_stop=service.stopping.is_set)
    parking = plan_parking(depot, rotations, minutes(now), control)
    if dated := rotations.runs(weekly=False):
        last = instant_at(max(run.returns for run in dated), depot.station.zone)
        ahead = (
            "The dated rotations end" if last > now else "All dated rotations are past: they end"
        )
        caller.warn(f"{ahead} on {last.date()}. After that their buses take no charger.")
    return Draft(station_id, depot, rotations, parking)


def store_draft(service: Service, caller: Caller, draft: Draft) -> str:
    with editing(service, caller, draft.station_id) as ledger:
        return _store(ledger, draft)


def try_draft(service: Service, caller: Caller, draft: Draft) -> Consequences:
    return try_change(service, caller, draft.station_id, partial(_store, draft=draft))


def _store(ledger: Ledger, draft: Draft) -> str:
    _, then, rotations, parking = draft
    depot = typed_depot(ledger.db, ledger.row, ledger.now)
    changed = (depot.station, depot.calendars) != (then.station, then.calendars)
    if changed and (flaws := flaws_of(depot, rotations, parking, minutes(ledger.now))):
        raise Conflict(f"The depot changed while the buses were parked. {flaws[0]} Send it again.")
    ledger.db.merge(RotationsRow(station_id=ledger.row.id, rotations=rotations, parking=parking))
    ledger.db.flush()
    alert_of_lost_buses(ledger, depot_changed=False)
    return plan_again(ledger, "The buses' rotations were changed.")


def get_rotations(service: Service, caller: Caller, station_id: str) -> ParkedRotations:
    with service.database.read() as db:
        depot = typed_depot(db, find_station(db, caller, station_id), now := service.clock())
        row = db.get(RotationsRow, station_id)
    row = row or RotationsRow(rotations=Rotations(rotations=[]), parking=Parking())
    warn_of_misfits(caller, depot, row, now)
    zone = depot.station.zone
    return ParkedRotations.of(localize(row.rotations, zone), row.parking, zone)


def stored_fleet(service: Service, caller: Caller, station_id: str) -> dict[str, object]:
    """What was last said of the buses, for a file that gives only their rotations."""
    with service.database.read() as db:
        row = db.get(RotationsRow, find_station(db, caller, station_id).id)
        return row.rotations.model_dump(exclude={"rotations"}) if row else {}


def get_parking(
    service: Service, caller: Caller, station_id: str, day: date | None, days: int
) -> tuple[date, list[ParkedBus]]:
    """The first day, which is today if none is given, and the buses that are there on those."""
    with service.database.read() as db:
        zone = find_station(db, caller, station_id).station.zone
        parking = read_parking(db, station_id) or Parking()
    day = day or in_zone(service.clock(), zone).date()
    within = day_span(day, zone)[0], day_span(day + timedelta(days - 1), zone)[1]
    return day, who_parks_where(parking, zone, within)
