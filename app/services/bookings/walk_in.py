"""A driver with no booking."""

from datetime import datetime

from app.domain.booking import BookingChange
from app.domain.errors import Conflict, InvalidInput
from app.domain.plan import Rejection
from app.domain.records import StoredBooking
from app.domain.time import localize
from app.planning.standalone import load_queue
from app.services.bookings.book import by_reference, new_row, refuse_if_dearer
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing
from app.services.lookup import view
from app.services.methods import method_at
from app.services.plans.publishing import Draft, decide, publish, store_answer
from app.services.plans.replanning import Search, place_briefly, plan_locally
from app.services.plans.snapshot import local_snapshot, request_of
from app.services.yard.follow_up import advance, tend
from app.services.yard.visits import add_fact
from app.storage.tables import BookingRow
from app.yard.visit import Fact

_CAUSE = "A driver came with no booking."
_SECONDS = 1.0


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
        station = ledger.station
        here = {"expected_arrival": ledger.now, "arrival_std_minutes": 0, "distribution": "normal"}
        sent = localize(need.applied_to(here), station.zone, "booking")
        row = new_row(ledger, sent, sent.resolve(station, "booking"), method_at(station, None))
        if known := _taken_before(ledger, row):
            return known
        request, came = request_of(row), ledger.now
        draft = place_briefly(ledger, request, "at once")
        if draft.outcome.sessions:
            return _take(row, came, ledger, draft)
    return decide(
        service,
        caller,
        station_id,
        lambda db, station_row, now: local_snapshot(db, station_row, [request], now),
        lambda seen, _: plan_locally(seen, "brief", Search().control(_SECONDS)),
        lambda ledger, draft: _taken_before(ledger, row) or _take(row, came, ledger, draft),
    )


def _taken_before(ledger: Ledger, row: BookingRow) -> StoredBooking | None:
    reference = row.terms.reference
    if not (known := by_reference(ledger, row.client, [reference]).get(reference)):
        return None
    if not known.facts.visit.walked_in:
        detail = f"booking.reference: a booking already has the reference '{reference}'."
        raise Conflict(detail, booking_id=known.id)
    ledger.db.info["booking_ids"] = [known.id]
    return view(known, ledger.station.zone, ledger.caller)


def _take(row: BookingRow, came: datetime, ledger: Ledger, draft: Draft) -> StoredBooking:
    own, *moved = draft.outcome.answers
    if isinstance(own, Rejection):
        raise Conflict(own.detail, reason=own.reason, alternatives=own.alternatives)
    refuse_if_dearer(ledger, row, own)
    ledger.add(row)
    ledger.db.info["booking_ids"] = [row.id]
    row.simulated = draft.outcome.simulated.get(row.id)
    store_answer(ledger, row, own, _CAUSE)
    publish(ledger, draft, moved, _CAUSE)
    add_fact(ledger, row, Fact(type="arrived", at=came, walked_in=True), _CAUSE)
    tend(ledger)
    return view(row, ledger.station.zone, ledger.caller)
