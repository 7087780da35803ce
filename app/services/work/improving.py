"""Improves a station's plan in the background, a changed day at a time. It gives way to any job."""

import time
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import exists, func, select, update

from app.domain.errors import NotFound
from app.domain.job import UNFINISHED
from app.domain.plan import Progress
from app.domain.time import in_zone
from app.services.context import ANYONE, Service
from app.services.jobs.records import PlanRequest
from app.services.ledger import editing, find_station
from app.services.plans.publishing import publish, still_stands
from app.services.plans.replanning import (
    Interrupted,
    Search,
    day_snapshot,
    note_proof,
    plan_whole,
    waiting_requests,
    whole_snapshot,
)
from app.services.plans.settled import PLANNED_WHOLE, day_proofs, settle
from app.services.plans.snapshot import count_holds
from app.services.yard.follow_up import tend
from app.storage.database import Transaction
from app.storage.tables import JobRow, StationRow

_REQUEST = PlanRequest(cause="The station's plan was improved.", time_limit_seconds=5)
# If the improvement does not end, as when its process dies, it is tried again after this long.
_LEASE = timedelta(seconds=20)
_LOOK_SECONDS = 0.03
# The service is busy if a job has ended this lately. Every booking or change has one.
_BUSY = timedelta(seconds=0.5)
_SHARE_WHEN_BUSY = 0.1
_HAS_JOB = exists().where(JobRow.status.in_(UNFINISHED), JobRow.station_id == StationRow.id)


def improve_and_rest(service: Service) -> bool:
    """`improve_next`, and then a rest that leaves a busy service most of the processor."""
    began = time.monotonic()
    if not improve_next(service):
        return False
    until = began + (time.monotonic() - began) / _SHARE_WHEN_BUSY
    while (left := until - time.monotonic()) > 0 and _is_busy(service):
        if service.stopping.wait(min(left, _BUSY.total_seconds())):
            break
    return True


def _is_busy(service: Service) -> bool:
    [(last,)] = service.database.glance(select(func.max(JobRow.finished_at)))
    return last is not None and service.clock() - last < _BUSY


def improve_next(service: Service) -> bool:
    """Improve the station that has waited longest. False if none is due."""
    station_id = _claim(service)
    if station_id:
        with suppress(NotFound, Interrupted):  # It was deleted or changed meanwhile.
            _improve(service, station_id)
    return station_id is not None


def _claim(service: Service) -> str | None:
    now = service.clock()
    due = StationRow.improve_at <= now
    with service.database.read() as db:
        query = select(StationRow.id).where(due, ~_HAS_JOB)
        station_id = db.scalar(query.order_by(StationRow.improve_at).limit(1))
    if station_id is None:
        return None
    with service.database.write() as db:
        claim = update(StationRow).where(StationRow.id == station_id, due)
        return db.scalar(claim.values(improve_at=now + _LEASE).returning(StationRow.id))


def _improve(service: Service, station_id: str) -> None:
    with editing(service, ANYONE, station_id) as ledger:
        tend(ledger, depot_changed=True)
    with service.database.read() as db:
        row = find_station(db, ANYONE, station_id)
        now, waiting = service.clock(), waiting_requests(db, station_id, None)
        proofs = (
            day_proofs(db, row, now) if count_holds(db, station_id, now) > PLANNED_WHOLE else {}
        )
        changed = [day for day, proof in proofs.items() if proof is None]
        if is_whole := len(changed) == len(proofs):
            seen = whole_snapshot(db, row, waiting, now)
        else:
            # A vehicle that has no booking changes no schedule, but frees room today as it leaves.
            changed = changed or [in_zone(now, row.station.zone).date()]
            seen = day_snapshot(db, row, waiting, now, changed[0])
    search = Search(_Overtaken(service, station_id, seen.revision))
    draft = plan_whole(seen, _REQUEST, search.control(_REQUEST.time_limit_seconds))
    search.checkpoint()
    with editing(service, ANYONE, station_id) as ledger:
        if still_stands(ledger, draft) and not _has_job(ledger.db, station_id):
            publish(ledger, draft, draft.outcome.answers, _REQUEST.cause)
            plan = draft.outcome.plan(draft.snapshot.situation, ledger.station.policy.method, 0)
            if is_whole:
                note_proof(ledger, draft, plan, settled=True)
            else:
                others = {day: proof for day, proof in proofs.items() if day != changed[0]}
                settle(ledger, Progress.of(plan), others)
                ledger.row.proof, ledger.row.improve_at = None, ledger.now if changed[1:] else None


class _Overtaken:
    """Whether the station has changed or has a job waiting. Asks the database only now and then."""

    def __init__(self, service: Service, station_id: str, revision: int) -> None:
        self._service = service
        changed = (StationRow.revision != revision) | _HAS_JOB
        self._query = select(StationRow.id).where(StationRow.id == station_id, changed)
        self._next_look = 0.0
        self._overtaken = False

    def __call__(self) -> bool:
        if not self._overtaken and time.monotonic() >= self._next_look:
            self._next_look = time.monotonic() + _LOOK_SECONDS
            self._overtaken = bool(self._service.database.glance(self._query))
        return self._overtaken or self._service.stopping.is_set()


def _has_job(db: Transaction, station_id: str) -> bool:
    query = select(JobRow.id).where(JobRow.status.in_(UNFINISHED), JobRow.station_id == station_id)
    return db.scalar(query.limit(1)) is not None
