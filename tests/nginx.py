"""A throwaway nginx on loopback."""

import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest

from tests.server import CHECKOUT, free_port

DOCUMENTED = (CHECKOUT / "deploy" / "nginx.conf").read_text()
_AROUND = """
daemon off; master_process off; pid pid; error_log log; events {{}}
http {{
    access_log off; client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
    server {{
        listen 127.0.0.1:{port};
        location = /up {{ return 204; }}
        {location}
    }}
}}
"""


@contextmanager
def proxy(server, location=DOCUMENTED):
    """A client of an nginx that has this `location`, with `server` in the place of port 8000."""
    program = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if not program:
        pytest.skip("nginx is not installed, so its tests were skipped")
    port, location = free_port(), location.replace("http://127.0.0.1:8000", server.url)
    with (
        tempfile.TemporaryDirectory() as folder,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60, trust_env=False) as http,
    ):
        Path(folder, "conf").write_text(_AROUND.format(port=port, location=location))
        process = subprocess.Popen([program, "-p", folder, "-c", "conf", "-e", "stderr"])
        try:
            _wait_until_up(http, process)
            yield http
        finally:
            process.kill()
            process.wait()


def _wait_until_up(http, process):
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline and process.poll() is None:
        try:
            return http.get("/up")
        except httpx.TransportError:
            time.sleep(0.02)
    raise RuntimeError("nginx did not come up")
