"""Gives a car that is at the depot its charger and its start."""

from dataclasses import replace

from app.domain.plan import Session
from app.domain.records import Status
from app.domain.time import minutes
from app.planning.holds.check_in import horizon_for_arrival, place_arrival
from app.planning.situation import Situation
from app.services.ledger import Ledger
from app.services.plans.snapshot import request_of, snapshot
from app.storage.tables import BookingRow


def situation_around(ledger: Ledger, booking: BookingRow, now: float) -> Situation:
    """The booking as the one request, with every other hold that it could meet from `now`."""
    request = request_of(booking)
    horizon = horizon_for_arrival(request, ledger.station, now)
    situation = snapshot(ledger.db, ledger.row, [request], ledger.now, horizon).situation
    return replace(situation, now=now)


def place_car(ledger: Ledger, booking: BookingRow, if_refused: Status, cause: str) -> None:
    arrived = minutes(booking.arrived_at or ledger.now)
    now = max(arrived, minutes(ledger.now))
    answer = place_arrival(situation_around(ledger, booking, now), arrived, now)
    if isinstance(answer, Session):
        ledger.record(booking, "arrived", answer, cause)
    else:
        ledger.record(booking, if_refused, answer, f"{cause} {answer.detail}")
