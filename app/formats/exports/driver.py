"""What a driver takes away: an entry for their calendar, and the QR code that leads to the page."""

import io
from datetime import UTC

import icalendar
import segno

from app.domain.driver_view import DriverView, Whereabouts
from app.formats.exports.schedule import Verbatim


def calendar_entry(booking: DriverView, link: str) -> bytes:
    """From the arrival to the end of the charge. Its UID stays, so adding it again moves it."""
    place, arrival = booking.place, booking.expected_arrival
    depot = booking.depot or Whereabouts(name=booking.station_id, address=None, phone=None)
    notes = [
        f"Check in, and see your charger and any change: {link}",
        depot.directions and f"Directions: {depot.directions}",
        depot.phone and f"Call the depot: {depot.phone}",
    ]
    event = icalendar.Event()
    properties = {
        "uid": f"driver-{booking.booking_id}@chargeslot",
        "sequence": booking.sequence,
        "status": "CONFIRMED" if place else "CANCELLED",
        "dtstamp": booking.now.astimezone(UTC),
        "dtstart": (min(arrival, place.start) if place else arrival).astimezone(UTC),
        **({"dtend": place.end.astimezone(UTC)} if place else {}),
        "summary": Verbatim(f"Charge {booking.name or 'the car'} at {depot.name}"),
        **({"location": Verbatim(depot.address)} if depot.address else {}),
        "description": Verbatim(" ".join(filter(None, notes))),
        "url": link,
    }
    for key, value in properties.items():
        event.add(key, value)
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Chargeslot//Booking//EN")
    calendar.add("version", "2.0")
    calendar.add_component(event)
    return bytes(calendar.to_ical())


def qr_code(address: str) -> bytes:
    """An SVG that scales to any size, and is black on white under a dark theme too."""
    stream = io.BytesIO()
    segno.make_qr(address, error="m").save(stream, kind="svg", light="#fff", omitsize=True)
    return stream.getvalue()
