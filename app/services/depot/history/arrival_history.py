"""How late a station's drivers are, and whether its promises are kept."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import delete, insert, select

from app.domain.model import Model
from app.domain.past_arrival import (
    PastArrival,
    record_doubts,
    resolve_arrivals,
)
from app.domain.time import in_zone
from app.services.context import Caller, Service
from app.services.depot.history.stay_history import Learnt, learnt_at
from app.services.earnings.buses import blocked_buses, count_buses
from app.services.ledger import editing, find_station
from app.services.plans.depots import read_history
from app.storage.tables import ArrivalRow, new_stamp
from app.uncertainty.arrivals.spread import FEWEST_RECORDS
from app.uncertainty.arrivals.tails import records_needed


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
    buses: int = 0
    """Those whose coming was reported in the last year."""
    bus_risk: Kept | None = None
    """Of those, the ones that found a car on their charger. Nothing is promised under `exact`
    with no `bus_std_minutes`."""
    bus_minutes_lost: float = 0
    stays: Learnt | None = None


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
        now, learnt = in_zone(service.clock(), row.station.zone), learnt_at(db, row)
        year = now.date() - timedelta(days=365), now.date()
        blocked = blocked_buses(db, row, *year, now)
        buses = count_buses(db, row, *year)
    minds_buses = policy.stays == "learnt" or policy.bus_std_minutes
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
        buses=buses,
        bus_risk=Kept(
            promised=policy.bus_risk if minds_buses else None,
            observed=round(len(blocked) / buses, 6) if buses else None,
            count=len(blocked),
        ),
        bus_minutes_lost=round(sum(each.minutes_lost for each in blocked), 1),
        stays=learnt,
        history=History(
            records=len(deviations),
            no_shows=history.no_shows,
            records_needed=FEWEST_RECORDS if policy.method == "shared" else for_holds,
            mean_minutes=round(float(deviations.mean()), 3) if len(deviations) else None,
            std_minutes=round(float(deviations.std()), 3) if len(deviations) else None,
        ),
    )
