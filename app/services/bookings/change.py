"""Changing a booking. A change that does not fit is refused, and the booking keeps what it had."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain

from app.domain import limits
from app.domain.booking import NAMES, NEEDS, BookingChange, Terms
from app.domain.errors import Conflict
from app.domain.plan import Rejection, Session
from app.domain.station import Station
from app.domain.time import NOISE, localize, minutes
from app.planning.obstacles.causes import too_long
from app.planning.obstacles.clashes import clash
from app.planning.situation import Occupancy, Request
from app.services.bookings.book import Receipt, by_reference, is_open, refuse_if_dearer
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger
from app.services.lookup import editing_booking, find_booking
from app.services.plans.in_request import finished_job, plan_at_once
from app.services.plans.publishing import Draft, decide, publish, shift_forecasts_around
from app.services.plans.replanning import Search, plan_locally
from app.services.plans.snapshot import Snapshot, has_begun, local_snapshot, request_of
from app.services.pricing.customers import client_of, with_customer
from app.services.pricing.driver_prices import as_sold_to
from app.services.yard.conflicts import harm_of
from app.services.yard.follow_up import advance, tend
from app.services.yard.sessions import session_of
from app.services.yard.visits import show, touch
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow
from app.yard.visit import Leg

_CAUSE = "Another booking was changed."
_OWN = "The booking was changed."
_SECONDS = 1.0
_AFTER_ARRIVAL = {*NAMES, *chain(*NEEDS), "max_power_kw", "depart_by"}


def change(
    service: Service, caller: Caller, booking_id: str, fields: BookingChange, quietly: bool = False
) -> Receipt:
    """`quietly` sends its driver no message, as another day of its series has brought the news."""
    steps = _Change(caller, booking_id, fields, quietly)
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        advance(ledger)
        given = fields.model_fields_set
        if given and given <= NAMES:
            steps.rewrite(ledger, booking)
            return Receipt.of(ledger, finished_job(ledger), booking)
        if booking.status in ("arrived", "charging") and not caller.own_only:
            steps.change_need(ledger, booking)
            return Receipt.of(ledger, finished_job(ledger), booking)
        if draft := plan_at_once(ledger, steps.requests(booking, ledger.station, ledger.now)):
            draft = steps.apply(ledger, booking, draft)
            return Receipt.of(ledger, finished_job(ledger, draft), booking)
    return decide(service, caller, booking.station_id, steps.read, steps.think, steps.store)


@dataclass(frozen=True)
class _Change:
    caller: Caller
    booking_id: str
    fields: BookingChange
    quietly: bool

    def requests(self, booking: BookingRow, station: Station, now: datetime) -> list[Request]:
        """The booking as changed, if it needs a new place."""
        refuse_if_under_way(booking, station, now)
        terms = self._terms(booking, station)
        same_charge = not _differences(terms, booking.terms) - NAMES
        needs_place = booking.status != "pending" and not (same_charge and booking.session)
        return [Request(terms, booking.method, booking.id)] if needs_place else []

    def read(self, db: Transaction, row: StationRow, now: datetime) -> Snapshot:
        requests = self.requests(find_booking(db, self.caller, self.booking_id), row.station, now)
        return local_snapshot(db, row, requests, now)

    def think(self, seen: Snapshot, hurry: bool) -> Draft:
        return plan_locally(seen, "brief" if hurry else "full", Search().control(_SECONDS))

    def store(self, ledger: Ledger, draft: Draft) -> Receipt:
        booking = find_booking(ledger.db, self.caller, self.booking_id)
        refuse_if_under_way(booking, ledger.station, ledger.now)
        self.apply(ledger, booking, draft)
        return Receipt.of(ledger, start_job(ledger, "fit", PlanRequest(cause=_CAUSE)), booking)

    def apply(self, ledger: Ledger, booking: BookingRow, draft: Draft) -> Draft:
        """Returns the draft as it was stored."""
        answers = draft.outcome.answers
        answer = answers[0] if answers else booking.session
        if isinstance(answer, Rejection):
            raise _no_fit(answer)
        was_expected = booking.terms.expected_arrival
        self.rewrite(ledger, booking)
        booking.simulated = draft.outcome.simulated.get(booking.id, booking.simulated)
        if answer:
            refuse_if_dearer(ledger, booking, answer)
            session = _on_its_old_charger(answer, booking.session, draft)
            session = session.replace(reference=booking.reference)
            ledger.record(booking, "confirmed", session, _OWN)
            answers = [session, *answers[1:]] if answers else []
        publish(ledger, draft, answers[1:], _CAUSE)
        shift_forecasts_around(ledger, was_expected)
        return replace(draft, outcome=replace(draft.outcome, answers=answers))

    def change_need(self, ledger: Ledger, booking: BookingRow) -> None:
        """Of a car that is here. It may take more time only where that harms nobody."""
        terms, old = self._terms(booking, ledger.station), booking.session
        if spent := _differences(terms, booking.terms) - _AFTER_ARRIVAL:
            raise Conflict(
                f"{min(spent)}: the car has arrived, so only its need, max_power_kw, depart_by, "
                "reference and vehicle can be changed."
            )
        same_charge = not _differences(terms, booking.terms) - NAMES
        self.rewrite(ledger, booking)
        if same_charge:
            return
        if old and (new := session_of(ledger, booking, Leg(old.charger_id, old.start))):
            self._refuse_if_it_takes_too_much(ledger, booking, old, new)
            show(ledger, booking, new, _OWN)
        touch(ledger, [booking.charger_id])
        tend(ledger)
        if booking.session and terms.depart_by and booking.session.end > terms.depart_by:
            self.caller.warn(f"The charge ends at {booking.session.end:%H:%M}, after depart_by.")

    def _refuse_if_it_takes_too_much(
        self, ledger: Ledger, booking: BookingRow, old: Session, new: Session
    ) -> None:
        taken = minutes(new.end) - minutes(old.stays[0].start)
        if taken > limits.CHARGE_MINUTES + NOISE:
            raise _no_fit(request_of(booking).refusal("no_idle_window", too_long(taken)))
        takes_more = new.end > old.end or new.peak_kw > old.peak_kw
        if takes_more and (why := harm_of(ledger, booking, new)):
            raise _no_fit(request_of(booking).refusal("full", f"With that need, {why}."))

    def _terms(self, booking: BookingRow, station: Station) -> Terms:
        return self.fields.applied_to(vars(booking.terms)).resolve(station)

    def rewrite(self, ledger: Ledger, booking: BookingRow) -> None:
        terms = self._terms(booking, ledger.station)
        if vars(terms) == vars(booking.terms):
            return
        given, is_own = self.fields.model_fields_set, booking.client == ledger.caller.client
        if given & {"vehicle", "id_tag"} and "customer" not in given and is_own:
            terms = _with_owner(ledger, booking, terms)
        new_customer = terms.customer != booking.terms.customer
        client = _sell_to(ledger, booking, terms) if new_customer else booking.client
        namesake = by_reference(ledger, client, [terms.reference]).get(terms.reference)
        if namesake and namesake is not booking:
            raise Conflict(f"reference: another booking has the reference '{terms.reference}'.")
        booking.sent = localize(self.fields.applied_to(vars(booking.sent)), ledger.station.zone)
        booking.terms, booking.client = terms, client
        ledger.audit.named.add(booking.id)
        if self.quietly:
            ledger.already_told.add(booking.id)
        ledger.refresh(booking)
        ledger.outdate_plans()
        if answer := booking.session or booking.rejection:
            ledger.record(booking, booking.status, answer.replace(reference=terms.reference), _OWN)
        if new_customer:
            ledger.announce_news(booking)


def _with_owner(ledger: Ledger, booking: BookingRow, terms: Terms) -> Terms:
    """A plate or a card that is added later counts as it would have at first."""
    if terms.customer or not _may_change_who_pays(ledger, booking):
        return terms
    return with_customer(ledger.db, ledger.caller, ledger.row.id, terms)


def _may_change_who_pays(ledger: Ledger, booking: BookingRow) -> bool:
    role, is_here = ledger.caller.role, booking.status in ("arrived", "charging")
    is_operator = role == "operator" and not ledger.caller.own_only
    return is_operator or is_open(booking) or (role == "attendant" and is_here)


def _sell_to(ledger: Ledger, booking: BookingRow, terms: Terms) -> str:
    """Gives the booking the price of its new customer, or the station's. Returns its client."""
    db, station_id = ledger.db, ledger.row.id
    if not _may_change_who_pays(ledger, booking):
        raise Conflict("customer: by now, only an operator can change who pays.")
    if terms.customer:
        with_customer(db, ledger.caller, station_id, terms)
    if session := booking.session or booking.last_session:
        seller = as_sold_to(db, station_id, ledger.station, terms)
        booking.rate = seller.rate_for(session.energy_kwh, session.expected_cost)
    ledger.news[booking.id] = "Its customer was changed."
    ledger.corrected.add(booking.id)
    old, new = (client_of(db, ledger.caller, station_id, each) for each in (booking.terms, terms))
    return booking.client if old == new else new


def _differences(one: Terms, other: Terms) -> set[str]:
    return {name for name, value in vars(one).items() if value != getattr(other, name)}


def _no_fit(rejection: Rejection) -> Conflict:
    return Conflict(
        f"The change does not fit, so the booking stays as it was. {rejection.detail}",
        reason=rejection.reason,
        alternatives=rejection.alternatives,
    )


def refuse_if_under_way(booking: BookingRow, station: Station, now: datetime) -> None:
    if not is_open(booking):
        state = "has arrived" if booking.arrived_at else f"is {booking.status}"
        here = booking.status in ("arrived", "charging")
        cure = "An operator can change its need." if here else "Make a new one."
        raise Conflict(f"A booking that {state} cannot be changed. {cure}")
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
    return new if clash(situation.depot, Occupancy.of(stays), others) else stays
