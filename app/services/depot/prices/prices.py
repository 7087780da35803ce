"""Dated prices."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from zoneinfo import ZoneInfo

from app.domain.audit import Fields
from app.domain.period import span_asked_for
from app.domain.price_curve import PriceCurve
from app.domain.tariff import Price, resolve_prices
from app.domain.time import Span, gaps_between, instant_at
from app.planning.situation import ALWAYS
from app.services.context import Caller, Service
from app.services.depot.prices.repricing import CAUSE, after_new_prices
from app.services.jobs.records import plan_again
from app.services.ledger import Ledger, editing, find_station
from app.storage.rows.prices import clear_prices, priced_until, prices_in, replace_prices

_MOST_COMPARED = 40_000
"""A year of quarter hours. The audit does not look further into one upload."""


def add_prices(
    service: Service, caller: Caller, station_id: str, prices: list[Price]
) -> tuple[list[Price], str]:
    """Replace the time that they cover. Returns them as stored, and the job that plans again."""
    with editing(service, caller, station_id) as ledger:
        prices = resolve_prices(prices, ledger.station.zone)
        return prices, store_prices(ledger, prices)


def store_prices(ledger: Ledger, resolved: Sequence[Price]) -> str:
    if resolved:
        with _audited(ledger, span := (resolved[0].span[0], resolved[-1].span[1])):
            replace_prices(ledger.db, ledger.row.id, resolved)
        after_new_prices(ledger, span)
    return plan_again(ledger, CAUSE)


@contextmanager
def _audited(ledger: Ledger, span: Span) -> Iterator[None]:
    def read() -> Fields:
        found = prices_in(ledger.db, ledger.row.id, span, ledger.station.zone, _MOST_COMPARED)
        return {"prices": [each.model_dump(mode="json") for each in found]}

    old = read()
    yield
    ledger.audit.note("prices", ledger.row.id, old, read())


def delete_prices(
    service: Service, caller: Caller, station_id: str, start: datetime | None, end: datetime | None
) -> str:
    """Those from `start` to `end`, or all of them."""
    with editing(service, caller, station_id) as ledger:
        span = span_asked_for(start, end, ledger.station.zone) if start or end else ALWAYS
        before = priced_until(ledger.db, station_id)
        with _audited(ledger, span):
            clear_prices(ledger.db, station_id, span)
        # With the end of the prices, what is provisional changes too.
        after_new_prices(ledger, span if priced_until(ledger.db, station_id) == before else ALWAYS)
        return plan_again(ledger, CAUSE)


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
