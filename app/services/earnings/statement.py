"""The statement: a row for each booking that has ended."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel
from sqlalchemy import Text, func, select, type_coerce, union_all

from app.domain.driver_price import Rate
from app.domain.errors import NotFound
from app.domain.plan import Stay
from app.domain.records import Status, StoredBooking
from app.domain.statement import Amounts, Statement, StatementItem
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.customers import customers_for
from app.services.driver_prices import fees_owed
from app.services.earnings.report import period_of
from app.services.ledger import find_station
from app.services.lookup import editing_booking, view
from app.storage.database import Transaction
from app.storage.tables import BookingRow, ScheduleRow, StationRow
from app.yard.visit import Facts


class _Terms(BaseModel):
    """Only what the statement shows, which is read several times as fast as the whole."""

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


class _Booking(NamedTuple):
    id: str
    customer: str | None
    reference: str | None
    client: str
    status: Status
    rate: Rate | None
    unsettled: bool
    fees_waived: bool
    terms: str
    session: str | None
    unparsed_facts: str
    date: date
    serial: int

    @property
    def facts(self) -> Facts:
        return Facts.model_validate_json(self.unparsed_facts)


_ENDED = select(
    *(getattr(BookingRow, name) for name in _Booking._fields[:8]),
    *(type_coerce(each, Text) for each in (BookingRow.terms, BookingRow.session, BookingRow.facts)),
    func.coalesce(BookingRow.earned_on, BookingRow.day).label("date"),
    BookingRow.serial,
).where(
    BookingRow.status.in_(("completed", "no_show", "cancelled")),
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

    def items(self) -> Iterator[StatementItem]:
        days = select(ScheduleRow.day, ScheduleRow.currency).filter_by(station_id=self._row.id)
        days = days.where(ScheduleRow.day.between(*self.period)).order_by(ScheduleRow.day)
        for day, currency in self._db.execute(days).all():
            if items := [_item(each, currency) for each in self._ended_on(day)]:
                self._currency = currency
                self._sums[currency].update(
                    {name: sum(getattr(e, name) for e in items) for name in Amounts.model_fields}
                )
                yield from items

    def _ended_on(self, day: date) -> Iterator[_Booking]:
        own = self._caller.sees(BookingRow.station_id, BookingRow.client)
        query = _ENDED.where(BookingRow.station_id == self._row.id, own)
        query = query.where(BookingRow.customer == self._customer) if self._customer else query
        both = union_all(query.filter_by(day=day, earned_on=None), query.filter_by(earned_on=day))
        found = map(_Booking._make, self._db.connection().execute(both))
        return iter(sorted(found, key=lambda each: each.serial))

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


def _item(row: _Booking, currency: str) -> StatementItem:
    session = _Session.model_validate_json(row.session) if row.session else None
    terms, fees = _Terms.model_validate_json(row.terms), fees_owed(row)
    billed = None if row.unsettled else session
    price, percent = (billed and billed.price) or 0, row.rate.tax_percent if row.rate else 0
    return StatementItem(
        date=row.date,
        booking_id=row.id,
        customer=row.customer,
        reference=row.reference,
        vehicle=terms.vehicle,
        client=row.client,
        status=row.status,
        unsettled=row.unsettled,
        charger_id=session.charger_id if session else None,
        expected_arrival=terms.expected_arrival,
        start=(session.earlier[0] if session.earlier else session).start if session else None,
        end=session.end if session else None,
        energy_source=(billed.energy_source or "estimated") if billed else None,
        currency=currency,
        energy_kwh=billed.energy_kwh if billed else 0,
        cost=billed.cost if billed else 0,
        price=price,
        fees=fees,
        total=round(price + fees, 6),
        tax=round((price + fees) * percent / (100 + percent), 6),
    )


def waive_fees(service: Service, caller: Caller, booking_id: str, waived: bool) -> StoredBooking:
    with editing_booking(service, caller, booking_id) as (ledger, booking):
        if booking.fees_waived != waived:
            booking.fees_waived = waived
            ledger.news[booking.id] = f"Its fees {'were waived' if waived else 'apply again'}."
            ledger.corrected.add(booking.id)
            ledger.announce_news(booking)
        return view(booking, ledger.station.zone, caller)
