"""Work that is done after the request that asked for it."""

from datetime import datetime
from typing import Literal

from app.domain.comparison import Comparison
from app.domain.model import Model
from app.domain.plan import Plan, Progress
from app.domain.study import StudyProgress, StudyResult

JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[JobStatus, ...] = ("queued", "running")

JobKind = Literal["fit", "plan", "solve", "compare", "study"]
"""`fit` finds room for some bookings, `plan` plans a whole station, `solve` a lone problem,
`compare` tries several methods, and `study` lives a depot's days."""


class Job(Model):
    id: str
    kind: JobKind
    station_id: str | None
    status: JobStatus
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    progress: Progress | StudyProgress | None
    result: Plan | Comparison | StudyResult | None
    error: str | None
