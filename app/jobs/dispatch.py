"""Has the engine look at its queues while a job could start, and at no other time."""

import threading
import time
from collections.abc import Callable

from sqlalchemy import exists, select
from sqlalchemy.orm import aliased

from app.storage.database import Database
from app.storage.tables import JobRow

# DBOS records a job's end just after we return, and offers no call that tells us when.
_RECORDING_SECONDS = 0.005
_FIRST_PAUSE, _LONGEST_PAUSE = 0.02, 0.1

_AHEAD = aliased(JobRow)
_BEHIND_ANOTHER = exists().where(_AHEAD.status == "running", _AHEAD.station_id == JobRow.station_id)
_QUEUED = exists().where(JobRow.status == "queued")
_COULD_START = select(
    _QUEUED.where(JobRow.station_id.is_not(None), ~_BEHIND_ANOTHER),
    _QUEUED.where(JobRow.station_id.is_(None)),
)


class Dispatcher:
    def __init__(self, database: Database, look_at_queues: Callable[[bool, bool], None]) -> None:
        self._database, self._look_at_queues = database, look_at_queues
        self.alarm = threading.Event()
        """Set it when a job may have become able to start."""
        self._recorded_at = 0.0
        self._pause = _FIRST_PAUSE

    def job_ended(self) -> None:
        self._recorded_at = time.monotonic() + _RECORDING_SECONDS
        self.alarm.set()

    def dispatch(self) -> bool:
        """A task. It asks until the job has started, since a look may come to nothing."""
        time.sleep(max(0, self._recorded_at - time.monotonic()))
        # A look costs DBOS up to ten statements, and this is one.
        [(stations, problems)] = self._database.glance(_COULD_START)
        if not (stations or problems):
            self._pause = _FIRST_PAUSE
            return False
        self._look_at_queues(stations, problems)
        news = self.alarm.wait(self._pause)
        self._pause = _FIRST_PAUSE if news else min(2 * self._pause, _LONGEST_PAUSE)
        return True
