"""Adds `warnings` to the reply to a request that was accepted, but may not have been meant."""

import json
from typing import get_origin

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HEADER = "Chargeslot-Warnings"
# A proxy refuses a reply whose headers outgrow its buffer, which is often 4 KiB.
_MOST_IN_HEADER = 1500


class Warnings:
    """Whatever handles the request appends sentences to the `warnings` of its state."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        warnings: list[str] = scope.setdefault("state", {}).setdefault("warnings", [])
        held: list[Message] = []

        async def send_with_warnings(message: Message) -> None:
            if warnings and message["type"] == "http.response.start" and message["status"] < 400:
                held.append(message)
                return
            if held:
                headers = MutableHeaders(scope=held[0])
                is_json = headers.get("content-type") == "application/json"
                is_json &= not message.get("more_body")
                if is_json and not _is_map(scope) and (body := _with(message["body"], warnings)):
                    message["body"], headers["content-length"] = body, str(len(body))
                else:
                    headers[HEADER] = _in_one_line(warnings)
                await send(held.pop())
            await send(message)

        await self._app(scope, receive, send_with_warnings)


def _is_map(scope: Scope) -> bool:
    """In a reply whose keys are ids, `warnings` would be taken for one more."""
    return get_origin(getattr(scope.get("route"), "response_model", None)) is dict


def _with(body: bytes, warnings: list[str]) -> bytes | None:
    reply = json.loads(body)
    if not isinstance(reply, dict) or not isinstance(own := reply.get("warnings", []), list):
        return None
    return json.dumps(reply | {"warnings": [*dict.fromkeys([*own, *warnings])]}).encode()


def _in_one_line(warnings: list[str]) -> str:
    return " ".join(warnings).encode("unicode_escape").decode()[:_MOST_IN_HEADER].strip()
