"""Refuses a body that is too large or too deep, before anything parses it."""

import re

import numpy as np
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.domain import limits
from app.domain.errors import InvalidInput, TooLarge

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_WORTH_A_THREAD = 2**16
# In UTF-8, 16 or 32, with or without a byte-order mark. A table's header may begin with `[`.
_JSON_START = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*+(\{|\[[\s\0]*+[][{\"\dtfnNI-])")


class BodyLimit:
    def __init__(self, app: ASGIApp, most_bytes: int) -> None:
        self._app, self._most_bytes = app, most_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] in ("GET", "HEAD"):
            return await self._app(scope, receive, send)
        headers = Headers(scope=scope)
        declared = int(headers.get("content-length", 0))
        if self._most_bytes < declared <= 2 * self._most_bytes and "expect" not in headers:
            # A proxy that is cut off while it sends answers 502, and drops our reason.
            while (await receive()).get("more_body"):
                pass
        self._refuse_if_over(declared)
        body = await self._read(receive)
        if body is None:
            return None
        # By content, as the routes tell JSON from a file, whatever type is declared or left out.
        if _JSON_START.match(body):
            if len(body) < _WORTH_A_THREAD:
                refuse_unwieldy_json(body)
            else:
                await run_in_threadpool(refuse_unwieldy_json, body)
        unread = [{"type": "http.request", "body": body}]

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        return await self._app(scope, replay, send)

    async def _read(self, receive: Receive) -> bytes | None:
        """None if the client hangs up."""
        body = bytearray()
        while (message := await receive())["type"] == "http.request":
            body += message.get("body", b"")
            self._refuse_if_over(len(body))
            if not message.get("more_body"):
                return bytes(body)
        return None

    def _refuse_if_over(self, size: int) -> None:
        if size > self._most_bytes:
            raise TooLarge(
                f"The body is over {self._most_bytes:,} bytes. "
                "Send it in parts, or raise CHARGESLOT_MAX_BODY_BYTES."
            )


def refuse_unwieldy_json(body: bytes) -> None:
    """Parsed, `[{},{},...]` takes 25 times its size, and deep nesting overflows the stack."""
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    quotes = marks == ord('"')
    marks = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opens = (marks == ord("[")) | (marks == ord("{"))
    closes = (marks == ord("]")) | (marks == ord("}"))
    first = slice(2 * limits.JSON_VALUES)
    if np.cumsum(opens[first].astype(np.int32) - closes[first]).max(initial=0) > limits.JSON_DEPTH:
        raise InvalidInput.at("body", f"is nested over {limits.JSON_DEPTH} deep; no field needs it")
    if len(marks) - np.count_nonzero(closes) > limits.JSON_VALUES:
        raise TooLarge(f"The body has over {limits.JSON_VALUES:,} JSON values. Send it in parts.")
