"""Dated prices."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.domain.period import span_asked_for
from app.domain.price_curve import PriceCurve
from app.domain.tariff import Price, resolve_prices
from app.domain.time import DAY, Span, gaps_between, instant_at, minutes, utc
from app.planning.situation import ALWAYS, Depot
from app.services.bookings.metering import repriced
from app.services.context import Caller, Service
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.snapshot import has_begun
from app.storage.prices import clear_prices, priced_until, prices_in, replace_prices
from app.storage.tables import BookingRow

_CAUSE = "The prices were changed."


def add_prices(
    service: Service, caller: Caller, station_id: str, prices: list[Price]
) -> tuple[list[Price], str]:
    """Replace the time that they cover. Returns them as stored, and the job that plans again."""
    with editing(service, caller, station_id) as ledger:
        prices = resolve_prices(prices, ledger.station.zone)
        return prices, store_prices(ledger, prices)


def store_prices(ledger: Ledger, resolved: Sequence[Price]) -> str:
    replace_prices(ledger.db, ledger.row.id, resolved)
    if resolved:
        _price_fixed_sessions(ledger, (resolved[0].span[0], resolved[-1].span[1]))
    return plan_again(ledger, _CAUSE)


def delete_prices(
    service: Service, caller: Caller, station_id: str, start: datetime | None, end: datetime | None
) -> str:
    """Those from `start` to `end`, or all of them."""
    with editing(service, caller, station_id) as ledger:
        span = span_asked_for(start, end, ledger.station.zone) if start or end else ALWAYS
        clear_prices(ledger.db, station_id, span)
        return plan_again(ledger, _CAUSE)


def get_prices(
    service: Service, caller: Caller, station_id: str, start: datetime | None, end: datetime | None
) -> list[Price]:
    """The prices in force from `start` to `end`, with surcharges and tax. Else all dated ones."""
    with service.database.read() as db:
        station = find_station(db, caller, station_id).station
        zone = station.zone
        if not (start or end):
            return prices_in(db, station_id, ALWAYS, zone)
        span = span_asked_for(start, end, zone)
        dated = prices_in(db, station_id, span, zone)
    if station.tariff.surcharges or station.tariff.tax_percent:
        whole = PriceCurve.of(station.tariff, dated, zone, [span]).rows(span)
        return _as_prices(whole, zone)
    rows = [((max(p.span[0], span[0]), min(p.span[1], span[1])), p.price) for p in dated]
    if gaps := gaps_between((each for each, _ in rows), span):
        tariff = PriceCurve.of(station.tariff, [], zone, gaps)
        rows += [row for gap in gaps for row in tariff.rows(gap)]
    return _as_prices(rows, zone)


def _as_prices(rows: list[tuple[Span, float]], zone: ZoneInfo) -> list[Price]:
    return [
        Price.model_construct(
            start=instant_at(first, zone), end=instant_at(last, zone), price=price
        )
        for (first, last), price in sorted(rows)
    ]


def _price_fixed_sessions(ledger: Ledger, span: Span) -> None:
    """A plan prices the holds that it may move. This prices those that are fixed but not final."""
    station, now = ledger.station, minutes(ledger.now)
    first_day = utc(span[0]).date() - timedelta(days=40)
    query = select(BookingRow).where(
        BookingRow.station_id == ledger.row.id,
        BookingRow.day >= first_day,
        BookingRow.busy_from < utc(span[1]),
        BookingRow.provisional | (BookingRow.busy_until > ledger.now),
    )
    depot = Depot(station, priced_until=priced_until(ledger.db, ledger.row.id))
    for booking in ledger.db.scalars(query).all():
        old = booking.session
        charger = station.charger(old.charger_id) if old else None
        if not old or not old.firm or not charger:
            continue
        if booking.status == "arrived" or has_begun(booking.status, old.hold[0], station, now):
            near = min(old.hold[0], minutes(old.stays[0].start)), minutes(old.end) + DAY
            priced = replace(depot, prices=prices_in(ledger.db, ledger.row.id, near, station.zone))
            ledger.record(booking, booking.status, repriced(priced, booking), _CAUSE)
