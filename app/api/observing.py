"""Gives each request an id, a line in the log and a place in the metrics."""

import logging
import re
import secrets
import time
from http import HTTPMethod
from typing import Any

from prometheus_client import Counter, Histogram
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.problems import problem, refusal
from app.domain.errors import ChargeslotError
from app.logs import fields, tagged
from app.services.jobs.metrics import SECONDS

logger = logging.getLogger(__name__)

_REQUESTS = Counter("chargeslot_requests", "Requests answered.", ["method", "route", "status"])
_DURATION = Histogram(
    "chargeslot_request_seconds", "Time to answer, with any wait.", ["route"], buckets=SECONDS
)
_CLIENTS_ID = re.compile(r"[\w.:-]{1,100}", re.ASCII)
_PROBES = ("/health", "/ready", "/metrics")


class Observer:
    """The outermost layer, so it also answers for an error that nothing inside has caught."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        given = Headers(scope=scope).get("x-request-id", "")
        request_id = given if _CLIENTS_ID.fullmatch(given) else f"req_{secrets.token_hex(8)}"
        began = time.monotonic()
        head: dict[str, Any] = {}

        async def send_with_id(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["X-Request-ID"] = request_id
                head.update(message)
            await send(message)

        with tagged(request_id=request_id):
            try:
                await self._app(scope, receive, send_with_id)
            except ChargeslotError as error:
                await refusal(error)(scope, receive, send_with_id)
            except Exception:
                logger.exception("the request failed")
                if not head:
                    fault = problem(500, f"An internal fault. The log has it under {request_id}.")
                    await fault(scope, receive, send_with_id)
            if head:
                _record(scope, head, time.monotonic() - began)
        return None


def _record(scope: Scope, head: Message, seconds: float) -> None:
    method, status, state = scope["method"], head["status"], scope.get("state", {})
    # Labels come from fixed sets, or a client could make series without end.
    route = getattr(scope.get("route"), "path", "other")
    _REQUESTS.labels(method if method in HTTPMethod.__members__ else "other", route, status).inc()
    _DURATION.labels(route).observe(seconds)
    location = Headers(raw=head["headers"]).get("location", "")
    details = fields(
        method=method,
        path=scope["path"][:200],
        status=status,
        ms=round(seconds * 1000, 1),
        client=state["grant"].client if state.get("grant") else None,
        job_id=location.removeprefix("/jobs/") if location.startswith("/jobs/") else None,
    )
    quiet = route in _PROBES and status == 200
    logger.log(logging.DEBUG if quiet else logging.INFO, "request", extra=details)
