"""Puts the driver's price on sessions. Planning knows only what they cost the depot."""

from app.domain.booking import Terms
from app.domain.charging import charging_profile
from app.domain.plan import Plan, Session
from app.domain.station import Station
from app.planning.holds.bookable import BookableTime
from app.storage.database import Transaction
from app.storage.tables import BookingRow

_PRICES = "driver prices"


def sold(db: Transaction, station: Station, booking: BookingRow, session: Session) -> Session:
    """At the booking's rate. Its first confirmation fixes that, even to none."""
    is_first = booking.promised_until is None and booking.session is None
    if is_first or (booking.rate and booking.rate.currency != station.tariff.currency):
        booking.rate = station.rate_for(session.energy_kwh, session.expected_cost)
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
    times: list[BookableTime], terms: Terms, station: Station
) -> list[BookableTime]:
    """Where no charger is chosen yet, the price is that on the one that gives the most energy."""
    powers = {charger.power_kw for charger in station.chargers if terms.suits(charger)}
    most = max((charging_profile(terms, kw, station.policy).energy_kwh for kw in powers), default=0)

    def priced(time: BookableTime) -> BookableTime:
        energy = time.energy_kwh or round(most, 6)
        rate = station.rate_for(energy, time.expected_cost)
        return time.replace(energy_kwh=energy, price=rate.price(energy) if rate else None)

    return [priced(each) for each in times]
