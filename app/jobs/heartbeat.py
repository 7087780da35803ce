"""What a worker does so that no job is left behind, whatever became of the other workers."""

import logging
import time
from datetime import timedelta

from sqlalchemy import select

from app.domain.errors import Unavailable
from app.domain.job import UNFINISHED
from app.jobs.engine import JobEngine
from app.services.context import Service
from app.services.jobs.records import unfinished_job
from app.services.retention.pruning import prune
from app.storage.rows.workers import beat, live_workers
from app.storage.tables import JobRow

logger = logging.getLogger(__name__)

# The job's own row is the record. The engine's is kept only to look into a fault.
_KEEP_RUNS = timedelta(hours=1)


class Heartbeat:
    def __init__(self, service: Service, engine: JobEngine) -> None:
        self._service, self._engine = service, engine
        self._lease = service.settings.takeover_seconds
        self._judge_from = 0.0
        self.beat_seconds = self._lease / 5

    def beat(self) -> None:
        try:
            beat(self._service.database, self._engine.id, self._lease)
        except Unavailable:
            # The others could not beat either, and need a moment once the database is back.
            self._judge_from = time.monotonic() + 2 * self.beat_seconds
            raise

    def take_over(self) -> None:
        # In this order, because a worker beats before it takes its first job.
        busy = self._engine.busy_workers()
        dead = busy - live_workers(self._service.database) - {self._engine.id}
        if dead and time.monotonic() >= self._judge_from:
            logger.warning("taking over the jobs of worker %s", ", ".join(dead))
            self._engine.take_over(dead)
        # The dispatcher cannot see a job that was taken over, since its row says that it runs.
        self._engine.look_at_queues()

    def queue_lost_jobs(self) -> None:
        """Those that the engine has forgotten, as after a restore of our tables alone."""
        database = self._service.database
        with database.read() as db:
            query = select(JobRow.id).where(JobRow.status.in_(UNFINISHED)).order_by(JobRow.serial)
            unfinished = db.scalars(query).all()
        known = self._engine.known_jobs()
        for job_id in (each for each in unfinished if each not in known):
            with database.write() as db:
                if job := unfinished_job(db, job_id):
                    logger.warning("job %s was lost, and is queued again", job_id)
                    self._engine.enqueue(db, job.id, job.station_id)

    def prune(self) -> bool:
        keep = min(_KEEP_RUNS, timedelta(days=self._service.settings.keep_days))
        return prune(self._service) | self._engine.prune(self._service.clock() - keep)
