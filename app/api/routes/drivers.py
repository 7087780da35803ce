"""The driver's pages and what they call. They need no key, and are no part of the API."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from typing import TypeVar
from urllib.parse import quote

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from app.api.dependencies import StationId, TheService
from app.api.downloads import download
from app.api.pages import page_reply
from app.api.private_fields import address_of
from app.api.visitors import VisitorRate, visitor_of
from app.domain.driver_link import PREFIX
from app.domain.driver_view import DriverView
from app.domain.errors import NotFound
from app.domain.model import Instant, Model, Number
from app.domain.yard.remote import Deed, RemoteControl
from app.formats.exports.driver import calendar_entry, qr_code
from app.services.context import Service
from app.services.drivers import offer, own_booking, public_booking
from app.services.drivers.free_times import FreeTime, Search
from app.services.drivers.offer import Offer
from app.services.drivers.public_booking import Need, PublicBooking
from app.services.drivers.showing import get_view

T = TypeVar("T")

# The address is the secret, so no other site, cache or search engine may learn of it.
_PRIVATE = {
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
    "X-Content-Type-Options": "nosniff",
}


async def _admit(request: Request, response: Response) -> None:
    request.app.state.visitor_rate.admit(request)
    response.headers.update(_PRIVATE)


router = APIRouter(include_in_schema=False, dependencies=[Depends(_admit)])


class DayWanted(Model):
    date: dt.date


class TimesWanted(DayWanted):
    need: Need


class LaterArrival(Model):
    expected_arrival: Instant


class OtherArrival(LaterArrival):
    max_price: Number | None = None


async def _looked_up(request: Request, prepare: Callable[[], Search]) -> list[FreeTime]:
    visitors: VisitorRate = request.app.state.visitor_rate
    search = await run_in_threadpool(prepare)
    known = search.known()
    return await visitors.looking.run(visitor_of(request), search.run) if known is None else known


async def _planned(request: Request, change: Callable[[], T]) -> T:
    visitors: VisitorRate = request.app.state.visitor_rate
    return await visitors.booking.run(visitor_of(request), change)


def _page(name: str, look_up: Callable[[], object]) -> Response:
    """Also for what is not there, since the page says so in a driver's words."""
    try:
        look_up()
    except NotFound:
        return page_reply(f"driver/{name}.html", 404, _PRIVATE)
    return page_reply(f"driver/{name}.html", 200, _PRIVATE)


def _page_address(request: Request, service: Service, station_id: str) -> str:
    return f"{address_of(request, service.settings)}/book/{quote(station_id, safe='')}"


@router.get("/book")
def without_slash() -> Response:
    """The page's links are relative."""
    return RedirectResponse("/book/")


@router.get("/book/")
def page_with_no_station(service: TheService) -> Response:
    if station_id := offer.only_public_station(service):
        return RedirectResponse(f"/book/{quote(station_id, safe='')}")
    return page_reply("driver/no-depot.html", 404, _PRIVATE)


@router.get("/book/{station_id}")
def booking_page(station_id: StationId, service: TheService) -> Response:
    return _page("index", lambda: offer.public_station(service, station_id))


@router.get("/book/{station_id}/poster")
def poster(station_id: StationId, service: TheService) -> Response:
    return _page("poster", lambda: offer.public_station(service, station_id))


@router.get("/book/{station_id}/qr.svg")
def get_qr_code(station_id: StationId, service: TheService, request: Request) -> Response:
    offer.public_station(service, station_id)
    code = qr_code(_page_address(request, service, station_id))
    return Response(code, headers=_PRIVATE, media_type="image/svg+xml")


@router.get("/book/{station_id}/offer")
def get_offer(station_id: StationId, service: TheService, request: Request) -> Offer:
    address = _page_address(request, service, station_id)
    return offer.get_offer(service, station_id, address)


@router.post("/book/{station_id}/times")
async def get_free_times(
    station_id: StationId, body: TimesWanted, service: TheService, request: Request
) -> list[FreeTime]:
    search = partial(public_booking.free_times, service, station_id, body.date, body.need)
    return await _looked_up(request, search)


@router.post("/book/{station_id}/bookings")
async def book_as_visitor(
    station_id: StationId, body: PublicBooking, service: TheService, request: Request
) -> dict[str, str]:
    book = partial(public_booking.book, service, station_id, body, visitor_of(request))
    return {"driver_url": await _planned(request, book)}


@router.get(PREFIX + "{secret}")
def own_page(secret: str, service: TheService) -> Response:
    return _page("index", lambda: get_view(service, secret))


@router.get(PREFIX + "{secret}/booking")
def get_own_booking(secret: str, service: TheService) -> DriverView:
    return get_view(service, secret)


@router.get(PREFIX + "{secret}/calendar.ics")
def get_own_calendar_entry(secret: str, service: TheService, request: Request) -> Response:
    link = f"{address_of(request, service.settings)}{PREFIX}{secret}"
    entry = calendar_entry(get_view(service, secret), link)
    return download(entry, "charge", "ics", _PRIVATE)


@router.post(PREFIX + "{secret}/arrive")
def arrive(secret: str, service: TheService) -> DriverView:
    own_booking.arrive(service, secret)
    return get_view(service, secret)


@router.post(PREFIX + "{secret}/go-back")
async def go_back(secret: str, service: TheService, request: Request) -> DriverView:
    await _planned(request, partial(own_booking.go_back, service, secret))
    return await run_in_threadpool(get_view, service, secret)


@router.post(PREFIX + "{secret}/finish")
def finish(secret: str, service: TheService) -> DriverView:
    own_booking.finish(service, secret)
    return get_view(service, secret)


@router.post(PREFIX + "{secret}/delay")
async def delay(
    secret: str, body: LaterArrival, service: TheService, request: Request
) -> DriverView:
    await _planned(request, partial(own_booking.delay, service, secret, body.expected_arrival))
    return await run_in_threadpool(get_view, service, secret)


@router.get(PREFIX + "{secret}/offer")
def get_own_offer(secret: str, service: TheService) -> Offer:
    return offer.get_offer_for(service, secret)


@router.post(PREFIX + "{secret}/times")
async def get_other_times(
    secret: str, body: DayWanted, service: TheService, request: Request
) -> list[FreeTime]:
    return await _looked_up(request, partial(own_booking.other_times, service, secret, body.date))


@router.post(PREFIX + "{secret}/move")
async def move(
    secret: str, body: OtherArrival, service: TheService, request: Request
) -> DriverView:
    moving = partial(own_booking.move, service, secret, body.expected_arrival, body.max_price)
    await _planned(request, moving)
    return await run_in_threadpool(get_view, service, secret)


@router.post(PREFIX + "{secret}/cancel")
def cancel(secret: str, service: TheService) -> DriverView:
    own_booking.cancel(service, secret)
    return get_view(service, secret)


@router.get(PREFIX + "{secret}/charge")
def get_own_control(secret: str, service: TheService) -> RemoteControl:
    return own_booking.get_control(service, secret)


@router.post(PREFIX + "{secret}/charge/{deed}")
def start_or_stop(secret: str, deed: Deed, service: TheService) -> RemoteControl:
    return own_booking.start_or_stop(service, secret, deed)
