"""Reading who changed what. The ledger writes it."""

from datetime import date

from sqlalchemy import select

from app.domain.audit import AuditEntry, Subject
from app.domain.time import day_span, utc
from app.services.context import Caller, Service
from app.services.ledger import find_station
from app.storage.indexes import unindexed
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import EventRow


def list_edits(
    service: Service,
    caller: Caller,
    station_id: str,
    page: PageRequest,
    subject: Subject | None,
    booking_id: str | None,
    start: date | None,
    end: date | None,
) -> Page[AuditEntry]:
    """The newest first. Only an operator sees those of keys."""
    query = select(EventRow).where(EventRow.id.is_(None))
    if booking_id:
        here = unindexed(EventRow.__table__.c.station_id) == station_id
        query = query.where(EventRow.booking_id == booking_id, here)
    else:
        query = query.where(EventRow.station_id == station_id)
    if subject:
        query = query.where(EventRow.subject == subject)
    if caller.role != "operator":
        query = query.where(EventRow.subject != "key")
    with service.database.read() as db:
        zone = find_station(db, caller, station_id).station.zone
        if start:
            query = query.where(EventRow.created_at >= utc(day_span(start, zone)[0]))
        if end:
            query = query.where(EventRow.created_at < utc(day_span(end, zone)[1]))
        return read_page(db, query, EventRow.serial, page, _entry, backwards=True)


def _entry(row: EventRow) -> AuditEntry:
    return AuditEntry.model_construct(**vars(row.edit), id=row.serial)
