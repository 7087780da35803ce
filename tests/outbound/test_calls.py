import gzip
import ssl
import subprocess
import threading

import pytest

from app.domain import addresses
from app.outbound import calls
from app.outbound.calls import CallFailed, Calls
from app.settings import Settings
from tests.outbound.remote import Remote

OPEN, STRICT = Settings.model_construct(allow_private_urls=True), Settings.model_construct()
KEY = {"Authorization": "Bearer key"}


def get(url, settings=OPEN, seconds=30):
    return Calls(settings, seconds).get(url, KEY)


@pytest.fixture
def inner(monkeypatch):
    """A second server, which counts as private while the first counts as public."""
    monkeypatch.setattr(addresses, "is_public", lambda address: str(address) == "127.0.0.1")
    with Remote("127.0.0.2") as server:
        yield server


def test_a_private_address_is_not_called_by_number_or_by_name(remote, names):
    names["prices.test"] = ["127.0.0.1"]
    for url in (remote.url, f"http://prices.test:{remote.port}"):
        with pytest.raises(CallFailed, match="private address"):
            get(url, STRICT)
        with pytest.raises(CallFailed, match="private address"):
            Calls(STRICT, 30).post(url, {}, b"")
    assert not remote.requests


def test_a_redirect_or_one_address_of_several_does_not_lead_inside(remote, inner, names):
    names["inner.test"], names["both.test"] = ["127.0.0.2"], ["127.0.0.1", "127.0.0.2"]
    for host in ("127.0.0.2", "inner.test", "both.test"):
        remote.answer = 302, {"Location": f"http://{host}:{inner.port}/"}, b""
        with pytest.raises(CallFailed, match=f"{host} leads to a private address"):
            get(remote.url, STRICT)
    assert (len(remote.requests), inner.requests) == (3, [])


@pytest.mark.usefixtures("inner")
def test_the_address_that_was_checked_is_the_one_that_is_called(remote, names):
    answers = [["127.0.0.2"], ["127.0.0.1"]]
    names["shifty.test"], remote.answer = answers.pop, b"fine"
    assert get(f"http://shifty.test:{remote.port}", STRICT) == b"fine"
    assert remote.requests[0].headers["Host"] == f"shifty.test:{remote.port}"


def test_a_host_outside_the_list_is_not_even_looked_up(remote, names):
    asked = []
    names["other.test"] = lambda: asked.append(1) or ["127.0.0.1"]
    listed = Settings(allow_private_urls=True, outbound_hosts="a.test, 127.0.0.1")
    remote.answer = 302, {"Location": f"http://other.test:{remote.port}"}, b""
    with pytest.raises(CallFailed, match=r"other\.test is not among"):
        get(remote.url, listed)
    assert (len(remote.requests), asked) == (1, [])


def test_the_next_address_is_tried_when_one_refuses(remote, names):
    names["two.test"], remote.answer = ["127.0.0.2", "127.0.0.1"], b"fine"
    assert get(f"http://two.test:{remote.port}") == b"fine"


def test_credentials_follow_a_redirect_only_within_their_server(remote, inner):
    steps, inner.answer = {"/": "/moved", "/moved": inner.url}, b"fine"
    remote.answer = lambda request: (307, {"Location": steps[request.path]}, b"")
    assert get(remote.url) == b"fine"
    sent = [each.headers.get("Authorization") for each in remote.requests + inner.requests]
    assert sent == ["Bearer key", "Bearer key", None]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((302, {"Location": "/again"}, b""), "more than 5 times"),
        ((302, {"Location": "file:///secret"}, b""), "no plain web address"),
        ((401, {}, b"secret"), "replied 401 Unauthorized"),
        ([b"secret\r\n\r\n"], "damaged"),
        ([b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf"], "cut short"),
        ([b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n"], "cut short"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(b"whole", mtime=0)[:-4]), "cut short"),
        ((200, {}, b"x" * 1001), "over 1,000 bytes"),
        ([b"HTTP/1.0 200 OK\r\n\r\n", b"x" * 1001], "over 1,000 bytes"),
        ((200, {"Content-Encoding": "gzip"}, gzip.compress(b"x" * 1001, mtime=0)), "over 1,000"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_reply_is_a_failure_that_quotes_nothing(remote, monkeypatch, answer, cause):
    monkeypatch.setattr(calls, "MOST_BYTES", 1000)
    remote.answer = answer
    with pytest.raises(CallFailed, match=cause) as failure:
        get(f"{remote.url}/secret?token=secret")
    assert "secret" not in str(failure.value)


def test_the_size_limit_is_for_all_pages_together(remote, monkeypatch):
    monkeypatch.setattr(calls, "MOST_BYTES", 1000)
    remote.answer = 200, {"Content-Encoding": "gzip"}, gzip.compress(b"x" * 500)
    work = Calls(OPEN, 30)
    assert work.get(remote.url, {}) == work.get(remote.url, {}) == b"x" * 500
    with pytest.raises(CallFailed, match="over 1,000"):
        work.get(remote.url, {})


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_reply_that_trickles_is_cut_off(remote, start):
    ended = []

    def trickle(_):
        yield start
        for _ in range(500):
            yield b"" if remote.closing.wait(0.02) else b"x"
        ended.append(True)

    remote.answer = trickle
    with pytest.raises(CallFailed, match=r"took more than 0\.2 s"):
        get(remote.url, seconds=0.2)
    assert not ended


def test_a_resolver_that_hangs_counts_against_the_time(names):
    over = threading.Event()
    names["slow.test"] = lambda: over.wait(20) and []
    with pytest.raises(CallFailed, match="took more than"):
        get("http://slow.test", seconds=0.05)
    over.set()


def test_https_needs_a_trusted_certificate_for_the_name(tmp_path, monkeypatch, names, remote):
    pem, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    command = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256"
    command += " -subj /CN=safe.test -addext subjectAltName=DNS:safe.test"
    subprocess.run([*command.split(), "-out", pem, "-keyout", key], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, key)
    names["safe.test"] = names["other.test"] = ["127.0.0.1"]
    with Remote(tls=context) as safe:
        url, safe.answer = f"https://safe.test:{safe.port}", b"fine"
        with pytest.raises(CallFailed, match="certificate"):
            get(url)
        monkeypatch.setattr(calls, "_tls", lambda: ssl.create_default_context(cafile=pem))
        assert get(url) == b"fine"
        with pytest.raises(CallFailed, match="certificate"):
            get(url.replace("safe", "other"))
        safe.answer = 301, {"Location": remote.url}, b""
        with pytest.raises(CallFailed, match="to plain HTTP"):
            get(url)
    assert not remote.requests
