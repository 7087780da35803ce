"""A server of the test's own on loopback, in the place of a provider or a receiver."""

import json
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from app.jobs.senders import OUTBOXES


class Request(NamedTuple):
    path: str
    query: dict
    headers: dict
    body: bytes


class Remote:
    """`answer` is a body, (status, headers, body), raw pieces, or a function that gives one."""

    def __init__(self, host="127.0.0.1", tls=None):
        self.requests, self.answer, self.closing = [], b"", threading.Event()
        handler = type("Handler", (_Handler,), {"remote": self})
        self._server = ThreadingTCPServer((host, 0), handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_address[1]
        self.url = f"http://{host}:{self.port}"

    @property
    def events(self):
        """As the feed has them."""
        bodies = [json.loads(each.body) for each in self.requests]
        return [{name: each[name] for name in each if name != "timestamp"} for each in bodies]

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts, body = urlsplit(self.path), self.rfile.read(int(self.headers["content-length"] or 0))
        request = Request(parts.path, dict(parse_qsl(parts.query)), dict(self.headers), body)
        self.remote.requests.append(request)
        answer = self.remote.answer
        answer = answer(request) if callable(answer) else answer
        if isinstance(answer, bytes):
            answer = 200, {}, answer
        if isinstance(answer, tuple):
            status, headers, body = answer
            lines = [f"{name}: {value}\r\n" for name, value in headers.items()]
            head = f"HTTP/1.1 {status} -\r\n{''.join(lines)}Content-Length: {len(body)}\r\n\r\n"
            answer = [head.encode() + body]
        with suppress(OSError):
            for piece in answer:
                self.wfile.write(piece)

    do_POST = do_GET  # noqa: N815


def empty_outboxes(depot):
    """All that are due by the test's clock, one after the other, and then their jobs."""
    for outbox in OUTBOXES:
        while taken := outbox.take(depot.service, 100):
            for key, lease in taken:
                outbox.run(depot.service, key, lease)
    depot.run_jobs()


def eventually(check, seconds=60):
    deadline = time.monotonic() + seconds
    while not check():
        assert time.monotonic() < deadline
        time.sleep(0.02)
