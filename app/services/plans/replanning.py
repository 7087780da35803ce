"""Plans a stored station: all of it, or only as much as its newcomers need."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import partial
from statistics import mode

from sqlalchemy import select

from app.domain.plan import Plan, Progress, Session
from app.domain.station import Method
from app.domain.time import day_span, overlap
from app.planning.allowance import TO_PLAN_A_BOOKING, TooLong
from app.planning.evaluation.scenario_model import scenario_model
from app.planning.in_parts import whole_or_in_parts
from app.planning.outcome import Effort, Outcome, some_of
from app.planning.situation import ALWAYS, Request
from app.services.context import ANYONE, Service
from app.services.jobs.records import PlanRequest, count_pending, end_job, pending_bookings
from app.services.ledger import Ledger
from app.services.lookup import displaced_bookings
from app.services.plans.publishing import Draft, decide, publish
from app.services.plans.settled import PLANNED_WHOLE, settle
from app.services.plans.snapshot import (
    Snapshot,
    count_holds,
    horizon_for,
    local_snapshot,
    request_of,
    snapshot,
)
from app.services.pricing.driver_prices import with_prices
from app.solver.instance import Control, Score
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow

# Up to this many holds, planning the whole station is about as quick as fitting one booking in.
_SMALL_STATION = 20
# More bookings than this at once are a batch.
_FEW_BOOKINGS = 10
_BRIEF_SECONDS, _HURRIED_SECONDS = 1.0, 0.25
_TRIES_ON_NEW_SLOTS = 3


class Interrupted(Exception):
    """The search was told to stop, so what it found is not published."""


@dataclass(frozen=True)
class Search:
    """The hold that a job has on its searches."""

    should_stop: Callable[[], bool] = lambda: False
    on_progress: Callable[[Score], None] = lambda _: None

    def control(self, seconds: float) -> Control:
        deadline = time.monotonic() + seconds
        return Control(deadline, 0, self.should_stop, self.on_progress, self.checkpoint)

    def checkpoint(self) -> None:
        if self.should_stop():
            raise Interrupted


def waiting_requests(db: Transaction, station_id: str, job_id: str | None) -> list[Request]:
    """The displaced bookings, and the job's own pending ones."""
    bookings = displaced_bookings(db, station_id)
    bookings += pending_bookings(db, station_id, job_id) if job_id else []
    return [request_of(booking) for booking in bookings]


def whole_snapshot(
    db: Transaction, row: StationRow, waiting: Sequence[Request], now: datetime
) -> Snapshot:
    return snapshot(db, row, waiting, now, ALWAYS)


def day_snapshot(
    db: Transaction, row: StationRow, waiting: Sequence[Request], now: datetime, day: date
) -> Snapshot:
    """For a plan of the bookings that are at the depot on this day. The others are as they are."""
    near = snapshot(db, row, [], now, day_span(day, row.station.zone))
    own = [
        *near.situation.sharing,
        *(read() for read in {**near.movable, **near.off_grid}.values()),
    ]
    seen = snapshot(db, row, waiting, now, horizon_for(db, row, [*own, *waiting], now))
    ids = {each.booking_id for each in own}
    sharing = seen.situation.sharing
    return replace(
        seen,
        movable={key: read for key, read in seen.movable.items() if key in ids},
        off_grid={key: read for key, read in seen.off_grid.items() if key in ids},
        bystanders=frozenset(each.booking_id for each in sharing) - ids,
    )


def plan_whole(seen: Snapshot, request: PlanRequest, control: Control) -> Draft:
    """A hold that is off the slots is drawn again on them if there is room, and otherwise stays."""
    strays = [read() for read in seen.off_grid.values()]
    for _ in range(_TRIES_ON_NEW_SLOTS):
        if not strays:
            break
        draft = _plan_with(strays, seen, request, control.within(control.seconds_left / 2))
        served = {each.booking_id for each in draft.outcome.sessions}
        stuck = [each.present for each in strays if each.present and each.booking_id not in served]
        if not stuck:
            return draft
        slot = seen.situation.depot.station.slot_minutes
        strays = [each for each in strays if not _is_beside(each.present, stuck, slot)]
    return _plan_with([], seen, request, control)


def _is_beside(hold: Session | None, others: list[Session], margin: float) -> bool:
    """Holds that crowd each other stay together."""
    return hold is not None and any(
        each.charger_id == hold.charger_id
        and overlap(each.hold, (hold.hold[0] - margin, hold.hold[1] + margin))
        for each in others
    )


def _plan_with(
    strays: list[Request], seen: Snapshot, request: PlanRequest, control: Control
) -> Draft:
    situation = seen.situation
    sharers = [each for each in situation.sharing if each.booking_id not in seen.bystanders]
    count = len(seen.movable) + len(sharers) + len(situation.requests)
    situation.allowance.spend(count * TO_PLAN_A_BOOKING)
    holds = [read() for read in seen.movable.values()]
    holds += [replace(each, present=None) for each in strays]
    requests = [_by(request.method, each) for each in (*holds, *sharers, *situation.requests)]
    freed = {each.booking_id for each in holds}
    pinned = [each for each in situation.occupied if each.booking_id not in freed]
    bystanders = [each for each in situation.sharing if each.booking_id in seen.bystanders]
    situation = replace(situation, requests=requests, occupied=pinned, sharing=bystanders)
    held = {each.booking_id: each.present for each in (*requests, *strays) if each.present}
    outcome = whole_or_in_parts(seen.planner.plan, situation, control)
    if others := [each.name for each in requests if request.method not in (None, each.method)]:
        warning = f"For {some_of(others)}, the method stays, as each keeps its promise."
        outcome = replace(outcome, warnings=[*outcome.warnings, warning])
    return Draft(replace(seen, situation=situation), outcome, True, held)


def _by(method: Method | None, request: Request) -> Request:
    changed = replace(request, method=method, method_changed=True) if method else request
    return changed if changed.shares == request.shares else request


def plan_locally(seen: Snapshot, effort: Effort, control: Control) -> Draft:
    outcome = seen.planner.fit(seen.situation, seen.movable, effort, control)
    moved = (key for key in (each.booking_id for each in outcome.sessions) if key in seen.movable)
    held: dict[str | None, Session] = {
        key: present for key in moved if key and (present := seen.movable[key]().present)
    }
    return Draft(seen, outcome, False, held)


def plan_quickly(seen: Snapshot) -> Draft:
    """Nobody is moved at a small station, where a job would plan the whole about as soon."""
    if len(seen.movable) <= _SMALL_STATION:
        seen = replace(seen, movable={})
    return plan_locally(seen, "at once", Search().control(_HURRIED_SECONDS))


def place_briefly(ledger: Ledger, request: Request, effort: Effort = "brief") -> Draft:
    """A place for one booking, sought for a moment under the lock. Nothing is stored."""
    seen = local_snapshot(ledger.db, ledger.row, [request], ledger.now).under_the_lock()
    if effort == "at once":
        seen = replace(seen, movable={})
    try:
        return plan_locally(seen, effort, Search().control(_HURRIED_SECONDS))
    except TooLong:
        return Draft(seen, Outcome.of([request.refusal("full", "No place was found at once.")]))


def note_proof(ledger: Ledger, draft: Draft, plan: Plan, settled: bool) -> None:
    """Record how good the station's plan is. Unless that is `settled`, have it improved."""
    ledger.row.proof = Progress.of(plan) if draft.whole else None
    if settled:
        ledger.row.improve_at = None
        if len(draft.outcome.answers) > PLANNED_WHOLE:
            settle(ledger, Progress.of(plan), {})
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
    warnings: Sequence[str] = ()
    began: float = field(default_factory=time.monotonic)

    def plan_thoroughly(self) -> None:
        """The whole station, with the whole time limit."""
        store = partial(self._store, thorough=True)
        decide(self.service, ANYONE, self.station_id, self._read_whole, self._think_long, store)

    def fit_briefly(self) -> None:
        """A few bookings. A batch deserves the best plan, and can wait for it."""
        with self.service.database.read() as db:
            newcomers = count_pending(db, self.station_id, self.job_id)
        if newcomers > _FEW_BOOKINGS:
            return self.plan_thoroughly()
        store = partial(self._store, thorough=False)
        return decide(self.service, ANYONE, self.station_id, self._read, self._think, store)

    def _read_whole(self, db: Transaction, row: StationRow, now: datetime) -> Snapshot:
        return whole_snapshot(db, row, waiting_requests(db, row.id, self.job_id), now)

    def _read(self, db: Transaction, row: StationRow, now: datetime) -> Snapshot:
        if count_holds(db, row.id, now) <= _SMALL_STATION:
            return self._read_whole(db, row, now)
        return local_snapshot(db, row, waiting_requests(db, row.id, self.job_id), now)

    def _think_long(self, seen: Snapshot, hurry: bool) -> Draft:
        limit = self.request.time_limit_seconds
        control = self._briefly(hurry) if hurry else self.search.control(limit)
        return self._finished(plan_whole(seen, self.request, control), control, hurry)

    def _think(self, seen: Snapshot, hurry: bool) -> Draft:
        control = self._briefly(hurry)
        effort: Effort = "brief" if hurry else "full"
        if seen.situation.horizon != ALWAYS:
            return self._finished(plan_locally(seen, effort, control), control, hurry)
        draft = plan_whole(seen, self.request, control)
        # A brief search of the whole may miss the place that a quote found, so look there too.
        if _may_serve_more(draft):
            local = plan_locally(seen, effort, self._briefly(hurry))
            draft = min(draft, local, key=lambda each: len(_refused(each)))
        return self._finished(draft, control, hurry)

    def _briefly(self, hurry: bool) -> Control:
        seconds = _HURRIED_SECONDS if hurry else _BRIEF_SECONDS
        return self.search.control(min(self.request.time_limit_seconds, seconds))

    def _finished(self, draft: Draft, control: Control, hurry: bool) -> Draft:
        if draft.whole and not any(each.shares for each in draft.snapshot.situation.requests):
            # In a hurry the station may be locked, so the yardstick gets no time.
            left = control if not hurry else self.search.control(0)
            model = scenario_model(
                draft.snapshot.situation, draft.outcome, left, self._method(draft)
            )
            draft = replace(draft, outcome=replace(draft.outcome, scenario_model=model))
        self.search.checkpoint()
        return draft

    def _method(self, draft: Draft) -> Method:
        default = draft.snapshot.situation.depot.station.policy.method
        return self.request.method or _commonest_method(draft) or default

    def _store(self, ledger: Ledger, draft: Draft, thorough: bool) -> None:
        conflicts = _still_alerted(ledger, self.warnings)
        outcome = replace(draft.outcome, warnings=[*conflicts, *draft.outcome.warnings])
        method = self._method(draft)
        plan = outcome.plan(draft.snapshot.situation, method, time.monotonic() - self.began)
        if job := end_job(ledger.db, self.job_id, "succeeded", ledger.now, plan):
            job.progress = Progress.of(plan)
            publish(ledger, draft, outcome.answers, self.request.cause)
            if (priced := with_prices(ledger.db, plan)) is not plan:
                job.result = priced.model_dump_json()
            settled = draft.whole and (thorough or plan.status == "optimal")
            note_proof(ledger, draft, plan, settled)


def _still_alerted(ledger: Ledger, warnings: Sequence[str]) -> list[str]:
    """During the search a conflict may have ended, or the name in it have been erased."""
    if not warnings:
        return []
    live = BookingRow.station_id == ledger.row.id, BookingRow.due_at.is_not(None)
    alerts = ledger.db.scalars(select(BookingRow.alert).where(*live))
    details = tuple(alert.detail for alert in alerts if alert)
    return [each for each in warnings if each.endswith(details)]


def _may_serve_more(draft: Draft) -> bool:
    return draft.outcome.score.served < draft.outcome.score.served_bound


def _refused(draft: Draft) -> list[object]:
    return [answer for answer in draft.outcome.answers if not isinstance(answer, Session)]


def _commonest_method(draft: Draft) -> Method | None:
    """Among the newcomers, if there are any."""
    requests = draft.snapshot.situation.requests
    newcomers = [each for each in requests if each.standing == "new"]
    return mode(each.method for each in newcomers or requests) if requests else None
