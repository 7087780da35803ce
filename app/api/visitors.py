"""Tells apart those who come with no key, and limits what they may ask."""

import hashlib
import ipaddress
import time
from collections.abc import Callable
from contextlib import suppress

from fastapi import Request

from app.api.searches import SearchQueue
from app.api.throttles import RequestRate

# Reading is cheap, and an open page does it every few seconds.
_READS_A_MINUTE, _OTHERS_A_MINUTE = 600, 60
_TOO_OFTEN = "That was a lot at once. Please try again in a moment."


def visitor_of(request: Request) -> str:
    """So short a digest that hundreds of addresses share it, and it names none of them."""
    host = request.client.host if request.client else ""
    with suppress(ValueError):
        # One household or phone has a whole /64.
        address = ipaddress.IPv6Address(host)
        host = str(address.ipv4_mapped or int(address) >> 64)
    return hashlib.sha256(host.encode()).hexdigest()[:6]


class VisitorRate:
    """What one process allows them."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._reads = RequestRate(_READS_A_MINUTE, clock, _TOO_OFTEN)
        self._others = RequestRate(_OTHERS_A_MINUTE, clock, _TOO_OFTEN)
        # Apart, so that those who only look for times cannot keep a driver from booking one.
        self.looking, self.booking = SearchQueue(clock), SearchQueue(clock)

    def admit(self, request: Request) -> None:
        rate = self._reads if request.method == "GET" else self._others
        rate.admit(visitor_of(request))
