"""Who has lost a place at a station, and who would if a change were made."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from sqlalchemy import select

from app.domain.alerts import Affected, LostBlock
from app.domain.plan import Rejection, Session
from app.domain.time import minutes
from app.services.context import Caller, Service
from app.services.depot.buses import lost_buses
from app.services.jobs.records import PlanRequest
from app.services.ledger import Ledger, find_station
from app.services.lookup import displaced_bookings, get_bookings, view
from app.services.plans.replanning import Search, plan_whole, waiting_requests, whole_snapshot
from app.services.yard.follow_up import advance, tend
from app.storage.database import Transaction
from app.storage.tables import BookingRow, OutageRow, StationRow

_SECONDS = 3


class Consequences(Affected):
    """Of the change alone: those who have no place as it is are left out."""

    moved: int = 0
    """How many bookings would keep their promise on another charger or at another time."""


class _TakenBack(Exception):
    """Ends a transaction with nothing stored."""


def get_affected(service: Service, caller: Caller, station_id: str) -> Affected:
    with service.database.read() as db:
        return _affected(db, caller, find_station(db, caller, station_id), service.clock())


def try_change(
    service: Service, caller: Caller, station_id: str, change: Callable[[Ledger], object]
) -> Consequences:
    """Makes the change, takes it back, and then plans what it left with no transaction open."""
    with suppress(_TakenBack), service.database.write() as db:
        row = find_station(db, caller, station_id, lock=True)
        ledger = Ledger(service, db, row, caller)
        advance(ledger)
        before, old = _affected(db, caller, row, ledger.now), row.station
        outages = set(db.scalars(select(OutageRow.id).filter_by(station_id=station_id)))
        change(ledger)
        held = _firm_sessions(ledger)
        tend(ledger, depot_changed=True)
        settled = _firm_sessions(ledger)
        after = _affected(db, caller, row, ledger.now)
        gone = [each.id for each in old.chargers if not row.station.charger(each.id)]
        lost = {*map(_same_bus, before.buses)}
        buses = [
            each if each.outage_id in outages else each.replace(outage_id=None)
            for each in after.buses
            if _same_bus(each) not in lost
        ]
        for charger_id, times in lost_buses.of_removed_chargers(ledger, gone).items():
            buses += lost_buses.as_blocks(times, row.station.zone, charger_id, None)
        seen = whole_snapshot(db, row, waiting_requests(db, station_id, None), ledger.now)
        raise _TakenBack

    draft = plan_whole(seen, PlanRequest(), Search().control(_SECONDS))
    answers = {each.booking_id: each for each in draft.outcome.answers}
    refused = {key: each for key, each in answers.items() if key and isinstance(each, Rejection)}
    displaced = [each for each in after.displaced if each.id not in answers] + [
        each.replace(status="displaced", session=None, rejection=refused[each.id])
        for each in get_bookings(service, caller, list(refused))
    ]
    known = {(each.id, each.status) for each in (*before.displaced, *before.conflicts)}
    return Consequences(
        buses=sorted(buses, key=lambda each: each.start),
        displaced=[each for each in displaced if (each.id, each.status) not in known],
        conflicts=[each for each in after.conflicts if (each.id, each.status) not in known],
        moved=sum(
            isinstance(new := answers.get(key, settled.get(key)), Session)
            and new.place != was.place
            for key, was in held.items()
        ),
    )


def _firm_sessions(ledger: Ledger) -> dict[str | None, Session]:
    live = BookingRow.station_id == ledger.row.id, BookingRow.busy_until > ledger.now
    sessions = ledger.db.scalars(select(BookingRow.session).where(*live))
    return {each.booking_id: each for each in sessions if each and each.firm}


def _same_bus(block: LostBlock) -> object:
    """Whatever its charger is called."""
    return block.outage_id, block.start, block.end


def _affected(db: Transaction, caller: Caller, row: StationRow, now: datetime) -> Affected:
    zone = row.station.zone
    buses = [
        block
        for each, times in lost_buses.under_outages(db, row, minutes(now)).items()
        for block in lost_buses.as_blocks(times, zone, each.outage.charger_id, each.id)
    ]
    alerted = select(BookingRow).where(
        BookingRow.station_id == row.id,
        BookingRow.due_at.is_not(None),
        BookingRow.alert.is_not(None),
    )
    displaced = [view(each, zone, caller) for each in displaced_bookings(db, row.id)]
    return Affected.model_construct(
        buses=sorted(buses, key=lambda each: each.start),
        displaced=sorted(displaced, key=lambda each: each.expected_arrival),
        conflicts=[
            view(each, zone, caller)
            for each in sorted(db.scalars(alerted), key=lambda each: each.serial)
            if each.alert and each.alert.type == "conflict"
        ],
    )
