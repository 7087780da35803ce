"""The body of every job: a plain function, so that any engine or a test can run it."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict

from sqlalchemy import func, literal, select, update
from sqlalchemy.orm import undefer

from app.domain.errors import ChargeslotError, NotFound, Unavailable
from app.domain.job import UNFINISHED, JobStatus
from app.domain.plan import Progress
from app.domain.problem import Problem
from app.domain.study import StudyProgress
from app.logs import fields, tagged
from app.planning.standalone import solve_problem
from app.planning.study.processes import Stopped
from app.services.context import ANYONE, Service
from app.services.jobs.records import PlanRequest, abandon_job, end_job, unfinished, unfinished_job
from app.services.ledger import editing
from app.services.plans.replanning import Interrupted, Search, StationJob
from app.services.views.comparisons import run_comparison
from app.services.views.studies import run_stored_study
from app.services.yard.follow_up import advance, tend
from app.solver.instance import Score
from app.storage.columns import UtcTime
from app.storage.tables import BookingRow, JobRow

logger = logging.getLogger(__name__)

# A job that has been cut off this often is taken to be what kills the process.
MOST_ATTEMPTS = 10
_WATCH_SECONDS = 0.2


def run_job(service: Service, job_id: str) -> bool:
    """Safe to call again, even at the same time: only one run's result is stored.

    It must be called again if it returns False, as a shutdown stopped it, or raises Unavailable.
    """
    job = _begin(service, job_id)
    if job is None:
        return True
    with tagged(job_id=job_id):
        began = time.monotonic()
        outcome = _attempt(service, job)
        ms = round((time.monotonic() - began) * 1000, 1)
        details = fields(kind=job.kind, station_id=job.station_id, attempt=job.attempts, ms=ms)
        logger.info("job %s", outcome, extra=details)
    return outcome != "queued"


def _attempt(service: Service, job: JobRow) -> JobStatus:
    try:
        if job.attempts > MOST_ATTEMPTS:
            raise ChargeslotError(f"It was cut off {MOST_ATTEMPTS} times before it could end.")
        with _watching(service, job.id) as search:
            _work(service, job, search)
        return "succeeded"
    except Interrupted:
        return "queued" if _put_back(service, job.id) else "cancelled"
    except Unavailable:
        raise
    except ChargeslotError as refusal:
        error = str(refusal)
    except MemoryError:
        error = "The worker ran out of memory. Plan fewer bookings at once."
    except Exception:
        logger.exception("an internal fault")
        error = "An internal fault, which is in the log."
    with suppress(NotFound):  # It was deleted with its station.
        abandon_job(service, ANYONE, job.id, "failed", error)
    return "failed"


def _begin(service: Service, job_id: str) -> JobRow | None:
    started_at = func.coalesce(JobRow.started_at, literal(service.clock(), UtcTime))
    begin = update(JobRow).where(JobRow.id == job_id, JobRow.status.in_(UNFINISHED))
    begin = begin.values(status="running", started_at=started_at, attempts=JobRow.attempts + 1)
    with service.database.write() as db:
        return db.scalar(begin.returning(JobRow).options(undefer(JobRow.request)))


def _work(service: Service, job: JobRow, search: Search) -> None:
    if job.station_id is None:
        {"compare": _compare, "study": _study}.get(job.kind, _solve)(service, job, search)
        return
    warnings = []
    if job.kind == "plan" or _has_loose_ends(service, job.station_id):
        with editing(service, ANYONE, job.station_id) as ledger:
            advance(ledger)
            if job.kind == "plan":
                warnings = tend(ledger, depot_changed=True)
    request = PlanRequest.model_validate_json(job.request)
    run = StationJob(service, job.id, job.station_id, request, search, warnings)
    if job.kind == "plan":
        run.plan_thoroughly()
    else:
        run.fit_briefly()


def _has_loose_ends(service: Service, station_id: str) -> bool:
    """A booking has fallen due. Seldom, so a quick job looks before it locks."""
    query = select(BookingRow.id).filter_by(station_id=station_id)
    query = query.where(BookingRow.due_at <= service.clock())
    return bool(service.database.glance(query.limit(1)))


def _solve(service: Service, job: JobRow, search: Search) -> None:
    problem = Problem.model_validate_json(job.request)
    plan = solve_problem(problem, search.should_stop, search.on_progress)
    search.checkpoint()
    with service.database.write() as db:
        if ended := end_job(db, job.id, "succeeded", service.clock(), plan):
            ended.progress = Progress.of(plan)


def _compare(service: Service, job: JobRow, search: Search) -> None:
    comparison = run_comparison(service, job.request, search.should_stop)
    search.checkpoint()
    with service.database.write() as db:
        end_job(db, job.id, "succeeded", service.clock(), comparison)


def _study(service: Service, job: JobRow, search: Search) -> None:
    def tell(progress: StudyProgress) -> None:
        search.on_progress(Score(progress.done, progress.total, 0, 0))

    try:
        result = run_stored_study(service, job.request, search.should_stop, tell)
    except Stopped:
        raise Interrupted from None
    days = result.days * len(result.variants)
    with service.database.write() as db:
        if ended := end_job(db, job.id, "succeeded", service.clock(), result):
            ended.progress = Progress(served=days, served_bound=days, cost=0, cost_bound=0)


def _put_back(service: Service, job_id: str) -> bool:
    """False if it was its user who stopped the job, and not a shutdown."""
    with service.database.write() as db:
        if job := unfinished_job(db, job_id):
            job.status = "queued"
            job.attempts -= 1
        return job is not None


@contextmanager
def _watching(service: Service, job_id: str) -> Iterator[Search]:
    """Carries progress to the job's row, and a cancellation back, off the search's threads."""
    done, cancelled = threading.Event(), threading.Event()
    scores: list[Score] = []

    def watch() -> None:
        while not done.wait(_WATCH_SECONDS):
            try:
                if not unfinished(service, [job_id]):
                    cancelled.set()
                elif scores:
                    _save_progress(service, job_id, scores.pop())
            except Unavailable:
                logger.warning("job %s cannot reach the database", job_id)

    def keep_latest(score: Score) -> None:
        scores[:] = [score]

    threading.Thread(target=watch, name=f"watch-{job_id}", daemon=True).start()
    try:
        yield Search(lambda: cancelled.is_set() or service.stopping.is_set(), keep_latest)
    finally:
        done.set()


def _save_progress(service: Service, job_id: str, score: Score) -> None:
    running = update(JobRow).where(JobRow.id == job_id, JobRow.status == "running")
    with service.database.write() as db:
        db.execute(running.values(progress=Progress(**asdict(score))))
