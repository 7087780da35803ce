"""Keeps the rotations' buses on chargers that work, and tells of each that is moved."""

import math
from collections import defaultdict
from datetime import datetime

from sqlalchemy import select

from app.domain.buses.clock import WEEK, in_words
from app.domain.buses.parking import Move
from app.domain.time import minutes, utc
from app.formats.reading import listed
from app.planning.buses.moves import with_moves
from app.planning.buses.planner import flaws_of
from app.planning.situation import Depot
from app.services.alerts import clear_alert, raise_alert, read_alerts
from app.services.context import Caller
from app.services.ledger import Ledger
from app.storage.database import Transaction
from app.storage.rows.rotations import RotationsRow, typed_calendars
from app.storage.tables import OutageRow, StationRow


def typed_depot(db: Transaction, row: StationRow, now: datetime) -> Depot:
    """What the rotations' buses are parked around."""
    lasting = OutageRow.ends_at.is_(None) | (OutageRow.ends_at > now)
    outages = db.scalars(select(OutageRow.outage).where(OutageRow.station_id == row.id, lasting))
    return Depot(row.station, typed_calendars(db, row.id), outages=outages.all())


def move_buses(ledger: Ledger) -> None:
    """After a change of the outages, the chargers or the rotations. A repeat changes nothing."""
    now, moves = math.floor(minutes(ledger.now)), defaultdict(list)
    if row := ledger.db.get(RotationsRow, ledger.row.id):
        depot = typed_depot(ledger.db, ledger.row, ledger.now)
        parking = with_moves(depot, row.rotations, row.parking, now)
        if parking.moves != row.parking.moves:
            row.parking = parking
        for move in sorted(parking.moves, key=lambda each: each.since):
            if move.span[1] > now and move.to.pieces:
                moves[parking.stays[move.stay].charger_id or ""].append(move)
    for charger_id, own in moves.items():
        _alert(ledger, charger_id, own)
    for alert in read_alerts(ledger.db, ledger.row, ledger.now):
        if alert.type == "bus_moved" and alert.subject not in moves:
            clear_alert(ledger, alert.type, alert.subject)


def _alert(ledger: Ledger, charger_id: str, moves: list[Move]) -> None:
    zone, end = ledger.station.zone, max(move.span[1] for move in moves)
    told = []
    for move in moves:
        first = next(move.to.dated(zone, (move.since, move.since + WEEK)))
        when = in_words(max(first.plugged[0], move.since), zone, weekly=False)
        told.append(
            f"{first.bus} to {first.charger_id} from {when}" + " and weekly" * move.to.weekly
        )
    detail = f"Buses of charger {charger_id} are moved: {listed(told, 5)}."
    until = utc(end) if end < math.inf else None
    if raise_alert(ledger, "bus_moved", charger_id, detail, until=until):
        ledger.caller.warn(detail)


def warn_later_of_misfits(ledger: Ledger) -> None:
    """Once the lock is released, since a large depot takes a second to check."""
    if row := ledger.db.get(RotationsRow, ledger.row.id):
        depot = typed_depot(ledger.db, ledger.row, ledger.now)
        ledger.after_commit.append(lambda: warn_of_misfits(ledger.caller, depot, row, ledger.now))


def warn_of_misfits(caller: Caller, depot: Depot, row: RotationsRow, now: datetime) -> None:
    """The station and its calendars may have changed since the buses were parked."""
    if flaws := flaws_of(depot, row.rotations, row.parking, minutes(now)):
        caller.warn(
            f"The buses' parking no longer fits the depot. {flaws[0]} "
            "Send the rotations again, to park the buses anew."
        )
