"""Queries on dated prices."""

import math
from collections.abc import Sequence
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, delete, func, insert, select

from app.domain.tariff import Price
from app.domain.time import Span, in_zone, merge_spans, minutes, utc
from app.storage.database import Transaction
from app.storage.tables import PriceRow


def prices_in(
    db: Transaction, station_id: str, span: Span, zone: ZoneInfo, limit: int | None = None
) -> list[Price]:
    """The rows that overlap the span, whole and in order."""
    query = select(PriceRow.starts_at, PriceRow.ends_at, PriceRow.price)
    query = query.where(*_overlapping(station_id, span)).order_by(PriceRow.ends_at)
    rows = db.execute(query.limit(limit))
    return [
        Price.model_construct(start=in_zone(start, zone), end=in_zone(end, zone), price=price)
        for start, end, price in rows
    ]


def priced_until(db: Transaction, station_id: str) -> float:
    """The end of the last dated price, or infinity at a station that has none."""
    last = db.scalar(select(func.max(PriceRow.ends_at)).where(PriceRow.station_id == station_id))
    return minutes(last) if last else math.inf


def replace_prices(db: Transaction, station_id: str, prices: Sequence[Price]) -> None:
    """Only the time that the new rows cover is replaced: a gap between them keeps what it had."""
    for span in merge_spans(price.span for price in prices):
        clear_prices(db, station_id, span)
    rows = [
        {
            "station_id": station_id,
            "starts_at": each.start,
            "ends_at": each.end,
            "price": each.price,
        }
        for each in prices
    ]
    if rows:
        db.execute(insert(PriceRow), rows)


def clear_prices(db: Transaction, station_id: str, span: Span) -> None:
    """A row that reaches outside the span keeps that part."""
    start, end = utc(span[0]), utc(span[1])
    removal = delete(PriceRow).where(*_overlapping(station_id, span))
    removed = db.execute(removal.returning(PriceRow.starts_at, PriceRow.ends_at, PriceRow.price))
    remains = [
        {"station_id": station_id, "starts_at": first, "ends_at": last, "price": price}
        for starts_at, ends_at, price in removed
        for first, last in ((starts_at, start), (end, ends_at))
        if first < last
    ]
    if remains:
        db.execute(insert(PriceRow), remains)


def _overlapping(station_id: str, span: Span) -> list[ColumnElement[bool]]:
    start, end = utc(span[0]), utc(span[1])
    ours = PriceRow.station_id == station_id
    # Rows do not overlap, so the index can stop at the first one that reaches the end.
    last = select(func.min(PriceRow.ends_at)).where(ours, PriceRow.ends_at >= end).correlate(None)
    return [
        ours,
        PriceRow.ends_at > start,
        PriceRow.ends_at <= func.coalesce(last.scalar_subquery(), end),
        PriceRow.starts_at < end,
    ]
