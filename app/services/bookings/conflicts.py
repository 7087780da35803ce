"""Deals with the holds that a plan may not move, when the time under them is lost."""

from sqlalchemy import select

from app.domain.records import Alert
from app.domain.time import minutes
from app.planning.check.room import Site
from app.planning.situation import ALWAYS
from app.services.bookings.placing import place_car
from app.services.ledger import Ledger
from app.services.plans.snapshot import displaced_bookings, has_begun, snapshot
from app.storage.tables import BookingRow


def settle_fixed_holds(ledger: Ledger, thorough: bool) -> list[str]:
    """Give waiting cars what room there is and, if `thorough`, look for lost time.

    Returns a warning for each session that has begun and is in conflict.
    """
    warnings = _settle_lost_time(ledger) if thorough else []
    for booking in displaced_bookings(ledger.db, ledger.row.id):
        if booking.arrived_at:
            place_car(ledger, booking, "displaced", "Room appeared for it.")
    return warnings


def _settle_lost_time(ledger: Ledger) -> list[str]:
    seen = snapshot(ledger.db, ledger.row, [], ledger.now, ALWAYS)
    now, depot = minutes(ledger.now), seen.situation.depot
    fixed = {
        each.booking_id: each._replace(span=(max(each.span[0], now), each.span[1]))
        for each in seen.situation.occupied
        if each.booking_id not in seen.movable
    }
    rows = ledger.db.scalars(select(BookingRow).where(BookingRow.id.in_(fixed)))
    begun, waiting, lingering = [], [], []
    for booking in sorted(rows, key=lambda row: row.serial):
        hold = fixed[booking.id]
        if booking.status == "completed" or (booking.alert and booking.alert.type == "overstay"):
            lingering.append(hold)
        elif booking.busy_from and has_begun(
            booking.status, minutes(booking.busy_from), ledger.station, now
        ):
            begun.append((booking, hold))
        else:
            waiting.append((booking, hold))

    warnings = []
    clashes = Site(depot, lingering).clashes([hold for _, hold in begun])
    for index, (booking, _) in enumerate(begun):
        alert = None
        if index in clashes:
            name = booking.reference or booking.id
            detail = f"The session of {name} has begun and cannot be moved, but {clashes[index]}."
            alert = Alert(type="conflict", detail=detail, urgent=True)
            warnings.append(f"Conflict for booking {booking.id}: {detail}")
        ledger.alert(booking, alert)

    site = Site(depot, [*lingering, *(hold for _, hold in begun)])
    for index, clash in site.clashes([hold for _, hold in waiting]).items():
        _move(ledger, waiting[index][0], f"Its hold was lost: {clash}.")
    return warnings


def _move(ledger: Ledger, booking: BookingRow, cause: str) -> None:
    if booking.status == "arrived":
        place_car(ledger, booking, "displaced", cause)
        # Its driver was told a charger and a time, and must be told again.
        detail = f"{booking.reference or booking.id} has checked in, and was moved. {cause}"
        if booking.method == "shared":
            ledger.alert(booking, Alert(type="conflict", detail=detail, urgent=True))
    else:
        # It was off the slot grid. As a displaced booking it is first in line for the new one.
        ledger.record(booking, "displaced", None, cause)
