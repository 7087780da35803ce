"""Adds `warnings` to the reply to a request that was accepted, but may not have been meant."""

import json

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class Warnings:
    """Whatever handles the request appends sentences to the `warnings` of its state."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        warnings: list[str] = scope.setdefault("state", {}).setdefault("warnings", [])
        held: list[Message] = []

        async def send_with_warnings(message: Message) -> None:
            if warnings and message["type"] == "http.response.start" and _is_json(message):
                held.append(message)
                return
            if held:
                message["body"] = _with_warnings(message["body"], warnings)
                MutableHeaders(scope=held[0])["content-length"] = str(len(message["body"]))
                await send(held.pop())
            await send(message)

        await self._app(scope, receive, send_with_warnings)


def _is_json(head: Message) -> bool:
    return MutableHeaders(scope=head).get("content-type") == "application/json"


def _with_warnings(body: bytes, warnings: list[str]) -> bytes:
    reply = json.loads(body)
    if not isinstance(reply, dict) or not isinstance(own := reply.get("warnings", []), list):
        return body
    return json.dumps(reply | {"warnings": [*dict.fromkeys([*own, *warnings])]}).encode()
