"""Prices a past period again, when the supplier's true prices have arrived."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from sqlalchemy import or_, select

from app.domain.charging import charging_profile
from app.domain.errors import InvalidInput
from app.domain.plan import Session
from app.domain.report import Costs, RepricedPeriod
from app.domain.station import Charger, Station
from app.domain.time import DAY, day_span, gaps_between, in_zone, minutes
from app.planning.situation import Depot
from app.services.context import Caller, Service
from app.services.earnings.demand import apply_present_charges
from app.services.earnings.report import get_report, period_of
from app.services.ledger import editing, find_station
from app.services.yard.sessions import repriced
from app.storage.database import Transaction
from app.storage.rows.prices import priced_until, prices_in
from app.storage.tables import BookingRow, StationRow

# So many are stored at a time, since every other write waits meanwhile.
_BATCH = 25
_CAUSE = "Its electricity was priced again."
_COSTS = {"cost", "expected_cost", "provisional"}
_NO_MONEY = 1e-5

_Change = tuple[BookingRow, Session]


def reprice_period(
    service: Service,
    caller: Caller,
    station_id: str,
    days: tuple[date, date],
    demand_charges: bool,
    dry_run: bool,
) -> RepricedPeriod:
    """If it is cut off, the same request does the rest."""
    now = service.clock()
    with service.database.read() as db:
        station = find_station(db, caller, station_id).station
    today, currency = in_zone(now, station.zone).date(), station.tariff.currency
    start, end = period_of(*days, today)
    if start > today:
        raise InvalidInput.at("start", f"must not be after today, {today}")
    end = min(end, today)
    quiet = replace(caller, hears=lambda _: None)
    before = after = get_report(service, quiet, station_id, start, end)
    if other := [e for e in before.days if e.currency != currency and e.energy_kwh]:
        raise InvalidInput.at(
            "start",
            f"{other[-1].date} is in {other[-1].currency}, and the prices are now in {currency}. "
            f"Begin on {other[-1].date + timedelta(1)} or later",
        )
    span = day_span(start, station.zone)[0], min(day_span(end, station.zone)[1], minutes(now))
    if demand_charges:
        after = get_report(service, quiet, station_id, start, end, repriced=span)
    count, rise = 0, 0.0
    for changes in _changes(service, caller, station_id, start, end):
        count += len(changes)
        rise += sum(new.cost - old.session.cost for old, new in changes if old.session)
        if changes and not dry_run:
            _store(service, caller, station_id, changes)
    if demand_charges and not dry_run:
        with editing(service, caller, station_id) as ledger:
            apply_present_charges(ledger, span)
            sides = ({"demand_cost": each.totals.demand_cost} for each in (before, after))
            ledger.audit.note("prices", f"{start}/{end}", *sides)
    energy_cost = before.totals.energy_cost
    return RepricedPeriod(
        dry_run=dry_run,
        start=start,
        end=end,
        currency=currency,
        bookings=count,
        before=Costs.beside(before.totals, energy_cost),
        after=Costs.beside(after.totals, energy_cost + rise),
    )


def _changes(
    service: Service, caller: Caller, station_id: str, start: date, end: date
) -> Iterator[list[_Change]]:
    """A batch at a time, each worked out with no lock held."""
    here, day, earned = BookingRow.station_id == station_id, BookingRow.day, BookingRow.earned_on
    charged = select(BookingRow.serial).where(
        or_(here & day.between(start, end) & earned.is_(None), here & earned.between(start, end)),
        BookingRow.status == "completed",
        BookingRow.busy_from.is_not(None),
    )
    serials = [each for (each,) in service.database.glance(charged.order_by(BookingRow.busy_from))]
    undated = 0
    for first in range(0, len(serials), _BATCH):
        batch = select(BookingRow).where(BookingRow.serial.in_(serials[first : first + _BATCH]))
        with service.database.read() as db:
            row = find_station(db, caller, station_id)
            bookings = [e for e in db.scalars(batch) if e.session and not e.unsettled]
            depot = _depot(db, row, bookings)
        undated += _without_dated_prices(depot, bookings)
        yield [(each, new) for each in bookings if (new := _at_new_cost(depot, each))]
    if undated:
        caller.warn(
            f"Dated prices do not cover {undated:,} of the charges, so the tariff's bands or its "
            "default price apply to them."
        )


def _store(service: Service, caller: Caller, station_id: str, changes: Sequence[_Change]) -> None:
    found = {old.serial: (old.sequence, new) for old, new in changes}
    with editing(service, caller, station_id) as ledger:
        query = select(BookingRow).where(BookingRow.serial.in_(found))
        for booking in ledger.db.scalars(query).all():
            sequence, new = found[booking.serial]
            session: Session | None = new
            if booking.sequence != sequence:  # It was corrected meanwhile.
                session = _at_new_cost(_depot(ledger.db, ledger.row, [booking]), booking)
            if session and booking.session:
                ledger.news[booking.id] = _CAUSE
                ledger.corrected.add(booking.id)
                ledger.audit.named.add(booking.id)
                session = booking.session.replace(**session.model_dump(include=_COSTS))
                ledger.record(booking, booking.status, session, _CAUSE)
                ledger.announce_news(booking)


def _depot(db: Transaction, row: StationRow, bookings: Sequence[BookingRow]) -> Depot:
    """With the prices of their time."""
    depot = Depot(row.station, habits=row.habits, priced_until=priced_until(db, row.id))
    if not (spans := _spans(bookings)):
        return depot
    near = min(first for first, _ in spans) - DAY, max(last for _, last in spans) + DAY
    depot = replace(depot, prices=prices_in(db, row.id, near, row.station.zone))
    return replace(depot, curve=depot.price_curve([near]).cut_to(near))


def _spans(bookings: Sequence[BookingRow]) -> list[tuple[float, float]]:
    sessions = (each.session for each in bookings if each.session)
    return [(minutes(each.stays[0].start), minutes(each.end)) for each in sessions]


def _without_dated_prices(depot: Depot, bookings: Sequence[BookingRow]) -> int:
    """None, at a station that uses no such prices."""
    if depot.priced_until == math.inf or not (spans := _spans(bookings)):
        return 0
    whole = min(first for first, _ in spans), max(last for _, last in spans)
    gaps = gaps_between((each.span for each in depot.prices), whole)
    return sum(any(first < gap[1] and gap[0] < last for gap in gaps) for first, last in spans)


def _at_new_cost(depot: Depot, booking: BookingRow) -> Session | None:
    """None if its cost stays."""
    if (old := booking.session) is None:
        return None
    new = repriced(replace(depot, station=_as_it_was(depot.station, booking, old)), booking)
    return new if new and abs(new.cost - old.cost) > _NO_MONEY else None


def _as_it_was(station: Station, booking: BookingRow, session: Session) -> Station:
    """With the charger that the car met, if it has since been changed or removed."""
    known, efficiency = station.charger(session.charger_id), session.peak_kw / session.draw_kw
    power = session.peak_kw
    if known:
        peak = charging_profile(booking.terms, known.power_kw, station.policy).peak_kw
        # After a move, or by its readings, a session's peak is less than its charger gave.
        if session.earlier or session.readings or math.isclose(peak, power):
            power = known.power_kw
        if power == known.power_kw and math.isclose(efficiency, known.efficiency):
            return station
    then = Charger(id=session.charger_id, power_kw=power, efficiency=efficiency)
    return station.replace(chargers=[then, *(e for e in station.chargers if e is not known)])
