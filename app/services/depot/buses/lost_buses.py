"""The buses whose charger is out of order or gone."""

import math
from collections.abc import Mapping
from zoneinfo import ZoneInfo

from sqlalchemy import select

from app.domain.alerts import LostBlock
from app.domain.calendar import BusTime, Calendar
from app.domain.time import DAY, Span, gaps_between, instant_at, minutes, overlap, utc
from app.services.alerts import clear_alert, raise_alert, read_alerts
from app.services.depot.buses.moved_buses import move_buses, warn_later_of_misfits
from app.services.ledger import Ledger
from app.storage.database import Transaction
from app.storage.rows.rotations import bus_calendar
from app.storage.tables import OutageRow, StationRow

_LOOK_AHEAD = 366 * DAY
_MOST_LISTED = 100


def bus_times(calendar: Calendar, zone: ZoneInfo, lost: Span) -> list[BusTime]:
    """In order, for a year at most. The time between two idle windows is a bus's too."""
    within = lost[0], min(lost[1], lost[0] + _LOOK_AHEAD)
    times = calendar.bus_times(zone, within)
    if windows := [each.span for each in calendar.idle or []]:
        between = gaps_between(windows, (min(windows)[0], max(end for _, end in windows)))
        times += [BusTime(gap, None) for gap in between if overlap(gap, within)]
    return sorted(times, key=lambda time: time.span)


def as_blocks(
    times: list[BusTime], zone: ZoneInfo, charger_id: str, outage_id: str | None
) -> list[LostBlock]:
    return [
        LostBlock.model_construct(
            start=instant_at(start, zone),
            end=instant_at(end, zone),
            load_kw=load,
            charger_id=charger_id,
            outage_id=outage_id,
        )
        for (start, end), load in times[:_MOST_LISTED]
    ]


def first_of(times: list[BusTime], zone: ZoneInfo) -> str:
    """For a sentence."""
    start, end = (instant_at(edge, zone) for edge in times[0].span)
    until = f"{end:%H:%M}" if end.date() == start.date() else f"{end:%Y-%m-%d %H:%M}"
    return f"{start:%Y-%m-%d %H:%M} to {until}"


def under_outages(
    db: Transaction, row: StationRow, now: float
) -> Mapping[OutageRow, list[BusTime]]:
    """For each outage that takes a charger from some bus, from now on."""
    lasting = OutageRow.ends_at.is_(None) | (OutageRow.ends_at > utc(now))
    query = select(OutageRow).where(OutageRow.station_id == row.id, lasting)
    found = {}
    for each in db.scalars(query.order_by(OutageRow.serial)).all():
        charger_id, (start, end) = each.outage.charger_id, each.outage.span
        if row.station.charger(charger_id):
            calendar = bus_calendar(db, row.id, charger_id)
            found[each] = bus_times(calendar, row.station.zone, (max(start, now), end))
    return {outage: times for outage, times in found.items() if times}


def alert_of_lost_buses(ledger: Ledger, depot_changed: bool = True) -> None:
    """After a change of the outages, the rotations, or the depot's calendars or chargers.

    A rotation's bus is lost only if no other charger can take it.
    """
    move_buses(ledger)
    if depot_changed:
        warn_later_of_misfits(ledger)
    now, zone = minutes(ledger.now), ledger.station.zone
    lost = under_outages(ledger.db, ledger.row, now)
    for row, times in lost.items():
        outage, last = row.outage, max(time.span[1] for time in times)
        start, end = outage.span
        # Buses that come to the end of the year that was searched may go on beyond it.
        if last < max(start, now) + _LOOK_AHEAD - 32 * DAY:
            end = min(end, last)
        detail = (
            f"Charger {outage.charger_id} is out of order when a bus needs it, "
            f"first from {first_of(times, zone)}."
        )
        until = utc(end) if end < math.inf else None
        if raise_alert(ledger, "buses_without_charger", row.id, detail, True, until):
            ledger.caller.warn(detail)
    standing = {row.id for row in lost}
    for alert in read_alerts(ledger.db, ledger.row, ledger.now):
        if alert.type == "buses_without_charger" and alert.subject not in standing:
            clear_alert(ledger, alert.type, alert.subject)


def of_removed_chargers(ledger: Ledger, charger_ids: list[str]) -> dict[str, list[BusTime]]:
    """Of those that have any to come, and that cannot be moved."""
    if charger_ids:
        move_buses(ledger)
    calendars = {each: bus_calendar(ledger.db, ledger.row.id, each) for each in charger_ids}
    ahead, zone = (minutes(ledger.now), math.inf), ledger.station.zone
    found = {key: bus_times(calendar, zone, ahead) for key, calendar in calendars.items()}
    return {charger_id: times for charger_id, times in found.items() if times}
