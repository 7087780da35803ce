"""Buses and strangers on the chargers, and the cars that a bus finds in its way."""

from datetime import datetime, timedelta

from sqlalchemy import Select, select

from app.domain.charger_report import ChargerReport
from app.domain.time import DAY, Span, in_zone, instant_at, minutes, utc
from app.services.alerts import clear_alert, raise_alert
from app.services.ledger import Ledger
from app.services.plans.depots import depot_at
from app.services.plans.occupancy import SILENCE
from app.services.yard import learning
from app.services.yard.clock import BUS_DUE_MINUTES
from app.services.yard.visits import add_fact, touch
from app.storage.rows.yard import VehicleKind, VehicleRow
from app.storage.tables import BookingRow, new_stamp
from app.yard.energy import is_short
from app.yard.visit import ON_A_CHARGER, Fact

_SAME_TIME = timedelta(minutes=1)
# A bus that plugs in this soon after a car has gone, and after its own time, has waited for it.
_WAITED = timedelta(minutes=5)
_FURTHEST_FROM_ITS_BLOCK = 180


def _on(ledger: Ledger, charger_id: str) -> Select[VehicleRow]:
    return select(VehicleRow).filter_by(station_id=ledger.row.id, charger_id=charger_id)


def new_vehicle(ledger: Ledger, charger_id: str, kind: VehicleKind, at: datetime) -> VehicleRow:
    day = in_zone(at, ledger.station.zone).date()
    row = VehicleRow(
        station_id=ledger.row.id, charger_id=charger_id, kind=kind, day=day, came_at=at
    )
    ledger.db.add(row)
    touch(ledger, [charger_id])
    return row


def bus_at(ledger: Ledger, charger_id: str, at: datetime) -> VehicleRow | None:
    """The one that was there then, or that is known only by its leaving since."""
    near = _on(ledger, charger_id).where(
        VehicleRow.kind.in_(("bus", "presumed bus")),
        VehicleRow.came_at.between(at - SILENCE, at + SILENCE / 2),
    )
    rows = ledger.db.scalars(near.order_by(VehicleRow.came_at)).all()
    there = [e for e in rows if e.came_at - _SAME_TIME <= at <= (e.left_at or at)]
    later = [e for e in rows if e.came_at > at][:1]
    return next(iter(there[::-1] + [e for e in later if e.came_at == e.left_at]), None)


def is_a_bus_at(ledger: Ledger, charger_id: str, at: datetime) -> bool:
    """Somebody has reported one there."""
    there = bus_at(ledger, charger_id, at)
    return there is not None and there.kind == "bus" and there.came_at <= at + _SAME_TIME


def note_bus(ledger: Ledger, report: ChargerReport) -> None:
    """A person, or the buses' own system, says that one has come or gone."""
    at, charger_id = min(report.at, ledger.now), report.charger_id
    row = bus_at(ledger, charger_id, at)
    if report.type == "bus_left":
        row = row or new_vehicle(ledger, charger_id, "presumed bus", at)
        if (block := _block_of(ledger, charger_id, at)) and block[0] <= minutes(at) < block[1]:
            row.frees_until, ledger.row.depot_stamp = utc(block[1]), new_stamp()
        leave(ledger, row, row.left_at or at)
    elif row is None or row.kind != "bus":
        row = row or new_vehicle(ledger, charger_id, "bus", at)
        row.came_at = min(row.came_at, at)
        bus_came(ledger, row, has_the_cable=row.transaction is not None)
    row.bus = report.bus or row.bus


def bus_came(ledger: Ledger, bus: VehicleRow, has_the_cable: bool) -> None:
    """A reported one, which counts in learning and proof."""
    at, block = bus.came_at, _block_of(ledger, bus.charger_id, bus.came_at)
    bus.kind, bus.day = "bus", in_zone(at, ledger.station.zone).date()
    touch(ledger, [bus.charger_id])
    for booking_id, gone in _last_cars(ledger, bus):
        waited = has_the_cable and block and gone and at - _WAITED < gone > utc(block[0])
        if gone is None or gone > at or waited or (has_the_cable and gone == at):
            bus.booking_id, bus.cleared_at = booking_id, gone or (at if has_the_cable else None)
            bus.came_at = min(at, utc(block[0])) if has_the_cable and block else at
    take_off_cars(ledger, bus.charger_id, at, cuts_short=True, is_certain=has_the_cable)
    bus.late_minutes = minutes(bus.came_at) - block[0] if block else None
    learning.note_growth(ledger)
    if bus.booking_id:
        learning.mind_promises(ledger)


def _cars_on(ledger: Ledger, charger_id: str, since: datetime | None = None) -> list[BookingRow]:
    """Those that are there, or else those that left from about this time on."""
    query = select(BookingRow).filter_by(station_id=ledger.row.id, charger_id=charger_id)
    if since is None:
        return [*ledger.db.scalars(query.where(BookingRow.stage.in_(ON_A_CHARGER)))]
    lately = BookingRow.busy_until.between(since - timedelta(hours=2), since + SILENCE)
    return [*ledger.db.scalars(query.filter_by(stage="left").where(lately))]


def _last_cars(ledger: Ledger, bus: VehicleRow) -> list[tuple[str, datetime | None]]:
    """With when each was gone. A car that was only called there may never have been."""
    found: list[tuple[str, datetime | None]] = []
    cut_off = _on(ledger, bus.charger_id).filter_by(kind="car")
    for each in ledger.db.scalars(cut_off.where(VehicleRow.came_at > bus.came_at - SILENCE)):
        if each.booking_id and each.came_at <= bus.came_at:
            found.append((each.booking_id, each.left_at))
    for booking in _cars_on(ledger, bus.charger_id, bus.came_at) + _cars_on(ledger, bus.charger_id):
        visit = booking.facts.visit
        since = (
            visit.legs[-1].start if visit.legs else visit.call and visit.is_parked and visit.call.at
        )
        if since and since <= bus.came_at and not visit.presumed:
            found.append((booking.id, visit.gone_at))
    return found


def take_off_cars(
    ledger: Ledger,
    charger_id: str,
    at: datetime,
    cuts_short: bool,
    is_certain: bool,
    but: str | None = None,
) -> None:
    """It `is_certain` that they are gone if another vehicle has the cable."""
    for booking in _cars_on(ledger, charger_id):
        visit = booking.facts.visit
        if (
            booking.id == but
            or visit.stage == "called"
            or (visit.legs[-1:] and visit.legs[-1].start > at)
        ):
            continue
        cut = Fact(type="cut_short", at=at, charger_id=charger_id)
        lacks = is_short(booking.terms, ledger.station, booking.facts.plus(cut).visit)
        if cuts_short and lacks and visit.stage == "charging":
            add_fact(ledger, booking, cut)
        elif is_certain:
            add_fact(ledger, booking, cut.replace(type="left", inferred=True))
        else:
            booking.due_at = ledger.now


def done_cars_have_left(ledger: Ledger, charger_id: str, at: datetime) -> None:
    """The charger says that it is empty."""
    for booking in _cars_on(ledger, charger_id):
        if booking.stage == "done" and booking.facts.visit.times["finished"] <= at:
            add_fact(ledger, booking, Fact(type="left", at=at))


def leave(ledger: Ledger, row: VehicleRow, at: datetime) -> None:
    if row.left_at is None:
        touch(ledger, [row.charger_id])
    if row.left_at is None and row.kind == "stranger":
        clear_alert(ledger, "stranger", row.charger_id)
    row.left_at = at = max(at, row.came_at)
    if row.kind == "bus" and row.booking_id:
        row.cleared_at = row.cleared_at or at
    elif row.kind == "car":
        blocked = _on(ledger, row.charger_id).filter_by(booking_id=row.booking_id, kind="bus")
        for bus in ledger.db.scalars(blocked.filter_by(cleared_at=None)):
            bus.cleared_at = max(at, bus.came_at)


def others_have_left(ledger: Ledger, charger_id: str, at: datetime) -> None:
    """A car is plugged in there, so a bus whose leaving nobody reported is gone."""
    earlier = _on(ledger, charger_id).filter_by(left_at=None, transaction=None)
    for row in ledger.db.scalars(earlier.where(VehicleRow.came_at < at)).all():
        leave(ledger, row, at)


def alert_of_stranger(ledger: Ledger, row: VehicleRow) -> datetime | None:
    """Returns when that becomes urgent, if it will."""
    now, zone = minutes(ledger.now), ledger.station.zone
    depot = depot_at(ledger)
    bus = next((start for start, _ in depot.bus_spans(row.charger_id, (now, now + DAY))), None)
    urgent = bus is not None and bus - now <= BUS_DUE_MINUTES
    since = in_zone(row.came_at, zone)
    detail = f"Charger {row.charger_id} is in use since {since:%H:%M} by a vehicle with no booking."
    if bus and urgent:
        detail += f" A bus is due there at {instant_at(bus, zone):%H:%M}."
    raise_alert(ledger, "stranger", row.charger_id, detail, urgent)
    return utc(bus - BUS_DUE_MINUTES) if bus and not urgent else None


def _block_of(ledger: Ledger, charger_id: str, at: datetime) -> Span | None:
    """The one that is under way then, or else that begins nearest to it."""
    minute = minutes(at)
    depot = depot_at(ledger, at)
    blocks = [
        each
        for each in depot.bus_spans(charger_id, (minute - DAY, minute + DAY))
        if each[0] - _FURTHEST_FROM_ITS_BLOCK <= minute < each[1]
    ]
    return blocks[0] if blocks else None
