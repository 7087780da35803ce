"""A request body that is our own JSON or a file, told apart by content.

FastAPI would parse a declared body on the event loop, and by its media type. So these routes take
the bytes, and describe their bodies to OpenAPI themselves.
"""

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
from app.formats.exports.schedule import MEDIA_TYPES
from app.formats.reading import FileReport, PriceOptions, ReadOptions, TableOptions, UrdbOptions
from app.formats.tables.text import json_in

T = TypeVar("T")

TABLES = (MEDIA_TYPES["csv"], "text/tab-separated-values", MEDIA_TYPES["xlsx"])
TABLE_OPTIONS = tuple(TableOptions.model_fields)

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


async def _receive(
    request: Request, dry_run: bool, query: BaseModel, lists: bool = False
) -> Upload:
    known = ["dry_run", "wait", "station_id", "method", "replace", *type(query).model_fields]
    data, media_type = await file_in(request, known)
    options = {"charset": media_type.get_content_charset() or None}
    options |= query.model_dump(exclude_none=True)
    declared = media_type.get_content_subtype().endswith("json")
    json = await run_in_threadpool(json_in, data, declared=declared, lists=lists)
    return Upload(data, json, ReadOptions.parse(options), dry_run)


async def _table(
    request: Request, query: Annotated[TableOptions, Query()], dry_run: _DryRun = False
) -> Upload:
    return await _receive(request, dry_run, query)


async def _prices(
    request: Request, query: Annotated[PriceOptions, Query()], dry_run: _DryRun = False
) -> Upload:
    return await _receive(request, dry_run, query, lists=True)


async def _tariff(
    request: Request, query: Annotated[UrdbOptions, Query()], dry_run: _DryRun = False
) -> Upload:
    return await _receive(request, dry_run, query)


TableUpload = Annotated[Upload, Depends(_table)]
PriceUpload = Annotated[Upload, Depends(_prices)]
TariffUpload = Annotated[Upload, Depends(_tariff)]


def upload(*option_names: str) -> Any:
    """The dependency that gives an `Upload`, and takes at least these of `ReadOptions`."""
    for options, dependency in (TableOptions, _table), (UrdbOptions, _tariff):
        if options.model_fields.keys() >= set(option_names):
            return Depends(dependency)
    return Depends(_prices)


async def file_in(request: Request, parameters: list[str]) -> tuple[bytes, Message]:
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
