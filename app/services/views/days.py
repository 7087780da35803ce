"""A station's day in one read, so that all its parts agree."""

from dataclasses import replace
from datetime import date, datetime
from itertools import groupby, pairwise

from sqlalchemy import literal, select

from app.domain import limits
from app.domain.day import CabinetDay, ChargerDay, Day
from app.domain.job import UNFINISHED
from app.domain.period import Period
from app.domain.plan import Session
from app.domain.records import StoredBooking, StoredOutage
from app.domain.site import SITE, DatedLimit
from app.domain.station import Charger
from app.domain.tariff import Price
from app.domain.time import (
    DAY,
    Span,
    day_span,
    gaps_between,
    in_zone,
    instant_at,
    localize,
    minutes,
    month_span,
    overlap,
    utc,
)
from app.planning.evaluation.day_totals import came_at, peaks_of, site_load, totals_of
from app.planning.situation import Depot
from app.services.alerts import read_alerts
from app.services.context import Caller, Service
from app.services.earnings.demand import demand_costs, read_eras
from app.services.ledger import find_station
from app.services.lookup import view
from app.services.plans.depots import read_calendars
from app.services.plans.draws import read_draws
from app.services.plans.settled import day_proofs
from app.storage.database import Transaction
from app.storage.indexes import unindexed
from app.storage.rows.prices import prices_in
from app.storage.tables import BookingRow, FeedRow, JobRow, OutageRow, ScheduleRow, StationRow
from app.yard.visit import HERE


def get_day(service: Service, caller: Caller, station_id: str, day: date | None) -> Day:
    """Of the station's today, if `day` is None."""
    with service.database.read() as db:
        # First, so that a change made during this read is announced again rather than missed.
        last_event = db.scalars(select(FeedRow.last_event)).one()
        row = find_station(db, caller, station_id)
        station, zone = row.station, row.station.zone
        now = in_zone(service.clock(), zone)
        day = day or now.date()
        span = day_span(day, zone)
        bookings = _bookings(db, caller, row, day, span, now)
        depot = Depot(station, read_calendars(db, row))
        depot = replace(depot, prices=prices_in(db, row.id, _priced(bookings, span), zone))
        outages = _outages(db, row, span)
        alerts = read_alerts(db, row, now)
        schedule = db.scalar(select(ScheduleRow).filter_by(station_id=row.id, day=day))
        jobs = select(JobRow.id).where(JobRow.station_id == row.id, JobRow.status.in_(UNFINISHED))
        planning = row.improve_at is not None or db.scalar(jobs.limit(1)) is not None
        proof = row.proof or day_proofs(db, row, now).get(day)
        month = read_draws(db, row, (span[0], span[0]))
        eras = read_eras(db, row, month_span(day, zone))
    chargers = [_charger_day(charger, depot, span) for charger in station.chargers]
    sessions = [each.session for each in bookings if each.session]
    loads = (dict(zip(*each.quarters, strict=True)) for each in month.values())
    demand = demand_costs(depot, eras, {}, loads, [day.replace(day=1)])[day]
    totals = totals_of([e for e in bookings if e.expected_arrival.date() == day], depot, demand)
    prices = [
        Price.model_construct(**vars(_period(piece, depot)), price=price)
        for piece, price in depot.price_curve([span]).rows(span)
    ]
    currency = schedule.currency if schedule else station.tariff.currency
    if currency != station.tariff.currency:
        prices, totals = [], totals.replace(cost_on_arrival=totals.expected_cost, saving=0.0)
    # Some clocks change by half an hour.
    marks = (instant_at(minute, zone) for minute in range(int(span[0]), int(span[1]), 30))
    return Day.model_construct(
        station_id=station_id,
        date=day,
        now=now,
        start=instant_at(span[0], zone),
        end=instant_at(span[1], zone),
        hours=[mark for mark in marks if mark.minute == 0],
        currency=currency,
        site_limit_kw=station.site_limit_kw,
        site_limits=_lower_limits(depot, span),
        closed=[_period(each, depot) for each in station.closed_spans(span)],
        schedule_id=schedule.id if schedule else None,
        totals=totals,
        proof=proof,
        planning=planning,
        last_event=last_event,
        chargers=chargers,
        cabinets=_cabinet_days(depot, chargers, sessions, span),
        outages=outages,
        alerts=alerts,
        prices=prices,
        load=site_load(chargers, sessions, span, zone),
        peaks=[] if caller.own_only else peaks_of(depot, month.values(), day),
        bookings=bookings,
    )


def _bookings(
    db: Transaction, caller: Caller, row: StationRow, day: date, span: Span, now: datetime
) -> list[StoredBooking]:
    query = select(BookingRow).where(BookingRow.station_id == row.id)
    if caller.own_only:
        query = query.where(unindexed(BookingRow.client) == caller.client)
    start, end = utc(span[0]), utc(span[1])
    others = query.where(BookingRow.day != day, BookingRow.busy_from < end)
    # No hold is longer, so an old day need not look through all that came after it.
    latest = utc(span[1] + limits.HOLD_MINUTES)
    reaching_in = others.where(BookingRow.busy_until > start, BookingRow.busy_until <= latest)
    still_here = BookingRow.stage.in_(HERE), unindexed(BookingRow.busy_until) <= start
    overstaying = others.where(*still_here, literal(start <= now))
    # Three queries, since each then has an index.
    parts = query.where(BookingRow.day == day), reaching_in, overstaying
    found = [booking for part in parts for booking in db.scalars(part)]
    ordered = sorted(found, key=lambda booking: (booking.terms.expected_arrival, booking.serial))
    return [view(booking, row.station.zone, caller) for booking in ordered]


def _priced(bookings: list[StoredBooking], span: Span) -> Span:
    """The day, and all the time in which its cars could charge from arrival or as planned."""
    edges = [*span]
    for booking in bookings:
        if session := booking.session:
            came, start = came_at(booking), minutes(session.start)
            edges += [came, start, max(came, start) + minutes(session.end) - start + DAY]
    return min(edges), max(edges)


def _outages(db: Transaction, row: StationRow, span: Span) -> list[StoredOutage]:
    lasting = OutageRow.ends_at.is_(None) | (OutageRow.ends_at > utc(span[0]))
    query = select(OutageRow).where(OutageRow.station_id == row.id, lasting)
    return [
        StoredOutage(**vars(localize(each.outage, row.station.zone)), id=each.id)
        for each in db.scalars(query.order_by(OutageRow.serial))
        if overlap(each.outage.span, span)
    ]


def _charger_day(charger: Charger, depot: Depot, span: Span) -> ChargerDay:
    calendar = depot.calendar(charger.id)
    blocks = calendar.blocks(depot.station.zone, span)
    buses = [b.replace(load_kw=charger.power_kw) if b.load_kw is None else b for b in blocks]
    windows = [span] if calendar.idle is None else [window.span for window in calendar.idle]
    closed = [_period(gap, depot) for gap in gaps_between(windows, span)]
    return ChargerDay.model_construct(**vars(charger), buses=buses, closed=closed)


def _cabinet_days(
    depot: Depot, chargers: list[ChargerDay], sessions: list[Session], span: Span
) -> list[CabinetDay]:
    station, days = depot.station, []
    groups = [each for each in station.power_groups() if each.name != SITE]
    for cabinet, group in zip(station.cabinets, groups, strict=True):
        outlets = [each for each in chargers if each.id in cabinet.chargers]
        own = [each for each in sessions if each.charger_id in cabinet.chargers]
        load = site_load(outlets, own, span, station.zone, group.efficiency)
        days.append(CabinetDay.model_construct(**vars(cabinet), load=load))
    return days


def _lower_limits(depot: Depot, span: Span) -> list[DatedLimit]:
    if not depot.station.site_limits:
        return []
    site = depot.station.power_groups()[0]
    times, kw = (each.tolist() for each in site.limit(depot.station.zone, span))
    changes = [next(run) for _, run in groupby(zip(times, kw, strict=True), lambda step: step[1])]
    return [
        DatedLimit.model_construct(**vars(_period((start, end), depot)), limit_kw=limit_kw)
        for (start, limit_kw), (end, _) in pairwise(changes)
        if limit_kw < site.usual_kw
    ]


def _period(span: Span, depot: Depot) -> Period:
    start, end = (instant_at(edge, depot.station.zone) for edge in span)
    return Period.model_construct(start=start, end=end)
