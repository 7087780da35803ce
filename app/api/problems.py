"""Turns every error into an RFC 9457 problem, in this one place."""

import logging
from dataclasses import asdict
from datetime import datetime
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.encoders import jsonable_encoder
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.routing import iter_route_contexts
from pydantic import BaseModel, ConfigDict
from starlette.exceptions import HTTPException

from app.domain.errors import (
    ChargeslotError,
    Conflict,
    Flaw,
    Gone,
    InvalidInput,
    NotFound,
    TooLarge,
    TooMany,
    Unavailable,
)
from app.domain.plan import Reason

logger = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"

_STATUS: dict[type[ChargeslotError], int] = {
    NotFound: 404,
    Conflict: 409,
    Gone: 410,
    TooLarge: 413,
    InvalidInput: 422,
    TooMany: 429,
    Unavailable: 503,
}
_MOST_FLAWS = 1000


class ProblemDetails(BaseModel):
    """RFC 9457."""

    model_config = ConfigDict(extra="allow")

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    errors: list[Flaw] = []
    """For bad input: every flaw, with its field or its row and column."""
    reason: Reason | None = None
    """For a change that does not fit: why."""
    alternatives: list[datetime] = []
    """For a change that does not fit: expected arrivals that would, the nearest first."""
    booking_id: str | None = None
    """For a reference that is in use: the booking that has it."""
    after: int | None = None
    """For 410: where to go on in the feed."""
    retry_after: int | None = None
    """Seconds after which the same request may succeed."""


RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {
        "description": "Refused, and nothing was stored",
        "content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}},
    },
    "default": {"description": "Any other error, in the same form", "model": ProblemDetails},
}


def problem(
    status: int, detail: str, headers: dict[str, str] | None = None, **members: object
) -> JSONResponse:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    # A lone surrogate from the user's JSON could not be sent back.
    body["detail"] = detail.encode(errors="replace").decode()
    return JSONResponse(jsonable_encoder(body | members), status, headers, MEDIA_TYPE)


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(ChargeslotError)
    async def refused(_: Request, error: ChargeslotError) -> JSONResponse:
        return refusal(error)

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> JSONResponse:
        return refusal(InvalidInput.from_pydantic(map(_plain, error.errors())))

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> JSONResponse:
        detail, headers = str(error.detail), dict(error.headers or {})
        if error.status_code in (404, 405):
            detail = f"There is no route {request.method} {request.url.path}. /docs lists them."
        if error.status_code == 405:
            headers["Allow"] = _methods_at(request)
        return problem(error.status_code, detail, headers)


def _methods_at(request: Request) -> str:
    """Of all routes with the path, where the router would name only those of the first."""
    methods = {
        method
        for route in iter_route_contexts(request.app.routes)
        if route.path_regex.match(request.scope["path"])
        for method in route.methods or ["GET"]
    }
    return ", ".join(sorted(methods | {"HEAD"} if "GET" in methods else methods))


def refusal(error: ChargeslotError) -> JSONResponse:
    status = next((code for kind, code in _STATUS.items() if isinstance(error, kind)), 422)
    members = dict(error.members)
    if isinstance(error, InvalidInput):
        members["errors"] = [
            {name: value for name, value in asdict(flaw).items() if value is not None}
            for flaw in error.flaws[:_MOST_FLAWS]
        ]
    if isinstance(error, Unavailable):
        logger.warning("a request got 503: %s", error.cause)
    headers = {"Retry-After": str(members["retry_after"])} if "retry_after" in members else None
    return problem(status, str(error), headers, **members)


def _plain(error: dict[str, Any]) -> dict[str, Any]:
    """Without FastAPI's prefix on the field, and with a cure where its message has none."""
    if error["type"] == "json_invalid":
        cause = f"{error['ctx']['error']} at character {error['loc'][-1]}"
        return error | {"loc": ["body"], "msg": f"is not JSON: {cause}"}
    if tuple(error["loc"]) == ("body",) and not isinstance(error.get("input"), dict):
        return error | {"msg": "send a JSON object, with Content-Type: application/json"}
    return error | {"loc": error["loc"][1:]}
