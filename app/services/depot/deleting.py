"""Deletes a station, with all that is stored about it."""

from sqlalchemy import delete, func, select

from app.domain.errors import Conflict
from app.services.context import Caller, Service
from app.services.ledger import Ledger, find_station
from app.services.retention.pruning import note_pruned
from app.services.yard.follow_up import advance
from app.storage.database import Transaction
from app.storage.rows.replies import drop_replies
from app.storage.station_rows import rows_of_station
from app.storage.tables import BookingRow, EventRow, JobRow, PrunedRow


def delete_station(service: Service, caller: Caller, station_id: str) -> None:
    with service.database.write() as db:
        # This ledger is never closed, since what it would write is deleted with the rest.
        advance(Ledger(service, db, find_station(db, caller, station_id, lock=True), caller))
        here = BookingRow.station_id == station_id
        live = BookingRow.due_at.is_not(None) | (BookingRow.status == "pending")
        if count := db.scalar(select(func.count()).where(here, live)):
            raise Conflict(
                f"The station has live bookings: {count} pending, confirmed, displaced or at a "
                "charger. Cancel them, or let them end."
            )
        drop_replies(db, db.scalars(select(BookingRow.id).where(here)).all())
        _note_lost_events(db, station_id)
        of_a_day = f'"schedule_id":"{station_id}_'
        compared = select(JobRow.serial, JobRow.request).where(
            JobRow.station_id.is_(None), JobRow.request.contains(of_a_day, autoescape=True)
        )
        for serial, request in db.execute(compared).all():
            # Only a date follows, or else it is a station whose id begins like this one's.
            if request.partition(of_a_day)[2].find('"') == len("YYYY-MM-DD"):
                db.execute(delete(JobRow).filter_by(serial=serial))
        for table, ours in reversed(rows_of_station(station_id).items()):
            db.execute(delete(table).where(ours))


def _note_lost_events(db: Transaction, station_id: str) -> None:
    """Under no station's id, for a reader of the whole feed who has not come so far."""
    last = select(func.max(EventRow.id), EventRow.client).group_by(EventRow.client)
    pruned = select(PrunedRow.last_event, PrunedRow.client)
    found = (db.execute(each.filter_by(station_id=station_id)) for each in (last, pruned))
    note_pruned(db, [(number, "", client) for rows in found for number, client in rows])
    db.flush()
