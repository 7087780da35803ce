"""A real SMTP server and a text gateway, both on loopback."""

import email
import email.policy
import json
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from app.outbound.messages.sending import MESSAGES
from tests.server import free_port
from tests.yard.conftest import Yard

PUBLIC = "https://depot.example"


class Mailbox:
    def __init__(self):
        self.mails, self.answer, self.gate = [], "250 OK", threading.Event()
        self.gate.set()

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.answer

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        self.gate.wait(60)
        self.mails.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def mailbox():
    def check(_server, _session, _envelope, _mechanism, given):
        return AuthResult(success=tuple(given) == (b"depot", b"p@ss"), handled=False)

    box = Mailbox()
    options = {"authenticator": check, "auth_require_tls": False}
    server = Controller(box, "127.0.0.1", free_port(), ready_timeout=60, **options)
    box.settings = {
        "smtp_url": f"smtp://depot:p%40ss@127.0.0.1:{server.port}",
        "mail_from": "Depot <depot@example.com>",
        "public_url": PUBLIC,
    }
    server.start()
    yield box
    box.gate.set()
    server.stop()


@pytest.fixture
def gateway():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            server.texts.append((body["number"], body["message"]))
            self.send_response(server.status)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.texts, server.status = [], 200
        url = f"json://127.0.0.1:{server.server_port}/send?:number={{phone}}"
        server.settings = {"text_url": url, "text_countries": ("44",)}
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


class Depot(Yard):
    def deliver(self):
        for outbox in MESSAGES:
            while taken := outbox.take(self.service, 1):
                outbox.run(self.service, *taken[0])

    def told(self):
        """The first paragraph of each mail since the last time."""
        self.deliver()
        self.last, self.mailbox.mails = self.mailbox.mails, []
        return [each.get_body().get_content().splitlines()[0] for each in self.last]

    def channel(self, index=0):
        return self.get("/stations/s/messages")["items"][index]


@pytest.fixture
def opened(database_url, mailbox, gateway):
    limits = {"messages_per_address": 2, "messages_per_visitor": 3, "texts_per_day": 2}
    settings = mailbox.settings | gateway.settings | limits | {"visitor_bookings": 9}
    with closing(Depot(database_url, erase_after_days=1, **settings)) as depot:
        depot.mailbox = mailbox
        depot.open(public_booking=True)
        yield depot
