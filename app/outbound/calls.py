"""The only code that calls a user's address. It keeps to the rules of `domain.addresses`.

It stands on `http.client`, which takes our own socket, logs nothing and reads no proxy setting.
"""

import socket
import ssl
import threading
import time
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import closing, contextmanager, suppress
from email.utils import parsedate_to_datetime
from functools import cache
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, IncompleteRead
from typing import Any
from urllib.parse import urljoin

from app import VERSION
from app.domain.addresses import Url, refuse_private
from app.settings import Settings

MOST_BYTES = 10 * 2**20

_MOST_REDIRECTS = 5
_REDIRECTS = (301, 302, 303, 307, 308)
_LONGEST_WAIT_ASKED = 6 * 3600
# After a 429. Limits are most often counted by the minute.
_WAIT_NOT_STATED = 120


class CallFailed(Exception):
    """Its message holds no path, query or header, so it may be shown and logged."""

    body = b""
    """Of the refusal of a GET. It may hold anything."""

    def __init__(self, message: str, status: int | None = None, retry_after: float = 0) -> None:
        super().__init__(message)
        self.status, self.retry_after = status, retry_after


class Calls:
    """One piece of work. All its requests share one limit of time and one of size."""

    def __init__(self, settings: Settings, seconds: float) -> None:
        self._settings, self._seconds = settings, seconds
        self._deadline, self._bytes_left = time.monotonic() + seconds, MOST_BYTES

    def get(self, address: str, credentials: Mapping[str, str]) -> bytes:
        """`credentials` are headers, and are not sent on to another server."""
        url = _parsed(address)
        for _ in range(_MOST_REDIRECTS + 1):
            with self._reply(url, "GET", {"Accept-Encoding": "gzip", **credentials}) as reply:
                location = reply.getheader("Location")
                if reply.status not in _REDIRECTS or not location:
                    if refusal := _refusal(url, reply):
                        with suppress(CallFailed, OSError, HTTPException, zlib.error):
                            refusal.body = self._body(reply)
                        raise refusal
                    return self._body(reply)
                address = urljoin(address, location.replace(" ", "%20"))
            before, url = url, _parsed(address)
            if (before.scheme, url.scheme) == ("https", "http"):
                raise CallFailed(f"{before.host} redirects from HTTPS to plain HTTP.")
            if url.origin != before.origin:
                credentials = {}
        raise CallFailed(f"The address redirects more than {_MOST_REDIRECTS} times.")

    def post(self, address: str, headers: Mapping[str, str], body: bytes) -> None:
        """Follows no redirect, and reads nothing of the reply but its head."""
        url = _parsed(address)
        with self._reply(url, "POST", headers, body) as reply:
            if refusal := _refusal(url, reply):
                raise refusal

    @contextmanager
    def _reply(
        self, url: Url, method: str, headers: Mapping[str, str], body: bytes | None = None
    ) -> Iterator[HTTPResponse]:
        try:
            with (
                self._connect(url) as plain,
                _cut_off_after(self._seconds_left(), plain),
                closing(HTTPConnection(url.host, url.port)) as connection,
            ):
                connection.sock = plain
                if url.scheme == "https":
                    connection.default_port = 443
                    connection.sock = _tls().wrap_socket(plain, server_hostname=url.host)
                ours = {"User-Agent": f"Chargeslot/{VERSION}", "Connection": "close"}
                connection.request(method, url.target, body, {**ours, **headers})
                with connection.getresponse() as reply:
                    self._seconds_left()  # Here and below: what was cut off may look whole.
                    yield reply
                    self._seconds_left()
        except (OSError, HTTPException, ValueError, zlib.error) as error:
            if isinstance(error, TimeoutError) or time.monotonic() >= self._deadline:
                raise CallFailed(f"{url.host} took more than {self._seconds:g} s.") from None
            raise CallFailed(f"{url.host} {_in_words(error)}.") from None

    def _connect(self, url: Url) -> socket.socket:
        """To the very address that was checked, since a second look-up could give another."""
        self._check(url.host, url.host)
        if not self._settings.may_call(url.host):
            raise CallFailed(f"{url.host} is not among CHARGESLOT_OUTBOUND_HOSTS.")
        found = _look_up(url, self._seconds_left())
        for *_, address in found:
            self._check(url.host, address[0])
        failure = OSError()
        for untried, (family, *_, address) in zip(range(len(found), 0, -1), found, strict=True):
            try:
                return _open(family, address, self._seconds_left() / untried)
            except OSError as error:
                failure = error
        raise failure

    def _check(self, host: str, address: str) -> None:
        try:
            if not self._settings.allow_private_urls:
                refuse_private(address)
        except ValueError as error:
            raise CallFailed(f"{host} {error}.") from None

    def _body(self, reply: HTTPResponse) -> bytes:
        data = reply.read(self._bytes_left + 1)
        if len(data) <= self._bytes_left:
            if reply.length:
                raise IncompleteRead(b"")
            if reply.getheader("Content-Encoding", "").lower() == "gzip":
                data = _unzipped(data, self._bytes_left)
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise too_large()
        return data

    def _seconds_left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise TimeoutError
        return left


def too_large() -> CallFailed:
    return CallFailed(f"The reply is over {MOST_BYTES:,} bytes.")


def _parsed(address: str) -> Url:
    try:
        return Url.parse(address)
    except ValueError:
        raise CallFailed("The server points to something that is no plain web address.") from None


def _look_up(url: Url, seconds: float) -> list[Any]:
    """On a thread, since the resolver takes no time limit."""
    found: Future[list[Any]] = Future()

    def ask() -> None:
        try:
            found.set_result(socket.getaddrinfo(url.host, url.port, type=socket.SOCK_STREAM))
        except OSError as error:
            found.set_exception(error)

    threading.Thread(target=ask, name="look-up", daemon=True).start()
    return found.result(seconds)


def _open(family: int, address: Any, seconds: float) -> socket.socket:
    opened = socket.socket(family)
    try:
        opened.settimeout(seconds)
        opened.connect(address)
    except OSError:
        opened.close()
        raise
    opened.settimeout(None)
    return opened


@contextmanager
def _cut_off_after(seconds: float, connected: socket.socket) -> Iterator[None]:
    """A socket's own time-out starts anew with each byte, so a trickle would never reach it."""

    def cut() -> None:
        with suppress(OSError):
            twin.shutdown(socket.SHUT_RDWR)

    # TLS takes over the socket that it is given.
    with connected.dup() as twin:
        timer = threading.Timer(seconds, cut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


def _unzipped(data: bytes, most: int) -> bytes:
    """Stops one byte past `most`."""
    stream = zlib.decompressobj(16 + zlib.MAX_WBITS)
    plain = stream.decompress(data, most + 1)
    if len(plain) <= most and (stream.unused_data or not stream.eof):
        raise IncompleteRead(b"")
    return plain


def _refusal(url: Url, reply: HTTPResponse) -> CallFailed | None:
    if reply.status // 100 == 2:
        return None
    phrase = next((f" {each.phrase}" for each in HTTPStatus if each == reply.status), "")
    wait = min(_seconds_in(reply.getheader("Retry-After", "").strip()), _LONGEST_WAIT_ASKED)
    if reply.status == HTTPStatus.TOO_MANY_REQUESTS and wait <= 0:
        wait = _WAIT_NOT_STATED
    return CallFailed(f"{url.host} replied {reply.status}{phrase}.", reply.status, wait)


def _seconds_in(retry_after: str) -> float:
    try:
        if retry_after.isdecimal():
            return float(retry_after)
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0


def _in_words(error: Exception) -> str:
    """Never the error's own text, which may quote the request or the reply."""
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"has a certificate that cannot be trusted: {error.verify_message.rstrip('.')}"
    if isinstance(error, OSError) and error.strerror:
        return f"cannot be reached: {error.strerror}"
    return "sent a reply that is damaged or cut short"
