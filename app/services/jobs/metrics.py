"""What Prometheus is told about jobs. Each process counts those that it ends."""

from typing import get_args

from prometheus_client import Counter, Gauge, Histogram
from sqlalchemy import func, select

from app.domain.job import UNFINISHED
from app.domain.plan import Plan, Reason
from app.services.context import Service
from app.storage.rows.workers import live_workers
from app.storage.tables import JobRow

SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 600)

_JOBS = Counter("chargeslot_jobs", "Jobs that have ended.", ["kind", "status"])
_SOLVE = Histogram("chargeslot_solve_seconds", "Time to make a plan.", ["kind"], buckets=SECONDS)
_GAP = Histogram(
    "chargeslot_plan_gap",
    "A plan's expected cost over its bound, as a share of the cost.",
    buckets=(0.0001, 0.001, 0.01, 0.05, 0.2, 1),
)
_REJECTIONS = Counter("chargeslot_rejections", "Bookings that a plan refused.", ["reason"])
_DEPTH = Gauge("chargeslot_queue_depth", "Unfinished jobs of all processes.", ["status"])
_AGE = Gauge("chargeslot_queue_age_seconds", "How long the oldest queued job has waited.")
_WORKERS = Gauge("chargeslot_workers", "Workers that are alive.")

# A series that first appears at 1 shows no increase.
for _reason in get_args(Reason):
    _REJECTIONS.labels(_reason)


def count_job(kind: str, status: str, result: object) -> None:
    _JOBS.labels(kind, status).inc()
    if isinstance(result, Plan):
        _SOLVE.labels(kind).observe(result.solve_seconds)
        turnover = sum(abs(session.expected_cost) for session in result.sessions)
        gap = result.expected_cost + result.demand_cost - result.cost_bound
        _GAP.observe(gap / (turnover + result.demand_cost) if turnover else 0)
        for rejection in result.rejected:
            _REJECTIONS.labels(rejection.reason).inc()


def measure_queue(service: Service) -> None:
    with service.database.read() as db:
        for status in UNFINISHED:
            _DEPTH.labels(status).set(
                db.scalar(select(func.count()).where(JobRow.status == status)) or 0
            )
        oldest = db.scalar(select(func.min(JobRow.created_at)).where(JobRow.status == "queued"))
    _AGE.set((service.clock() - oldest).total_seconds() if oldest else 0)
    _WORKERS.set(len(live_workers(service.database)))
