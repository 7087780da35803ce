"""Keeps the forecasts of shared bookings in step with what happens around them."""

from datetime import datetime

from app.domain.time import DAY, minutes
from app.services.ledger import Ledger
from app.services.plans.publishing import rows_of
from app.services.plans.snapshot import has_forecasts, snapshot


def shift_forecasts(ledger: Ledger, around: datetime) -> None:
    """After a car has come, left or cancelled at about this time."""
    if not has_forecasts(ledger.row, ledger.now):
        return
    horizon = minutes(around) - DAY / 2, minutes(max(around, ledger.now)) + DAY / 2
    seen = snapshot(ledger.db, ledger.row, [], ledger.now, horizon)
    shifted = {each.booking_id: each for each in seen.planner.forecast(seen.situation)}
    for booking in rows_of(ledger, shifted):
        ledger.record(booking, "confirmed", shifted[booking.id], "Its forecast shifted.")
