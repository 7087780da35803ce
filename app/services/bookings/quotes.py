"""Answers that store nothing: would this booking fit, and when could it?"""

from dataclasses import replace
from datetime import date, datetime

from app.domain.booking import Booking, BookingChange, Terms
from app.domain.charging import charging_profile
from app.domain.errors import InvalidInput
from app.domain.model import Model
from app.domain.plan import Reason, Session
from app.domain.station import Method, Station
from app.domain.time import day_span, instant_at, minutes
from app.planning.holds.bookable import BookableTime, requests_over
from app.planning.situation import Depot, Request
from app.services.bookings.change import refuse_if_under_way
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.lookup import find_booking
from app.services.methods import method_at
from app.services.plans.replanning import Search, plan_locally
from app.services.plans.snapshot import local_snapshot
from app.services.pricing.customers import with_customer
from app.services.pricing.driver_prices import Rates, as_sold_to, rates_for
from app.storage.database import Transaction
from app.storage.tables import StationRow


class Quote(Model):
    available: bool
    session: Session | None = None
    price: float | None = None
    """The session's."""
    demand_cost: float = 0
    """What the session would add to the station's demand charges."""
    reason: Reason | None = None
    detail: str | None = None
    alternatives: list[datetime] = []
    warnings: list[str] = []


def quote(
    service: Service,
    caller: Caller,
    station_id: str,
    booking: Booking,
    method: Method | None,
    replacing: str | None = None,
) -> Quote:
    now = service.clock()
    with service.database.read() as db:
        row = find_station(db, caller, station_id)
        terms = booking.resolve(row.station, "booking")
        request, rates = _request(db, caller, row, terms, method, replacing, now)
        seen = local_snapshot(db, row, [request], now)
    outcome = plan_locally(seen, "quote", Search().control(1)).outcome
    answer = outcome.answers[0]
    if isinstance(answer, Session):
        answer = answer.sold_at(rates(answer.energy_kwh, answer.expected_cost))
        return Quote(
            available=True,
            session=answer,
            price=answer.price,
            demand_cost=outcome.demand_cost,
            warnings=outcome.warnings,
        )
    return Quote(
        available=False,
        reason=answer.reason,
        detail=answer.detail,
        alternatives=answer.alternatives,
        warnings=outcome.warnings,
    )


def times_on(
    service: Service,
    caller: Caller,
    station_id: str,
    day: date,
    need: BookingChange,
    method: Method | None,
    replacing: str | None = None,
) -> list[BookableTime]:
    now = service.clock()
    with service.database.read() as db:
        row = find_station(db, caller, station_id)
        station, span = row.station, day_span(day, row.station.zone)
        # Any arrival that the other terms allow will do, since each of the day's replaces it.
        some_arrival = need.latest_arrival or instant_at(span[0], station.zone)
        try:
            terms = need.applied_to({"expected_arrival": some_arrival}).resolve(station)
        except InvalidInput as error:
            flaws = (replace(flaw, field=f"booking.{flaw.field}") for flaw in error.flaws)
            raise InvalidInput(*flaws) from None
        request, rates = _request(db, caller, row, terms, method, replacing, now)
        requests = requests_over(span, request, Depot(station), minutes(now))
        seen = local_snapshot(db, row, requests[:1] + requests[-1:], now)
    times = seen.planner.bookable_times(replace(seen.situation, requests=requests))
    return _with_prices(times, terms, station, rates)


def _request(
    db: Transaction,
    caller: Caller,
    row: StationRow,
    terms: Terms,
    method: Method | None,
    replacing: str | None,
    now: datetime,
) -> tuple[Request, Rates]:
    """In place of a booking, it is the request that a change of that booking would make."""
    if replacing is None:
        terms = with_customer(db, caller, row.id, terms, "booking")
        seller = as_sold_to(db, row.id, row.station, terms)
        return Request(terms, method_at(row.station, method)), rates_for(seller, None)
    old = find_booking(db, caller, replacing)
    if old.station_id != row.id:
        raise InvalidInput.at("replacing", f"that booking is at the station '{old.station_id}'")
    if old.session or old.arrived_at:
        refuse_if_under_way(old, row.station, now)
    method = method_at(row.station, method) if method else old.method
    seller = as_sold_to(db, row.id, row.station, old.terms)
    return Request(terms, method, old.id), rates_for(seller, old)


def _with_prices(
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
