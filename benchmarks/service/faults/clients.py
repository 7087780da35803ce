"""Clients that book, change, cancel and check in, and remember what they were told."""

import random
import time
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import httpx

from benchmarks.service.common import DAY, booking, client

STATIONS = {"a": "adaptive", "b": "adaptive", "c": "shared", "d": "shared"}
PATIENCE_SECONDS = 180

_NEXT_EVENT = {"confirmed": "arrived", "arrived": "started", "charging": "finished"}


class Client:
    """Sends each request until it is answered."""

    def __init__(self, url: str, seed: int) -> None:
        self.http, self.seed, self.draw = client(url), seed, random.Random(seed)
        self.told: dict[str, dict] = {}
        self.counts: Counter[str] = Counter()
        self._ahead: list[str] = []
        self._visitor: dict | None = None
        self._turns = self._sent = 0

    def act(self) -> None:
        """In a fixed round, so that even a short run has some of each."""
        round_ = [self.book, self.visit, self.change, self.visit, self.book, self.cancel]
        self._turns += 1
        round_[(self._turns + self.seed) % len(round_)]()

    def book(self) -> None:
        """One is mostly decided in its request, and two always by a job."""
        day = DAY + timedelta(self.draw.randrange(4))
        cars = [booking(self.draw, day) for _ in range(self.draw.choice([1, 1, 2]))]
        self._ahead += [each["id"] for each in self._book(cars)]

    def change(self) -> None:
        if self._ahead:
            old = self.told[self.draw.choice(self._ahead)]
            # Less energy always fits, so a repeat cannot be refused after its first try was stored.
            less = {"energy_kwh": old["energy_kwh"] - 1}
            self._note("changed", self._send("PATCH", f"/bookings/{old['id']}", less))

    def cancel(self) -> None:
        if self._ahead:
            key = self._ahead.pop(self.draw.randrange(len(self._ahead)))
            self._note("cancelled", self._send("DELETE", f"/bookings/{key}"))

    def visit(self) -> None:
        """The next step of a car that books for now, arrives, starts and finishes."""
        if self._visitor is None:
            now = datetime.now(UTC).isoformat(timespec="seconds")
            car = {"expected_arrival": now, "energy_kwh": 20, "max_wait_minutes": 120}
            [self._visitor] = self._book([car])
            return
        path = f"/bookings/{self._visitor['id']}"
        status = self._send("GET", path)["status"]
        if status in _NEXT_EVENT:
            event = {"type": _NEXT_EVENT[status]}
            self._note("checked in", self._send("POST", f"{path}/events", event))
        if status not in ("pending", "confirmed", "arrived"):
            self._visitor = None

    def _book(self, cars: list[dict]) -> list[dict]:
        """A repeat is told by its references, or else by its Idempotency-Key."""
        self._sent += 1
        name, headers = f"{self.seed}-{self._sent}", {}
        if self.draw.random() < 0.25:
            headers["Idempotency-Key"] = name
        else:
            cars = [car | {"reference": f"{name}-{index}"} for index, car in enumerate(cars)]
        batch = {"station_id": self.draw.choice([*STATIONS]), "bookings": cars}
        stored = self._send("POST", "/bookings", batch, headers)["bookings"]
        for each in stored:
            self._note("booked", each)
        return stored

    def _note(self, action: str, reply: dict | None) -> None:
        if reply:
            self.told[reply["id"]] = reply
            self.counts[action] += 1

    def _send(
        self, method: str, path: str, body: object = None, headers: dict | None = None
    ) -> dict | None:
        """None if it is refused."""
        deadline, cut_off = time.monotonic() + PATIENCE_SECONDS, False
        while time.monotonic() < deadline:
            with suppress(httpx.ConnectError):
                try:
                    reply = self.http.request(method, path, json=body, headers=headers)
                except (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError):
                    cut_off = True
                    continue
                if "retry-after" not in reply.headers:
                    self.counts["cut off"] += cut_off
                    return None if reply.status_code == 409 else reply.raise_for_status().json()
            time.sleep(0.2)
        raise TimeoutError(f"{method} {path} was never answered")
