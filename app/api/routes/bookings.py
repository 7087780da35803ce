import datetime as dt
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Path, Query, Response
from pydantic import Field, computed_field
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import Id, IdFilter, TheCaller, ThePage, TheService
from app.api.uploads import (
    TABLE_OPTIONS,
    TABLES,
    Preview,
    Upload,
    WhatWasRead,
    schema_of,
    starts_job_or_previews,
    takes_file,
    upload,
)
from app.api.waiting import AwaitJob, starts_job
from app.domain import limits
from app.domain.booking import Booking, BookingChange
from app.domain.customers.series import Series, series_in
from app.domain.doubts import batch_doubts, booking_doubts
from app.domain.errors import InvalidInput
from app.domain.job import Job
from app.domain.model import Identifier, Instant, Model, Name, Number
from app.domain.records import CarEvent, CarReport, Status, StoredBooking
from app.domain.station import Method
from app.formats.bookings import read_bookings
from app.formats.reading import FileReport, Reading
from app.planning.outcome import some_of
from app.services import lookup
from app.services.bookings import book as booking
from app.services.bookings.book import Receipt
from app.services.bookings.change import change
from app.services.bookings.series import cancel_rest, change_rest
from app.services.bookings.walk_in import walk_in
from app.services.context import Caller, Service
from app.services.depot import stations, uploads
from app.services.depot.customers import list_customers
from app.services.depot.repeats import warn_of_repeats
from app.services.yard import check_in
from app.storage.pages import Page

router = APIRouter(prefix="/bookings", tags=["Bookings"])

_Metered = Annotated[Number, Field(ge=0, le=limits.ENERGY_KWH)]


class Batch(Model):
    station_id: Identifier
    bookings: list[Booking] = Field(min_length=1, max_length=limits.BOOKINGS)
    method: Method | None = None
    """The station's if absent."""


class BatchReply(Model):
    job: Job
    bookings: list[StoredBooking]
    file: WhatWasRead = None

    @computed_field(exclude_if=lambda series: not series)  # type: ignore[prop-decorator]
    @property
    def series(self) -> list[Series]:
        """One for each booking that had `repeat`. Its days are known once the job has ended."""
        return series_in(self.bookings)


class BatchPreview(Preview):
    bookings: list[Booking]
    """With the station's defaults filled in."""


class BookingReply(StoredBooking):
    job: Job


class WalkIn(Model):
    station_id: Identifier
    booking: BookingChange
    """A booking without its arrival."""


class Correction(Model):
    """What is absent stays as it was reported."""

    at: Instant | None = None
    charger_id: Identifier | None = None
    energy_kwh: _Metered | None = None


class Move(Model):
    charger_id: Identifier


_Event = Annotated[CarEvent, Path(examples=["arrived"])]
_Rest = Annotated[bool, Query(description="Also the open bookings of its series on later days.")]
_Query = dict[str, str | None]
_EXAMPLE = {"station_id": "example", "bookings": [examples.BOOKING]}


@router.post(
    "",
    **starts_job_or_previews(BatchReply, BatchPreview),
    openapi_extra=takes_file(schema_of(Batch), _EXAMPLE, *TABLES),
)
async def book(
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    body: Annotated[Upload, upload(*TABLE_OPTIONS)],
    station_id: Annotated[Identifier | None, Query(description="For a table.")] = None,
    method: Annotated[Method | None, Query(description="For a table.")] = None,
) -> BatchReply | Response:
    """Store bookings, as JSON or a table, and plan them.

    One with a `reference` can safely be sent again. One with `repeat` becomes a booking for each
    of its days, with the date added to its reference.
    """
    query = {"station_id": station_id, "method": method}
    if body.dry_run:
        return await (await run_in_threadpool(_preview, service, caller, body, query)).reply()
    receipt, report = await run_in_threadpool(_store, service, caller, body, query)
    job, stored = await _awaited(service, caller, await_job, receipt)
    reply = BatchReply(job=job, bookings=stored, file=report)
    if days := sorted({str(day) for each in reply.series for day in each.days_without_place or ()}):
        caller.warn(f"A standing booking has no place on {some_of(days)}.")
    return reply


def _preview(service: Service, caller: Caller, body: Upload, query: _Query) -> BatchPreview:
    batch, table = _read(service, caller, body, query)
    terms = booking.preview(service, caller, batch.station_id, batch.bookings)
    warn_of_repeats(service, caller, batch.station_id, terms)
    return BatchPreview(bookings=[*terms], file=table.report if table else None)


def _store(
    service: Service, caller: Caller, body: Upload, query: _Query
) -> tuple[Receipt, FileReport | None]:
    batch, table = _read(service, caller, body, query)
    where = service, caller, batch.station_id
    if table:
        return uploads.book_table(*where, table, batch.method), table.report
    return booking.book(*where, batch.bookings, batch.method), None


async def _awaited(
    service: Service, caller: Caller, await_job: AwaitJob, receipt: Receipt
) -> tuple[Job, list[StoredBooking]]:
    """The job after any wait, and the bookings as they then stand."""
    job = await await_job(receipt.job)
    if job is receipt.job:
        return job, receipt.bookings
    ids = [each.id for each in receipt.bookings]
    return job, await run_in_threadpool(lookup.get_bookings, service, caller, ids)


def _read(
    service: Service, caller: Caller, body: Upload, query: _Query
) -> tuple[Batch, Reading[list[Booking]] | None]:
    if body.json is not None:
        given = {name: value for name, value in query.items() if value}
        batch = Batch.parse(given | body.json)
        caller.warn(*batch_doubts(batch.bookings))
        return batch, None
    if not query["station_id"]:
        raise InvalidInput.at("station_id", "send a JSON object, or a table with ?station_id=")
    station = stations.get_station(service, caller, query["station_id"])
    has_customers = bool(list_customers(service, caller, station.id))
    table = read_bookings(body.data, station, body.options, has_customers)
    return Batch.parse({**query, "bookings": table.value}), table


@router.post("/walk-in")
def take_walk_in(
    body: Annotated[WalkIn, examples.example({"station_id": "example", "booking": examples.NEED})],
    service: TheService,
    caller: TheCaller,
) -> StoredBooking:
    """Book a car that is here now, and check it in. If it does not fit, the reply is 409."""
    caller.warn(*booking_doubts(body.booking))
    return walk_in(service, caller, body.station_id, body.booking)


@router.get("")
def list_bookings(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    status: Status | None = None,
    reference: Name | None = None,
    customer: IdFilter = None,
    series_id: IdFilter = None,
    date: Annotated[dt.date | None, Query(description="Of the expected arrival.")] = None,
    search: Annotated[
        Name | None,
        Query(description="Part of a reference or vehicle, whatever its case and punctuation."),
    ] = None,
) -> Page[StoredBooking]:
    return lookup.list_bookings(
        service,
        caller,
        page,
        search,
        station_id=station_id,
        status=status,
        reference=reference,
        customer=customer,
        series_id=series_id,
        day=date,
    )


@router.get("/{booking_id}")
def get_booking(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    return lookup.get_booking(service, caller, booking_id)


@router.patch("/{booking_id}", **starts_job(BookingReply))
async def change_booking(
    booking_id: Id,
    body: Annotated[BookingChange, examples.example({"max_wait_minutes": 60})],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    rest_of_series: _Rest = False,
) -> BookingReply:
    """Change some fields. If the result does not fit, the reply is 409 and nothing changes."""
    caller.warn(*booking_doubts(body))
    work = change_rest if rest_of_series else change
    receipt = await run_in_threadpool(work, service, caller, booking_id, body)
    job, [stored] = await _awaited(service, caller, await_job, receipt)
    return BookingReply.model_construct(**vars(stored), job=job)


@router.post("/{booking_id}/events")
def report_car(
    booking_id: Id,
    body: Annotated[CarReport, examples.example({"type": "arrived"})],
    service: TheService,
    caller: TheCaller,
) -> StoredBooking:
    """Report that the car arrived, started, finished or left. Safe to repeat, in any order."""
    return check_in.report(service, caller, booking_id, body)


@router.patch("/{booking_id}/events/{event}")
def correct_event(
    booking_id: Id,
    event: _Event,
    body: Annotated[Correction, examples.example({"charger_id": "A"})],
    service: TheService,
    caller: TheCaller,
) -> StoredBooking:
    """Correct an event that was reported. The session and the plan follow."""
    return check_in.correct(service, caller, booking_id, CarReport(type=event, **vars(body)))


@router.delete("/{booking_id}/events/{event}")
def undo_event(
    booking_id: Id, event: _Event, service: TheService, caller: TheCaller
) -> StoredBooking:
    """Undo an event, as if it had not been reported."""
    return check_in.undo(service, caller, booking_id, event)


@router.post("/{booking_id}/move")
def move_car(
    booking_id: Id,
    body: Annotated[Move, examples.example({"charger_id": "A"})],
    service: TheService,
    caller: TheCaller,
) -> StoredBooking:
    """Put a car that has arrived or is charging on another charger, from now."""
    return check_in.move(service, caller, booking_id, body.charger_id)


@router.delete("/{booking_id}", **starts_job(BookingReply))
async def cancel_booking(
    booking_id: Id,
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
    mistake: Annotated[
        bool, Query(description="Undoes a walk-in, which the report then leaves out.")
    ] = False,
    rest_of_series: _Rest = False,
) -> BookingReply:
    """Cancel the booking and free its hold."""
    work = cancel_rest if rest_of_series else partial(booking.cancel, mistake=mistake)
    receipt = await run_in_threadpool(work, service, caller, booking_id)
    job, [stored] = await _awaited(service, caller, await_job, receipt)
    return BookingReply.model_construct(**vars(stored), job=job)
