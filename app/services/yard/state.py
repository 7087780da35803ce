"""The yard as it is now: each charger, the queue, and the visits that wait for a word."""

from sqlalchemy import select

from app.domain.period import Period
from app.domain.time import DAY, in_zone, instant_at, minutes
from app.domain.yard.state import ChargerNow, YardNow
from app.planning.situation import Depot
from app.services.alerts import read_alerts
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.services.lookup import view
from app.services.plans.depots import read_depot
from app.services.plans.occupancy import read_yard
from app.storage.tables import BookingRow, FeedRow
from app.yard.occupancy import Occupant
from app.yard.visit import HERE


def get_yard(service: Service, caller: Caller, station_id: str) -> YardNow:
    with service.database.read() as db:
        # First, so that a change made during this read is announced again rather than missed.
        last_event = db.scalars(select(FeedRow.last_event)).one()
        row = find_station(db, caller, station_id)
        zone = row.station.zone
        now = in_zone(service.clock(), zone)
        depot = read_depot(db, row, now, (minutes(now), minutes(now)))
        occupants = read_yard(db, row, depot, now).occupants
        own = select(BookingRow).filter_by(station_id=row.id).order_by(BookingRow.serial)
        here, unsettled = (
            [view(each, zone, caller) for each in db.scalars(own.where(which))]
            for which in (BookingRow.stage.in_(HERE), BookingRow.unsettled)
        )
        alerts = read_alerts(db, row, now)
    queue = [each for each in here if each.stage == "waiting"]
    queue.sort(key=lambda each: (each.session is None, each.session.start if each.session else now))
    return YardNow.model_construct(
        station_id=station_id,
        now=now,
        last_event=last_event,
        chargers=[
            _charger(depot, each.id, occupants, minutes(now)) for each in row.station.chargers
        ],
        on_chargers=[each for each in here if each.stage != "waiting"],
        queue=queue,
        unsettled=unsettled,
        alerts=alerts,
    )


def _charger(depot: Depot, charger_id: str, occupants: list[Occupant], now: float) -> ChargerNow:
    zone, buses = depot.station.zone, depot.bus_spans(charger_id, (now - DAY, now + DAY))
    bus = next((each for each in buses if each[1] > now), None)
    own = [each for each in occupants if each.charger_id == charger_id and each.kind != "leaving"]
    there = max(own, key=lambda each: each.since, default=None)
    outages = (each.span for each in depot.outages if each.charger_id == charger_id)
    broken = any(start <= now < end for start, end in outages)
    by_its_block = bus is not None and bus[0] <= now and there is None
    state = there.kind if there else "broken" if broken else "bus" if by_its_block else "empty"
    since, until = (
        (there.since, there.until) if there else bus if bus and state == "bus" else (0, 0)
    )
    return ChargerNow(
        id=charger_id,
        state=state,
        out_of_order=broken,
        booking_id=there.booking_id if there else None,
        presumed=state == "bus" and by_its_block,
        since=instant_at(since, zone) if since else None,
        until=instant_at(until, zone) if until else None,
        next_bus=bus and Period(start=instant_at(bus[0], zone), end=instant_at(bus[1], zone)),
    )
