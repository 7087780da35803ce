"""One request serves every station that would make it, and a provider's limit holds for all."""

import hashlib
from collections.abc import Mapping
from datetime import datetime, timedelta
from http import HTTPStatus
from urllib.parse import quote

from sqlalchemy import delete, func, select, update

from app.domain.addresses import Url
from app.domain.price_feed import PriceFeed
from app.outbound.calls import CallFailed, Calls
from app.services.context import Service
from app.storage.rows.outbox import PriceFeedRow, PriceReplyRow
from app.storage.tables import FeedRow

_KEPT = timedelta(hours=1)
_MOST_BYTES_KEPT = 2**20
_LOOK_AGAIN = timedelta(seconds=1)


class NotYet(CallFailed):
    """No request was made, and nothing has failed."""

    def __init__(self, until: datetime) -> None:
        super().__init__("It waits for its turn.")
        self.until = until


class SharedCalls(Calls):
    """One station's fetch. Only its first request is shared, or waits: further pages follow it."""

    def __init__(
        self, service: Service, seconds: float, feed: PriceFeed, row: PriceFeedRow
    ) -> None:
        super().__init__(service.settings, seconds)
        self._service, self._feed, self._row, self._is_first = service, feed, row, True
        self.asked_at = service.clock()
        """When the reply was asked for, by whichever station."""

    def get(self, address: str, credentials: Mapping[str, str]) -> bytes:
        if not self._is_first:
            return super().get(address, credentials)
        self._is_first = False
        request = hashlib.sha256(ascii((address, dict(credentials))).encode()).hexdigest()
        if (body := self._shared_or_claimed(request)) is not None:
            return body
        outcome: dict[str, object] = {"is_answered": True}
        try:
            body = super().get(address, credentials)
            token = self._row.token
            has_token = token and any(t.encode() in body for t in (token, quote(token, safe="")))
            if len(body) <= _MOST_BYTES_KEPT and not has_token:
                outcome["body"] = body
            return body
        except CallFailed as failure:
            if failure.status == HTTPStatus.TOO_MANY_REQUESTS:
                wait = max(failure.retry_after, self._feed.seconds_between_requests)
                outcome["free_at"] = self._service.clock() + timedelta(seconds=wait)
            raise
        finally:
            ours = update(PriceReplyRow).filter_by(request=request, asked_at=self.asked_at)
            with self._service.database.write() as db:
                db.execute(ours.values(outcome))

    def _shared_or_claimed(self, request: str) -> bytes | None:
        """A reply that this station has not had yet, or None if it is to ask. Raises NotYet."""
        feed, now, tried_at = self._feed, self._service.clock(), self._row.last_attempt_at
        # A limit is by token where there is one, and else by our address.
        whose = Url.parse(feed.url).origin if feed.url else feed.provider, self._row.token
        server = hashlib.sha256(ascii(whose).encode()).hexdigest()
        with self._service.database.write() as db:
            # Locked, so that stations which are due together make one request.
            db.execute(select(FeedRow.last_event).with_for_update())
            old = PriceReplyRow.asked_at <= now - _KEPT, PriceReplyRow.free_at <= now
            db.execute(delete(PriceReplyRow).where(*old))
            if not self._row.at_once:
                last = db.get(PriceReplyRow, request)
                if last and last.body is not None and not (tried_at and last.asked_at <= tried_at):
                    self.asked_at = last.asked_at
                    return last.body
                is_recent = last and now < last.asked_at + timedelta(seconds=self._seconds)
                if last and is_recent and not last.is_answered:
                    raise NotYet(now + _LOOK_AGAIN)
                turn = db.scalar(select(func.max(PriceReplyRow.free_at)).filter_by(server=server))
                if turn and turn > now:
                    raise NotYet(turn)
            self.asked_at, free_at = now, now + timedelta(seconds=feed.seconds_between_requests)
            claim = {"asked_at": now, "free_at": free_at, "is_answered": False, "body": None}
            db.merge(PriceReplyRow(request=request, server=server, **claim))
        return None
