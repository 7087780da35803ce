"""Improves a station's whole plan in the background, giving way to any job at once."""

import time
from datetime import timedelta

from sqlalchemy import select, update

from app.domain.job import UNFINISHED
from app.services.bookings.conflicts import settle_fixed_holds
from app.services.context import ANYONE, Service
from app.services.jobs.records import PlanRequest
from app.services.ledger import editing, find_station
from app.services.plans.publishing import publish, still_stands
from app.services.plans.replanning import (
    Search,
    note_proof,
    plan_whole,
    waiting_requests,
    whole_snapshot,
)
from app.storage.database import Transaction
from app.storage.tables import JobRow, StationRow

_REQUEST = PlanRequest(cause="The station's plan was improved.", time_limit_seconds=5)
# If the improvement does not end, as when its process dies, it is tried again after this long.
_LEASE = timedelta(seconds=20)
_LOOK_SECONDS = 0.03


def improve_next(service: Service) -> bool:
    """Improve the station that has waited longest. False if none is due."""
    station_id = _claim(service)
    if station_id:
        _improve(service, station_id)
    return station_id is not None


def _claim(service: Service) -> str | None:
    now = service.clock()
    due = StationRow.improve_at <= now
    busy = select(JobRow.id).where(
        JobRow.status.in_(UNFINISHED), JobRow.station_id == StationRow.id
    )
    with service.database.read() as db:
        query = select(StationRow.id).where(due, ~busy.exists())
        station_id = db.scalar(query.order_by(StationRow.improve_at).limit(1))
    if station_id is None:
        return None
    with service.database.write() as db:
        claim = update(StationRow).where(StationRow.id == station_id, due)
        return db.scalar(claim.values(improve_at=now + _LEASE).returning(StationRow.id))


def _improve(service: Service, station_id: str) -> None:
    with editing(service, ANYONE, station_id) as ledger:
        settle_fixed_holds(ledger, thorough=True)
    with service.database.read() as db:
        row = find_station(db, ANYONE, station_id)
        seen = whole_snapshot(db, row, waiting_requests(db, station_id, None), service.clock())
    overtaken = _Overtaken(service, station_id, seen.revision)
    draft = plan_whole(seen, _REQUEST, Search(overtaken).control(_REQUEST.time_limit_seconds))
    if overtaken():
        return
    with editing(service, ANYONE, station_id) as ledger:
        if still_stands(ledger, draft) and not _has_job(ledger.db, station_id):
            publish(ledger, draft, draft.outcome.answers, _REQUEST.cause)
            plan = draft.outcome.plan(draft.snapshot.situation, ledger.station.policy.method, 0)
            note_proof(ledger, draft, plan, settled=True)


class _Overtaken:
    """Whether the station has changed or has a job waiting. Asks the database only now and then."""

    def __init__(self, service: Service, station_id: str, revision: int) -> None:
        self._service, self._station_id, self._revision = service, station_id, revision
        self._next_look = 0.0
        self._overtaken = False

    def __call__(self) -> bool:
        if not self._overtaken and time.monotonic() >= self._next_look:
            self._next_look = time.monotonic() + _LOOK_SECONDS
            revision = select(StationRow.revision).where(StationRow.id == self._station_id)
            with self._service.database.read() as db:
                changed = db.scalar(revision) != self._revision
                self._overtaken = changed or _has_job(db, self._station_id)
        return self._overtaken or self._service.stopping.is_set()


def _has_job(db: Transaction, station_id: str) -> bool:
    query = select(JobRow.id).where(JobRow.status.in_(UNFINISHED), JobRow.station_id == station_id)
    return db.scalar(query.limit(1)) is not None
