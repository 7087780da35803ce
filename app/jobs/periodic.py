"""What a worker does again and again, and the one query that tells when most of it is needed."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import exists, func, select

from app.domain.errors import Unavailable
from app.domain.job import UNFINISHED
from app.jobs.senders import OUTBOXES
from app.services.chargers import clock
from app.services.context import Service
from app.storage.tables import BookingRow, JobRow, StationRow

logger = logging.getLogger(__name__)

LOOK_SECONDS = 1.0

_OUTLOOK = select(
    *clock.OUTLOOK,
    select(func.min(BookingRow.due_at)).scalar_subquery(),
    select(func.min(StationRow.improve_at)).scalar_subquery(),
    exists().where(JobRow.status.in_(UNFINISHED)),
    *(each.soonest for each in OUTBOXES),
)


@dataclass(frozen=True)
class Task:
    name: str
    work: Callable[[], object]
    """If it returns something true it has more to do, and is run again at once."""
    rest_seconds: float | None = None
    """With none, it rests until its alarm is set."""
    alarm: threading.Event = field(default_factory=threading.Event)

    def repeat(self, stopping: threading.Event) -> None:
        while True:
            self.alarm.clear()
            if stopping.is_set():
                return
            try:
                if self.work():
                    continue
            except Unavailable as error:
                logger.warning("%s waits for the database: %s", self.name, error.cause)
            except Exception:
                logger.exception("%s failed, and will be tried again", self.name)
            self.alarm.wait(self.rest_seconds)


@dataclass(frozen=True)
class Lookout:
    """Wakes the tasks that have work. It needs no signal, and so makes good any that is lost."""

    service: Service
    timekeeping: Task
    improving: Task
    while_jobs_last: Sequence[Task]
    outboxes: Task | None = None
    chargers: Task | None = None

    def look(self) -> bool:
        """If something falls due before the next look, it waits for that and returns True."""
        [(review_at, lost_at, outdated, *others)] = self.service.database.glance(_OUTLOOK)
        due_at, improve_at, has_jobs, *outboxes_at = others
        for task in self.while_jobs_last if has_jobs else ():
            task.alarm.set()
        now, soonest = self.service.clock(), LOOK_SECONDS
        due = [(self.timekeeping, due_at), (self.improving, improve_at)]
        due += [(self.outboxes, at) for at in outboxes_at if self.outboxes]
        due += [
            (self.chargers, at) for at in (review_at, lost_at, outdated and now) if self.chargers
        ]
        for task, at in due:
            if at and at <= now:
                task.alarm.set()
            elif at:
                soonest = min(soonest, (at - now).total_seconds())
        return soonest < LOOK_SECONDS and not self.service.stopping.wait(soonest)
