"""What every service works with, and for whom."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from sqlalchemy import ColumnElement, and_, event, true
from sqlalchemy.orm import InstrumentedAttribute

from app.domain.access import Grant, Role
from app.domain.time import Clock, system_clock
from app.settings import Settings
from app.storage.database import Database, Transaction

_Column = InstrumentedAttribute[str] | InstrumentedAttribute[str | None]


class JobQueue(Protocol):
    def enqueue(self, db: Transaction, job_id: str, station_id: str | None) -> None:
        """Have the job run once `db` commits: after the station's earlier jobs, if it has one."""


class ManualQueue:
    """Only notes the jobs, for a caller that runs them itself."""

    def __init__(self) -> None:
        self.job_ids: list[str] = []

    def enqueue(self, db: Transaction, job_id: str, station_id: str | None) -> None:
        event.listen(db, "after_commit", lambda _: self.job_ids.append(job_id), once=True)


@dataclass(frozen=True)
class Service:
    database: Database
    queue: JobQueue
    clock: Clock = system_clock
    stopping: threading.Event = field(default_factory=threading.Event)
    """Set when the process is to end. Searches and waiting requests then give up."""
    settings: Settings = field(default_factory=Settings.model_construct)


@dataclass(frozen=True)
class Caller:
    client: str = ""
    own_only: bool = False
    """Sees only the bookings, jobs and events of its own client."""
    stations: frozenset[str] | None = None
    """The only stations that it sees, if it is limited."""
    hears: Callable[[str], None] = lambda _: None
    role: Role = "operator"
    alias: str | None = None
    """Who it really is, if it acts for a client whose key it does not have."""

    @property
    def name(self) -> str:
        return self.alias or self.client

    @classmethod
    def of(cls, grant: Grant | None, warn: Callable[[str], None]) -> "Caller":
        """There is no grant before there are keys."""
        if grant is None:
            return cls(hears=warn)
        stations = None if grant.stations is None else frozenset(grant.stations)
        return cls(grant.client, grant.role == "app", stations, warn, grant.role)

    def warn(self, *sentences: str) -> None:
        """Tells it of something that was accepted, and that it may not have meant."""
        for sentence in sentences:
            self.hears(sentence)

    def sees_station(self, station_id: str) -> bool:
        return self.stations is None or station_id in self.stations

    def sees(self, station: _Column, client: _Column | None = None) -> ColumnElement[bool]:
        """The condition on rows with these columns."""
        conditions: list[ColumnElement[bool]] = []
        if self.stations is not None:
            here: ColumnElement[bool] = station.in_(self.stations)
            if client is not None:
                here |= station.is_(None) & (client == self.client)
            conditions.append(here)
        if self.own_only and client is not None:
            conditions.append(client == self.client)
        return and_(true(), *conditions)


ANYONE = Caller()
"""Sees everything: the service itself, or any user before there are keys."""
