"""Which addresses the service may call, for price feeds and webhooks alike."""

import re
import socket
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address
from typing import Annotated, NamedTuple, Self
from urllib.parse import quote, urlsplit

from pydantic import AfterValidator, Field

_PORTS = {"http": 80, "https": 443}
_HOST_NAME = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)*\.?")
_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")


class Url(NamedTuple):
    scheme: str
    host: str
    port: int
    target: str
    """The path and the query, which may hold a token."""

    @classmethod
    def parse(cls, text: str) -> Self:
        """Raises a ValueError that never quotes the text."""
        if not text.isprintable() or re.search(r"[\s\\]", text):
            raise ValueError("must hold no space, backslash or control character")
        try:
            parts = urlsplit(text)
            host, port = (parts.hostname or "").encode("idna").decode(), parts.port
            if not _HOST_NAME.fullmatch(host):
                IPv6Address(host)
            usual_port = _PORTS[parts.scheme]
        except (ValueError, KeyError):
            raise ValueError("write a whole address, such as https://example.com/path") from None
        if "@" in parts.netloc:
            raise ValueError("must hold no user name or password")
        target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
        escaped = quote(target, safe="%/?:@!$&'()*+,;=[]")
        return cls(parts.scheme, host, usual_port if port is None else port, escaped)

    @property
    def origin(self) -> tuple[str, str, int]:
        return self.scheme, self.host, self.port


def _well_formed(text: str) -> str:
    Url.parse(text)
    return text


WebAddress = Annotated[str, Field(max_length=2000), AfterValidator(_well_formed)]


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        if address in _NAT64:
            return is_public(IPv4Address(address.packed[-4:]))
        if carried := address.ipv4_mapped or address.sixtofour:
            return is_public(carried)
        return address in _GLOBAL_UNICAST and address.is_global
    return address.is_global and not address.is_multicast


def refuse_private(host: str) -> None:
    """For a host as it is written, and again for each address that its name resolves to."""
    address = _address_in(host.removesuffix("."))
    if not is_public(address) if address else f".{host}".removesuffix(".").endswith(".localhost"):
        raise ValueError(
            "leads to a private address, which is refused unless the service is started "
            "with CHARGESLOT_ALLOW_PRIVATE_URLS=true"
        )


def _address_in(host: str) -> IPv4Address | IPv6Address | None:
    """Resolvers also take 127.1, 0x7f000001 and the like."""
    try:
        return ip_address(host if ":" in host else socket.inet_aton(host))
    except OSError:
        return None
