"""Booking and cancelling."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import select
from sqlalchemy.orm import undefer

from app.domain.booking import Booking, Terms, resolve_bookings
from app.domain.errors import Conflict
from app.domain.station import Method
from app.domain.time import localize
from app.planning.size_limits import refuse_if_too_large
from app.services.bookings.lookup import find_booking
from app.services.bookings.timekeeping import advance
from app.services.context import Caller, Service
from app.services.jobs.records import PlanRequest, start_job
from app.services.ledger import Ledger, editing, new_id
from app.storage.database import in_batches
from app.storage.tables import BookingRow
from app.uncertainty.net_store import require_method


def book(
    service: Service,
    caller: Caller,
    station_id: str,
    bookings: list[Booking],
    method: Method | None = None,
) -> tuple[str, list[str]]:
    """Store the bookings with the job that plans them. Returns its id, and theirs in order."""
    with editing(service, caller, station_id) as ledger:
        station = ledger.station
        require_method(method or station.policy.method)
        all_terms = resolve_bookings(bookings, station)
        refuse_if_too_large(all_terms, station)
        known = by_reference(ledger, caller.client, [each.reference for each in bookings])
        job_id = start_job(ledger, "fit", PlanRequest(cause="A new booking was planned."))
        ids = []
        for index, (booking, terms) in enumerate(zip(bookings, all_terms, strict=True)):
            sent, row = localize(booking, station.zone), known.get(booking.reference)
            if row is None:
                row = _new_row(ledger, sent, terms, method or station.policy.method, job_id)
                if booking.reference:
                    known[booking.reference] = row
            elif vars(sent) != vars(row.sent) and vars(terms) != vars(row.terms):
                raise Conflict(
                    f"bookings[{index}].reference: a different booking already has the reference "
                    f"'{booking.reference}'. Use another, or change that one with PATCH.",
                    booking_id=row.id,
                )
            elif row.rejection and row.rejection.reason == "not_planned":
                row.job_id, row.method = job_id, method or row.method
                ledger.record(row, "pending", None, "The booking was sent again.")
            ids.append(row.id)
        return job_id, ids


def by_reference(
    ledger: Ledger, client: str, references: Sequence[str | None]
) -> dict[str | None, BookingRow]:
    named = [reference for reference in references if reference]
    query = select(BookingRow).options(undefer(BookingRow.sent))
    query = query.where(BookingRow.station_id == ledger.row.id, BookingRow.client == client)
    return {
        row.reference: row
        for batch in in_batches(named)
        for row in ledger.db.scalars(query.where(BookingRow.reference.in_(batch)))
    }


def _new_row(
    ledger: Ledger, sent: Booking, terms: Terms, method: Method, job_id: str
) -> BookingRow:
    row = BookingRow(
        id=new_id("bkg"),
        station_id=ledger.row.id,
        client=ledger.caller.client,
        sent=sent,
        terms=terms,
        method=method,
        status="pending",
        job_id=job_id,
    )
    ledger.add(row)
    return row


def cancel(service: Service, caller: Caller, booking_id: str) -> str:
    """Returns the id of the job that puts the freed time to use."""
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if booking.status in ("charging", "completed", "no_show"):
            cure = " Report that it has finished." if booking.status == "charging" else ""
            raise Conflict(f"A booking that is {booking.status} cannot be cancelled.{cure}")
        ledger.record(booking, "cancelled", None, "The booking was cancelled.")
        return start_job(ledger, "fit", PlanRequest(cause="Another booking was cancelled."))


@contextmanager
def editing_booking(
    service: Service, caller: Caller, booking_id: str
) -> Iterator[tuple[Ledger, BookingRow]]:
    """The booking under its station's lock, with all that the clock has done since applied."""
    with service.database.read() as db:
        station_id = find_booking(db, caller, booking_id).station_id
    with editing(service, caller, station_id) as ledger:
        advance(ledger)
        yield ledger, find_booking(ledger.db, caller, booking_id)
