"""Reading the feed. The ledger writes it."""

from collections.abc import Callable
from typing import TypeVar

from sqlalchemy import Select, func, select

from app.domain.alerts import StationEvent
from app.domain.errors import Gone
from app.domain.records import Event
from app.services.context import Caller, Service
from app.storage.database import Transaction
from app.storage.pages import Page, PageRequest, position_of, read_page
from app.storage.tables import EventRow, FeedRow, PrunedRow

T = TypeVar("T")


def list_events(
    service: Service,
    caller: Caller,
    station_id: str | None,
    booking_id: str | None,
    after: int,
    page: PageRequest,
) -> Page[Event]:
    query = events_for(caller, station_id, after)
    query = query.where(EventRow.booking_id == booking_id) if booking_id else query
    return _read(service, caller, station_id, after, query, page, event_of)


def list_all_events(
    service: Service, caller: Caller, station_id: str | None, after: int, page: PageRequest
) -> Page[Event | StationEvent]:
    """With the stations' own among them, which have no client, so that no app sees them."""
    query = _all_for(caller, station_id, after)
    return _read(service, caller, station_id, after, query, page, lambda r: r.alert or event_of(r))


def _read(
    service: Service,
    caller: Caller,
    station_id: str | None,
    after: int,
    query: Select[EventRow],
    page: PageRequest,
    view: Callable[[EventRow], T],
) -> Page[T]:
    with service.database.read() as db:
        if position := max(after, int(position_of(page.cursor or "0", EventRow.id))):
            refuse_if_pruned(db, caller, station_id, position)
        events = read_page(db, query, EventRow.id, page, view)
        if position and not events.items:
            _refuse_if_ahead(db, position)
        return events


def events_for(caller: Caller, station_id: str | None, after: int) -> Select[EventRow]:
    """Those of bookings."""
    return _all_for(caller, station_id, after).where(EventRow.change.is_not(None))


def _all_for(caller: Caller, station_id: str | None, after: int) -> Select[EventRow]:
    visible = caller.sees(EventRow.station_id, EventRow.client)
    query = select(EventRow).where(visible, EventRow.id > after)
    return query.where(EventRow.station_id == station_id) if station_id else query


def _refuse_if_ahead(db: Transaction, after: int) -> None:
    """Such a reader would miss every event until the ids had caught up with it."""
    last = db.execute(select(FeedRow.last_event)).scalar_one()
    if after > last:
        raise Gone(
            f"after: the last event is {last}, so the database may have been restored. "
            f"Read the bookings afresh, then go on with after={last}.",
            after=last,
        )


def refuse_if_pruned(db: Transaction, caller: Caller, station_id: str | None, after: int) -> None:
    """Only if this reader has missed something, so one at a quiet station is never refused."""
    query = select(func.max(PrunedRow.last_event))
    query = query.where(caller.sees(PrunedRow.station_id, PrunedRow.client))
    if station_id:
        query = query.where(PrunedRow.station_id == station_id)
    if last := db.scalar(query.where(PrunedRow.last_event > after)):
        raise Gone(
            f"after: events up to {last} have been pruned. "
            f"Read the bookings afresh, then go on with after={last}.",
            after=last,
        )


def event_of(row: EventRow) -> Event:
    return Event.model_construct(**vars(row.change), id=row.id or 0)
