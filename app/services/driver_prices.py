"""Puts the driver's price on sessions. Planning knows only what they cost the depot."""

from collections.abc import Callable

from app.domain.driver_price import Rate
from app.domain.plan import Plan, Session
from app.domain.station import Station
from app.storage.database import Transaction
from app.storage.tables import BookingRow

_PRICES = "driver prices"

Rates = Callable[[float, float], Rate | None]
"""The rate for a charge of some energy and expected cost."""


def rates_for(station: Station, booking: BookingRow | None) -> Rates:
    """A booking's first confirmation fixes its rate, even to none, while the currency lasts."""
    if booking is None or (booking.promised_until is None and booking.session is None):
        return station.rate_for
    if (fixed := booking.rate) and fixed.currency != station.tariff.currency:
        return station.rate_for
    return lambda *_: fixed


def sold(db: Transaction, station: Station, booking: BookingRow, session: Session) -> Session:
    """At the booking's rate, which is fixed here if it is not yet."""
    booking.rate = rates_for(station, booking)(session.energy_kwh, session.expected_cost)
    session = session.sold_at(booking.rate)
    if session.price is not None:
        db.info.setdefault(_PRICES, {})[booking.id] = session.price
    return session


def with_prices(db: Transaction, plan: Plan) -> Plan:
    """For a plan that this transaction has published. A session that it kept has its price."""
    if not (prices := db.info.get(_PRICES)):
        return plan
    sessions = [
        each.replace(price=prices.get(each.booking_id, each.price)) for each in plan.sessions
    ]
    return plan.replace(sessions=sessions)
