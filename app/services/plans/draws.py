"""Reads what a station's cars draw in whole months, for its demand charges."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from sqlalchemy import bindparam, select, type_coerce
from sqlalchemy.types import NullType

from app.domain import limits
from app.domain.booking import Terms
from app.domain.draw import Draw
from app.domain.plan import Session
from app.domain.station import Station
from app.domain.time import Span, day_span, month_span, utc
from app.storage.database import Transaction
from app.storage.indexes import unindexed
from app.storage.tables import BookingRow, StationRow

# Unparsed, since the rows are mostly those of last time, which `_draw` knows.
_IN_SPAN = select(
    BookingRow.id,
    type_coerce(BookingRow.terms, NullType()),
    type_coerce(BookingRow.session, NullType()),
).where(
    BookingRow.station_id == bindparam("station_id"),
    BookingRow.busy_until > bindparam("start"),
    BookingRow.busy_until < bindparam("latest"),
    unindexed(BookingRow.day) < bindparam("before"),
    BookingRow.busy_from < bindparam("end"),
)


def read_draws(
    db: Transaction, row: StationRow, span: Span, before: date = date.max
) -> dict[Hashable, Draw]:
    """By booking id, for the months that the span touches. Nothing without demand charges.

    `before` keeps to the bookings that are expected on earlier days.
    """
    station = row.station
    if not station.tariff.demand_charges:
        return {}
    first, last = (utc(minute).astimezone(station.zone).date() for minute in span)
    start, end = month_span(first, station.zone)[0], month_span(last, station.zone)[1]
    times = {"start": utc(start), "end": utc(end), "latest": utc(end + 2 * limits.HOLD_MINUTES)}
    found = db.connection().execute(_IN_SPAN, {"station_id": row.id, "before": before} | times)
    key = _Rules(station.model_dump_json(include={"chargers", "policy"}), station)
    return {booking_id: _draw(terms, session, key) for booking_id, terms, session in found}


def earlier_draws(db: Transaction, row: StationRow, day: date) -> list[Draw]:
    """What a day's demand cost is counted from, so that the days of a month add up."""
    return [*read_draws(db, row, day_span(day, row.station.zone), before=day).values()]


@dataclass(frozen=True)
class _Rules:
    """A station as a key: only its chargers and its policy shape a draw."""

    text: str
    station: Station = field(compare=False)


@lru_cache(maxsize=30_000)
def _draw(terms: str, session: str, rules: _Rules) -> Draw:
    parsed = Terms.model_validate_json(terms), Session.model_validate_json(session)
    return Draw.of(*parsed, rules.station)
