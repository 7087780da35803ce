"""Several processes on one database, and what happens when one of them goes."""

import json
import os
import signal
import time
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest

from tests.crowds import booking, crowded_problem
from tests.harness import station
from tests.postgres import Cluster
from tests.server import Server, Worker, chargeslot, free_port

pytestmark = pytest.mark.slow


def book(server, station_id, minute, wait=60):
    batch = {"station_id": station_id, "bookings": [booking(minute)]}
    return server.http.post("/bookings", params={"wait": wait}, json=batch)


def start_a_long_plan(server):
    """At a station named `crowded`. Returns the path of its job, once that is running."""
    problem = crowded_problem()
    server.http.put("/stations/crowded?wait=60", json=problem["station"])
    batch = {"station_id": "crowded", "bookings": problem["bookings"][:500]}
    path = server.http.post("/bookings", json=batch).headers["location"]
    while server.http.get(path, params={"wait": 0.05}).json()["status"] == "queued":
        pass
    return path


def test_processes_that_start_at_once_migrate_safely_and_share_the_work(tmp_path, postgres):
    url = postgres.create("at_once")
    first, second = (Server(tmp_path, "--no-worker", database_url=url) for _ in range(2))
    with ExitStack() as stack:
        processes = [first, second, Worker(tmp_path, database_url=url)]
        for process in processes:
            process.launch()
            stack.push(process)
        for process in processes:
            process.wait_until_up()
        first.http.put("/stations/s", json=station())
        statuses = [
            book(each, "s", 600).json()["bookings"][0]["status"] for each in (second, first)
        ]
        assert statuses == ["confirmed", "rejected"]
        assert first.http.get("/ready").json()["workers"] == 1


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_another_worker_takes_over_the_job_of_one_that_is_gone(tmp_path, postgres, how):
    settings = {"database_url": postgres.create(f"takeover_{how}"), "takeover_seconds": 2}
    with Server(tmp_path, "--no-worker", **settings) as api, Worker(tmp_path, **settings) as first:
        path = start_a_long_plan(api)
        assert getattr(first, how)() in (None, 0)
        assert api.http.get(path).json()["status"] in ("queued", "running")
        with Worker(tmp_path, **settings):
            assert api.http.get(path, params={"wait": 120}).json()["status"] == "succeeded"
        assert api.http.get("/bookings?status=pending").json()["items"] == []


def test_a_long_plan_at_one_station_holds_up_no_other(server):
    path = start_a_long_plan(server)
    server.http.put("/stations/quick", json=station())
    assert book(server, "quick", 600).json()["bookings"][0]["status"] == "confirmed"
    assert server.http.delete(path).json()["status"] == "cancelled"


def test_a_second_process_on_a_sqlite_file_is_refused_but_keys_work_beside_it(tmp_path):
    with Server(tmp_path) as server:
        second = chargeslot("worker", folder=tmp_path)
        assert (second.returncode, "already using the SQLite file" in second.stderr) == (1, True)

        key = server.create_key("viewer", "wall")
        headers = {"Authorization": f"Bearer {key}", "X-Request-ID": "mine"}
        assert server.http.get(f"/jobs/{key}", headers=headers).status_code == 404
        assert "wall" in chargeslot("keys", "list", folder=tmp_path).stdout
        chargeslot("keys", "revoke", "wall", folder=tmp_path)
        assert server.http.get("/stations", headers=headers).status_code == 401
        assert server.stop() == 0
    assert key not in server.log.read_text()
    lines = [json.loads(line) for line in server.log.read_text().splitlines()]
    mine = [
        (line["status"], line.get("client")) for line in lines if line.get("request_id") == "mine"
    ]
    assert mine == [(404, "wall"), (401, None)]


def test_with_no_key_it_refuses_to_listen_beyond_loopback(tmp_path):
    done = chargeslot("serve", "--host", "0.0.0.0", "--port", free_port(), folder=tmp_path)
    assert (done.returncode, "chargeslot keys create" in done.stderr) == (1, True)


@pytest.mark.usefixtures("postgres")
def test_a_database_that_is_away_gives_503_until_it_is_back(tmp_path):
    with Cluster() as cluster, Server(tmp_path, database_url=cluster.create("away")) as server:
        server.http.put("/stations/s?wait=60", json=station())
        cluster.stop()
        for reply in (book(server, "s", 600), server.http.get("/ready")):
            assert (reply.status_code, reply.headers["retry-after"]) == (503, "1")
        assert server.http.get("/health").status_code == 200
        cluster.start()
        assert book(server, "s", 600).json()["bookings"][0]["status"] == "confirmed"


def test_metrics_count_requests_plans_and_rejections(server):
    def read():
        lines = server.http.get("/metrics").text.splitlines()
        return {
            line.rpartition(" ")[0]: float(line.split()[-1]) for line in lines if line[0] != "#"
        }

    server.http.put("/stations/counted?wait=60", json=station())
    before = read()
    for _ in range(2):
        book(server, "counted", 600)
    after = read()
    for name, rise in (
        ('chargeslot_requests_total{method="POST",route="/bookings",status="200"}', 2),
        ('chargeslot_solve_seconds_count{kind="fit"}', 2),
        ("chargeslot_plan_gap_count", 2),
        ('chargeslot_rejections_total{reason="full"}', 1),
    ):
        assert after[name] - before.get(name, 0) == rise
    assert after['chargeslot_queue_depth{status="queued"}'] == 0


def siblings_of(server):
    """The ids of the processes that it started to serve beside it."""
    children = Path(f"/proc/{server.process.pid}/task/{server.process.pid}/children")
    commands = {int(each): Path(f"/proc/{each}/cmdline") for each in children.read_text().split()}
    return [each for each, command in commands.items() if "spawn_main" in command.read_text()]


@pytest.mark.parametrize("ending", ["stop", "first is killed", "second is killed"])
def test_the_processes_of_one_command_share_its_port_and_end_together(tmp_path, postgres, ending):
    url = postgres.create(ending.replace(" ", "_") + "_of_two")
    with Server(tmp_path, "--processes", "2", database_url=url) as server:
        deadline = time.monotonic() + 60
        while server.http.get("/ready").json()["workers"] < 2:
            assert time.monotonic() < deadline
            time.sleep(0.1)
        [second] = siblings_of(server)
        if ending == "stop":
            assert server.stop() == 0
        elif ending == "second is killed":
            os.kill(second, signal.SIGKILL)
            assert server.process.wait(60) != 0
        else:
            server.process.send_signal(signal.SIGSTOP)
            assert httpx.get(f"{server.url}/ready", timeout=60, trust_env=False).is_success
            server.kill()
        with pytest.raises(httpx.TransportError):  # noqa: PT012
            while time.monotonic() < deadline:
                server.http.get("/health")
                time.sleep(0.1)


def test_several_processes_on_sqlite_are_refused_with_the_cure(tmp_path):
    done = chargeslot("serve", "--processes", 2, "--port", free_port(), folder=tmp_path)
    assert done.returncode != 0
    assert "--processes" in done.stderr
    assert "PostgreSQL" in done.stderr
