"""Gives a car that is at the depot its charger and its start."""

from dataclasses import replace

from app.domain.plan import Session
from app.domain.records import Status
from app.domain.time import minutes
from app.services.ledger import Ledger
from app.services.plans.snapshot import Snapshot, planner_at, request_of, snapshot
from app.storage.tables import BookingRow


def snapshot_around(ledger: Ledger, booking: BookingRow, now: float) -> Snapshot:
    """The booking as the one request, with every other that it could meet from `now`."""
    requests = [request_of(booking)]
    planner = planner_at(ledger.row, requests, ledger.now)
    horizon = planner.horizon_for_arrival(requests[0], ledger.station, now)
    seen = snapshot(ledger.db, ledger.row, requests, ledger.now, horizon)
    return replace(seen, situation=replace(seen.situation, now=now))


def place_car(ledger: Ledger, booking: BookingRow, if_refused: Status, cause: str) -> None:
    arrived = minutes(booking.arrived_at or ledger.now)
    now = max(arrived, minutes(ledger.now))
    seen = snapshot_around(ledger, booking, now)
    outcome = seen.planner.place_arrival(seen.situation, arrived, now)
    [answer] = outcome.answers
    if isinstance(answer, Session):
        ledger.record(booking, "arrived", answer, cause)
    else:
        ledger.record(booking, if_refused, answer, f"{cause} {answer.detail}")
