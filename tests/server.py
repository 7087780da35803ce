"""`chargeslot serve` as a process of its own, on loopback."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx

CHECKOUT = Path(__file__).parents[1]


def environment(**settings):
    """With no setting of the developer's own."""
    ours = {name: value for name, value in os.environ.items() if "CHARGESLOT_" not in name}
    given = {f"CHARGESLOT_{name.upper()}": str(value) for name, value in settings.items()}
    return ours | given | {"PYTHONPATH": str(CHECKOUT)}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class Server:
    """Use it in a `with` block. It runs in `folder`, which gets its log and any SQLite file."""

    def __init__(self, folder, *flags, **settings):
        self.folder, self.flags, self.settings = Path(folder), flags, settings
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=150, trust_env=False)
        self.log = self.folder / f"server-{self.port}.log"

    def start(self):
        command = [sys.executable, "-m", "app", "serve", "--port", str(self.port), *self.flags]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=environment(**self.settings), stdout=log, stderr=log
            )
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                return self.http.get("/health").raise_for_status()
            except httpx.TransportError:
                time.sleep(0.05)
        self.kill()
        raise RuntimeError(f"the server did not come up:\n{self.log.read_text()}")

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
