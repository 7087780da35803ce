"""Gives the open bookings the station's or their customer's present price, on request."""

from sqlalchemy import select

from app.domain.driver_price import Fees, Rate
from app.domain.model import Model
from app.domain.plan import Session
from app.services.context import Caller, Service
from app.services.ledger import editing
from app.services.pricing.driver_prices import as_sold_to
from app.storage.tables import BookingRow

_OPEN = ("confirmed", "displaced", "arrived", "charging")
_CAUSE = "The depot changed the driver's price."


class Repriced(Model):
    bookings: int
    """The open ones whose price, fees or tax change."""


def reprice(service: Service, caller: Caller, station_id: str, dry_run: bool) -> Repriced:
    """Each is announced in the feed. Those that are over keep what they were billed."""
    changed = 0
    with editing(service, caller, station_id) as ledger:
        own = select(BookingRow).filter_by(station_id=station_id)
        for booking in ledger.db.scalars(own.where(BookingRow.status.in_(_OPEN))).all():
            if (session := booking.session or booking.last_session) is None:
                continue
            seller = as_sold_to(ledger.db, station_id, ledger.station, booking.terms)
            rate = seller.rate_for(session.energy_kwh, session.expected_cost)
            if _owed(session, rate) == _owed(session, booking.rate):
                continue
            changed += 1
            if not dry_run:
                ledger.audit.named.add(booking.id)
                booking.rate, ledger.news[booking.id] = rate, _CAUSE
                ledger.record(booking, booking.status, booking.session or booking.rejection, _CAUSE)
                ledger.announce_news(booking)
    return Repriced(bookings=changed)


def _owed(session: Session, rate: Rate | None) -> object:
    return rate and (rate.price(session.energy_kwh), rate.model_dump(include={*Fees.model_fields}))
