"""How late a station's drivers are, and whether its promises are kept."""

import hashlib
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Integer, cast, func, insert, select

from app.domain.errors import Flaw, field_path, refuse
from app.domain.model import Model
from app.domain.past_arrival import FURTHEST_MINUTES, PastArrival
from app.domain.time import localize, minutes
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.snapshot import latest_deviations
from app.storage.tables import ArrivalRow, BookingRow
from app.uncertainty.tails import records_needed


class History(Model):
    """The records that the `history` distribution uses."""

    records: int
    records_needed: int
    """At the station's default risks. With fewer, the margins are Cantelli's."""
    mean_minutes: float | None
    std_minutes: float | None


class Kept(Model):
    """One promise beside what happened."""

    promised: float | None
    """The mean of the bookings' risks."""
    observed: float | None
    count: int


class StationRisk(Model):
    station_id: str
    arrivals: int
    """Reported for bookings that had a hold. Uploaded ones had no promise, and do not count."""
    wait_risk: Kept
    late_risk: Kept
    history: History


def record_arrival(ledger: Ledger, booking: BookingRow, at: datetime) -> None:
    """Call it once the car has its answer, which is what says how long it waits."""
    terms, session = booking.terms, booking.session
    deviation = minutes(at) - minutes(terms.expected_arrival)
    if abs(deviation) > FURTHEST_MINUTES:
        return
    late = booking.promised_until is not None and at > booking.promised_until
    waited = minutes(session.start) - minutes(at) if session else float("inf")
    ledger.db.add(
        ArrivalRow(
            station_id=ledger.row.id,
            deviation_minutes=deviation,
            wait_risk=terms.wait_risk,
            late_risk=terms.late_risk,
            # A late car's wait is the late risk's to answer for. A second allows for the report.
            waited_too_long=not late and waited > terms.max_wait_minutes + 1 / 60,
            came_too_late=late,
        )
    )


def add_arrivals(
    service: Service, caller: Caller, station_id: str, arrivals: Sequence[PastArrival]
) -> int:
    """Oldest first. Returns how many were stored: none, if the same upload was seen before."""
    with editing(service, caller, station_id) as ledger:
        deviations = [
            each.deviation
            for each in localize([*arrivals], ledger.station.zone, "arrivals")
            if each.deviation is not None
        ]
        refuse(
            [
                Flaw(
                    "is over 7 days from the expected", field_path("arrivals", i, "actual_arrival")
                )
                for i, deviation in enumerate(deviations)
                if abs(deviation) > FURTHEST_MINUTES
            ]
        )
        content = "".join(each.model_dump_json() for each in arrivals)
        upload = hashlib.sha256(content.encode()).hexdigest()
        same = select(ArrivalRow.serial).filter_by(station_id=station_id, upload=upload)
        if not deviations or ledger.db.scalar(same.limit(1)):
            return 0
        rows = [
            {"station_id": station_id, "deviation_minutes": deviation, "upload": upload}
            for deviation in deviations
        ]
        ledger.db.execute(insert(ArrivalRow), rows)
        return len(rows)


def risk_report(service: Service, caller: Caller, station_id: str) -> StationRisk:
    totals = select(
        func.count(),
        func.avg(ArrivalRow.wait_risk),
        func.sum(cast(ArrivalRow.waited_too_long, Integer)),
        func.avg(ArrivalRow.late_risk),
        func.sum(cast(ArrivalRow.came_too_late, Integer)),
    ).where(ArrivalRow.station_id == station_id, ArrivalRow.upload.is_(None))
    with service.database.read() as db:
        policy = find_station(db, caller, station_id).station.policy
        seen, wait_risk, long_waits, late_risk, late = db.execute(totals).one()
        deviations = latest_deviations(db, station_id).deviations

    def kept(promised: float | None, count: int | None) -> Kept:
        return Kept(
            promised=promised and round(promised, 6),
            observed=round((count or 0) / seen, 6) if seen else None,
            count=count or 0,
        )

    return StationRisk(
        station_id=station_id,
        arrivals=seen,
        wait_risk=kept(wait_risk, long_waits),
        late_risk=kept(late_risk, late),
        history=History(
            records=len(deviations),
            records_needed=records_needed(min(policy.wait_risk, policy.late_risk)),
            mean_minutes=round(float(deviations.mean()), 3) if len(deviations) else None,
            std_minutes=round(float(deviations.std()), 3) if len(deviations) else None,
        ),
    )
