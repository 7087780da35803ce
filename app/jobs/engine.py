"""Durable queues on DBOS, in the service's own database."""

import logging
import time
import uuid
from typing import ClassVar

from dbos import DBOS, DBOSClient, DBOSConfig, EnqueueOptions, WorkflowSerializationFormat
from sqlalchemy import event
from sqlalchemy.exc import OperationalError

from app.services.context import Service
from app.services.running import run_job
from app.storage.database import Database, Transaction

logger = logging.getLogger(__name__)

_APPLICATION = "chargeslot"
# Constant, since DBOS would not run the jobs of another version after an upgrade.
_VERSION = "1"
_WORKFLOW = "run_job"
_STATIONS, _PROBLEMS = "stations", "problems"
_POLL_SECONDS = 0.1
_RETRY_SECONDS = 1.0


class JobEngine:
    """DBOS is a singleton, so a process has one of these running at a time."""

    _service: ClassVar[Service | None] = None

    def __init__(self, database: Database, works: bool) -> None:
        self._url = database.url.render_as_string(hide_password=False)
        self._works = works
        self._client = DBOSClient(
            system_database_url=self._url, application_name=_APPLICATION, lazy=True
        )

    def start(self, service: Service) -> None:
        """Jobs that the last process left unfinished resume at once."""
        JobEngine._service = service
        config: DBOSConfig = {
            "name": _APPLICATION,
            "system_database_url": self._url,
            "application_version": _VERSION,
            "executor_id": "worker" if self._works else "api",
            "log_level": "WARNING",
        }
        DBOS(config=config)
        if not self._works:
            DBOS.listen_queues([])
        DBOS.launch()
        DBOS.register_queue(
            _STATIONS,
            partition_concurrency=1,
            worker_concurrency=8,
            polling_interval_sec=_POLL_SECONDS,
        )
        DBOS.register_queue(_PROBLEMS, worker_concurrency=2, polling_interval_sec=_POLL_SECONDS)

    def stop(self) -> None:
        DBOS.destroy(workflow_completion_timeout_sec=5)
        self._client.destroy()

    def enqueue(self, db: Transaction, job_id: str, station_id: str | None) -> None:
        queue = _STATIONS if station_id else _PROBLEMS
        options: EnqueueOptions = {
            "workflow_name": _WORKFLOW,
            "queue_name": queue,
            # A job that a shutdown interrupts is queued again, as a workflow of its own.
            "workflow_id": f"{job_id}-{uuid.uuid4().hex[:8]}",
            "app_version": _VERSION,
            "serialization_type": WorkflowSerializationFormat.PORTABLE,
        }
        if station_id:
            options["queue_partition_key"] = station_id
        self._client.enqueue_in_transaction(db, options, job_id)
        if self._works:
            event.listen(db, "after_commit", lambda _: DBOS.wake_queue(queue), once=True)


# The job's own row counts its attempts and fails it, so the engine never gives up first.
@DBOS.workflow(
    name=_WORKFLOW,
    max_recovery_attempts=None,
    serialization_type=WorkflowSerializationFormat.PORTABLE,
)
def _workflow(job_id: str) -> None:
    _run(job_id)


@DBOS.step(name="run")
def _run(job_id: str) -> None:
    service = JobEngine._service
    assert service is not None
    while True:
        try:
            return run_job(service, job_id)
        except OperationalError:
            logger.warning("job %s waits for the database", job_id)
            time.sleep(_RETRY_SECONDS)
