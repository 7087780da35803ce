"""A study as a job. It belongs to no station, so that the station's own jobs never wait for it."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta

from sqlalchemy import select

from app.domain import limits
from app.domain.charging import charging_profile
from app.domain.study import PastSession, Study, StudyProgress, StudyResult
from app.domain.time import DAY, day_span, in_zone
from app.planning.situation import Depot
from app.planning.study.sites import Site, first_day, next_month, site_of
from app.services.context import ANYONE, Caller, Service
from app.services.jobs.records import add_job
from app.services.ledger import find_station
from app.services.plans.depots import read_history
from app.storage.database import Transaction
from app.storage.rows.prices import priced_until, prices_in
from app.storage.rows.rotations import RotationsRow, typed_calendars
from app.storage.tables import BookingRow, StationRow

_RECORD_DAYS = 90
# A booking gets nine tenths of a core that both want. At 19, a busy machine starves the study.
_NICENESS = 10


def start_study(service: Service, caller: Caller, study: Study) -> str:
    from app.planning.study.cases import cases_of  # It loads the compiler.

    now = service.clock()
    if study.start is None and study.station_id:
        with service.database.read() as db:
            zone = find_station(db, caller, study.station_id).station.zone
        study = study.replace(start=in_zone(now, zone).date() + timedelta(1))
    site = _site(service, caller, study)
    study = study.replace(start=first_day(study, site) or next_month(now.date()))
    assert study.start is not None
    cases_of(study, site, study.start)  # Refuses a bad study now, and not in its job.
    with service.database.write() as db:
        return add_job(service, db, caller, "study", None, study).id


def run_stored_study(
    service: Service,
    stored: str,
    should_stop: Callable[[], bool],
    on_progress: Callable[[StudyProgress], None],
) -> StudyResult:
    from app.planning.study.running import run_study

    study = Study.model_validate_json(stored)
    return run_study(study, _site(service, ANYONE, study), should_stop, on_progress, _NICENESS)


def _site(service: Service, caller: Caller, study: Study) -> Site:
    """Without the station's outages and bookings, which are of no usual month."""
    if study.station_id is None:
        return site_of(study)
    assert study.start is not None
    with service.database.read() as db:
        row = find_station(db, caller, study.station_id)
        until, zone = priced_until(db, row.id), row.station.zone
        first = day_span(study.start, zone)[0]
        span = first - 2 * DAY, first + (study.days + 4) * DAY
        prices = prices_in(db, row.id, span, zone) if until < math.inf else []
        calendars, history = typed_calendars(db, row.id), read_history(db, row)
        depot = Depot(row.station, calendars, prices, (), history, until)
        demands = [study.demand, *(each.demand for each in study.variants)]
        wanted = any(each and each.record for each in demands)
        record = _record(db, row, service.clock()) if wanted else []
        buses = db.get(RotationsRow, row.id)
        rotations, parking = (buses.rotations, buses.parking) if buses else (None, None)
        return Site(replace(depot, habits=row.habits), rotations, parking, record)


def _record(db: Transaction, row: StationRow, now: datetime) -> list[PastSession]:
    """All who asked, but for those who thought better of it."""
    station = row.station
    today: date = in_zone(now, station.zone).date()
    query = select(BookingRow.terms).where(
        BookingRow.station_id == row.id,
        BookingRow.day.between(today - timedelta(_RECORD_DAYS), today - timedelta(1)),
        BookingRow.status != "cancelled",
    )
    sessions = []
    for terms in db.scalars(query.order_by(BookingRow.serial).limit(limits.ARRIVALS)):
        charge = charging_profile(terms, station.strongest_kw, station.policy)
        mean_kw = round(charge.energy_kwh / charge.duration * 60, 3)
        sessions.append(
            PastSession.model_construct(
                start=terms.expected_arrival,
                energy_kwh=min(charge.energy_kwh, limits.ENERGY_KWH),
                max_power_kw=mean_kw if 0 < mean_kw < station.strongest_kw else None,
            )
        )
    return sessions
