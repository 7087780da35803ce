"""The statement: a row for each booking that has ended."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from sqlalchemy import func, or_, select

from app.domain.records import StoredBooking
from app.domain.statement import Amounts, Statement, StatementItem
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.driver_prices import fees_owed
from app.services.earnings.report import period_of
from app.services.ledger import find_station
from app.services.lookup import editing_booking, view
from app.storage.tables import BookingRow, ScheduleRow

_COLUMNS = "id", "client", "status", "terms", "session", "rate", "facts", "unsettled", "fees_waived"
_DAY = func.coalesce(BookingRow.earned_on, BookingRow.day).label("date")
_ENDED = select(_DAY, *(getattr(BookingRow, name) for name in _COLUMNS)).where(
    BookingRow.status.in_(("completed", "no_show", "cancelled")),
    BookingRow.promised_until.is_not(None) | BookingRow.session.is_not(None),
)


def get_statement(
    service: Service, caller: Caller, station_id: str, start: date | None, end: date | None
) -> Statement:
    with service.database.read() as db:
        station = find_station(db, caller, station_id).station
        start, end = period_of(start, end, in_zone(service.clock(), station.zone).date())
        days = select(ScheduleRow.day, ScheduleRow.currency).filter_by(station_id=station_id)
        currencies = {each.day: each.currency for each in db.execute(days)}
        here = BookingRow.station_id == station_id
        query = _ENDED.where(
            or_(
                *(here & day.between(start, end) for day in (BookingRow.day, BookingRow.earned_on))
            ),
            _DAY.between(start, end),
            caller.sees(BookingRow.station_id, BookingRow.client),
        )
        rows = db.execute(query.order_by(_DAY, BookingRow.serial))
        items = [_item(each, currencies) for each in rows]
    currency = items[-1].currency if items else station.tariff.currency
    if others := sorted({each.currency for each in items} - {currency}):
        caller.warn(f"The totals are in {currency}, and leave out the sums in {', '.join(others)}.")

    def total(name: str) -> float:
        counted = (e for e in items if e.currency == currency or name == "energy_kwh")
        return round(float(sum(getattr(each, name) for each in counted)), 6)

    totals = Amounts(**{name: total(name) for name in Amounts.model_fields})
    return Statement(
        station_id=station_id, start=start, end=end, currency=currency, items=items, totals=totals
    )


def _item(row: Any, currencies: Mapping[date, str]) -> StatementItem:
    session, terms, fees = row.session, row.terms, fees_owed(row)
    billed = None if row.unsettled else session
    price, percent = (billed and billed.price) or 0, row.rate.tax_percent if row.rate else 0
    return StatementItem(
        date=row.date,
        booking_id=row.id,
        reference=terms.reference,
        vehicle=terms.vehicle,
        client=row.client,
        status=row.status,
        unsettled=row.unsettled,
        charger_id=session and session.charger_id,
        expected_arrival=terms.expected_arrival,
        start=session and session.stays[0].start,
        end=session and session.end,
        energy_source=billed and (billed.energy_source or "estimated"),
        currency=currencies[row.date],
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
