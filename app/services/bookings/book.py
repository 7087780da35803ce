"""Booking and cancelling."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Self

from sqlalchemy import bindparam, select
from sqlalchemy.orm import undefer

from app.domain.booking import Booking, Terms
from app.domain.customers.series import OneDay, day_by_day
from app.domain.errors import Conflict, Flaw, InvalidInput, refuse
from app.domain.job import Job
from app.domain.plan import Rejection, Session
from app.domain.records import StoredBooking
from app.domain.station import Method, Station
from app.planning.outcome import some_of
from app.planning.size_limits import refuse_if_too_large
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger, editing, find_station, new_id
from app.services.lookup import editing_booking, view
from app.services.methods import method_at
from app.services.plans.in_request import finished_job, is_settled, plan_at_once
from app.services.plans.publishing import publish, shift_forecasts_around, store_answer
from app.services.plans.snapshot import request_of
from app.services.pricing.customers import client_of, with_customer
from app.services.pricing.driver_prices import price_over_limit
from app.services.yard.follow_up import advance, tend
from app.storage.database import Transaction, in_batches
from app.storage.tables import BookingRow

_CAUSE = "A new booking was planned."
_ANOTHER = "To book again, use a new reference, and put a plate or name that repeats in vehicle."
_TRY_AGAIN = "PATCH /bookings/{id} tries it again, with any change or with {}."
_STALE = "Sent before, and not planned again, so still {0}: {2}. {1}"
_BY_REFERENCE = (
    select(BookingRow)
    .options(undefer(BookingRow.sent))
    .filter_by(station_id=bindparam("station_id"), client=bindparam("client"))
    .where(BookingRow.reference.in_(bindparam("references", expanding=True)))
)


class Receipt(NamedTuple):
    """The bookings of a request as it stored them, in order."""

    job: Job | str
    """The job if it has ended already, and otherwise its id."""
    bookings: list[StoredBooking]

    @classmethod
    def of(cls, ledger: Ledger, job: Job | str, *rows: BookingRow) -> Self:
        ledger.db.info["booking_ids"] = [row.id for row in rows]
        return cls(job, [view(row, ledger.station.zone, ledger.caller) for row in rows])


def book(
    service: Service,
    caller: Caller,
    station_id: str,
    bookings: list[Booking],
    method: Method | None = None,
) -> Receipt:
    """Store the bookings with the job that plans them."""
    with editing(service, caller, station_id) as ledger:
        station = ledger.station
        method_at(station, method)
        days = day_by_day(bookings, station.zone)
        all_terms = terms_of(ledger.db, caller, station_id, station, days)
        refuse_if_too_large(all_terms, station)
        clients = [client_of(ledger.db, caller, station_id, each) for each in all_terms]
        references = [each.reference for each in all_terms]
        known = {client: by_reference(ledger, client, references) for client in {*clients}}
        if len(days) == 1 and not bookings[0].repeat and not known[clients[0]]:
            row = new_row(ledger, days[0].booking, all_terms[0], method)
            if job := book_at_once(ledger, row):
                return Receipt.of(ledger, job, row)
        job_id = start_job(ledger, "fit", PlanRequest(cause=_CAUSE))
        rows, stale = [], defaultdict[tuple[str, str], list[str]](list)
        sent = [*zip(days, all_terms, clients, strict=True)]
        series = {i: new_id("ser") for i, each in enumerate(bookings) if each.repeat}
        series |= {  # One that is sent again, perhaps with a later `until`, keeps its id.
            index: old.series_id
            for (index, booking), terms, client in sent
            if index in series and (old := known[client].get(booking.reference))
            if old.series_id and _is_same(old, booking, terms)
        }
        for (index, booking), terms, client in sent:
            if old := known[client].get(booking.reference):
                if not _is_same(old, booking, terms):
                    _refuse_unless_of(series.get(index), old, index)
                    stale["as changed since", "PATCH changes them again."].append(old.name)
                if old.rejection and old.rejection.reason == "not_planned":
                    old.job_id, old.method = job_id, method or old.method
                    ledger.record(old, "pending", None, "The booking was sent again.")
                if old.status in ("rejected", "cancelled", "no_show"):
                    cure = _TRY_AGAIN if is_open(old) else _ANOTHER
                    stale[old.status, cure].append(old.name)
                rows.append(old)
                continue
            rows.append(row := new_row(ledger, booking, terms, method, job_id))
            row.series_id = series.get(index)
            ledger.add(row)
            if booking.reference:
                known[client][booking.reference] = row
        caller.warn(*(_STALE.format(*how, some_of(names)) for how, names in stale.items()))
        return Receipt.of(ledger, job_id, *rows)


def terms_of(
    db: Transaction, caller: Caller, station_id: str, station: Station, days: Sequence[OneDay]
) -> list[Terms]:
    """Or all of their flaws at once, each under the booking that was sent."""
    terms, flaws = [], dict[Flaw, None]()
    for index, booking in days:
        try:
            resolved = booking.resolve(station, "bookings", index)
            terms.append(with_customer(db, caller, station_id, resolved, "bookings", index))
        except InvalidInput as error:
            flaws |= dict.fromkeys(error.flaws)
    refuse([*flaws])
    return terms


def preview(
    service: Service, caller: Caller, station_id: str, bookings: list[Booking]
) -> list[Terms]:
    with service.database.read() as db:
        station = find_station(db, caller, station_id).station
        return terms_of(db, caller, station_id, station, day_by_day(bookings, station.zone))


def book_at_once(ledger: Ledger, row: BookingRow, asks_if_dearer: bool = False) -> Job | None:
    """Confirms and adds the new row, unless that takes a search."""
    draft = plan_at_once(ledger, [request_of(row)])
    if draft is None:
        return None
    own, *moved = draft.outcome.answers
    if asks_if_dearer:
        refuse_if_dearer(ledger, row, own)
    ledger.add(row)
    row.simulated = draft.outcome.simulated.get(row.id)
    store_answer(ledger, row, own, _CAUSE)
    publish(ledger, draft, moved, _CAUSE)
    return finished_job(ledger, draft)


def refuse_if_dearer(ledger: Ledger, row: BookingRow, answer: Session | Rejection) -> None:
    """For a request that can store nothing and say so."""
    if isinstance(answer, Rejection):
        return
    if price := price_over_limit(ledger.db, ledger.station, row, answer):
        detail = f"max_price: the price would be {price:.2f} {ledger.station.tariff.currency}."
        raise Conflict(detail, reason="price", price=price)


def _is_same(old: BookingRow, sent: Booking, terms: Terms) -> bool:
    return vars(sent) == vars(old.sent) or vars(terms) == vars(old.terms)


def _refuse_unless_of(series_id: str | None, old: BookingRow, index: int) -> None:
    """A day that was changed by itself does not keep its series from being extended."""
    if series_id and old.series_id == series_id:
        return
    raise Conflict(
        f"bookings[{index}].reference: a different booking, which is {old.status}, already has "
        f"the reference '{old.reference}'. {_ANOTHER}"
        + (" Or change that one with PATCH." if is_open(old) else ""),
        booking_id=old.id,
    )


def is_open(booking: BookingRow) -> bool:
    """It has not ended, and its car has not come."""
    awaited = booking.status in ("pending", "confirmed", "rejected", "displaced")
    return awaited and booking.arrived_at is None


def by_reference(
    ledger: Ledger, client: str, references: Sequence[str | None]
) -> dict[str | None, BookingRow]:
    where = {"station_id": ledger.row.id, "client": client}
    return {
        row.reference: row
        for batch in in_batches(filter(None, references))
        for row in ledger.db.scalars(_BY_REFERENCE, where | {"references": batch})
    }


def new_row(
    ledger: Ledger, sent: Booking, terms: Terms, method: Method | None, job_id: str | None = None
) -> BookingRow:
    where = ledger.db, ledger.caller, ledger.row.id
    terms = with_customer(*where, terms, "booking")
    return BookingRow(
        id=new_id("bkg"),
        station_id=ledger.row.id,
        client=client_of(*where, terms),
        sent=sent,
        terms=terms,
        method=method or ledger.station.policy.method,
        status="pending",
        job_id=job_id,
    )


def cancel(service: Service, caller: Caller, booking_id: str, mistake: bool = False) -> Receipt:
    """A walk-in that was a `mistake` has its reports undone too, so the earnings leave it out."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        return cancel_in(ledger, booking, mistake=mistake)


def cancel_in(
    ledger: Ledger, booking: BookingRow, later: Sequence[BookingRow] = (), mistake: bool = False
) -> Receipt:
    """`later` are open bookings that go with it."""
    advance(ledger)
    if booking.status in ("charging", "completed", "no_show"):
        cure = " Report that it has finished." if booking.status == "charging" else ""
        raise Conflict(f"A booking that is {booking.status} cannot be cancelled.{cure}")
    if booking.facts.visit.legs:
        raise Conflict("The car has charged, so it cannot be cancelled. Report that it left.")
    booking.stage, facts, cause = None, booking.facts, "The booking was cancelled."
    if mistake:
        if not any(each.walked_in for each in facts.items):
            raise Conflict("Only a walk-in can be a mistake. Cancel this booking without it.")
        booking.facts, booking.arrived_at = facts.without(facts.standing), None
        cause = "The walk-in was undone."
    for each in (booking, *filter(is_open, later)):
        ledger.audit.named.add(each.id)
        ledger.record(each, "cancelled", None, cause)
    if ledger.row.yard_in_use:
        tend(ledger)
    shift_forecasts_around(ledger, booking.terms.expected_arrival)
    if is_settled(ledger):
        return Receipt.of(ledger, finished_job(ledger), booking)
    job_id = start_job(ledger, "fit", PlanRequest(cause="Another booking was cancelled."))
    return Receipt.of(ledger, job_id, booking)
