"""Lets a request in or refuses it, before any of its body is read."""

import ipaddress
import logging
import re
from typing import Any

from fastapi import FastAPI, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.problems import problem
from app.api.roles import allows, is_public, roles_for
from app.api.throttles import RequestRate
from app.domain.access import Grant
from app.domain.errors import ChargeslotError
from app.services.access import keys
from app.services.context import Service

logger = logging.getLogger(__name__)

_MAKE_A_KEY = "chargeslot keys create --role operator --name NAME"
_HOST = re.compile(r"(?:\[(?P<v6>[^\]]+)\]|(?P<name>[^:]+))(?::\d+)?")
_PROXYS = re.compile(r"via$|(x-)?forwarded|x-(original|envoy)-|.*-(real|client|connecting)-ip$")


class Gate:
    """Leaves the key's grant in the request's state: None while the service is open."""

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app, self._service = app, service
        self._rate = RequestRate(service.settings.requests_per_minute)
        # Keys are never deleted, so a service that has closed need not be asked again.
        self._closed = service.settings.require_keys

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = None
        if scope["type"] == "http" and not is_public(scope["method"], scope["path"]):
            refusal = await self._refusal(Request(scope))
        await (refusal or self._app)(scope, receive, send)

    async def _refusal(self, request: Request) -> Response | None:
        method, path = request.method, request.scope["path"]
        if method == "OPTIONS" and "access-control-request-method" in request.headers:
            return problem(403, "A page may call only if CHARGESLOT_CORS_ORIGINS has its origin.")
        scheme, _, key = request.headers.get("authorization", "").partition(" ")
        key = key.strip() if scheme.lower() == "bearer" else ""
        found = await run_in_threadpool(self._find, key) if key or not self._closed else None
        if found is None:
            origins = self._service.settings.cors_origins
            if refusal := _unknown(key) if self._closed else refusal_while_open(request, origins):
                return refusal
        key_id, grant = found or ("", None)
        request.state.key_id, request.state.grant = key_id, grant
        self._rate.admit(key_id)
        if grant and not allows(grant.role, method, path):
            needed = " or ".join(roles_for(method, path))
            return problem(403, f"This key's role is {grant.role}, and the route needs {needed}.")
        return None

    def _find(self, key: str) -> tuple[str, Grant] | None:
        database = self._service.database
        found = keys.find_grant(database, key) if key else None
        if not self._closed and (found or not keys.is_open(database)):
            self._closed = True
        return found


def _unknown(key: str) -> Response:
    cause = "The key is unknown or revoked." if key else "Send `Authorization: Bearer KEY`."
    cure = "`chargeslot keys create` makes a key."
    return problem(401, f"{cause} {cure}", {"WWW-Authenticate": "Bearer"})


def refusal_while_open(request: HTTPConnection, origins: tuple[str, ...]) -> Response | None:
    """A web page could otherwise post to loopback, or read it through a name that it controls."""
    host = request.headers.get("host", "")
    named, own = _HOST.fullmatch(host), f"http://{host}".lower()
    # Behind a proxy on this machine, the peer is the one that the proxy reports.
    peer = _address(request.client.host) if request.client else None
    if not named or not _is_loopback(named["v6"] or named["name"]):
        rule = "the Host must be localhost or a loopback address"
    elif request.headers.get("origin", own).lower() not in (own, *set(origins) - {"*"}):
        rule = "a page of another Origin may not call it"
    elif peer and not peer.is_loopback:
        rule = "it answers only this machine"
    elif sign := _sign_of_a_proxy(request):
        rule = f"it answers nothing that may have come through a proxy, as {sign} suggests"
    else:
        return None
    return problem(403, f"The service has no keys yet, so {rule}. Make one: {_MAKE_A_KEY}")


def _sign_of_a_proxy(request: HTTPConnection) -> str | None:
    """Unless told otherwise, nginx rewrites Host and adds no header, but speaks HTTP/1.0."""
    if request.scope.get("http_version") == "1.0":
        return "HTTP/1.0"
    return next((f"the header {name}" for name in request.headers if _PROXYS.match(name)), None)


def refuse_open_address(service: Service, host: str, demo: bool) -> None:
    """With no keys, refuses to listen beyond loopback, and otherwise warns."""
    if not keys.is_open(service.database):
        return
    command = f"{_MAKE_A_KEY}{' --demo' if demo else ''}"
    if service.settings.require_keys:
        logger.warning("There are no keys yet, so nobody is let in. Make one: %s", command)
    elif _is_loopback(host):
        logger.warning(
            "There are no keys yet, so the service is open to everyone on this machine, and to "
            "anyone whom a proxy or tunnel here lets through. Make a key to close it: %s",
            command,
        )
    else:
        raise ChargeslotError(
            f"There are no keys yet, so anyone who reached '{host}' could do everything. "
            f"Listen on 127.0.0.1, or first make a key: {command}"
        )


def _is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def declare_keys(app: FastAPI) -> None:
    """Has the OpenAPI document say what the gate enforces."""
    undeclared = app.openapi

    def document() -> dict[str, Any]:
        if app.openapi_schema:
            return app.openapi_schema
        schema = undeclared()
        scheme = {"type": "http", "scheme": "bearer", "description": f"From `{_MAKE_A_KEY}`."}
        schema["components"]["securitySchemes"] = {"key": scheme}
        for path, operations in schema["paths"].items():
            for method, operation in operations.items():
                if not is_public(method.upper(), path):
                    operation["security"] = [{"key": []}]
                    operation["x-roles"] = roles_for(method.upper(), path)
        return schema

    app.openapi = document  # type: ignore[method-assign]
