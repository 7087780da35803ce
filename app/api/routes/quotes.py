import datetime as dt
from typing import Annotated

from fastapi import APIRouter
from pydantic import Field

from app.api import examples
from app.api.dependencies import TheCaller, TheService
from app.domain import limits
from app.domain.booking import Booking, BookingChange
from app.domain.doubts import booking_doubts
from app.domain.model import Identifier, Model
from app.domain.station import Method
from app.planning.holds.bookable import BookableTime
from app.services.bookings import quotes
from app.storage.pages import Page

router = APIRouter(prefix="/quotes", tags=["Quotes"])

_FIRST_DAY, _LAST_DAY = dt.date(limits.FIRST_YEAR, 1, 1), dt.date(limits.LAST_YEAR, 12, 31)


class QuoteRequest(Model):
    station_id: Identifier
    booking: Booking
    method: Method | None = None
    replacing: Identifier | None = None
    """The id of a booking of the caller's that this would replace, and so is not in its way."""


class TimesRequest(Model):
    station_id: Identifier
    date: Annotated[dt.date, Field(ge=_FIRST_DAY, le=_LAST_DAY)]
    booking: BookingChange
    """A booking without its `expected_arrival`."""
    method: Method | None = None
    replacing: Identifier | None = None
    """The id of a booking of the caller's that this would replace, and so is not in its way."""


@router.post("")
def quote(
    body: Annotated[
        QuoteRequest, examples.example({"station_id": "example", "booking": examples.BOOKING})
    ],
    service: TheService,
    caller: TheCaller,
) -> quotes.Quote:
    """Whether a booking fits, where, when and at what cost. Stores nothing."""
    caller.warn(*booking_doubts(body.booking))
    return quotes.quote(service, caller, body.station_id, body.booking, body.method, body.replacing)


@router.post("/times")
def bookable_times(
    body: Annotated[
        TimesRequest,
        examples.example(
            {"station_id": "example", "date": str(examples.DAY), "booking": examples.NEED}
        ),
    ],
    service: TheService,
    caller: TheCaller,
) -> Page[BookableTime]:
    """The day's expected arrivals at which a need fits with nobody moved. Stores nothing."""
    caller.warn(*booking_doubts(body.booking))
    times = quotes.times_on(
        service, caller, body.station_id, body.date, body.booking, body.method, body.replacing
    )
    return Page(items=times, next_cursor=None)
