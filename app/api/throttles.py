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

    def __init__(
        self, per_minute: int, clock: Callable[[], float] = time.monotonic, refusal: str = ""
    ) -> None:
        self._per_minute, self._clock = per_minute, clock
        self._refusal = refusal or (
            f"A key may make {per_minute:,} requests a minute. "
            "Slow down, or raise CHARGESLOT_REQUESTS_PER_MINUTE."
        )
        self._buckets: dict[str, tuple[float, float]] = {}
        self._swept_at, self._lock = clock(), threading.RLock()

    def admit(self, key_id: str, cost: float = 1) -> None:
        with self._lock:
            if (short := cost - self._tokens(key_id, self._clock())) > 0:
                raise TooMany(self._refusal, retry_after=math.ceil(short * 60 / self._per_minute))
            self.charge(key_id, cost)

    def charge(self, key_id: str, cost: float) -> None:
        """Also into debt, for a cost that is known only afterwards."""
        with self._lock:
            now = self._clock()
            self._buckets[key_id] = self._tokens(key_id, now) - cost, now
            if now > self._swept_at + 60:
                # A full bucket is as good as none, so nobody is remembered for long.
                used = [key for key in self._buckets if self._tokens(key, now) < self._per_minute]
                self._swept_at, self._buckets = now, {key: self._buckets[key] for key in used}

    def _tokens(self, key_id: str, now: float) -> float:
        tokens, then = self._buckets.get(key_id, (self._per_minute, now))
        return min(self._per_minute, tokens + (now - then) * self._per_minute / 60)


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
