"""The statement: a row for each booking that had a place, and has ended or lost it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from operator import itemgetter
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel
from sqlalchemy import Text, select, type_coerce, union_all

from app.domain.customers.statement import Amounts, Statement
from app.domain.errors import NotFound
from app.domain.plan import Stay
from app.domain.records import Status, StoredBooking
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.earnings.day_sums import OPEN, was_a_mistake
from app.services.earnings.report import period_of
from app.services.ledger import find_station
from app.services.lookup import editing_booking, view
from app.services.pricing.customers import customers_for
from app.services.pricing.driver_prices import fees_owed
from app.storage.database import Transaction
from app.storage.tables import BookingRow, ScheduleRow, StationRow
from app.yard.visit import Facts


class _Terms(BaseModel):
    """This and the next two have only what the statement needs, and are read much faster."""

    vehicle: str | None = None
    expected_arrival: datetime


class _Session(BaseModel):
    charger_id: str
    start: datetime
    end: datetime
    earlier: list[Stay] | None = None
    energy_kwh: float
    energy_source: Literal["metered", "estimated"] | None = None
    cost: float
    price: float | None = None


class _Rate(BaseModel):
    no_show_fee: float = 0
    idle_per_minute: float = 0
    idle_grace_minutes: float = 0
    tax_percent: float = 0


class _Booking(NamedTuple):
    id: str
    customer: str | None
    reference: str | None
    client: str
    status: Status
    unsettled: bool
    fees_waived: bool
    terms: str
    session: str | None
    rate: str | None
    facts: str
    serial: int


_ENDED = select(
    *(getattr(BookingRow, name) for name in _Booking._fields[:7]),
    *(type_coerce(getattr(BookingRow, name), Text) for name in _Booking._fields[7:-1]),
    BookingRow.serial,
).where(
    BookingRow.status.not_in(OPEN),
    BookingRow.promised_until.is_not(None) | BookingRow.session.is_not(None),
)


class Reading:
    """Its `items` are read a day at a time, and can be read once."""

    def __init__(
        self,
        db: Transaction,
        caller: Caller,
        row: StationRow,
        period: tuple[date, date],
        customer: str | None,
    ) -> None:
        self._db, self._caller, self._row, self._customer = db, caller, row, customer
        self.zone, self.period = row.station.zone, period
        self._sums = defaultdict[str, Counter[str]](Counter)
        self._currency = row.station.tariff.currency

    def items(self) -> Iterator[dict[str, Any]]:
        """With the fields of `StatementItem`, which would take as long again to build."""
        days = select(ScheduleRow.day, ScheduleRow.currency).filter_by(station_id=self._row.id)
        days = days.where(ScheduleRow.day.between(*self.period)).order_by(ScheduleRow.day)
        for day, currency in self._db.execute(days).all():
            self._currency = currency  # That of the last day with a booking, as in the report.
            if items := [_item(each, day, currency) for each in self._ended_on(day)]:
                self._sums[currency].update(
                    {name: sum(map(itemgetter(name), items)) for name in Amounts.model_fields}
                )
                yield from items

    def _ended_on(self, day: date) -> Iterator[_Booking]:
        own = self._caller.sees(BookingRow.station_id, BookingRow.client)
        query = _ENDED.where(BookingRow.station_id == self._row.id, own)
        query = query.where(BookingRow.customer == self._customer) if self._customer else query
        both = union_all(query.filter_by(day=day, earned_on=None), query.filter_by(earned_on=day))
        found = map(_Booking._make, self._db.connection().execute(both))
        meant = (each for each in found if not was_a_mistake(each.status, each.facts))
        return iter(sorted(meant, key=lambda each: each.serial))

    def rest(self) -> Statement:
        """All but the items, once they have been read."""
        currency, (start, end) = self._currency, self.period
        if others := ", ".join(sorted(self._sums.keys() - {currency})):
            self._caller.warn(f"The totals are in {currency}, and leave out the sums in {others}.")
        energy = sum(each["energy_kwh"] for each in self._sums.values())
        sums = {**self._sums[currency], "energy_kwh": energy}
        return Statement(
            station_id=self._row.id,
            start=start,
            end=end,
            customer=self._customer,
            currency=currency,
            items=[],
            totals=Amounts(**{name: round(sums.get(name, 0), 6) for name in Amounts.model_fields}),
        )


@contextmanager
def reading(
    service: Service,
    caller: Caller,
    station_id: str,
    start: date | None,
    end: date | None,
    customer: str | None,
) -> Iterator[Reading]:
    with service.database.read() as db:
        row = find_station(db, caller, station_id)
        if customer and customer not in customers_for(db, caller, station_id):
            # One that was removed still has its statement.
            had = select(BookingRow.id).filter_by(station_id=station_id, customer=customer)
            had = had.where(caller.sees(BookingRow.station_id, BookingRow.client))
            if not db.scalar(had.limit(1)):
                raise NotFound(f"Station '{station_id}' has no customer '{customer}'.")
        period = period_of(start, end, in_zone(service.clock(), row.station.zone).date())
        yield Reading(db, caller, row, period, customer)


def _item(row: _Booking, day: date, currency: str) -> dict[str, Any]:
    session = _Session.model_validate_json(row.session) if row.session else None
    terms, rate = _Terms.model_validate_json(row.terms), _Rate.model_validate_json(row.rate or "{}")
    billed, fees = None if row.unsettled else session, _fees(row, rate)
    price = (billed and billed.price) or 0.0
    return {
        "date": day,
        "booking_id": row.id,
        "customer": row.customer,
        "reference": row.reference,
        "vehicle": terms.vehicle,
        "client": row.client,
        "status": row.status,
        "unsettled": row.unsettled,
        "charger_id": session and session.charger_id,
        "expected_arrival": terms.expected_arrival,
        "start": session and (session.earlier[0] if session.earlier else session).start,
        "end": session and session.end,
        "energy_source": billed and (billed.energy_source or "estimated"),
        "currency": currency,
        "energy_kwh": billed.energy_kwh if billed else 0.0,
        "cost": billed.cost if billed else 0.0,
        "price": price,
        "fees": fees,
        "total": round(price + fees, 6),
        "tax": round((price + fees) * rate.tax_percent / (100 + rate.tax_percent), 6),
    }


def _fees(row: _Booking, rate: _Rate) -> float:
    """The facts are read only of a car that may owe something."""
    if row.status != "no_show" and not (rate.idle_per_minute and '"plugged_in":true' in row.facts):
        return 0.0
    parsed = {"rate": rate, "facts": Facts.model_validate_json(row.facts)}
    return fees_owed(SimpleNamespace(**row._asdict() | parsed))


def waive_fees(service: Service, caller: Caller, booking_id: str, waived: bool) -> StoredBooking:
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if booking.fees_waived != waived:
            booking.fees_waived = waived
            ledger.news[booking.id] = f"Its fees {'were waived' if waived else 'apply again'}."
            ledger.corrected.add(booking.id)
            ledger.announce_news(booking)
        return view(booking, ledger.station.zone, caller)
