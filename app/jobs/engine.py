"""Durable queues on DBOS, in the service's own database."""

import contextvars
import logging
import time
import uuid
from collections.abc import Collection
from datetime import datetime
from typing import Any, ClassVar

import psycopg
from dbos import DBOS, DBOSClient, DBOSConfig, EnqueueOptions, WorkflowSerializationFormat
from sqlalchemy import event

from app.domain.errors import Unavailable
from app.jobs.dispatch import Dispatcher
from app.jobs.start_limit import StartLimit
from app.services.context import Service
from app.services.work.run import run_job
from app.storage.connection import signals
from app.storage.connection.connecting import open_engine
from app.storage.database import Database, Transaction

logger = logging.getLogger(__name__)

_APPLICATION = "chargeslot"
# Constant, since DBOS would not run the jobs of another version after an upgrade.
_VERSION = "1"
_WORKFLOW = "run_job"
_STATIONS, _PROBLEMS = "stations", "problems"
_STATIONS_AT_ONCE, _PROBLEMS_AT_ONCE = 24, 4
_CONNECTIONS = 5
# The dispatcher tells DBOS when to look at a queue, so it need hardly look by itself.
_POLL_SECONDS = 30.0
_RETRY_SECONDS = 0.5
_PRUNED_AT_ONCE = 500


class JobEngine:
    """DBOS is a singleton, so a process has one of these running at a time."""

    running: ClassVar["JobEngine"]

    def __init__(self, database: Database, works: bool) -> None:
        self.id = uuid.uuid4().hex
        self.start_limit = StartLimit()
        self._database, self._works = database, works
        self.dispatcher = Dispatcher(database, self.look_at_queues)
        self._client = DBOSClient(
            system_database_engine=database.engine, application_name=_APPLICATION, lazy=True
        )

    def start(self, service: Service) -> None:
        JobEngine.running, self._service = self, service
        DBOS(config=self._config())
        if not self._works:
            DBOS.listen_queues([])
        DBOS.launch()
        DBOS.register_queue(
            _STATIONS,
            partition_concurrency=1,
            worker_concurrency=_STATIONS_AT_ONCE,
            polling_interval_sec=_POLL_SECONDS,
        )
        DBOS.register_queue(
            _PROBLEMS, worker_concurrency=_PROBLEMS_AT_ONCE, polling_interval_sec=_POLL_SECONDS
        )

    def stop(self) -> None:
        self.start_limit.wait_until_empty(5)
        DBOS.destroy()
        self._client.destroy()

    def enqueue(self, db: Transaction, job_id: str, station_id: str | None) -> None:
        options: EnqueueOptions = {
            "workflow_name": _WORKFLOW,
            "queue_name": _STATIONS if station_id else _PROBLEMS,
            # Within one millisecond DBOS goes by the id, and a lost job is queued a second time.
            "workflow_id": f"{time.time_ns()}-{job_id}",
            "app_version": _VERSION,
            "serialization_type": WorkflowSerializationFormat.PORTABLE,
        }
        if station_id:
            options["queue_partition_key"] = station_id
        self._client.enqueue_in_transaction(db, options, job_id)
        signals.send(db, signals.JOB_QUEUED)

    def run(self, job_id: str) -> None:
        service = self._service
        while not service.stopping.is_set():
            try:
                with self.start_limit.taken():
                    if run_job(service, job_id):
                        self.dispatcher.job_ended()
                        return
            except Unavailable as error:
                logger.warning("job %s waits for the database: %s", job_id, error.cause)
                service.stopping.wait(_RETRY_SECONDS)
        # DBOS records no outcome for this, so the job keeps its place for the next worker.
        raise SystemExit

    def busy_workers(self) -> set[str]:
        return {run.executor_id for run in _runs(status="PENDING") if run.executor_id}

    def take_over(self, worker_ids: Collection[str]) -> None:
        """Their jobs go back to the head of their queues."""
        DBOS.recover_workflows(list(worker_ids))

    def look_at_queues(self, stations: bool = True, problems: bool = True) -> None:
        for queue, wanted in ((_STATIONS, stations), (_PROBLEMS, problems)):
            if wanted and not self._service.stopping.is_set():
                DBOS.wake_queue(queue)

    def known_jobs(self) -> set[str]:
        """Those that it is running or will run."""
        return {run.workflow_id.partition("-")[2] for run in _runs(queues_only=True)}

    def prune(self, before: datetime) -> bool:
        """Deletes a batch of its own records of runs. True if more may be left."""
        ended = _runs(
            status=["SUCCESS", "ERROR"], end_time=before.isoformat(), limit=_PRUNED_AT_ONCE
        )
        if ended:
            DBOS.delete_workflows([run.workflow_id for run in ended])
        return len(ended) == _PRUNED_AT_ONCE

    def _config(self) -> DBOSConfig:
        config: DBOSConfig = {
            "name": _APPLICATION,
            "system_database_url": self._database.url.render_as_string(hide_password=False),
            "application_version": _VERSION,
            "executor_id": self.id,
            "log_level": "WARNING",
            "use_listen_notify": False,
            # We send no notifications, but a shutdown waits for the thread that looks for them.
            "notification_listener_polling_interval_sec": 0.5,
        }
        if not self._database.is_sqlite:
            config["system_database_engine"] = engine = open_engine(
                self._database.url, _CONNECTIONS
            )
            event.listen(engine, "do_connect", self._connect_patiently)
        return config

    def _connect_patiently(self, _dialect: Any, _record: Any, args: Any, named: Any) -> Any:
        """DBOS doubles its wait after each failure, and would resume up to a minute late."""
        while True:
            try:
                return psycopg.connect(*args, **named)
            except psycopg.OperationalError:
                if self._service.stopping.wait(_RETRY_SECONDS):
                    raise SystemExit from None


def _runs(**filters: Any) -> list[Any]:
    return DBOS.list_workflows(load_input=False, load_output=False, **filters)


# The job's own row counts its attempts and fails it, so the engine never gives up first.
@DBOS.workflow(
    name=_WORKFLOW,
    max_recovery_attempts=None,
    serialization_type=WorkflowSerializationFormat.PORTABLE,
)
def _workflow(job_id: str) -> None:
    # Out of DBOS's sight and not as a step: a job is safe to run again, so it needs no checkpoint.
    contextvars.Context().run(JobEngine.running.run, job_id)
