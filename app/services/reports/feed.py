"""Reading the feed. The ledger writes it."""

from sqlalchemy import Select, func, literal, select

from app.domain.alerts import StationEvent
from app.domain.errors import Gone
from app.domain.records import Event
from app.services.context import Caller, Service
from app.storage.database import Transaction
from app.storage.pages import Page, PageRequest, position_of, read_page
from app.storage.tables import EventRow, FeedRow, PrunedRow, StationEventRow


def list_events(
    service: Service,
    caller: Caller,
    station_id: str | None,
    booking_id: str | None,
    after: int,
    page: PageRequest,
) -> Page[Event]:
    with service.database.read() as db:
        return _of_bookings(db, caller, station_id, booking_id, after, page)


def list_all_events(
    service: Service, caller: Caller, station_id: str | None, after: int, page: PageRequest
) -> Page[Event | StationEvent]:
    """With the stations' own among them, which no app sees."""
    query = select(StationEventRow).where(caller.sees(StationEventRow.station_id))
    query = query.where(StationEventRow.id > after, literal(not caller.own_only))
    if station_id:
        query = query.where(StationEventRow.station_id == station_id)
    with service.database.read() as db:
        theirs = _of_bookings(db, caller, station_id, None, after, page)
        own = read_page(db, query, StationEventRow.id, page, lambda row: row.event)
    both: list[Event | StationEvent] = [*theirs.items, *own.items]
    shown = sorted(both, key=lambda each: each.id)[: page.limit]
    more = theirs.next_cursor or own.next_cursor or len(both) > len(shown)
    return Page(items=shown, next_cursor=str(shown[-1].id) if more else None)


def _of_bookings(
    db: Transaction,
    caller: Caller,
    station_id: str | None,
    booking_id: str | None,
    after: int,
    page: PageRequest,
) -> Page[Event]:
    query = events_for(caller, station_id, after)
    if booking_id:
        query = query.where(EventRow.booking_id == booking_id)
    if position := max(after, int(position_of(page.cursor or "0", EventRow.id))):
        refuse_if_pruned(db, caller, station_id, position)
    events = read_page(db, query, EventRow.id, page, event_of)
    if position and not events.items:
        _refuse_if_ahead(db, position)
    return events


def events_for(caller: Caller, station_id: str | None, after: int) -> Select[EventRow]:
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
    return Event.model_construct(**vars(row.change), id=row.id)
