"""Bounds the planning that all visitors together can cause, however many addresses they have."""

import asyncio
import contextvars
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from app.api.throttles import RequestRate
from app.domain.errors import TooMany

T = TypeVar("T")

_SECONDS_A_MINUTE, _SECONDS_FOR_ONE = 20, 10
_MOST_WAITING, _MOST_FOR_ONE = 10, 3
# Only a process's first search takes longer, as it compiles the queue. That is nobody's fault.
_MOST_CHARGED_SECONDS = 3
_BUSY = "Many drivers are asking just now. Please try again in a moment."


class SearchQueue:
    """One at a time, on a thread of its own. One that waits has no thread, connection or lock."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._thread = clock, ThreadPoolExecutor(1, "visitors")
        self._all = RequestRate(_SECONDS_A_MINUTE, clock, _BUSY)
        self._each = RequestRate(_SECONDS_FOR_ONE, clock, _BUSY)
        self._waiting: list[str] = []

    async def run(self, visitor: str, search: Callable[[], T]) -> T:
        if len(self._waiting) >= _MOST_WAITING or self._waiting.count(visitor) >= _MOST_FOR_ONE:
            raise TooMany(_BUSY, retry_after=2)
        self._waiting.append(visitor)
        try:
            context = contextvars.copy_context()
            turn = self._thread.submit(context.run, self._timed, visitor, search)
            return await asyncio.wrap_future(turn)
        finally:
            self._waiting.remove(visitor)

    def _timed(self, visitor: str, search: Callable[[], T]) -> T:
        allowances = (self._each, visitor), (self._all, "")
        for rate, key in allowances:
            rate.admit(key, cost=0)
        began = self._clock()
        try:
            return search()
        finally:
            for rate, key in allowances:
                rate.charge(key, min(self._clock() - began, _MOST_CHARGED_SECONDS))
