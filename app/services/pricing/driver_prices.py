"""Puts the driver's price on sessions. Planning knows only what they cost the depot."""

from collections.abc import Callable
from typing import Any

from sqlalchemy import select

from app.domain.booking import Terms
from app.domain.driver_price import Rate
from app.domain.plan import Plan, Rejection, Session
from app.domain.station import Station
from app.storage.database import Transaction
from app.storage.rows.customers import read_customers
from app.storage.tables import BookingRow, ScheduleRow
from app.yard.fees import fees_of

_PRICES, _TOO_DEAR = "driver prices", "too dear"
# Less than any page shows.
_ROUNDING = 0.005

Rates = Callable[[float, float], Rate | None]
"""The rate for a charge of some energy and expected cost."""


def as_sold_to(db: Transaction, station_id: str, station: Station, terms: Terms) -> Station:
    """With the price of the booking's customer, if it has one of its own."""
    customer = read_customers(db, station_id).get(terms.customer) if terms.customer else None
    price = customer and customer.driver_price
    return station.replace(driver_price=price) if price else station


def rates_for(station: Station, booking: BookingRow | None) -> Rates:
    """A booking's first confirmation fixes its rate, even to none, while the currency lasts."""
    if booking is None or (booking.promised_until is None and booking.session is None):
        return station.rate_for
    if (fixed := booking.rate) and fixed.currency != station.tariff.currency:
        return station.rate_for
    return lambda *_: fixed


def sold(db: Transaction, station: Station, booking: BookingRow, session: Session) -> Session:
    """At the booking's rate, which is fixed here if it is not yet."""
    station = as_sold_to(db, booking.station_id, station, booking.terms)
    if not _is_of_an_earlier_currency(db, station, booking):
        booking.rate = rates_for(station, booking)(session.energy_kwh, session.expected_cost)
    session = session.sold_at(booking.rate)
    if session.price is not None:
        db.info.setdefault(_PRICES, {})[booking.id] = session.price
    return session


def _is_of_an_earlier_currency(db: Transaction, station: Station, booking: BookingRow) -> bool:
    """A day that was over when the currency changed keeps its own, also through a correction."""
    if booking.rate is None or booking.rate.currency == station.tariff.currency:
        return False
    day = {"station_id": booking.station_id, "day": booking.earned_on or booking.day}
    return db.scalar(select(ScheduleRow.currency).filter_by(**day)) == booking.rate.currency


def price_over_limit(
    db: Transaction, station: Station, booking: BookingRow, session: Session
) -> float | None:
    """The price, if that is over `max_price` and no rate is fixed yet."""
    if (limit := booking.terms.max_price) is None or booking.promised_until:
        return None
    station = as_sold_to(db, booking.station_id, station, booking.terms)
    price = session.sold_at(station.rate_for(session.energy_kwh, session.expected_cost)).price
    return price if price is not None and price > limit + _ROUNDING else None


def refusal_of_price(
    db: Transaction, station: Station, booking: BookingRow, session: Session
) -> Rejection | None:
    if (price := price_over_limit(db, station, booking, session)) is None:
        return None
    detail = f"The price would be {price:.2f} {station.tariff.currency}, which is over max_price."
    refusal = Rejection(
        reference=session.reference, booking_id=booking.id, reason="price", detail=detail
    )
    db.info.setdefault(_TOO_DEAR, {})[booking.id] = refusal
    return refusal


def fees_owed(booking: Any) -> float:
    """Of a `BookingRow`, or of a row with some of its columns."""
    rate = booking.rate
    if not (rate and (rate.no_show_fee or rate.idle_per_minute)):
        return 0.0
    is_owed = not (booking.fees_waived or booking.unsettled)
    return fees_of(rate, booking.status, booking.facts) if is_owed else 0.0


def with_prices(db: Transaction, plan: Plan) -> Plan:
    """For a plan that this transaction has published. A session that it kept has its price."""
    if dear := db.info.get(_TOO_DEAR):
        kept = [each for each in plan.sessions if each.booking_id not in dear]
        plan = plan.replace(
            status="feasible",
            served=len(kept),
            cost=round(sum(each.cost for each in kept), 6),
            expected_cost=round(sum(each.expected_cost for each in kept), 6),
            sessions=kept,
            rejected=[*plan.rejected, *dear.values()],
        )
    if not (prices := db.info.get(_PRICES)):
        return plan
    sessions = [
        each.replace(price=prices.get(each.booking_id, each.price)) for each in plan.sessions
    ]
    return plan.replace(sessions=sessions)
