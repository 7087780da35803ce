"""Installs the project away from the checkout, as a wheel and from git, and uses both."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

import httpx

CHECKOUT = Path(__file__).resolve().parents[1]
PROBLEM = CHECKOUT / "examples" / "problem.json"
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name != "PYTHONPATH" and not name.startswith("CHARGESLOT_")
}
USE = """
import json, pathlib, sys, typing
import chargeslot
plan = chargeslot.solve(json.loads(pathlib.Path(sys.argv[1]).read_text()))
print(typing.assert_type(plan.served, int))
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, check=True, stdout=subprocess.PIPE)
    return done.stdout


def check_solve(command, folder):
    # `bp` also proves that the net's weights were shipped.
    for method in ("adaptive", "bp"):
        plan = json.loads(run(command, "solve", PROBLEM, "--method", method, "--json", cwd=folder))
        assert plan["served"] > 0, plan


def check_import(python, folder):
    (folder / "use.py").write_text(USE)
    assert int(run(python, "use.py", PROBLEM, cwd=folder)) > 0
    # Strict, so that it fails if the installed packages do not offer their types.
    mypy = sys.executable, "-m", "mypy", "--strict", "--python-executable", python
    run(*mypy, "use.py", cwd=folder)


def check_serve(command, folder):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = subprocess.Popen([command, "serve", "--port", str(port)], cwd=folder, env=ENVIRONMENT)
    try:
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=90) as client:
            wait_for_health(client, server)
            reply = client.post("/solve?wait=60", json=json.loads(PROBLEM.read_text()))
            assert reply.json()["job"]["result"]["served"] > 0, reply.text
            for page in ("/", "/docs", "/static/js/main.js"):
                client.get(page).raise_for_status()
    finally:
        server.terminate()
        server.wait(60)


def wait_for_health(client, server):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline and server.poll() is None:
        try:
            return client.get("/health").raise_for_status()
        except httpx.TransportError:
            time.sleep(0.2)
    raise SystemExit("the installed server did not come up")


def main():
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        run(sys.executable, "-m", "build", "--wheel", "--outdir", scratch, CHECKOUT, cwd=scratch)
        venv.create(scratch / "venv", with_pip=True)
        pip, command = scratch / "venv/bin/pip", scratch / "venv/bin/chargeslot"
        sources = {"wheel": next(scratch.glob("*.whl")), "git": f"git+{CHECKOUT.as_uri()}"}
        for kind, source in sources.items():
            folder = scratch / kind
            folder.mkdir()
            run(pip, "install", "-q", "-c", CHECKOUT / "constraints.txt", source, cwd=folder)
            check_solve(command, folder)
            check_import(scratch / "venv/bin/python", folder)
            check_serve(command, folder)
            run(pip, "uninstall", "-q", "-y", "chargeslot", cwd=folder)
            print(f"installed from {kind}: solve, import and serve work")


if __name__ == "__main__":
    main()
