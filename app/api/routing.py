"""What is done to a request's method and path, so that the routes need not know of it."""

from urllib.parse import urlsplit, urlunsplit

from starlette.datastructures import MutableHeaders
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class HeadAsGet:
    """The server still sees HEAD in its own scope, and leaves the body out."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            return await self._app(scope, receive, send)
        as_get = {**scope, "method": "GET"}
        await self._app(as_get, receive, send)
        scope["route"] = as_get.get("route")
        return None


class SubPath:
    """Takes the prefix off a path if the proxy has not, and puts it on each `Location`."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app, self._prefix = app, prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        prefix = self._prefix
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        if prefix and scope["path"] == prefix:
            # The pages' links are relative, so they need the slash.
            query = scope["query_string"].decode("latin-1")
            home = RedirectResponse(urlunsplit(("", "", f"{prefix}/", query, "")))
            return await home(scope, receive, send)
        if prefix and scope["path"].startswith(f"{prefix}/"):
            scope = {**scope, "path": scope["path"].removeprefix(prefix), "raw_path": None}

        async def send_with_prefix(message: Message) -> None:
            if message["type"] == "http.response.start" and (prefix or message["status"] == 307):
                headers = MutableHeaders(scope=message)
                if location := headers.get("location"):
                    # With no scheme or host, since those that we see may be the proxy's own.
                    parts = urlsplit(location)
                    headers["location"] = urlunsplit(("", "", prefix + parts.path, parts.query, ""))
            await send(message)

        return await self._app(scope, receive, send_with_prefix)
