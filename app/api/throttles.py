"""Keeps one client from taking the whole service."""

import math
import threading
import time
from collections import Counter
from collections.abc import Callable

from starlette.concurrency import run_in_threadpool

from app.domain.errors import TooMany
from app.services.context import Service
from app.services.jobs.records import count_queued

_JOBS_BETWEEN_COUNTS = 100


class RequestRate:
    """A token bucket for each key, which holds a minute's worth."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute, self._clock = per_minute, clock
        self._buckets: dict[str, tuple[float, float]] = {}
        self._lock = threading.Lock()

    def admit(self, key_id: str) -> None:
        with self._lock:
            now, per_second = self._clock(), self._per_minute / 60
            tokens, then = self._buckets.get(key_id, (self._per_minute, now))
            tokens = min(self._per_minute, tokens + (now - then) * per_second)
            if tokens < 1:
                raise TooMany(
                    f"A key may make {self._per_minute:,} requests a minute. "
                    "Slow down, or raise CHARGESLOT_REQUESTS_PER_MINUTE.",
                    retry_after=math.ceil((1 - tokens) / per_second),
                )
            self._buckets[key_id] = tokens - 1, now


class QueueRoom:
    """Counts a client's queued jobs only now and then, while it is far from the limit."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._uncounted: Counter[str] = Counter()

    async def admit(self, client: str) -> None:
        if self._uncounted[client] <= 0:
            most = self._service.settings.max_queued_jobs
            room = most - await run_in_threadpool(count_queued, self._service, client)
            if room <= 0:
                raise TooMany(
                    f"A client may have {most:,} jobs queued. Wait for some to end, "
                    "cancel some, or send bookings in batches.",
                    retry_after=5,
                )
            self._uncounted[client] = min(room, _JOBS_BETWEEN_COUNTS)
        self._uncounted[client] -= 1
