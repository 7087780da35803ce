"""How late a station's drivers are, and whether its promises are kept."""

import hashlib
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import delete, insert, select

from app.domain.model import Model
from app.domain.past_arrival import (
    FURTHEST_MINUTES,
    PastArrival,
    Tally,
    record_doubts,
    resolve_arrivals,
)
from app.domain.time import minutes
from app.services.context import Caller, Service
from app.services.ledger import Ledger, editing, find_station
from app.services.plans.depots import read_history
from app.storage.tables import ArrivalRow, BookingRow, new_stamp
from app.uncertainty.spread import FEWEST_RECORDS
from app.uncertainty.tails import records_needed


class History(Model):
    """The records that the `history` distribution uses."""

    records: int
    no_shows: int = 0
    """Beside those."""
    records_needed: int
    """At the station's default risks. With fewer, a wide allowance is made instead."""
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
    forget_arrival(ledger, booking)
    terms, session = booking.terms, booking.session
    deviation = minutes(at) - minutes(terms.expected_arrival)
    if abs(deviation) > FURTHEST_MINUTES:
        return
    late = booking.promised_until is not None and at > booking.promised_until
    waited = minutes(session.start) - minutes(at) if session else float("inf")
    row = ArrivalRow(
        station_id=ledger.row.id,
        booking_id=booking.id,
        deviation_minutes=deviation,
        no_show=False,
        wait_risk=terms.wait_risk,
        late_risk=terms.late_risk,
        # A late car's wait is the late risk's to answer for. A second allows for the report.
        waited_too_long=not late and waited > terms.max_wait_minutes + 1 / 60,
        came_too_late=late,
    )
    ledger.db.add(row)
    _count(ledger, row, 1)


def record_no_show(ledger: Ledger, booking: BookingRow) -> None:
    where = {"station_id": ledger.row.id, "booking_id": booking.id}
    ledger.db.add(ArrivalRow(**where, deviation_minutes=0, no_show=True))
    ledger.row.history_stamp = new_stamp()


def forget_arrival(ledger: Ledger, booking: BookingRow) -> None:
    """What was recorded of it is wrong, as when a no-show comes after all."""
    for row in ledger.db.scalars(select(ArrivalRow).filter_by(booking_id=booking.id)).all():
        ledger.db.delete(row)
        _count(ledger, row, 0 if row.no_show else -1)


def _count(ledger: Ledger, seen: ArrivalRow, times: int) -> None:
    """The station keeps its sums, so that reading its risk costs the same after years."""
    tally = ledger.row.tally
    ledger.row.history_stamp = new_stamp()
    ledger.row.tally = Tally(
        arrivals=tally.arrivals + times,
        wait_risk=tally.wait_risk + times * (seen.wait_risk or 0),
        late_risk=tally.late_risk + times * (seen.late_risk or 0),
        long_waits=tally.long_waits + times * bool(seen.waited_too_long),
        too_late=tally.too_late + times * bool(seen.came_too_late),
    )


def add_arrivals(
    service: Service, caller: Caller, station_id: str, arrivals: Sequence[PastArrival]
) -> int:
    """Oldest first. Returns how many were stored: none, if the same upload was seen before."""
    with editing(service, caller, station_id) as ledger:
        resolved = resolve_arrivals(arrivals, ledger.station.zone, "arrivals")
        deviations = [each.deviation for each in resolved]
        warn_of_record(caller, resolved)
        content = "".join(each.model_dump_json() for each in arrivals)
        upload = hashlib.sha256(content.encode()).hexdigest()
        same = select(ArrivalRow.serial).filter_by(station_id=station_id, upload=upload)
        if not deviations or ledger.db.scalar(same.limit(1)):
            return 0
        rows = [
            {"station_id": station_id, "upload": upload}
            | {"deviation_minutes": deviation or 0, "no_show": deviation is None}
            for deviation in deviations
        ]
        ledger.db.execute(insert(ArrivalRow), rows)
        ledger.row.history_stamp = new_stamp()
        return len(rows)


def warn_of_record(caller: Caller, resolved: Sequence[PastArrival]) -> None:
    caller.warn(*record_doubts([each.deviation or 0 for each in resolved if not each.no_show]))


def delete_uploads(service: Service, caller: Caller, station_id: str) -> None:
    """The arrivals that the station saw itself stay."""
    with editing(service, caller, station_id) as ledger:
        uploaded = ArrivalRow.station_id == station_id, ArrivalRow.upload.is_not(None)
        ledger.db.execute(delete(ArrivalRow).where(*uploaded))
        ledger.row.history_stamp = new_stamp()


def risk_report(service: Service, caller: Caller, station_id: str) -> StationRisk:
    with service.database.read() as db:
        row = find_station(db, caller, station_id)
        policy, tally, history = row.station.policy, row.tally, read_history(db, row)
    deviations, for_holds = (
        history.deviations,
        records_needed(min(policy.wait_risk, policy.late_risk)),
    )

    def kept(promised: float, count: int) -> Kept:
        seen = tally.arrivals
        return Kept(
            promised=round(promised / seen, 6) if seen else None,
            observed=round(count / seen, 6) if seen else None,
            count=count,
        )

    return StationRisk(
        station_id=station_id,
        arrivals=tally.arrivals,
        wait_risk=kept(tally.wait_risk, tally.long_waits),
        late_risk=kept(tally.late_risk, tally.too_late),
        history=History(
            records=len(deviations),
            no_shows=history.no_shows,
            records_needed=FEWEST_RECORDS if policy.method == "shared" else for_holds,
            mean_minutes=round(float(deviations.mean()), 3) if len(deviations) else None,
            std_minutes=round(float(deviations.std()), 3) if len(deviations) else None,
        ),
    )
