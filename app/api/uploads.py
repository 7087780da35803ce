"""A request body that is our own JSON or a file, told apart by content.

FastAPI would parse a declared body on the event loop, and by its media type. So these routes take
the bytes, and describe their bodies to OpenAPI themselves.
"""

import difflib
import inspect
from dataclasses import dataclass
from email.message import Message
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query, Request, Response
from pydantic import BaseModel, Field, TypeAdapter, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from app.api.waiting import starts_job
from app.domain.errors import InvalidInput
from app.domain.model import Model
from app.formats.exports import MEDIA_TYPES
from app.formats.reading import FileReport, ReadOptions
from app.formats.text import json_in

T = TypeVar("T")

TABLES = (MEDIA_TYPES["csv"], "text/tab-separated-values", MEDIA_TYPES["xlsx"])
TABLE_OPTIONS = ("charset", "sheet", "columns", "date_order", "decimal", "timezone")

WhatWasRead = Annotated[
    FileReport | None,
    Field(exclude_if=lambda report: report is None, description="Present if a file was sent."),
]
_DryRun = Annotated[bool, Query(description="Reply with what would be read, and store nothing.")]
_BYTES = {"type": "string", "format": "binary"}


class Preview(Model):
    """What a dry run read. Nothing was stored, and no job was started."""

    dry_run: bool = True
    file: WhatWasRead = None

    async def reply(self) -> Response:
        return Response(
            await run_in_threadpool(self.model_dump_json), media_type="application/json"
        )


@dataclass(frozen=True)
class Upload:
    data: bytes
    json: dict[str, Any] | None
    """The body, if it is JSON."""
    options: ReadOptions
    dry_run: bool

    def parsed(self, kind: TypeAdapter[T]) -> T:
        try:
            return kind.validate_python(self.json)
        except ValidationError as error:
            raise InvalidInput.from_pydantic(error.errors()) from None


def upload(*option_names: str) -> Any:
    """The dependency that gives an `Upload`, with these of `ReadOptions` as query parameters."""

    async def receive(request: Request, dry_run: bool, **options: Any) -> Upload:
        known = ["dry_run", "wait", "station_id", "method", *option_names]
        _refuse_misspelled(request, known)
        data, media_type = await _body(request, known)
        options["charset"] = options.get("charset") or media_type.get_content_charset()
        declared = media_type.get_content_subtype().endswith("json")
        json = await run_in_threadpool(json_in, data, declared=declared)
        given = {name: value for name, value in options.items() if value}
        return Upload(data, json, ReadOptions.parse(given), dry_run)

    parameters: list[tuple[str, Any, Any]] = [
        ("request", Request, inspect.Parameter.empty),
        ("dry_run", _DryRun, False),
    ]
    for name in option_names:
        field = ReadOptions.model_fields[name]
        query = Query(description=f"For a file. {field.description}")
        parameters.append((name, Annotated[field.rebuild_annotation(), query], field.default))
    receive.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
            )
            for name, kind, default in parameters
        ]
    )
    return Depends(receive)


def _refuse_misspelled(request: Request, known: list[str]) -> None:
    """Otherwise `dryrun=true` would store the file."""
    for name in request.query_params.keys() - set(known):
        for nearest in difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.8):
            raise InvalidInput.at(name, f"unknown parameter; the nearest known name is '{nearest}'")


async def _body(request: Request, parameters: list[str]) -> tuple[bytes, Message]:
    media_type = _media_type(request.headers.get("content-type"))
    if media_type.get_content_type() != "multipart/form-data":
        return await request.body(), media_type
    async with request.form(max_files=20, max_fields=20) as form:
        for name in parameters:
            if isinstance(form.get(name), str):
                raise InvalidInput.at(name, "give it in the query string, not in the form")
        files = [part for _, part in form.multi_items() if isinstance(part, UploadFile)]
        if len(files) != 1:
            raise InvalidInput.at("file", "send one file in the form, as with curl -F file=@NAME")
        return await files[0].read(), _media_type(files[0].content_type)


def _media_type(header: str | None) -> Message:
    message = Message()
    message["content-type"] = header or ""
    return message


def takes_file(schema: dict[str, Any], example: dict[str, Any], *media: str) -> dict[str, Any]:
    """The `openapi_extra` of a route that takes JSON of this schema, or a file."""
    form = {"type": "object", "properties": {"file": _BYTES}, "required": ["file"]}
    content = {
        "application/json": {"schema": schema, "examples": {"example": {"value": example}}},
        "multipart/form-data": {"schema": form},
        **{media_type: {"schema": _BYTES} for media_type in media},
    }
    return {"requestBody": {"required": True, "content": content}}


def schema_of(model: type[BaseModel]) -> dict[str, Any]:
    """The models that it holds are components already, since replies hold them too."""
    schema = model.model_json_schema(ref_template="#/components/schemas/{model}")
    schema.pop("$defs", None)
    return schema


def starts_job_or_previews(reply: Any, preview: type[Preview]) -> dict[str, Any]:
    """The decorator arguments of a route that starts a job, unless it is a dry run."""
    ended = {"model": reply | preview, "description": "The job ended within `wait`, or a dry run"}
    return starts_job(reply) | {"responses": {200: ended}}
