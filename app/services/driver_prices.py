"""Puts the driver's price on sessions. Planning knows only what they cost the depot."""

from collections.abc import Callable

from app.domain.booking import Terms
from app.domain.charging import charging_profile
from app.domain.driver_price import Rate
from app.domain.plan import Plan, Session
from app.domain.station import Station
from app.planning.holds.bookable import BookableTime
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


def times_with_prices(
    times: list[BookableTime], terms: Terms, station: Station, rates: Rates
) -> list[BookableTime]:
    """Where no charger is chosen yet, the price is that on the one that gives the most energy."""
    powers = {charger.power_kw for charger in station.chargers if terms.suits(charger)}
    most = max((charging_profile(terms, kw, station.policy).energy_kwh for kw in powers), default=0)

    def priced(time: BookableTime) -> BookableTime:
        energy = time.energy_kwh or round(most, 6)
        rate = rates(energy, time.expected_cost)
        return time.replace(energy_kwh=energy, price=rate.price(energy) if rate else None)

    return [priced(each) for each in times]
