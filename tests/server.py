"""`chargeslot serve` and `chargeslot worker` as processes of their own, on loopback."""

import itertools
import os
import random
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx

CHECKOUT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "app"]


def environment(**settings):
    """With no setting of the developer's own. Whatever it is sent, it calls only loopback."""
    settings.setdefault("outbound_hosts", "127.0.0.1")
    ours = {name: value for name, value in os.environ.items() if "CHARGESLOT_" not in name}
    given = {f"CHARGESLOT_{name.upper()}": str(value) for name, value in settings.items()}
    return ours | given | {"PYTHONPATH": str(CHECKOUT)}


def _ports():
    """Below those that the system hands out, and apart for each process of a parallel run."""
    worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    own = range(12_000 + worker % 10 * 2_000, 14_000 + worker % 10 * 2_000)
    return itertools.islice(itertools.cycle(own), random.SystemRandom().randrange(len(own)), None)


_PORTS = _ports()


def free_port():
    """One that stays free while a process starts or restarts, which one from bind(0) may not."""
    for port in itertools.islice(_PORTS, 100):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise RuntimeError("no port is free")


def chargeslot(*arguments, folder, **settings):
    """Runs a command to its end."""
    options = {"capture_output": True, "text": True, "timeout": 120, "check": False}
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], cwd=folder, env=environment(**settings), **options
    )


class _Process:
    """Use it in a `with` block. It runs in `folder`, which gets its log and any SQLite file."""

    def __init__(self, folder, *flags, **settings):
        self.folder, self.flags, self.settings = Path(folder), flags, settings
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=150, trust_env=False)
        self.log = self.folder / f"{self.command[0]}-{self.port}.log"

    def launch(self):
        command = [*COMMAND, *self.command, str(self.port), *self.flags]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=environment(**self.settings), stdout=log, stderr=log
            )

    def wait_until_up(self):
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                return self.http.get(self.probe).raise_for_status()
            except httpx.TransportError:
                time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"the process did not come up:\n{self.log.read_text()}")

    def start(self):
        self.launch()
        self.wait_until_up()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        """Returns the exit code."""
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.kill()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.http.close()
        self.stop()


class Server(_Process):
    command, probe = ("serve", "--port"), "/health"

    def create_key(self, role, name="tester"):
        arguments = ("keys", "create", "--role", role, "--name", name)
        return chargeslot(*arguments, folder=self.folder, **self.settings).stdout.strip()


class Worker(_Process):
    command, probe = ("worker", "--metrics-port"), "/metrics"
