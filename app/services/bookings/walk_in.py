"""A driver with no booking."""

from app.domain.booking import BookingChange
from app.domain.errors import Conflict, InvalidInput
from app.domain.plan import Rejection
from app.domain.records import StoredBooking
from app.domain.time import localize
from app.planning.standalone import load_queue
from app.services.bookings.book import by_reference, new_row, refuse_if_dearer
from app.services.context import Caller, Service
from app.services.ledger import editing
from app.services.lookup import view
from app.services.methods import method_at
from app.services.plans.publishing import publish, store_answer
from app.services.plans.replanning import place_briefly
from app.services.plans.snapshot import request_of
from app.services.yard.tending import advance, tend
from app.services.yard.visits import add_fact
from app.yard.visit import Fact

_CAUSE = "A driver came with no booking."


def walk_in(
    service: Service, caller: Caller, station_id: str, need: BookingChange
) -> StoredBooking:
    """Books the car and checks it in, if every promise still holds. Otherwise nothing is stored."""
    for name in ("expected_arrival", "arrival_std_minutes", "earliest_arrival", "latest_arrival"):
        if getattr(need, name) is not None:
            raise InvalidInput.at(f"booking.{name}", "leave it out, since the car is here now")
    load_queue()
    with editing(service, caller, station_id) as ledger:
        advance(ledger)
        station, zone = ledger.station, ledger.station.zone
        here = {"expected_arrival": ledger.now, "arrival_std_minutes": 0, "distribution": "normal"}
        sent = localize(need.applied_to(here), zone, "booking")
        row = new_row(ledger, sent, sent.resolve(station, "booking"), method_at(station, None))
        if known := by_reference(ledger, row.client, [sent.reference]).get(sent.reference):
            if not known.facts.visit.walked_in:
                detail = (
                    f"booking.reference: a booking already has the reference '{sent.reference}'."
                )
                raise Conflict(detail, booking_id=known.id)
            ledger.db.info["booking_ids"] = [known.id]
            return view(known, zone, caller)
        draft = place_briefly(ledger, request_of(row))
        own, *moved = draft.outcome.answers
        if isinstance(own, Rejection):
            raise Conflict(own.detail, reason=own.reason, alternatives=own.alternatives)
        refuse_if_dearer(ledger, row, own)
        ledger.add(row)
        ledger.db.info["booking_ids"] = [row.id]
        row.simulated = draft.outcome.simulated.get(row.id)
        store_answer(ledger, row, own, _CAUSE)
        publish(ledger, draft, moved, _CAUSE)
        add_fact(ledger, row, Fact(type="arrived", at=ledger.now, walked_in=True), _CAUSE)
        tend(ledger)
        return view(row, zone, caller)
