"""Gives each due row of an outbox its own thread, so that a slow server delays nobody else."""

import logging
import threading
import time
from contextlib import suppress

from sqlalchemy import exists, select

from app.domain.errors import Unavailable
from app.outbound.messages.sending import MESSAGES
from app.outbound.outbox import Outbox
from app.outbound.prices.fetching import FETCHING
from app.outbound.webhooks.delivery import DELIVERY
from app.services.context import Service
from app.storage.rows.outbox import WebhookRow

logger = logging.getLogger(__name__)

OUTBOXES = (FETCHING, DELIVERY, *MESSAGES)

_OUTLOOK = select(exists().select_from(WebhookRow), *(each.soonest for each in OUTBOXES))
_SECONDS_TO_END = 2


class Senders:
    def __init__(self, service: Service) -> None:
        self._service = service
        self.alarm = threading.Event()
        self._has_webhooks = False
        self._out: dict[threading.Thread, tuple[Outbox, str, str]] = {}

    def feed_grew(self) -> None:
        """With no webhook, that costs no statement."""
        if self._has_webhooks:
            self.alarm.set()

    def send_out(self) -> None:
        """A task."""
        [(self._has_webhooks, *due)] = self._service.database.glance(_OUTLOOK)
        for outbox, at in zip(OUTBOXES, due, strict=True):
            free = outbox.at_once - sum(kind is outbox for kind, *_ in self._out.copy().values())
            if at and at <= self._service.clock() and free > 0:
                for key, lease in outbox.take(self._service, free):
                    thread = threading.Thread(target=self._run, name=f"outbox-{key}", daemon=True)
                    self._out[thread] = outbox, key, lease
                    thread.start()

    def call_back(self) -> None:
        """At a shutdown, so that the next worker need not wait for the leases to end."""
        deadline = time.monotonic() + _SECONDS_TO_END
        for thread, (outbox, key, lease) in self._out.copy().items():
            thread.join(max(0, deadline - time.monotonic()))
            with suppress(Unavailable):
                outbox.give_back(self._service, key, lease)

    def _run(self) -> None:
        outbox, key, lease = self._out[thread := threading.current_thread()]
        try:
            outbox.run(self._service, key, lease)
        except Unavailable as error:
            logger.warning("%s waits for the database: %s", thread.name, error.cause)
        except Exception:
            logger.exception("%s failed, and will be tried again", thread.name)
        if not self._service.stopping.is_set():
            del self._out[thread]
            self.alarm.set()
