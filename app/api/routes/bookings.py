import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from app.api import examples
from app.api.dependencies import Id, IdFilter, TheCaller, ThePage, TheService
from app.api.waiting import AwaitJob, starts_job
from app.domain import limits
from app.domain.booking import Booking, BookingChange
from app.domain.job import Job
from app.domain.model import Identifier, Instant, Model, Name
from app.domain.records import Status, StoredBooking
from app.domain.station import Method
from app.services import bookings, changing, check_in
from app.storage.pages import Page

router = APIRouter(prefix="/bookings", tags=["Bookings"])


class Batch(Model):
    station_id: Identifier
    bookings: list[Booking] = Field(min_length=1, max_length=limits.BOOKINGS)
    method: Method | None = None
    """The station's if absent."""


class BatchReply(Model):
    job: Job
    bookings: list[StoredBooking]


class BookingReply(StoredBooking):
    job: Job


class CarReport(Model):
    type: check_in.CarEvent
    at: Instant | None = None
    """Now, if absent."""


@router.post("", **starts_job(BatchReply))
async def book(
    body: Annotated[
        Batch, examples.example({"station_id": "example", "bookings": [examples.BOOKING]})
    ],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> BatchReply:
    """Store bookings and plan them. One with a `reference` can safely be sent again."""
    job_id, ids = await run_in_threadpool(
        bookings.book, service, caller, body.station_id, body.bookings, body.method
    )
    job = await await_job(job_id)
    stored = await run_in_threadpool(bookings.get_bookings, service, caller, ids)
    return BatchReply(job=job, bookings=stored)


@router.get("")
def list_bookings(
    service: TheService,
    caller: TheCaller,
    page: ThePage,
    station_id: IdFilter = None,
    status: Status | None = None,
    reference: Name | None = None,
    date: Annotated[dt.date | None, Query(description="Of the expected arrival.")] = None,
) -> Page[StoredBooking]:
    return bookings.list_bookings(
        service, caller, page, station_id=station_id, status=status, reference=reference, day=date
    )


@router.get("/{booking_id}")
def get_booking(booking_id: Id, service: TheService, caller: TheCaller) -> StoredBooking:
    return bookings.get_booking(service, caller, booking_id)


@router.patch("/{booking_id}", **starts_job(BookingReply))
async def change_booking(
    booking_id: Id,
    body: Annotated[BookingChange, examples.example({"max_wait_minutes": 60})],
    service: TheService,
    caller: TheCaller,
    await_job: AwaitJob,
) -> BookingReply:
    """Change some fields. If the result does not fit, the reply is 409 and nothing changes."""
    job = await await_job(
        await run_in_threadpool(changing.change, service, caller, booking_id, body)
    )
    stored = await run_in_threadpool(bookings.get_booking, service, caller, booking_id)
    return BookingReply.model_construct(**vars(stored), job=job)


@router.post("/{booking_id}/events")
def report_car(
    booking_id: Id,
    body: Annotated[CarReport, examples.example({"type": "arrived"})],
    service: TheService,
    caller: TheCaller,
) -> StoredBooking:
    """Report that the car arrived, started or finished. Safe to repeat, and in any order."""
    return check_in.report(service, caller, booking_id, body.type, body.at)


@router.delete("/{booking_id}", **starts_job(BookingReply))
async def cancel_booking(
    booking_id: Id, service: TheService, caller: TheCaller, await_job: AwaitJob
) -> BookingReply:
    """Cancel the booking and free its hold."""
    job = await await_job(await run_in_threadpool(bookings.cancel, service, caller, booking_id))
    stored = await run_in_threadpool(bookings.get_booking, service, caller, booking_id)
    return BookingReply.model_construct(**vars(stored), job=job)
