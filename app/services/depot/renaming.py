"""Gives a charger another id, and takes along all that is stored under the old one."""

import json
from collections.abc import Mapping

from sqlalchemy import Table, Text, UniqueConstraint, delete, func, select, type_coerce, update

from app.domain.errors import Flaw, field_path, refuse
from app.domain.station import Station
from app.services.alerts import clear_alert, raise_alert, read_alerts
from app.services.ledger import Ledger
from app.storage.columns import Document
from app.storage.station_rows import rows_of_station
from app.storage.tables import BookingRow, CalendarRow, EventRow, OutageRow, ScheduleRow


def rename_chargers(ledger: Ledger, renamed: Mapping[str, str], station: Station) -> None:
    """`station` is what the ledger's is about to become. A repeat finds nothing left to do."""
    refuse(
        [
            Flaw(message, field_path("renamed", old))
            for old in renamed
            if (message := _obstacle(ledger, renamed, old, station))
        ]
    )
    for old, new in renamed.items():
        if ledger.station.charger(old):
            _forget(ledger, new)
        _tell_drivers(ledger, old, new)
        _rewrite(ledger, old, new)
        for alert in read_alerts(ledger.db, ledger.row, ledger.now):
            if alert.subject == old:
                detail = alert.detail.replace(f"harger {old} ", f"harger {new} ")
                clear_alert(ledger, alert.type, old)
                raise_alert(ledger, alert.type, new, detail, alert.urgent, alert.until)


def _obstacle(ledger: Ledger, renamed: Mapping[str, str], old: str, station: Station) -> str | None:
    new, before = renamed[old], ledger.station
    if station.charger(new) is None:
        return f"'{new}' is not among the chargers of this request"
    if station.charger(old):
        return f"'{old}' is still among the chargers; to use its id again, send a second request"
    if list(renamed.values()).count(new) > 1:
        return f"two chargers cannot both become '{new}'"
    if before.charger(old):
        return f"the station already has a charger '{new}'" if before.charger(new) else None
    if before.charger(new) is None:
        return before.unknown_charger(old)
    # An earlier request put one in place of the other, and left the buses behind.
    if all(ledger.db.get(CalendarRow, (ledger.row.id, each)) for each in (old, new)):
        return f"'{new}' has a calendar of its own by now, which that of '{old}' would replace"
    return None


def _forget(ledger: Ledger, charger_id: str) -> None:
    """What a removed charger of this id has left, which is not the renamed one's."""
    for table, ours in reversed(rows_of_station(ledger.row.id).items()):
        if _is_by_charger(table):
            ledger.db.execute(delete(table).where(ours, table.c.charger_id == charger_id))
    for row in ledger.db.scalars(select(OutageRow).filter_by(station_id=ledger.row.id)).all():
        if row.outage.charger_id == charger_id:
            ledger.db.delete(row)


def _is_by_charger(table: Table) -> bool:
    """The rows of two chargers could then not be put together."""
    unique = (each for each in table.constraints if isinstance(each, UniqueConstraint))
    return any("charger_id" in each.columns for each in (table.primary_key, *unique))


def _tell_drivers(ledger: Ledger, old: str, new: str) -> None:
    live = select(BookingRow).filter_by(station_id=ledger.row.id, charger_id=old)
    for booking in ledger.db.scalars(live.where(BookingRow.due_at.is_not(None))).all():
        if booking.session:
            session = booking.session.replace(charger_id=new)
            ledger.record(booking, booking.status, session, f"Charger {old} is now called {new}.")


def _rewrite(ledger: Ledger, old: str, new: str) -> None:
    """In the database, since the past may be years of bookings. The feed stays as it was told."""
    db = ledger.db
    db.flush()
    # It also matches `target_charger_id`, and no user's text, in which a quote is escaped.
    was, now = (f'charger_id":{json.dumps(each, ensure_ascii=False)}' for each in (old, new))
    for table, ours in rows_of_station(ledger.row.id).items():
        for column in table.columns if table.name != EventRow.__tablename__ else ():
            if column.name == "charger_id":
                taken = _is_by_charger(table) and db.scalar(
                    select(column).where(ours, column == new)
                )
                if not taken:
                    db.execute(update(table).where(ours, column == old).values({column: new}))
            elif isinstance(column.type, Document):
                text = type_coerce(column, Text)
                named = update(table).where(ours, text.contains(was, autoescape=True))
                db.execute(named.values({column: func.replace(text, was, now)}))
    days = update(ScheduleRow).filter_by(station_id=ledger.row.id)
    db.execute(days.values(version=ScheduleRow.version + 1))
    db.expire_all()
