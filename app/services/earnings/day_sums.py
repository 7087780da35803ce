"""Adds up one day: the counts of its bookings, and the money of the charges that began on it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from sqlalchemy import Text, bindparam, select, type_coerce, union_all

from app.domain.booking import Terms
from app.domain.draw import Draw
from app.domain.driver_price import Rate
from app.domain.plan import Rejection, Session
from app.domain.records import Status
from app.domain.report import DaySums
from app.services.pricing.driver_prices import fees_owed
from app.storage.database import Transaction
from app.storage.tables import BookingRow, StationRow
from app.yard.visit import Facts

_FOR_WANT_OF_ROOM = ("full", "site_limit", "no_idle_window", "deadline")
OPEN = ("confirmed", "arrived", "charging")
_OF_THE_CHARGE = ("energy_kwh", "energy_cost", "revenue", "fees", "sold_hours")
_ENDINGS = {"completed": "completed", "no_show": "no_shows", "cancelled": "cancelled"}
# A second allows for the report, as in the station's record of its risks.
_GRACE_MINUTES = 1 / 60

_Figures = Iterator[tuple[str, float]]


class _Booking(NamedTuple):
    status: Status
    session: Session | None
    rejection: Rejection | None
    promised_until: datetime | None
    arrived_at: datetime | None
    started_at: datetime | None
    unsettled: bool
    day: date
    earned_on: date | None
    rate: Rate | None
    fees_waived: bool
    unparsed_facts: str
    unparsed_terms: str

    @property
    def terms(self) -> Terms:
        return Terms.model_validate_json(self.unparsed_terms)

    @property
    def facts(self) -> Facts:
        return Facts.model_validate_json(self.unparsed_facts)

    @property
    def was_cut_short(self) -> bool:
        return "cut_short" in self.unparsed_facts and bool(self.facts.visit.cut_short_at)

    @property
    def came_too_late(self) -> bool:
        came, promised = self.arrived_at, self.promised_until
        return came is not None and promised is not None and came > promised


def was_a_mistake(status: Status, unparsed_facts: str) -> bool:
    """A walk-in that was undone."""
    if status != "cancelled":
        return False
    facts = Facts.model_validate_json(unparsed_facts)
    return not facts.standing and any(each.walked_in for each in facts.items)


_BOOKINGS = select(
    *(getattr(BookingRow, name) for name in _Booking._fields[:-2]),
    type_coerce(BookingRow.facts, Text),
    type_coerce(BookingRow.terms, Text),
).filter_by(station_id=bindparam("station_id"))
_OF_A_DAY = union_all(
    *(_BOOKINGS.filter_by(**{by: bindparam("day")}) for by in ("day", "earned_on"))
)


def sum_day(db: Transaction, row: StationRow, day: date, with_loads: bool) -> DaySums:
    found = db.connection().execute(_OF_A_DAY, {"station_id": row.id, "day": day})
    happened, forecast = defaultdict[str, float](float), defaultdict[str, float](float)
    drawn, planned = defaultdict[int, float](float), defaultdict[int, float](float)
    for booking in map(_Booking._make, found):
        sums, load = (forecast, planned) if booking.status in OPEN else (happened, drawn)
        counts, earns = booking.day == day, (booking.earned_on or booking.day) == day
        for name, amount in _figures(booking):
            if earns if name in _OF_THE_CHARGE else counts:
                sums[name] += amount
        if counts and booking.was_cut_short:
            happened["cut_short"] += 1
        if with_loads and earns and booking.session and not booking.unsettled:
            quarters, power = Draw.of(booking.terms, booking.session, row.station).quarters
            for quarter, kw in zip(quarters.tolist(), power.tolist(), strict=True):
                load[quarter] += kw
    return DaySums(
        happened=happened,
        forecast=forecast,
        drawn_kw=drawn if with_loads else None,
        planned_kw=planned if with_loads else None,
    )


def _figures(booking: _Booking) -> _Figures:
    if was_a_mistake(booking.status, booking.unparsed_facts):
        return
    if booking.promised_until is None and booking.session is None:
        yield from _refusal(booking)
        return
    yield "booked", 1
    if booking.unsettled:
        yield "unsettled", 1
        return
    if booking.status in _ENDINGS:
        yield "fees", fees_owed(booking)
        yield _ENDINGS[booking.status], 1
    elif booking.session is None:
        yield "too_late" if booking.came_too_late else "displaced", 1
    if booking.session:
        yield from _charge(booking, booking.session)


def _refusal(booking: _Booking) -> _Figures:
    if rejection := booking.rejection:
        yield "refused", 1
        yield f"refused_{rejection.reason}", 1
        if rejection.reason in _FOR_WANT_OF_ROOM:
            yield f"refused_at_{booking.terms.expected_arrival.hour}", 1


def _charge(booking: _Booking, session: Session) -> _Figures:
    yield "energy_kwh", session.energy_kwh
    yield "energy_cost", session.expected_cost if booking.status == "confirmed" else session.cost
    yield "revenue", session.price or 0
    yield "sold_hours", (session.end - session.start).total_seconds() / 3600
    if booking.status == "completed" and booking.arrived_at:
        start = booking.started_at or session.start
        wait = max((start - booking.arrived_at).total_seconds() / 60, 0)
        yield "waits", 1
        yield "wait_minutes", wait
        if wait and not booking.came_too_late:
            yield "long_waits", wait > booking.terms.max_wait_minutes + _GRACE_MINUTES
