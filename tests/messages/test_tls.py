"""Mail that leaves this machine is encrypted, and a password never travels in the clear."""

import ssl
import subprocess
from contextlib import contextmanager
from email.message import EmailMessage

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from app.outbound.calls import CallFailed
from app.outbound.messages import gateways
from app.settings import Settings
from tests.messages.conftest import Mailbox
from tests.server import free_port


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """A certificate for loopback, which is here treated as another machine would be."""
    pem, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    command = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256"
    command += " -subj /CN=mail -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*command.split(), "-out", pem, "-keyout", key], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, key)
    context.trust = lambda: monkeypatch.setenv("SSL_CERT_FILE", str(pem))
    monkeypatch.setattr(gateways, "_ON_THIS_MACHINE", ())
    return context


@contextmanager
def serving(scheme="smtp", **options):
    """Yields its mailbox, which can send a mail to it and lists whether each login was secret."""

    def log_in(server, *_):
        box.logins.append(server.transport.get_extra_info("ssl_object") is not None)
        return AuthResult(success=True)

    def send(user="depot:secret@"):
        mail = EmailMessage()
        mail["From"], mail["To"] = "depot@example.com", "driver@example.com"
        url = f"{scheme}://{user}127.0.0.1:{server.port}"
        gateways.send_mail(Settings.model_construct(smtp_url=url), mail)

    box = Mailbox()
    box.logins, box.send = [], send
    options |= {"authenticator": log_in, "auth_require_tls": False, "ready_timeout": 60}
    server = Controller(box, "127.0.0.1", free_port(), **options)
    server.start()
    try:
        yield box
    finally:
        server.stop()


def test_starttls_comes_before_the_password_and_needs_a_trusted_certificate(tls):
    with serving(tls_context=tls, require_starttls=True) as box:
        with pytest.raises(CallFailed, match="certificate"):
            box.send()
        tls.trust()
        box.send()
        box.send(user="")
    assert (box.logins, len(box.mails)) == ([True], 2)


def test_smtps_is_encrypted_from_the_start(tls):
    tls.trust()
    with serving("smtps", ssl_context=tls) as box:
        box.send()
    assert (box.logins, len(box.mails)) == ([True], 1)


@pytest.mark.usefixtures("tls")
def test_a_server_with_no_starttls_is_not_told_the_password():
    with serving() as box, pytest.raises(CallFailed, match="STARTTLS"):
        box.send()
    assert (box.logins, box.mails) == ([], [])
