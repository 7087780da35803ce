"""Completes the OpenAPI document, so that a client which is generated from it works."""

import json
from collections.abc import Iterator
from typing import Any, get_args

from fastapi import FastAPI

from app.api import idempotency, warning
from app.api.problems import MEDIA_TYPE
from app.domain.comparison import Setting
from app.domain.job import JobKind, JobStatus
from app.domain.plan import Reason
from app.domain.records import Status
from app.domain.risk import ReplayDistribution
from app.domain.station import DistributionName, Method
from app.formats.reading import DateOrder, DecimalMark

Json = dict[str, Any]

HEADERS = {
    "X-Request-ID": "Names the request in the log. The client's own, if it sent one.",
    "Location": "The job's path.",
    "ETag": "Send it as If-None-Match, to get 304 until something has changed.",
    "Content-Disposition": "The name to save a file under.",
    "Retry-After": "Seconds after which the same request may succeed.",
    "WWW-Authenticate": "With 401.",
    "Allow": "With 405: the methods that the path has.",
    idempotency.REPLAYED: "`true` if the request had been carried out before, under its key.",
    warning.HEADER: "The `warnings` of a reply that has no such field, as a file has not.",
}
"""Those of replies, with what each says."""

_ENUMS = {
    get_args(values): name
    for name, values in {
        "BookingStatus": Status,
        "JobStatus": JobStatus,
        "JobKind": JobKind,
        "Method": Method,
        "Reason": Reason,
        "Distribution": DistributionName,
        "ReplayDistribution": ReplayDistribution,
        "Setting": Setting,
        "DateOrder": DateOrder,
        "DecimalMark": DecimalMark,
    }.items()
} | {("optimal", "feasible"): "PlanStatus"}
_WARNINGS = {
    "type": "array",
    "items": {"type": "string"},
    "readOnly": True,
    "description": "Only at the top of a reply: what was accepted, but may not have been meant.",
}
_IDEMPOTENCY_KEY = {
    "name": idempotency.HEADER,
    "in": "header",
    "required": False,
    "description": "Such as a UUID. For 24 hours, a retry gets the first reply and does nothing.",
    "schema": {"type": "string", "minLength": 1, "maxLength": 255},
}
_BYTES = {"schema": {"type": "string", "format": "binary"}}
_SCHEMAS = "#/components/schemas/"


def suit_generators(app: FastAPI) -> None:
    plain = app.openapi

    def document() -> Json:
        if not app.openapi_schema:
            # A copy with no shared parts, since each is changed where it stands.
            app.openapi_schema = _completed(json.loads(json.dumps(plain())))
        return app.openapi_schema

    app.openapi = document  # type: ignore[method-assign]


def _completed(document: Json) -> Json:
    schemas = document["components"]["schemas"]
    for method, operation in (each for path in document["paths"].values() for each in path.items()):
        if method == "post":
            operation.setdefault("parameters", []).append(_IDEMPOTENCY_KEY)
        for status, reply in operation["responses"].items():
            reply["headers"] = {
                name: {"description": HEADERS[name], "schema": {"type": "string"}}
                for name in _headers(status, reply, operation)
            }
            _type_reply(status, reply, schemas)
        _type_body(operation.get("requestBody", {}).get("content", {}), schemas)
    _name_enums(document)
    return document


def _headers(status: str, reply: Json, operation: Json) -> Iterator[str]:
    yield "X-Request-ID"
    if _IDEMPOTENCY_KEY in operation.get("parameters", []):
        yield idempotency.REPLAYED
    if not status.startswith(("2", "3")):
        yield from ("Retry-After", "WWW-Authenticate", "Allow")
        return
    yield warning.HEADER
    if "202" in operation["responses"]:
        yield "Location"
    if "304" in operation["responses"]:
        yield "ETag"
    if _BYTES in reply.get("content", {}).values():
        yield "Content-Disposition"


def _type_reply(status: str, reply: Json, schemas: Json) -> None:
    content = reply.get("content", {})
    if not status.startswith(("2", "3")):
        reply["content"] = {MEDIA_TYPE: {"schema": {"$ref": f"{_SCHEMAS}ProblemDetails"}}}
    elif "application/json" in content:
        top = content["application/json"]["schema"]
        for each in top.get("anyOf", [top]):
            if "$ref" in each:
                _target(each, schemas).get("properties", {}).setdefault("warnings", _WARNINGS)
    elif _BYTES in content.values():
        # A generator reads every reply as the first type that it knows, and text/* as text.
        reply["content"] = {"application/octet-stream": _BYTES, **content}


def _type_body(content: Json, schemas: Json) -> None:
    if "multipart/form-data" in content:
        # The routes go by content, and this is the one type of file that every generator knows.
        content["application/octet-stream"] = _BYTES
        as_json = content["application/json"]
        if name := as_json["schema"].get("title"):
            schemas.setdefault(name, as_json["schema"])
            as_json["schema"] = {"$ref": _SCHEMAS + name}
    for schema in _within([each["schema"] for each in content.values()], schemas):
        _tell_default(schema)


def _tell_default(schema: Json) -> None:
    """In words, since openapi-typescript makes a field that has a `default` a required one."""
    for field in schema.get("properties", {}).values():
        if (default := field.pop("default", None)) not in (None, [], {}):
            told = "" if isinstance(default, dict) else f"By default {json.dumps(default)}."
            field["description"] = f"{field.get('description', '')} {told}".strip()


def _name_enums(document: Json) -> None:
    """Pydantic repeats a set of values wherever it is used, and each copy would become a type."""
    schemas = document["components"]["schemas"]
    for each in [each for each in _within(document, {}) if "enum" in each]:
        if name := _ENUMS.get(tuple(each["enum"])):
            # The values of a map's keys come with no type.
            kind = each.pop("type", "string")
            schemas[name] = {"title": name, "type": kind, "enum": each.pop("enum")}
            each.pop("title", None)
            each["$ref"] = _SCHEMAS + name


def _within(part: object, schemas: Json, seen: set[str] | None = None) -> Iterator[Json]:
    """Every object inside `part`, and inside those of `schemas` that it refers to."""
    seen = set() if seen is None else seen
    if isinstance(part, dict):
        yield part
        if schemas and "$ref" in part and part["$ref"] not in seen:
            seen.add(part["$ref"])
            yield from _within(_target(part, schemas), schemas, seen)
        part = list(part.values())
    for each in part if isinstance(part, list) else ():
        yield from _within(each, schemas, seen)


def _target(reference: Json, schemas: Json) -> Json:
    target: Json = schemas[reference["$ref"].removeprefix(_SCHEMAS)]
    return target
