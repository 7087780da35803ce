"""Decides a booking inside its request's transaction, where that needs no search."""

import logging
import time
from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import bindparam, or_, select

from app.domain.job import UNFINISHED, Job
from app.planning.allowance import TooLong
from app.planning.check import PlanRefused
from app.planning.outcome import Outcome
from app.planning.planners import decided_at_once
from app.planning.situation import Depot, Request, Situation
from app.services.jobs.records import add_finished_job
from app.services.ledger import Ledger
from app.services.plans.publishing import Draft
from app.services.plans.replanning import plan_quickly
from app.services.plans.snapshot import local_snapshot
from app.services.pricing.driver_prices import with_prices
from app.storage.tables import BookingRow, JobRow

logger = logging.getLogger(__name__)

_HERE = BookingRow.station_id == bindparam("station_id")
_UNSETTLED = select(
    or_(
        *(
            select(JobRow.id).filter_by(station_id=bindparam("station_id"), status=status).exists()
            for status in UNFINISHED
        ),
        select(BookingRow.id).where(_HERE, BookingRow.due_at <= bindparam("now")).exists(),
        select(BookingRow.id)
        .where(_HERE, BookingRow.status == "displaced", BookingRow.due_at.is_not(None))
        .exists(),
    )
)


def plan_at_once(ledger: Ledger, requests: Sequence[Request]) -> Draft | None:
    """None if a request needs a search, or if anyone is ahead of it."""
    if not (all(decided_at_once(each.method) for each in requests) and is_settled(ledger)):
        return None
    began = time.monotonic()
    seen = local_snapshot(ledger.db, ledger.row, requests, ledger.now)
    try:
        draft = plan_quickly(seen.under_the_lock())
    except TooLong:
        return None
    except PlanRefused:
        logger.exception("a quick plan was refused, so a job takes over")
        return None
    if len(draft.outcome.sessions) < len(draft.outcome.answers):
        return None
    return replace(draft, seconds=time.monotonic() - began)


def is_settled(ledger: Ledger) -> bool:
    """No job is under way, nothing has fallen due, and no displaced booking waits for room."""
    where = {"station_id": ledger.row.id, "now": ledger.now}
    ledger.db.flush()
    return not ledger.db.connection().scalar(_UNSETTLED, where)


def finished_job(ledger: Ledger, draft: Draft | None = None) -> Job:
    """The record of what was done at once. Any saving that it allows is found later."""
    outcome, seconds = (draft.outcome, draft.seconds) if draft else (Outcome.of([]), 0.0)
    requests = draft.snapshot.situation.requests if draft else []
    method = requests[0].method if requests else ledger.station.policy.method
    ledger.row.proof = None
    ledger.improve_later()
    plan = outcome.plan(Situation(Depot(ledger.station), requests), method, seconds)
    return add_finished_job(ledger, with_prices(ledger.db, plan))
