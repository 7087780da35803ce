"""The driver's pages and what they call. They need no key, and are no part of the API."""

import datetime as dt
from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from app.api.dependencies import StationId, TheService
from app.api.downloads import download
from app.api.pages import page_reply
from app.api.private_fields import address_of
from app.api.visitors import visitor_of
from app.domain.driver_link import PREFIX
from app.domain.driver_view import DriverView
from app.domain.errors import NotFound
from app.domain.model import Instant, Model
from app.domain.remote import Deed, RemoteControl
from app.formats.driver_files import calendar_entry, qr_code
from app.services.context import Service
from app.services.drivers import own_booking, public_booking
from app.services.drivers.public_booking import FreeTime, Need, Offer, PublicBooking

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


class TimesWanted(Model):
    date: dt.date
    need: Need


class LaterArrival(Model):
    expected_arrival: Instant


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
    if station_id := public_booking.only_public_station(service):
        return RedirectResponse(f"/book/{quote(station_id, safe='')}")
    return page_reply("driver/no-depot.html", 404, _PRIVATE)


@router.get("/book/{station_id}")
def booking_page(station_id: StationId, service: TheService) -> Response:
    return _page("index", lambda: public_booking.public_station(service, station_id))


@router.get("/book/{station_id}/poster")
def poster(station_id: StationId, service: TheService) -> Response:
    return _page("poster", lambda: public_booking.public_station(service, station_id))


@router.get("/book/{station_id}/qr.svg")
def get_qr_code(station_id: StationId, service: TheService, request: Request) -> Response:
    public_booking.public_station(service, station_id)
    code = qr_code(_page_address(request, service, station_id))
    return Response(code, headers=_PRIVATE, media_type="image/svg+xml")


@router.get("/book/{station_id}/offer")
def get_offer(station_id: StationId, service: TheService, request: Request) -> Offer:
    address = _page_address(request, service, station_id)
    return public_booking.get_offer(service, station_id, address)


@router.post("/book/{station_id}/times")
def get_free_times(station_id: StationId, body: TimesWanted, service: TheService) -> list[FreeTime]:
    return public_booking.free_times(service, station_id, body.date, body.need)


@router.post("/book/{station_id}/bookings")
def book_as_visitor(
    station_id: StationId, body: PublicBooking, service: TheService, request: Request
) -> dict[str, str]:
    return {"driver_url": public_booking.book(service, station_id, body, visitor_of(request))}


@router.get(PREFIX + "{secret}")
def own_page(secret: str, service: TheService) -> Response:
    return _page("index", lambda: own_booking.get_view(service, secret))


@router.get(PREFIX + "{secret}/booking")
def get_own_booking(secret: str, service: TheService) -> DriverView:
    return own_booking.get_view(service, secret)


@router.get(PREFIX + "{secret}/calendar.ics")
def get_own_calendar_entry(secret: str, service: TheService, request: Request) -> Response:
    link = f"{address_of(request, service.settings)}{PREFIX}{secret}"
    entry = calendar_entry(own_booking.get_view(service, secret), link)
    return download(entry, "charge", "ics", _PRIVATE)


@router.post(PREFIX + "{secret}/arrive")
def arrive(secret: str, service: TheService) -> DriverView:
    own_booking.arrive(service, secret)
    return own_booking.get_view(service, secret)


@router.post(PREFIX + "{secret}/delay")
def delay(secret: str, body: LaterArrival, service: TheService) -> DriverView:
    own_booking.delay(service, secret, body.expected_arrival)
    return own_booking.get_view(service, secret)


@router.post(PREFIX + "{secret}/cancel")
def cancel(secret: str, service: TheService) -> DriverView:
    own_booking.cancel(service, secret)
    return own_booking.get_view(service, secret)


@router.get(PREFIX + "{secret}/charge")
def get_own_control(secret: str, service: TheService) -> RemoteControl:
    return own_booking.get_control(service, secret)


@router.post(PREFIX + "{secret}/charge/{deed}")
def start_or_stop(secret: str, deed: Deed, service: TheService) -> RemoteControl:
    return own_booking.start_or_stop(service, secret, deed)
