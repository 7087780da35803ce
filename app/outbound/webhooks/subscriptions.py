"""Making, reading and removing a client's webhooks. `delivery` sends their events."""

import base64
import secrets
from datetime import UTC, datetime
from typing import Annotated, Literal, get_args

from pydantic import Field, field_validator
from sqlalchemy import Select, Text, func, or_, select, type_coerce

from app.domain.access import Grant
from app.domain.addresses import WebAddress
from app.domain.errors import Conflict, NotFound
from app.domain.model import Identifier, Model, Name
from app.domain.records import Change
from app.outbound.webhooks.alerts import clear_alerts
from app.services.context import Caller, Service
from app.services.depot.prices.price_feeds import check_address
from app.services.ledger import find_station, new_id
from app.services.views.feed import events_for
from app.storage.connection import signals
from app.storage.database import Transaction
from app.storage.pages import Page, PageRequest, read_page
from app.storage.rows import outbox
from app.storage.rows.outbox import WebhookRow
from app.storage.tables import EventRow, FeedRow

SECRET_PREFIX = "whsec_"
MOST_OF_A_CLIENT = 20
_MOST_OLD_SECRETS = 5
_TYPES: tuple[str, ...] = get_args(Change.model_fields["type"].annotation)


class NewWebhook(Model):
    url: WebAddress
    station_id: Identifier | None = None
    """Only this station's events."""
    types: Annotated[list[Name], Field(min_length=1, max_length=50)] | None = None
    """Only events with one of these as their `type`."""

    @field_validator("types")
    @classmethod
    def _known(cls, types: list[str] | None) -> list[str] | None:
        if unknown := [each for each in types or [] if each not in _TYPES]:
            raise ValueError(f"no event has the type '{unknown[0]}'; use {', '.join(_TYPES)}")
        return types and sorted(set(types))


class Webhook(NewWebhook):
    id: str
    created_at: datetime
    status: Literal["ok", "failing", "disabled"]
    after: int
    """No event up to this one is owed, so `GET /events?after=` gives those that are."""
    pending: int
    """How many are owed."""
    missed_until: int | None
    """The last event that was pruned, or deleted with its station, before it was taken."""
    failures: int
    """In a row."""
    error: str | None
    last_attempt_at: datetime | None
    last_success_at: datetime | None
    next_attempt_at: datetime | None
    """While it is failing, unless an attempt is under way."""
    old_secrets_until: datetime | None
    """After a rotation: until then, each event has more than one signature."""


class MadeWebhook(Webhook):
    secret: str
    """Signs its events. No later request shows it."""


def add_webhook(
    service: Service, caller: Caller, grant: Grant | None, new: NewWebhook
) -> MadeWebhook:
    """It gets the events from now on."""
    check_address(service, caller, "url", new.url)
    with service.database.write() as db:
        if new.station_id:
            find_station(db, caller, new.station_id, lock=True)
        # Locked, so that requests at one moment cannot pass the limit together.
        last_event = db.execute(select(FeedRow.last_event).with_for_update()).scalar_one()
        urls = db.scalars(select(WebhookRow.url).filter_by(client=caller.client)).all()
        if len(urls) >= MOST_OF_A_CLIENT:
            raise Conflict(f"A client may have {MOST_OF_A_CLIENT} webhooks. Delete one first.")
        if new.url in urls:
            caller.warn("Another of your webhooks has this url, so an event may come from both.")
        row = WebhookRow(
            **vars(new),
            id=new_id("whk"),
            client=caller.client,
            grant=grant,
            own_only=caller.own_only,
            secret=_new_secret(),
            created_at=service.clock(),
            due_at=service.clock(),
            after=last_event,
            failures=0,
        )
        db.add(row)
        db.info["webhook_id"] = row.id
        signals.send(db, outbox.DUE)
        return MadeWebhook(**vars(_view(db, row)), secret=row.secret)


def rotate_secret(
    service: Service, caller: Caller, webhook_id: str, overlap_hours: float
) -> MadeWebhook:
    """A second rotation leaves the first secret its time, as the receiver may know no other."""
    with service.database.write() as db:
        row, now = _find(db, caller, webhook_id, lock=True), service.clock().timestamp()
        until = now + overlap_hours * 3600
        old = {**(row.old_secrets or {}), row.secret: until}
        kept = {secret: min(end, until) for secret, end in old.items() if min(end, until) > now}
        if len(kept) > _MOST_OLD_SECRETS:
            raise Conflict(
                f"{_MOST_OLD_SECRETS} earlier secrets still sign. End them with overlap_hours=0."
            )
        row.secret, row.old_secrets = _new_secret(), kept or None
        db.info["webhook_id"] = row.id
        return MadeWebhook(**vars(_view(db, row)), secret=row.secret)


def _new_secret() -> str:
    return SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()


def get_webhook(service: Service, caller: Caller, webhook_id: str) -> Webhook:
    with service.database.read() as db:
        return _view(db, _find(db, caller, webhook_id))


def get_as_made(service: Service, caller: Caller, webhook_id: str) -> MadeWebhook:
    """Only for a retry of the request that made its secret."""
    with service.database.read() as db:
        row = _find(db, caller, webhook_id)
        return MadeWebhook(**vars(_view(db, row)), secret=row.secret)


def list_webhooks(service: Service, caller: Caller, page: PageRequest) -> Page[Webhook]:
    query = select(WebhookRow).filter_by(client=caller.client)
    with service.database.read() as db:
        return read_page(db, query, WebhookRow.serial, page, lambda row: _view(db, row))


def retry_webhook(service: Service, caller: Caller, webhook_id: str) -> Webhook:
    """An attempt that is under way is left alone, since a second could overtake it."""
    with service.database.write() as db:
        row = _find(db, caller, webhook_id, lock=True)
        if not row.lease:
            row.error = row.error if row.due_at else None
            row.due_at, row.failures = service.clock(), 0
            signals.send(db, outbox.DUE)
        return _view(db, row)


def delete_webhook(service: Service, caller: Caller, webhook_id: str) -> None:
    with service.database.write() as db:
        db.delete(_find(db, caller, webhook_id, lock=True))
    clear_alerts(service, webhook_id)


def reader_of(row: WebhookRow) -> Caller:
    return Caller.of(row.grant, lambda _: None)


def owed_to(row: WebhookRow) -> Select[EventRow]:
    events = events_for(reader_of(row), row.station_id, row.after)
    # The type is the first field of an event's JSON, and has no column.
    text = type_coerce(EventRow.change, Text)
    wanted = [text.startswith(f'{{"type":"{each}"', autoescape=True) for each in row.types or []]
    return events.where(or_(*wanted)) if wanted else events


def _find(db: Transaction, caller: Caller, webhook_id: str, lock: bool = False) -> WebhookRow:
    query = select(WebhookRow).filter_by(id=webhook_id, client=caller.client)
    if row := db.scalar(query.with_for_update() if lock else query):
        return row
    raise NotFound(f"You have no webhook '{webhook_id}'. GET /webhooks lists yours.")


def _view(db: Transaction, row: WebhookRow) -> Webhook:
    owed, overlap = owed_to(row), max((row.old_secrets or {}).values(), default=None)
    return Webhook(
        id=row.id,
        url=row.url,
        station_id=row.station_id,
        types=row.types,
        created_at=row.created_at,
        status="disabled" if not row.due_at else "failing" if row.error else "ok",
        after=row.after,
        pending=db.execute(owed.with_only_columns(func.count(EventRow.id))).scalar_one(),
        missed_until=row.missed_until,
        failures=row.failures,
        error=row.error,
        last_attempt_at=row.last_attempt_at,
        last_success_at=row.last_success_at,
        next_attempt_at=row.due_at if row.error and not row.lease else None,
        old_secrets_until=datetime.fromtimestamp(overlap, UTC) if overlap else None,
    )
