"""Serves the dashboard and the API reference, which load nothing from another host."""

import base64
import hashlib
import mimetypes
import re
from functools import cache
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

_WEB = Path(__file__).parents[1] / "web"
_PAGES = {"/": "index.html", "/docs": "docs.html"}
_IMPORT_MAP = re.compile(r'<script type="importmap">(.*?)</script>', re.DOTALL)

# Always checked with the server, so that an upgrade never leaves old and new modules mixed.
_HEADERS = {"Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}


class _Files(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        # The pages' own files can be reached here too, and must not run without a policy.
        response.headers.update(_HEADERS | {"Content-Security-Policy": _policy("")})
        return response


def serve_pages(app: FastAPI) -> None:
    # Some systems know no type for these, or a wrong one, and browsers then refuse the module.
    for suffix in (".js", ".mjs"):
        mimetypes.add_type("text/javascript", suffix)
    app.mount("/static", _Files(directory=_WEB))
    for path, name in _PAGES.items():
        _add_page(app, path, name)


def page_reply(name: str, status: int = 200, headers: dict[str, str] | None = None) -> Response:
    text = _text(name)
    policy = {"Content-Security-Policy": _policy(text)}
    return HTMLResponse(text, status, _HEADERS | policy | (headers or {}))


@cache
def _text(name: str) -> str:
    return (_WEB / name).read_text(encoding="utf-8")


def _add_page(app: FastAPI, path: str, name: str) -> None:
    async def page(_: Request) -> Response:
        return page_reply(name)

    app.add_route(path, page, include_in_schema=False)


def _policy(page: str) -> str:
    """An import map cannot be a file, so it is the one inline script, allowed by its hash."""
    digests = (hashlib.sha256(text.encode()).digest() for text in _IMPORT_MAP.findall(page))
    hashes = "".join(f" 'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)
    return (
        f"default-src 'self'; script-src 'self'{hashes}; img-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )
