"""Replies that are files."""

from collections.abc import Iterator, Sequence
from typing import IO, Any, TypeVar
from urllib.parse import quote

from fastapi import Response
from fastapi.responses import StreamingResponse

from app.formats.exports.schedule import MEDIA_TYPES

Kind = TypeVar("Kind", bound=str)

_PIECE = 1 << 20


def preferred(accept: str, kinds: Sequence[Kind]) -> Kind:
    """The kind that an Accept header ranks highest, or else the first."""
    weights: dict[str, float] = {}
    for entry in accept.lower().replace(" ", "").split(","):
        media_type, _, weight = entry.partition(";q=")
        try:
            weights[media_type.partition(";")[0]] = float(weight or 1)
        except ValueError:
            continue

    def rank(kind: str) -> tuple[float, int]:
        media_type = MEDIA_TYPES[kind]
        patterns = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        return next(((weights[p], -n) for n, p in enumerate(patterns) if p in weights), (0, -3))

    best = max(kinds, key=rank)
    return best if rank(best)[0] > 0 else kinds[0]


def download(data: bytes, name: str, kind: str, headers: dict[str, str] | None = None) -> Response:
    return Response(data, 200, _saved_as(name, kind) | (headers or {}), MEDIA_TYPES[kind])


def long_download(file: IO[bytes], name: str, kind: str) -> Response:
    """The rest of `file`, which it closes. JSON is not offered as a file to save."""
    headers = {"Vary": "Accept"} if kind == "json" else _saved_as(name, kind)
    if len(first := file.read(_PIECE)) < _PIECE:
        file.close()
        return Response(first, 200, headers, MEDIA_TYPES[kind])

    def pieces() -> Iterator[bytes]:
        with file:
            yield first
            yield from iter(lambda: file.read(_PIECE), b"")

    return StreamingResponse(pieces(), 200, headers, MEDIA_TYPES[kind])


def _saved_as(name: str, kind: str) -> dict[str, str]:
    file_name = quote(f"{name}.{kind}", safe="")
    return {"Vary": "Accept", "Content-Disposition": f'attachment; filename="{file_name}"'}


def offers(*kinds: str) -> dict[str, Any]:
    """The OpenAPI response of a route that can reply with these kinds of file."""
    file = {"schema": {"type": "string", "format": "binary"}}
    return {"content": {MEDIA_TYPES[kind]: file for kind in kinds}}
