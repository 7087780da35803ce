"""Reading the feed. The ledger writes it."""

from sqlalchemy import select

from app.domain.records import Event
from app.services.context import Caller, Service
from app.storage.pages import Page, PageRequest, read_page
from app.storage.tables import EventRow


def list_events(
    service: Service,
    caller: Caller,
    station_id: str | None,
    booking_id: str | None,
    after: int,
    page: PageRequest,
) -> Page[Event]:
    visible = caller.sees(EventRow.station_id, EventRow.client)
    query = select(EventRow).where(visible, EventRow.id > after)
    if station_id:
        query = query.where(EventRow.station_id == station_id)
    if booking_id:
        query = query.where(EventRow.booking_id == booking_id)
    with service.database.read() as db:
        return read_page(db, query, EventRow.id, page, _view)


def _view(row: EventRow) -> Event:
    return Event.model_construct(**vars(row.change), id=row.id)
