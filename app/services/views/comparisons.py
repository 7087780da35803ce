"""Measuring and comparing plans, for a stored day or a lone problem. No plan is stored."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from pydantic import TypeAdapter
from sqlalchemy import select

from app.domain import limits
from app.domain.comparison import CompareDay, CompareRequest, Comparison
from app.domain.draw import Draw
from app.domain.risk import Replay, RiskReport
from app.domain.station import Station
from app.domain.time import DAY, Span, day_span, utc
from app.planning.evaluation.compare import compare, compare_problem
from app.planning.evaluation.risk import Held, measure, samples_for
from app.planning.situation import Depot, Occupancy, Request, Situation
from app.planning.standalone import situation_of
from app.services.context import ANYONE, Caller, Service
from app.services.jobs.records import add_job
from app.services.ledger import find_station
from app.services.plans.depots import read_depot, read_history
from app.services.plans.draws import earlier_draws
from app.services.views.schedules import find_schedule
from app.storage.database import Transaction
from app.storage.tables import BookingRow, ScheduleRow

# How far from its day a booking's hold or replayed charge is looked for.
_REACH = 2 * limits.WAIT_MINUTES + DAY


class _DayJob(CompareDay):
    schedule_id: str


_JOB: TypeAdapter[CompareRequest | _DayJob] = TypeAdapter(CompareRequest | _DayJob)


def schedule_risk(service: Service, caller: Caller, schedule_id: str, replay: Replay) -> RiskReport:
    """Of the day's holds whose cars have not been seen: an arrival that is known has no risk."""
    with service.database.read() as db:
        schedule = find_schedule(db, caller, schedule_id)
        depot = _depot(db, schedule)
        rows, chargers = _bookings(db, schedule), {each.id for each in depot.station.chargers}
        held = [
            Held.of(Request(row.terms, row.method, row.id), row.session)
            for row in rows
            if row.session and not row.arrived_at and row.session.charger_id in chargers
        ]
        occupied = [Occupancy.of(row.session) for row in rows if row.session and row.arrived_at]
        occupied += _other_days(db, schedule, depot.station)
        came = [(row.terms, row.session) for row in rows if row.session and row.arrived_at]
        drawn = _earlier(db, schedule) + [Draw.of(*each, depot.station) for each in came]
    return measure(depot, held, replay, occupied, drawn)


def start_comparison(service: Service, caller: Caller, request: CompareRequest) -> str:
    # Refuses a bad request now, and not in its job.
    samples_for(request.replay, len(situation_of(request.problem).requests))
    request = request.including(request.problem.method or request.problem.station.policy.method)
    with service.database.write() as db:
        return add_job(service, db, caller, "compare", None, request).id


def start_day_comparison(
    service: Service, caller: Caller, schedule_id: str, request: CompareDay
) -> str:
    """The job belongs to no station, so that the station's own jobs never wait for it."""
    with service.database.read() as db:
        schedule = find_schedule(db, caller, schedule_id)
        samples_for(request.replay, len(_bookings(db, schedule)))
        request = request.including(
            find_station(db, caller, schedule.station_id).station.policy.method
        )
    with service.database.write() as db:
        job = _DayJob(**vars(request), schedule_id=schedule_id)
        return add_job(service, db, caller, "compare", None, job).id


def run_comparison(service: Service, stored: str, should_stop: Callable[[], bool]) -> Comparison:
    """`stored` is the request as its job keeps it."""
    request = _JOB.validate_json(stored)
    if isinstance(request, CompareRequest):
        return compare_problem(request, should_stop)
    with service.database.read() as db:
        situation = _day_afresh(db, find_schedule(db, ANYONE, request.schedule_id))
    return compare(situation, request, request.time_limit_seconds, should_stop)


def _day_afresh(db: Transaction, schedule: ScheduleRow) -> Situation:
    """As if none of the day's bookings had a hold yet. Those of other days keep theirs."""
    depot = _depot(db, schedule)
    requests = [
        Request(row.terms, row.method, row.id)
        for row in _bookings(db, schedule)
        if not (row.rejection and row.rejection.reason == "in_the_past")
    ]
    drawn: dict[Hashable, Draw] = {each: each for each in _earlier(db, schedule)}
    return Situation(depot, requests, _other_days(db, schedule, depot.station), drawn=drawn)


def _earlier(db: Transaction, schedule: ScheduleRow) -> list[Draw]:
    return earlier_draws(db, find_station(db, ANYONE, schedule.station_id), schedule.day)


def _other_days(db: Transaction, schedule: ScheduleRow, station: Station) -> list[Occupancy]:
    start, end = _surroundings(schedule, station)
    others = select(BookingRow.session).where(
        BookingRow.station_id == schedule.station_id,
        BookingRow.day != schedule.day,
        BookingRow.busy_until > utc(start),
        BookingRow.busy_from < utc(end),
    )
    return [Occupancy.of(each) for each in db.scalars(others) if each]


def _bookings(db: Transaction, schedule: ScheduleRow) -> list[BookingRow]:
    query = select(BookingRow).filter_by(station_id=schedule.station_id, day=schedule.day)
    return list(
        db.scalars(query.where(BookingRow.status != "cancelled").order_by(BookingRow.serial))
    )


def _depot(db: Transaction, schedule: ScheduleRow) -> Depot:
    row = find_station(db, ANYONE, schedule.station_id)
    span = _surroundings(schedule, row.station)
    return replace(read_depot(db, row, utc(span[0]), span), history=read_history(db, row))


def _surroundings(schedule: ScheduleRow, station: Station) -> Span:
    start, end = day_span(schedule.day, station.zone)
    return start - _REACH, end + _REACH
