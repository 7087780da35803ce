"""Erases who a booking was for, and keeps its times and sums."""

import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from pydantic import BaseModel
from sqlalchemy import delete, inspect, or_, select, true
from sqlalchemy.orm import undefer

from app.domain.errors import NotFound
from app.domain.job import UNFINISHED
from app.domain.records import StoredBooking
from app.services.context import ANYONE, Caller, Service
from app.services.ledger import Ledger, editing
from app.services.lookup import find_booking, get_booking, view
from app.services.retention.names import PERSONAL, Eraser, names_in
from app.storage.columns import Document
from app.storage.rows.messages import MessageRow
from app.storage.rows.replies import drop_replies
from app.storage.tables import BookingRow, EventRow, JobRow, Row

# Small, since the station is locked meanwhile.
_BATCH = 50
_MOST_SOUGHT = 200


def erase(service: Service, caller: Caller, booking_id: str) -> StoredBooking:
    """A booking that is still to come keeps its place."""
    with editing(service, caller, get_booking(service, caller, booking_id).station_id) as ledger:
        booking = find_booking(ledger.db, caller, booking_id)
        _erase(ledger, [booking], ledger.now)
        return view(booking, ledger.station.zone, caller)


def erase_old(service: Service) -> bool:
    """One batch of those that are past the retention setting. True if more may be left."""
    if (days := service.settings.erase_after_days) is None:
        return False
    cutoff = service.clock() - timedelta(days=days)
    old = (
        ~BookingRow.erased,
        # A local day has ended everywhere before the second UTC day after it begins.
        BookingRow.day <= (cutoff - timedelta(days=2)).date(),
        BookingRow.due_at.is_(None),
        BookingRow.status != "pending",
        BookingRow.busy_until.is_(None) | (BookingRow.busy_until < cutoff),
    )
    found = service.database.glance(
        select(BookingRow.station_id, BookingRow.id).where(*old).limit(_BATCH)
    )
    by_station = defaultdict(list)
    for station_id, booking_id in found:
        by_station[station_id].append(booking_id)
    for station_id, ids in by_station.items():
        with suppress(NotFound), editing(service, ANYONE, station_id) as ledger:
            still_old = select(BookingRow).where(BookingRow.id.in_(ids), *old)
            _erase(ledger, ledger.db.scalars(still_old).all(), cutoff)
    return len(found) == _BATCH


def _erase(ledger: Ledger, bookings: Sequence[BookingRow], live_until: datetime) -> None:
    db, ids = ledger.db, frozenset(each.id for each in bookings)
    events = db.scalars(select(EventRow).where(EventRow.booking_id.in_(ids))).all()
    names = defaultdict[str, set[str]](set)
    owned: list[tuple[str, Row]] = [(each.id, each) for each in bookings]
    owned += [(each.booking_id or "", each) for each in events]
    for booking_id, row in owned:
        names[booking_id].update(names_in(_contents(row)))
    for booking_id, row in owned:
        _rewrite(row, Eraser(frozenset([booking_id]), frozenset(names[booking_id])))
    for booking in bookings:
        booking.erased, booking.sequence = True, booking.sequence + 1
        booking.told = None
        ledger.refresh(booking)
    # No later job of the station has planned them.
    last = max([live_until, *(each.created_at for each in events)])
    for client in {each.client for each in bookings}:
        theirs = frozenset(each.id for each in bookings if each.client == client)
        called = frozenset(name for key in theirs for name in names[key])
        _erase_from_jobs(ledger, client, Eraser(theirs, called), last)
    drop_replies(db, ids)
    db.execute(delete(MessageRow).where(MessageRow.booking_id.in_(ids)))
    # A plan in progress has read the names, and would write them again.
    ledger.outdate_plans()


def _contents(row: Row) -> dict[str, Any]:
    """Its documents as JSON, and its personal columns."""
    columns = inspect(type(row)).columns
    keys = [c.key for c in columns if isinstance(c.type, Document) or c.key in PERSONAL]
    values = {key: getattr(row, key) for key in keys}
    return {
        key: value.model_dump(mode="json") if isinstance(value, BaseModel) else value
        for key, value in values.items()
    }


def _rewrite(row: Row, eraser: Eraser) -> None:
    old = _contents(row)
    for key, new in eraser.without_names(old, theirs=True).items():
        if new != old[key]:
            setattr(row, key, new and type(getattr(row, key)).model_validate_json(json.dumps(new)))


def _erase_from_jobs(ledger: Ledger, client: str, eraser: Eraser, last: datetime) -> None:
    """The station's, and those of no station: comparisons of a day, and the client's problems."""
    if not eraser.names:
        return
    texts = JobRow.request, JobRow.result, JobRow.error
    sought = {json.dumps(each, ensure_ascii=False)[1:-1] for each in eraser.names}
    sought |= eraser.names
    mentions = or_(*(text.contains(each, autoescape=True) for text in texts for each in sought))
    mentions = mentions if len(sought) <= _MOST_SOUGHT else true()
    # Another client's problem may use the same reference for somebody else.
    theirs = (JobRow.client == client) | JobRow.request.contains('"schedule_id"', autoescape=True)
    lone = JobRow.station_id.is_(None) & JobRow.status.not_in(UNFINISHED) & theirs
    here = (JobRow.station_id == ledger.row.id) & (JobRow.created_at <= last)
    query = select(JobRow).where(here | lone, mentions).options(undefer(JobRow.request))
    for job in ledger.db.scalars(query):
        for key in ("request", "result"):
            old = json.loads(getattr(job, key) or "null")
            if (new := eraser.without_names(old, theirs=None)) != old:
                setattr(job, key, json.dumps(new, ensure_ascii=False, separators=(",", ":")))
        job.error = eraser.without_names(job.error, False, "error")
