"""Plans a stored station: all of it, or only as much as its newcomers need."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from statistics import mode

from app.domain.plan import Plan, Progress, Session
from app.domain.station import Method
from app.planning.evaluation.scenario_model import scenario_model
from app.planning.holds.fit import NEAR, WIDE, Circle, fit
from app.planning.holds.planner import make_plan
from app.planning.situation import ALWAYS, Request
from app.services.context import ANYONE, Service
from app.services.jobs.records import PlanRequest, end_job, pending_bookings
from app.services.ledger import Ledger
from app.services.plans.publishing import Draft, decide, publish
from app.services.plans.snapshot import (
    Snapshot,
    count_holds,
    displaced_bookings,
    local_snapshot,
    read_history,
    request_of,
    snapshot,
)
from app.solver.instance import Control, Score
from app.storage.database import Transaction
from app.storage.tables import StationRow

# Up to this many holds, planning the whole station is about as quick as fitting one booking in.
_SMALL_STATION = 20
# More bookings than this at once are a batch, which deserves the best plan and can wait for it.
_FEW_BOOKINGS = 10
_BRIEF_SECONDS = 1.0


class Interrupted(Exception):
    """The search was told to stop, so what it found is not published."""


@dataclass(frozen=True)
class Search:
    """The hold that a job has on its searches."""

    should_stop: Callable[[], bool] = lambda: False
    on_progress: Callable[[Score], None] = lambda _: None

    def control(self, seconds: float) -> Control:
        return Control(time.monotonic() + seconds, 0, self.should_stop, self.on_progress)


def waiting_requests(db: Transaction, station_id: str, job_id: str | None) -> list[Request]:
    """The displaced bookings whose cars are still to come, and the job's own pending ones."""
    bookings = [each for each in displaced_bookings(db, station_id) if each.arrived_at is None]
    bookings += pending_bookings(db, station_id, job_id) if job_id else []
    return [request_of(booking) for booking in bookings]


def whole_snapshot(
    db: Transaction, row: StationRow, waiting: Sequence[Request], now: datetime
) -> Snapshot:
    return snapshot(db, row, waiting, now, ALWAYS, read_history(db, row.id, waiting))


def plan_whole(seen: Snapshot, request: PlanRequest, control: Control) -> Draft:
    requests = [*(read() for read in seen.movable.values()), *seen.situation.requests]
    if request.method:
        requests = [replace(each, method=request.method, method_changed=True) for each in requests]
    pinned = [each for each in seen.situation.occupied if each.booking_id not in seen.movable]
    situation = replace(seen.situation, requests=requests, occupied=pinned)
    held = {each.booking_id: each.present for each in requests if each.present}
    return Draft(replace(seen, situation=situation), make_plan(situation, control), True, held)


def plan_locally(seen: Snapshot, circles: Sequence[Circle], control: Control) -> Draft:
    outcome = fit(seen.situation, seen.movable, circles, control)
    moved = (key for key in (each.booking_id for each in outcome.sessions) if key in seen.movable)
    held: dict[str | None, Session] = {
        key: present for key in moved if key and (present := seen.movable[key]().present)
    }
    return Draft(seen, outcome, False, held)


def note_proof(ledger: Ledger, draft: Draft, plan: Plan, settled: bool) -> None:
    """Record how good the station's plan is. Unless that is `settled`, have it improved."""
    ledger.row.proof = Progress.of(plan) if draft.whole else None
    if settled:
        ledger.row.improve_at = None
    else:
        ledger.improve_later()


@dataclass
class StationJob:
    """One run of a `plan` or `fit` job."""

    service: Service
    job_id: str
    station_id: str
    request: PlanRequest
    search: Search
    thorough: bool
    """Plan the whole station, with the whole time limit."""
    warnings: Sequence[str] = ()

    def run(self) -> None:
        self._began = time.monotonic()
        decide(self.service, ANYONE, self.station_id, self._read, self._think, self._store)

    def _read(self, db: Transaction, row: StationRow, now: datetime) -> Snapshot:
        waiting = waiting_requests(db, row.id, self.job_id)
        self.thorough |= sum(each.standing == "new" for each in waiting) > _FEW_BOOKINGS
        if self.thorough or count_holds(db, row.id, now) <= _SMALL_STATION:
            return whole_snapshot(db, row, waiting, now)
        return local_snapshot(db, row, waiting, now)

    def _think(self, seen: Snapshot, hurry: bool) -> Draft:
        limit = self.request.time_limit_seconds
        seconds = limit if self.thorough and not hurry else min(limit, _BRIEF_SECONDS)
        draft, control = None, self.search.control(seconds)
        if seen.situation.horizon == ALWAYS:
            draft = plan_whole(seen, self.request, control)
        # A brief search of the whole may miss the place that a quote found, so look there too.
        if draft is None or (not self.thorough and _may_serve_more(draft)):
            local = plan_locally(seen, [NEAR, WIDE], self.search.control(seconds))
            if draft is None or len(_refused(local)) < len(_refused(draft)):
                draft = local
        if draft.whole:
            # In a hurry the station is locked, so the yardstick gets no time.
            left = control if not hurry else self.search.control(0)
            model = scenario_model(
                draft.snapshot.situation, draft.outcome, left, self._method(draft)
            )
            draft = replace(draft, outcome=replace(draft.outcome, scenario_model=model))
        if self.search.should_stop():
            raise Interrupted
        return draft

    def _method(self, draft: Draft) -> Method:
        default = draft.snapshot.situation.depot.station.policy.method
        return self.request.method or _commonest_method(draft) or default

    def _store(self, ledger: Ledger, draft: Draft) -> None:
        outcome = replace(draft.outcome, warnings=[*self.warnings, *draft.outcome.warnings])
        method = self._method(draft)
        plan = outcome.plan(draft.snapshot.situation, method, time.monotonic() - self._began)
        if job := end_job(ledger.db, self.job_id, "succeeded", ledger.now, plan):
            job.progress = Progress.of(plan)
            publish(ledger, draft, outcome.answers, self.request.cause, self.request.method)
            settled = draft.whole and (self.thorough or plan.status == "optimal")
            note_proof(ledger, draft, plan, settled)


def _may_serve_more(draft: Draft) -> bool:
    return draft.outcome.score.served < draft.outcome.score.served_bound


def _refused(draft: Draft) -> list[object]:
    return [answer for answer in draft.outcome.answers if not isinstance(answer, Session)]


def _commonest_method(draft: Draft) -> Method | None:
    """Among the newcomers, if there are any."""
    requests = draft.snapshot.situation.requests
    newcomers = [each for each in requests if each.standing == "new"]
    return mode(each.method for each in newcomers or requests) if requests else None
