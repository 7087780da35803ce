"""Tells apart those who come with no key, and limits how often each may ask."""

import hashlib
import ipaddress
import time
from collections import Counter
from contextlib import suppress

from fastapi import Request

from app.domain.errors import TooMany

# Reading is cheap, and an open page does it four times a minute.
_READS_A_MINUTE, _OTHERS_A_MINUTE = 600, 60


def visitor_of(request: Request) -> str:
    """So short a digest that hundreds of addresses share it, and it names none of them."""
    host = request.client.host if request.client else ""
    with suppress(ValueError):
        # One household or phone has a whole /64.
        address = ipaddress.IPv6Address(host)
        host = str(address.ipv4_mapped or int(address) >> 64)
    return hashlib.sha256(host.encode()).hexdigest()[:6]


class VisitorRate:
    """Counts afresh each minute, so that it remembers nobody for longer."""

    def __init__(self) -> None:
        self._since = time.monotonic()
        self._counts: Counter[tuple[str, bool]] = Counter()

    def admit(self, request: Request) -> None:
        now, reads = time.monotonic(), request.method == "GET"
        if now >= self._since + 60:
            self._since, self._counts = now, Counter()
        key = visitor_of(request), reads
        self._counts[key] += 1
        if self._counts[key] > (_READS_A_MINUTE if reads else _OTHERS_A_MINUTE):
            wait = int(self._since + 60 - now) + 1
            raise TooMany("That was a lot at once. Please try again in a minute.", retry_after=wait)
