"""python -m benchmarks.service.chargers: a booking's time beside 500 chargers, and with none."""

import asyncio
import json
import math
import random
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import numpy as np
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.service.common import DAY, book, booking, percentiles, send, timed
from benchmarks.service.servers import Server, Setup, parser, setups
from benchmarks.tables import print_table

_DEPOT = 50
_BOOKINGS_A_DAY = 40


async def call(socket: ClientConnection, action: str, payload: dict) -> dict:
    await socket.send(json.dumps([2, "1", action, payload]))
    kind, _, reply = json.loads(await socket.recv())
    assert kind == 3, reply
    return reply


class Fleet:
    """Each charger runs a transaction, and sends its meter's value once a minute."""

    def __init__(self, port: int, count: int) -> None:
        self._port, self._count = port, count
        self.ready, self.done = threading.Event(), threading.Event()
        self.readings = 0

    async def run(self) -> None:
        charging = [await self._start(number) for number in range(self._count)]
        self.ready.set()
        began = time.monotonic()
        while not self.done.is_set():
            socket, transaction = charging[self.readings % self._count]
            self.readings += 1
            now = datetime.now(UTC).isoformat()
            values = [{"timestamp": now, "sampledValue": [{"value": str(self.readings)}]}]
            body = {"connectorId": 1, "transactionId": transaction, "meterValue": values}
            await call(socket, "MeterValues", body)
            await asyncio.sleep(began + self.readings * 60 / self._count - time.monotonic())
        await asyncio.gather(*(socket.close() for socket, _ in charging))

    async def _start(self, number: int) -> tuple[ClientConnection, int]:
        url = f"ws://127.0.0.1:{self._port}/ocpp/s{number // _DEPOT}/C{number % _DEPOT}"
        socket = await connect(url, subprotocols=["ocpp1.6"], proxy=None, ping_interval=None)
        start = {"connectorId": 1, "idTag": f"bus-{number}", "meterStart": 0}
        now = {"timestamp": datetime.now(UTC).isoformat()}
        return socket, (await call(socket, "StartTransaction", start | now))["transactionId"]


@contextmanager
def charging(server: Server, count: int) -> Iterator[Fleet]:
    fleet = Fleet(server.port, count)
    thread = threading.Thread(target=asyncio.run, args=[fleet.run()], daemon=True)
    thread.start()
    while not fleet.ready.wait(1):
        assert thread.is_alive(), "the chargers could not connect"
    try:
        yield fleet
    finally:
        fleet.done.set()
        thread.join(30)


def make_depots(server: Server, count: int) -> None:
    listed = [
        {"id": f"C{n}", "power_kw": 100, "ocpp": {"identity": f"C{n}"}} for n in range(_DEPOT)
    ]
    body = {
        "timezone": "UTC",
        "chargers": listed,
        "tariff": {"currency": "EUR", "default_price": 1},
    }
    for number in range(math.ceil(count / _DEPOT)):
        send(server.http, "PUT", f"/stations/s{number}", body)


def measure(setup: Setup, count: int, seconds: float) -> list[list[str]]:
    """Two like services take each booking in turn, so the machine's moods are the same for both."""
    with setup.running() as [alone], setup.running() as [beside]:
        servers, draw = [alone, beside], random.Random(0)
        for server in servers:
            make_depots(server, count)
            book(server.http, "s0", [booking(random.Random(1))])
        with charging(beside, count) as fleet:
            times: dict[Server, list[float]] = {each: [] for each in servers}
            before, began = [each.cpu_seconds() for each in servers], time.monotonic()
            while time.monotonic() < began + seconds:
                one = [booking(draw, DAY + timedelta(len(times[alone]) // _BOOKINGS_A_DAY))]
                for server in draw.sample(servers, 2):
                    times[server].append(timed(book, server.http, "s0", one)[0])
            spent = [each.cpu_seconds() - then for each, then in zip(servers, before, strict=True)]
            rate = fleet.readings * 60 / (time.monotonic() - began)
    ratio = np.median(times[beside]) / np.median(times[alone])
    print(f"{setup.database}: {len(times[alone])} bookings each; ratio of the medians {ratio:.2f}")
    return [
        [setup.database, case, *percentiles(times[each]), f"{1000 * cpu / len(times[each]):.1f}"]
        for case, each, cpu in zip(
            ("none", f"{count}, with {rate:.0f} readings a minute"), servers, spent, strict=True
        )
    ]


def main() -> None:
    options = parser("A single booking's time with and without chargers connected.", ("sqlite",))
    options.add_argument("--chargers", type=int, default=500)
    options.add_argument("--seconds", type=float, default=60)
    arguments = options.parse_args()
    rows = [
        row
        for setup in setups(arguments)
        for row in measure(setup, arguments.chargers, arguments.seconds)
    ]
    print("Milliseconds. The processor's are all that the service spent, divided by the bookings.")
    print_table(["database", "chargers", "median", "p95", "processor"], rows)


if __name__ == "__main__":
    main()
