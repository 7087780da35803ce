"""Starting, reading and ending jobs. `work` does their work."""

import json
from collections.abc import Iterable
from datetime import datetime
from zoneinfo import ZoneInfo

from sqlalchemy import event, func, insert, select

from app.domain.doubts import problem_doubts
from app.domain.errors import NotFound
from app.domain.job import UNFINISHED, Job, JobKind, JobStatus
from app.domain.model import Model, TimeLimit
from app.domain.plan import Plan, Progress, Rejection
from app.domain.problem import Problem
from app.domain.station import Method
from app.domain.study import StudyProgress
from app.domain.time import in_zone
from app.planning.standalone import situation_of
from app.services.context import Caller, Service
from app.services.jobs.client_view import own_part
from app.services.jobs.metrics import count_job
from app.services.ledger import Ledger, editing, new_id, zone_of
from app.services.lookup import displaced_bookings
from app.services.methods import method_at
from app.storage.database import Transaction, in_batches
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import BookingRow, JobRow, new_stamp
from app.uncertainty.net.net_store import require_method

_UTC = ZoneInfo("UTC")
_INSERT = insert(JobRow)


class PlanRequest(Model):
    """What a station's job is asked to do."""

    method: Method | None = None
    """Applied to every booking that has not begun."""
    time_limit_seconds: TimeLimit = 10
    cause: str = "The station was planned again."
    """What the feed gives as the reason for a hold that moves."""


def add_job(
    service: Service,
    db: Transaction,
    caller: Caller,
    kind: JobKind,
    station_id: str | None,
    request: Model,
) -> JobRow:
    job = JobRow(
        id=new_id("job"),
        kind=kind,
        station_id=station_id,
        client=caller.client,
        request=request.model_dump_json(),
        status="queued",
        attempts=0,
        created_at=service.clock(),
    )
    db.add(job)
    db.info["job_id"] = job.id
    service.queue.enqueue(db, job.id, station_id)
    return job


def start_job(ledger: Ledger, kind: JobKind, request: PlanRequest) -> str:
    return add_job(ledger.service, ledger.db, ledger.caller, kind, ledger.row.id, request).id


def add_finished_job(ledger: Ledger, plan: Plan) -> Job:
    """For work that the request has done itself."""
    now, progress = ledger.now, Progress.of(plan)
    times = {"created_at": now, "started_at": now, "finished_at": now}
    shown = {"id": new_id("job"), "kind": "fit", "station_id": ledger.row.id, "progress": progress}
    shown |= {"status": "succeeded", "error": None}
    stored = {"client": ledger.caller.client, "request": "{}", "attempts": 1}
    ledger.db.connection().execute(
        _INSERT, shown | times | stored | {"result": plan.model_dump_json()}
    )
    ledger.after_commit.append(lambda: count_job("fit", "succeeded", plan))
    local = dict.fromkeys(times, in_zone(now, ledger.station.zone))
    ledger.db.info["job_id"] = shown["id"]
    ledger.db.flush()
    return _as_seen_by(
        ledger.db, ledger.caller, Job.model_validate(shown | local | {"result": plan})
    )


def plan_again(ledger: Ledger, cause: str, seconds: float = 10) -> str:
    """After a change to the depot. Joins a like job that is still waiting, if there is one."""
    ledger.outdate_plans()
    ledger.row.depot_stamp = new_stamp()
    # Should the job be cancelled, holds must still leave the time that is lost.
    ledger.improve_later()
    request = PlanRequest(cause=cause, time_limit_seconds=seconds)
    waiting = select(JobRow.id).where(
        JobRow.status == "queued",
        JobRow.station_id == ledger.row.id,
        JobRow.kind == "plan",
        # A shared job could be cancelled by one client and be unseen by the other.
        JobRow.client == ledger.caller.client,
        JobRow.request == request.model_dump_json(),
    )
    job_id = ledger.db.scalar(waiting.limit(1)) or start_job(ledger, "plan", request)
    ledger.db.info["job_id"] = job_id
    return job_id


def offer_freed_room(ledger: Ledger) -> None:
    """Displaced bookings get it at once. For anyone else it is only a saving, which can wait."""
    if displaced_bookings(ledger.db, ledger.row.id):
        start_job(ledger, "fit", PlanRequest(cause="Room was made for a displaced booking."))
    else:
        ledger.improve_later()


def start_plan(service: Service, caller: Caller, station_id: str, request: PlanRequest) -> str:
    with editing(service, caller, station_id) as ledger:
        if request.method:
            method_at(ledger.station, request.method)
        return start_job(ledger, "plan", request)


def start_solve(service: Service, caller: Caller, problem: Problem) -> str:
    caller.warn(*problem_doubts(problem))
    situation_of(problem)  # Refuses a bad problem now, and not in its job.
    require_method(problem.method or problem.station.policy.method)
    with service.database.write() as db:
        return add_job(service, db, caller, "solve", None, problem).id


def get_job(service: Service, caller: Caller, job_id: str) -> Job:
    with service.database.read() as db:
        return _view(db, caller, _find(db, caller, job_id))


def unfinished(service: Service, job_ids: Iterable[str]) -> set[str]:
    query = select(JobRow.id, JobRow.status)
    return {
        job_id
        for batch in in_batches(job_ids)
        for job_id, status in service.database.glance(query.where(JobRow.id.in_(batch)))
        if status in UNFINISHED
    }


def count_queued(service: Service, client: str) -> int:
    query = select(func.count()).where(JobRow.status == "queued", JobRow.client == client)
    [(count,)] = service.database.glance(query)
    return count


def list_jobs(
    service: Service,
    caller: Caller,
    station_id: str | None,
    status: JobStatus | None,
    page: PageRequest,
) -> Page[Job]:
    query = select(JobRow).where(caller.sees(JobRow.station_id, JobRow.client))
    if station_id:
        query = query.where(JobRow.station_id == station_id)
    if status:
        query = query.where(JobRow.status == status)
    with service.database.read() as db:
        return read_page(db, query, JobRow.serial, page, lambda job: _view(db, caller, job))


def cancel_job(service: Service, caller: Caller, job_id: str) -> Job:
    """A job that has already ended stays as it is."""
    abandon_job(service, caller, job_id, "cancelled", None)
    return get_job(service, caller, job_id)


def abandon_job(
    service: Service, caller: Caller, job_id: str, status: JobStatus, error: str | None
) -> None:
    """End a job without a result, and leave none of its bookings pending."""
    with service.database.read() as db:
        station_id = _find(db, caller, job_id).station_id
    if station_id is None:
        with service.database.write() as db:
            end_job(db, job_id, status, service.clock(), error=error)
        return
    with editing(service, caller, station_id) as ledger:
        if not end_job(ledger.db, job_id, status, ledger.now, error=error):
            return
        why = f"failed: {error}" if error else "was cancelled"
        for booking in pending_bookings(ledger.db, station_id, job_id):
            rejection = Rejection(
                reference=booking.reference,
                booking_id=booking.id,
                reason="not_planned",
                detail=f"Send the booking again to have it planned. Its job {why}",
            )
            ledger.record(booking, "rejected", rejection, f"Its job {why}")


def end_job(
    db: Transaction,
    job_id: str,
    status: JobStatus,
    now: datetime,
    result: Model | None = None,
    error: str | None = None,
) -> JobRow | None:
    """The job, unless it had ended already: it may be cancelled, or have run twice at once."""
    job = unfinished_job(db, job_id)
    if job:
        job.status, job.finished_at, job.error = status, now, error
        job.result = result.model_dump_json() if result else None
        event.listen(db, "after_commit", lambda _: count_job(job.kind, status, result), once=True)
    return job


def unfinished_job(db: Transaction, job_id: str) -> JobRow | None:
    """Locked until the transaction ends."""
    query = select(JobRow).where(JobRow.id == job_id).with_for_update()
    job = db.scalar(query)
    return job if job and job.status in UNFINISHED else None


def pending_bookings(db: Transaction, station_id: str, job_id: str) -> list[BookingRow]:
    query = select(BookingRow).filter_by(station_id=station_id, status="pending", job_id=job_id)
    return list(db.scalars(query.order_by(BookingRow.serial)))


def count_pending(db: Transaction, station_id: str, job_id: str) -> int:
    query = select(func.count()).select_from(BookingRow)
    return db.scalar(query.filter_by(station_id=station_id, status="pending", job_id=job_id)) or 0


def _find(db: Transaction, caller: Caller, job_id: str) -> JobRow:
    visible = caller.sees(JobRow.station_id, JobRow.client)
    job = db.scalar(select(JobRow).where(JobRow.id == job_id, visible))
    if job is None:
        raise NotFound(f"There is no job '{job_id}'.")
    return job


def _view(db: Transaction, caller: Caller, job: JobRow) -> Job:
    zone = zone_of(db, job.station_id) if job.station_id else _UTC
    whole = Job(
        id=job.id,
        kind=job.kind,
        station_id=job.station_id,
        status=job.status,
        created_at=in_zone(job.created_at, zone),
        started_at=job.started_at and in_zone(job.started_at, zone),
        finished_at=job.finished_at and in_zone(job.finished_at, zone),
        progress=_progress(job),
        result=json.loads(job.result) if job.result else None,
        error=job.error,
    )
    return _as_seen_by(db, caller, whole)


def _progress(job: JobRow) -> Progress | StudyProgress | None:
    """A study keeps its days in the column that a plan has for its cars."""
    if job.kind == "study" and job.progress:
        return StudyProgress(done=job.progress.served, total=job.progress.served_bound)
    return job.progress


def _as_seen_by(db: Transaction, caller: Caller, job: Job) -> Job:
    return own_part(db, caller.client, job) if caller.own_only and job.station_id else job
