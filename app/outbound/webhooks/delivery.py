"""Sends a webhook the events that it is owed: one at a time, each until it is taken."""

import base64
import hashlib
import hmac
import json
import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from http import HTTPStatus
from typing import cast

from sqlalchemy import exists, func, select

from app.domain.errors import Gone
from app.domain.records import Event
from app.logs import fields
from app.outbound.calls import CallFailed, Calls
from app.outbound.outbox import Outbox, attempt, note_failure, note_success
from app.outbound.webhooks.alerts import alert_if_lasting, clear_alerts
from app.outbound.webhooks.subscriptions import SECRET_PREFIX, owed_to, reader_of
from app.services.access.keys import is_open
from app.services.context import Caller, Service
from app.services.views import feed
from app.storage.database import Transaction
from app.storage.pages import PageRequest, read_page
from app.storage.rows.outbox import WebhookRow
from app.storage.tables import EventRow, KeyRow

logger = logging.getLogger(__name__)

SECONDS = 15
_LEASE = timedelta(seconds=SECONDS + 5)
_FIRST_WAIT_SECONDS = 2
_PAGE = PageRequest(limit=50)
_NEWEST = select(func.max(EventRow.id))
_RESUME = "POST /webhooks/{id}/retry switches it on again."


class _LeaseLost(Exception):
    """The webhook was deleted, or another worker has it."""


def deliver(service: Service, webhook_id: str, lease: str) -> None:
    with suppress(_LeaseLost):
        _Delivery(service, webhook_id, lease).send_a_page()


class _Delivery:
    def __init__(self, service: Service, webhook_id: str, lease: str) -> None:
        self._service = service
        self._leased = select(WebhookRow).filter_by(id=webhook_id, lease=lease)

    def send_a_page(self) -> None:
        service = self._service
        with service.database.read() as db:
            if not (hook := db.scalar(self._leased)):
                return
            # Events commit in the order of their ids, so none below this one is still to come.
            newest, reader = db.scalar(_NEWEST) or 0, reader_of(hook)
            page = read_page(db, owed_to(hook), EventRow.id, _PAGE, feed.event_of)
            missed_until = _missed_until(db, reader, hook)
        if missed_until != hook.missed_until:
            with self._editing() as row:
                row.missed_until = missed_until
        for event in page.items:
            if service.stopping.is_set():
                return
            if not self._send(event):
                alert_if_lasting(service, hook.id, event.station_id)
                return
            if event is page.items[0]:
                clear_alerts(service, hook.id)
        with self._editing() as row:
            row.after = row.after if page.next_cursor else max(row.after, newest)
            row.due_at, row.lease = service.clock(), None

    def _send(self, event: Event) -> bool:
        with self._service.database.read() as db:
            # Afresh, since its secret may have been rotated.
            if not (hook := db.scalar(self._leased)):
                raise _LeaseLost
        if not _has_a_key(self._service, hook):
            self._disable("The client has no key in force that may read these events.")
            return False
        failure = attempt(partial(_post, self._service, hook, event))
        if failure and failure.status == HTTPStatus.GONE:
            self._disable(str(failure))
        elif failure:
            self._back_off(failure)
        else:
            with self._editing() as row:
                note_success(row, now := self._service.clock())
                row.after, row.due_at = event.id, now + _LEASE
        return not failure

    def _back_off(self, failure: CallFailed) -> None:
        with self._editing() as row:
            row.due_at = note_failure(row, self._service.clock(), failure, _FIRST_WAIT_SECONDS)
            row.lease = None
        logger.warning("an event was not delivered: %s", failure, extra=fields(webhook_id=row.id))

    def _disable(self, cause: str) -> None:
        with self._editing() as row:
            row.due_at, row.lease, row.error = None, None, f"{cause} {_RESUME}"
        logger.warning("a webhook was disabled: %s", cause, extra=fields(webhook_id=row.id))

    @contextmanager
    def _editing(self) -> Iterator[WebhookRow]:
        with self._service.database.write() as db:
            if not (row := db.scalar(self._leased.with_for_update())):
                raise _LeaseLost
            yield row


def _missed_until(db: Transaction, reader: Caller, hook: WebhookRow) -> int | None:
    """A reader of the feed would get 410. A webhook goes on with the events that are left."""
    try:
        feed.refuse_if_pruned(db, reader, hook.station_id, hook.after)
    except Gone as gone:
        return cast(int, gone.members["after"])
    return hook.missed_until


def _has_a_key(service: Service, hook: WebhookRow) -> bool:
    """Any of its client's that reads as much as the first did, so that keys can be rotated."""
    if hook.grant is None:
        return is_open(service.database) and not service.settings.require_keys
    needed = reader_of(hook)
    stations = {hook.station_id} if hook.station_id else needed.stations
    in_force = service.database.glance(select(KeyRow.grant).filter_by(revoked_at=None))
    return any(
        (needed.own_only or not key.own_only)
        and (key.stations is None or (stations is not None and stations <= key.stations))
        for (grant,) in in_force
        if grant.client == hook.client and grant.role not in ("charger", "attendant")
        for key in [Caller.of(grant, lambda _: None)]
    )


def _post(service: Service, hook: WebhookRow, event: Event) -> None:
    """Signed as Standard Webhooks specifies."""
    # With its time, since ids are used again after a restore.
    name = f"{hook.id} {event.id} {event.at.timestamp()}"
    message_id, now = f"msg_{hashlib.sha256(name.encode()).hexdigest()[:32]}", int(time.time())
    shown = event.model_dump(mode="json")
    body = json.dumps(shown | {"timestamp": shown["at"]}, ensure_ascii=False, separators=(",", ":"))
    old = [
        each for each, end in (hook.old_secrets or {}).items() if end > service.clock().timestamp()
    ]
    signatures = [_signature(each, f"{message_id}.{now}.{body}") for each in (hook.secret, *old)]
    headers = {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": str(now),
        "webhook-signature": " ".join(signatures),
    }
    Calls(service.settings, SECONDS).post(hook.url, headers, body.encode())


def _signature(secret: str, content: str) -> str:
    key = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    return f"v1,{base64.b64encode(hmac.digest(key, content.encode(), 'sha256')).decode()}"


# Each is one step into an index. An app's webhook is not woken by the bookings of others.
_ANY_EVENT = exists().where(EventRow.id > WebhookRow.after)
_OWN_EVENT = _ANY_EVENT.where(EventRow.client == WebhookRow.client)

DELIVERY = Outbox(
    WebhookRow,
    WebhookRow.id,
    has_work=(WebhookRow.own_only & _OWN_EVENT) | (~WebhookRow.own_only & _ANY_EVENT),
    run=deliver,
    lease=_LEASE,
    at_once=1000,
)
