"""Changing a booking. A change that does not fit is refused, and the booking keeps what it had."""

from dataclasses import dataclass, replace
from datetime import datetime

from app.domain.booking import BookingChange, Terms
from app.domain.errors import Conflict
from app.domain.plan import Rejection, Session
from app.domain.station import Station
from app.domain.time import localize, minutes
from app.planning.check.room import Site
from app.planning.situation import Occupancy, Request
from app.services.bookings.book import Receipt, by_reference, editing_booking
from app.services.bookings.lookup import find_booking
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger
from app.services.plans.at_once import finished_job, plan_at_once
from app.services.plans.forecasting import shift_forecasts
from app.services.plans.publishing import Draft, decide, publish
from app.services.plans.replanning import Search, plan_locally
from app.services.plans.snapshot import Snapshot, has_begun, local_snapshot
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow

_CAUSE = "Another booking was changed."
_SECONDS = 1.0


def change(service: Service, caller: Caller, booking_id: str, fields: BookingChange) -> Receipt:
    steps = _Change(caller, booking_id, fields)
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if draft := plan_at_once(ledger, steps.requests(booking, ledger.station, ledger.now)):
            draft = steps.apply(ledger, booking, draft)
            return Receipt.of(ledger, finished_job(ledger, draft), booking)
    return decide(service, caller, booking.station_id, steps.read, steps.think, steps.store)


@dataclass(frozen=True)
class _Change:
    caller: Caller
    booking_id: str
    fields: BookingChange

    def requests(self, booking: BookingRow, station: Station, now: datetime) -> list[Request]:
        """The booking as changed, if it needs a new place."""
        _refuse_if_under_way(booking, station, now)
        terms = self._terms(booking, station)
        same_charge = vars(terms) | {"reference": booking.reference} == vars(booking.terms)
        needs_place = booking.status != "pending" and not (same_charge and booking.session)
        return [Request(terms, booking.method, booking.id)] if needs_place else []

    def read(self, db: Transaction, row: StationRow, now: datetime) -> Snapshot:
        requests = self.requests(find_booking(db, self.caller, self.booking_id), row.station, now)
        return local_snapshot(db, row, requests, now)

    def think(self, seen: Snapshot, hurry: bool) -> Draft:
        return plan_locally(seen, "brief" if hurry else "full", Search().control(_SECONDS))

    def store(self, ledger: Ledger, draft: Draft) -> Receipt:
        booking = find_booking(ledger.db, self.caller, self.booking_id)
        _refuse_if_under_way(booking, ledger.station, ledger.now)
        self.apply(ledger, booking, draft)
        return Receipt.of(ledger, start_job(ledger, "fit", PlanRequest(cause=_CAUSE)), booking)

    def apply(self, ledger: Ledger, booking: BookingRow, draft: Draft) -> Draft:
        """Returns the draft as it was stored."""
        answers = draft.outcome.answers
        answer = answers[0] if answers else booking.session
        if isinstance(answer, Rejection):
            raise Conflict(
                f"The change does not fit, so the booking stays as it was. {answer.detail}",
                reason=answer.reason,
                alternatives=answer.alternatives,
            )
        was_expected = booking.terms.expected_arrival
        self._rewrite(ledger, booking)
        booking.simulated = draft.outcome.simulated.get(booking.id, booking.simulated)
        if answer:
            session = _on_its_old_charger(answer, booking.session, draft)
            session = session.replace(reference=booking.reference)
            ledger.record(booking, "confirmed", session, "The booking was changed.")
            answers = [session, *answers[1:]] if answers else []
        publish(ledger, draft, answers[1:], _CAUSE)
        shift_forecasts(ledger, was_expected)
        return replace(draft, outcome=replace(draft.outcome, answers=answers))

    def _terms(self, booking: BookingRow, station: Station) -> Terms:
        return self.fields.applied_to(vars(booking.terms)).resolve(station)

    def _rewrite(self, ledger: Ledger, booking: BookingRow) -> None:
        terms = self._terms(booking, ledger.station)
        if vars(terms) == vars(booking.terms):
            return
        namesake = by_reference(ledger, booking.client, [terms.reference]).get(terms.reference)
        if namesake and namesake is not booking:
            raise Conflict(f"reference: another booking has the reference '{terms.reference}'.")
        booking.sent = localize(self.fields.applied_to(vars(booking.sent)), ledger.station.zone)
        booking.terms = terms
        ledger.refresh(booking)
        ledger.outdate_plans()


def _refuse_if_under_way(booking: BookingRow, station: Station, now: datetime) -> None:
    if (
        booking.status not in ("pending", "confirmed", "rejected", "displaced")
        or booking.arrived_at
    ):
        state = "has arrived" if booking.arrived_at else f"is {booking.status}"
        raise Conflict(f"A booking that {state} cannot be changed. Make a new one.")
    if (
        booking.session
        and booking.session.firm
        and has_begun(booking.status, booking.session.hold[0], station, minutes(now))
    ):
        raise Conflict("The session has begun and cannot be changed. Cancel it and book again.")


def _on_its_old_charger(new: Session, old: Session | None, draft: Draft) -> Session:
    """Where that charger is alike and free, the driver need not be sent to another."""
    situation = draft.snapshot.situation
    station = situation.depot.station
    first, second = (station.charger(each.charger_id) for each in (old or new, new))
    if not new.firm or situation.sharing:
        return new
    if not first or not second or first is second or first.replace(id=second.id) != second:
        return new
    moved = {each.booking_id: Occupancy.of(each) for each in draft.outcome.sessions[1:]}
    others = [moved.get(each.booking_id, each) for each in situation.occupied]
    stays = new.replace(charger_id=first.id)
    return new if Site(situation.depot, others).clashes([Occupancy.of(stays)]) else stays
