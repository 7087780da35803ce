"""Gives a car that is at the depot its charger and its start."""

from collections.abc import Sequence
from dataclasses import replace

from app.domain.plan import Rejection, Session
from app.domain.records import Status
from app.domain.time import minutes
from app.planning.situation import Request
from app.services.ledger import Ledger
from app.services.plans.publishing import Draft
from app.services.plans.replanning import Search, plan_locally
from app.services.plans.snapshot import Snapshot, local_snapshot, planner_at, request_of, snapshot
from app.storage.tables import BookingRow


def snapshot_around(ledger: Ledger, request: Request, now: float) -> Snapshot:
    """The one request, with every booking that it could meet from `now`."""
    requests = [request]
    planner = planner_at(ledger.row, requests, ledger.now)
    horizon = planner.horizon_for_arrival(request, ledger.station, now)
    seen = snapshot(ledger.db, ledger.row, requests, ledger.now, horizon)
    return replace(seen, situation=replace(seen.situation, now=now))


def place_car(ledger: Ledger, booking: BookingRow, if_refused: Status, cause: str) -> None:
    record_answer(ledger, booking, answer_for_car(ledger, booking), if_refused, cause)


def answer_for_car(
    ledger: Ledger, booking: BookingRow, request: Request | None = None
) -> Session | Rejection:
    arrived = minutes(booking.arrived_at or ledger.now)
    now = max(arrived, minutes(ledger.now))
    seen = snapshot_around(ledger, request or request_of(booking), now)
    return seen.planner.place_arrival(seen.situation, arrived, now).answers[0]


def record_answer(
    ledger: Ledger, booking: BookingRow, answer: Session | Rejection, if_refused: Status, cause: str
) -> None:
    if isinstance(answer, Session):
        ledger.record(booking, "arrived", answer, cause)
    else:
        ledger.record(booking, if_refused, answer, f"{cause} {answer.detail}")


def place_awaited(ledger: Ledger, requests: Sequence[Request]) -> Draft:
    """New places for bookings whose cars are still to come. Nothing is stored."""
    seen = local_snapshot(ledger.db, ledger.row, requests, ledger.now)
    return plan_locally(seen, "brief", Search().control(1))
