"""`Idempotency-Key`, as the IETF's draft describes it: a POST that is sent again is done once.

The key is marked in the request's own write, so no crash can store the one without the other.
"""

import asyncio
import hashlib
import json
import re
from contextlib import suppress
from functools import partial

from fastapi import Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.lost_replies import remake_reply
from app.api.problems import problem
from app.domain.errors import Conflict, InvalidInput, Unavailable
from app.services.context import Service
from app.storage.database import Transaction, before_each_commit
from app.storage.rows.replies import LEASE_SECONDS, Attempt

HEADER, REPLAYED = "Idempotency-Key", "Idempotent-Replayed"

# The draft has it quoted, and most clients send it bare.
_KEY = re.compile(r'("?)(?P<key>[ !#-~]{1,255})\1')
_BOUNDARY = re.compile(r'multipart/.*boundary="?([^";]+)', re.IGNORECASE)


class Idempotency:
    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app, self._service = app, service
        self._under_way: dict[str, str] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        given = Headers(scope=scope).getlist(HEADER) if scope.get("method") == "POST" else []
        # Those who need no key must not share the kept replies of those who had none.
        if not given or "grant" not in scope.get("state", {}):
            return await self._app(scope, receive, send)
        if len(given) > 1 or not (found := _KEY.fullmatch(given[0])):
            detail = f"{HEADER}: send one, of 1 to 255 ASCII characters, such as a UUID."
            return await problem(400, detail)(scope, receive, send)
        request = Request(scope, receive)
        grant, body = request.state.grant, await request.body()
        name = _digest(grant.client if grant else "", found["key"])
        service, fingerprint = self._service, _fingerprint(request, body)
        if name in self._under_way:
            raise _unfinished() if self._under_way[name] == fingerprint else _reused()
        attempt = Attempt(service.database, name, fingerprint, service.clock())
        self._under_way[name] = fingerprint
        try:
            reply = await run_in_threadpool(self._earlier_reply, request, attempt)
            reply = reply or await self._carry_out(request, body, attempt)
        finally:
            del self._under_way[name]
        return await reply(scope, receive, send)

    def _earlier_reply(self, request: Request, attempt: Attempt) -> Response | None:
        if (earlier := attempt.look_back()) is None:
            return None
        if earlier.fingerprint != attempt.fingerprint:
            raise _reused()
        reply: Response | None
        if earlier.status:
            reply = Response(earlier.body, earlier.status, json.loads(earlier.headers))
        # Only one process uses a SQLite file, so there the attempt would be one of ours.
        elif earlier.busy and not attempt.database.is_sqlite:
            raise _unfinished()
        else:
            reply = remake_reply(self._service, request, json.loads(earlier.made))
        if reply:
            reply.headers[REPLAYED] = "true"
        return reply

    async def _carry_out(self, request: Request, body: bytes, attempt: Attempt) -> Response:
        unread: list[Message] = [{"type": "http.request", "body": body}]
        sent: list[Message] = []

        async def replay() -> Message:
            return unread.pop() if unread else await request.receive()

        async def hold(message: Message) -> None:
            sent.append(message)

        lease = asyncio.create_task(_keep_renewing(attempt))
        try:
            with before_each_commit(partial(_mark, attempt)):
                await self._app(request.scope, replay, hold)
        finally:
            lease.cancel()
        status, headers = sent[0]["status"], dict(Headers(raw=sent[0]["headers"]))
        content = b"".join(each.get("body", b"") for each in sent[1:])
        kept = status, headers, content
        if request.scope["path"] == "/keys" and status == 201:
            gone = problem(
                410, "The key was made, and is shown only once. Revoke it if it is lost."
            )
            kept = gone.status_code, dict(gone.headers), bytes(gone.body)
        # After a redirect, a 429 or a fault, the client is meant to send the request again.
        if status // 100 in (2, 4) and "retry-after" not in headers:
            with suppress(Unavailable):
                await run_in_threadpool(attempt.finish, *kept)
        return Response(content, status, headers)


def _mark(attempt: Attempt, db: Transaction) -> None:
    if not attempt.mark(db):
        raise _unfinished()


async def _keep_renewing(attempt: Attempt) -> None:
    while not attempt.database.is_sqlite:
        await asyncio.sleep(LEASE_SECONDS / 3)
        with suppress(Unavailable):
            await run_in_threadpool(attempt.renew)


def _fingerprint(request: Request, body: bytes) -> str:
    """Without `wait` and a form's random boundary, which do not change what is asked."""
    if boundary := _BOUNDARY.match(request.headers.get("content-type", "")):
        body = body.replace(b"--" + boundary[1].encode("latin-1"), b"")
    query = [each for each in request.query_params.multi_items() if each[0] != "wait"]
    # A key that may see less must not be given the reply to another of its client's.
    grant = request.state.grant
    sight = grant and [grant.role, grant.stations and sorted(grant.stations)]
    return _digest(request.scope["path"], sorted(query), sight, hashlib.sha256(body).hexdigest())


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _unfinished() -> Conflict:
    detail = f"A request with this {HEADER} is under way. Send this again to get its reply."
    return Conflict(detail, retry_after=1)


def _reused() -> InvalidInput:
    return InvalidInput.at(HEADER, "was used for a different request; give each its own")
