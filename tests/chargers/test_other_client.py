"""Real processes, and a client that others wrote: npm's ocpp-rpc, in strict mode."""

import os
import shutil
import subprocess
import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.chargers.support import PATIENCE
from tests.harness import FLAT
from tests.nginx import proxy
from tests.server import CHECKOUT, Server, Worker

pytestmark = pytest.mark.slow

MODULES = Path(os.environ.get("NODE_PATH") or CHECKOUT / ".venv" / "ocpp-rpc" / "node_modules")
VERSIONS = {"A": ("ocpp1.6", "RemoteStopTransaction"), "B": ("ocpp2.0.1", "RequestStopTransaction")}


def test_both_versions_through_nginx_with_a_command_from_another_process_and_a_restart(
    postgres, migrated_template, tmp_path
):
    if not (shutil.which("node") and (MODULES / "ocpp-rpc").exists()):
        pytest.skip("node or ocpp-rpc is not installed; `make test` installs the second")
    url = postgres.create("ocpp", migrated_template)
    settings = {"database_url": url, "root_path": "/chargeslot"}
    with ExitStack() as stack:
        server, worker = Server(tmp_path, "--no-worker", **settings), Worker(tmp_path, **settings)
        worker.launch()
        stack.callback(worker.kill)
        stack.enter_context(server)
        nginx = stack.enter_context(proxy(server))

        def send(method, path, body=None):
            return server.http.request(method, path, json=body).raise_for_status().json()

        def in_minutes(count):
            return (datetime.now(UTC) + timedelta(minutes=count)).isoformat()

        def until(condition):
            deadline = time.monotonic() + PATIENCE
            while not condition():
                assert time.monotonic() < deadline
                time.sleep(0.1)

        chargers = [{"id": each, "power_kw": 60, "ocpp": {"identity": each}} for each in VERSIONS]
        station = {"timezone": "UTC", "chargers": chargers, "tariff": FLAT}
        send("PUT", "/stations/s", station | {"policy": {"no_show_minutes": 30}})
        cheap = {"start": in_minutes(60), "end": in_minutes(300), "price": 0.01}
        send("POST", "/stations/s/prices", {"prices": [cheap]})
        terms = {"expected_arrival": in_minutes(10), "energy_kwh": 20, "max_wait_minutes": 120}
        batch = {"station_id": "s", "bookings": [terms | {"id_tag": each} for each in VERSIONS]}
        bookings = send("POST", "/bookings?wait=60", batch)["bookings"]
        key, operator = (server.create_key(role) for role in ("charger", "operator"))
        server.http.headers["Authorization"] = f"Bearer {operator}"

        clients, address = {}, f"ws://127.0.0.1:{nginx.base_url.port}/chargeslot/ocpp/s"
        for name, (protocol, _) in VERSIONS.items():
            script = Path(__file__).with_name("charger.js")
            clients[name] = client = subprocess.Popen(
                ["node", script, address, name, protocol, key, name.lower()],
                env=os.environ | {"NODE_PATH": str(MODULES)},
                stdout=subprocess.PIPE,
                text=True,
            )
            stack.enter_context(client)
            stack.callback(client.kill)
        assert [each.stdout.readline() for each in clients.values()] == ["SetChargingProfile\n"] * 2

        # A's stop is made by the worker while A is connected.
        bus = {"busy": [{"start": in_minutes(0.5), "end": in_minutes(30)}]}
        send("PUT", "/stations/s/calendars/A", bus)
        assert clients["A"].wait(PATIENCE) == 0
        # B's is made while no server runs.
        worker.kill()
        send("PUT", "/stations/s/calendars/B", bus)
        server.kill()
        worker.start()
        server.start()
        assert clients["B"].wait(PATIENCE * 2) == 0

        for client, (_, stop) in zip(clients.values(), VERSIONS.values(), strict=True):
            assert stop in client.stdout.read().split()
        for booking in bookings:
            path = f"/bookings/{booking['id']}"
            until(lambda path=path: send("GET", path)["cut_short"])
            send("POST", f"{path}/events", {"type": "left"})
            assert send("GET", path)["session"]["energy_kwh"] == 2.5
    postgres.drop("ocpp")
