"""A booking's `driver_url` and `id_tag` let their holder act as its driver. `contact` is private.

They are dealt with on the way out, so that no route can forget to. An app is shown only its own
bookings anyway. The cards of a station's buses are for operators alone, and an attendant is not
shown what the depot pays.
"""

import json
import re
from typing import Any

from fastapi import Request
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.settings import Settings

# A quotation mark in a user's text is escaped, so only a member's name can match.
_PRIVATE = re.compile(rb'"(driver_url|id_tag)": ?"(?:[^"\\]|\\.)*"')
# No address holds a brace. The schema of `contact` begins with another name.
_CONTACT = re.compile(rb'"contact": ?\{"(?:email|phone)"[^{}]*\}')
_BUS_TAGS = re.compile(rb'"bus_tags": ?\[(?:"(?:[^"\\]|\\.)*"|[, ])*\]')
_LINK = re.compile(rb'"driver_url": ?"(?=/)')
# With a margin, the driver's price would give the cost away.
_COSTS = re.compile(r"(^|_)cost($|_)|^(saving|margin_percent|price_feed|proof|scenario_model)$")


def address_of(request: Request, settings: Settings) -> str:
    """Of the service as drivers reach it, with no slash at its end."""
    url = request.url
    return settings.public_url or f"{url.scheme}://{url.netloc}{settings.root_path}"


class PrivateFields:
    """Gives links their address for operators and apps, and hides all three from the rest."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        held: list[Message] = []

        async def send_as_seen(message: Message) -> None:
            if message["type"] == "http.response.start" and _is_json(message):
                held.append(message)
                return
            # Only a long statement comes in pieces, and it has none of these fields.
            if held and not message.get("more_body"):
                body = message["body"] = self._as_seen(scope, message["body"])
                MutableHeaders(scope=held[0])["content-length"] = str(len(body))
            if held:
                await send(held.pop())
            await send(message)

        await self._app(scope, receive, send_as_seen)

    def _as_seen(self, scope: Scope, body: bytes) -> bytes:
        grant = scope.get("state", {}).get("grant")
        if grant and grant.role == "attendant" and body:
            body = json.dumps(json.loads(body, object_hook=_without_costs)).encode()
        if grant and grant.role != "operator":
            body = _BUS_TAGS.sub(b'"bus_tags":[]', body)
        if grant and grant.role not in ("operator", "app"):
            return _PRIVATE.sub(rb'"\1":null', _CONTACT.sub(b'"contact":null', body))
        if b'"driver_url"' not in body:
            return body
        address = json.dumps(address_of(Request(scope), self._settings))[1:-1].encode()
        return _LINK.sub(lambda found: found[0] + address, body)


def _without_costs(fields: dict[str, Any]) -> dict[str, Any]:
    if tariff := fields.get("tariff"):
        fields["tariff"] = {"currency": tariff["currency"]}
    for name in fields.keys() & {"prices", "peaks"}:
        fields[name] = []
    return {name: None if _COSTS.search(name) else value for name, value in fields.items()}


def _is_json(start: Message) -> bool:
    kind = MutableHeaders(scope=start).get("content-type")
    return kind in ("application/json", "application/problem+json")
