"""Schemathesis against our own OpenAPI document."""

import subprocess
import sys

import pytest

from tests.crowds import booking
from tests.harness import station
from tests.server import Server

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
]
# So that requests reach stored things, and no generated `wait` holds the run up.
SETTINGS = """
[parameters]
station_id = "example"
charger_id = "A"
booking_id = "{id}"
schedule_id = "example_{day}"
wait = 0
"""


@pytest.mark.slow
def test_no_request_gets_a_500_or_a_reply_outside_the_schema(tmp_path):
    with Server(tmp_path) as server:
        server.http.put("/stations/example", json=station())
        batch = {"station_id": "example", "bookings": [booking(600)]}
        [stored] = server.http.post("/bookings?wait=60", json=batch).json()["bookings"]
        settings = SETTINGS.format(id=stored["id"], day=stored["expected_arrival"][:10])
        (tmp_path / "schemathesis.toml").write_text(settings)
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        command += ["--checks", ",".join(CHECKS), "--seed", "1", "--max-examples", "10"]
        command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "generated" in done.stdout
    assert "Traceback" not in server.log.read_text()
