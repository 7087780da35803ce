"""What one request can cost the others, and what `/ready` notices."""

import errno
import resource
import socket
import threading
from contextlib import closing, contextmanager
from datetime import timedelta
from pathlib import Path

import pytest
import uvicorn

from app.api.application import create_app
from app.planning.allowance import A_MOMENT
from app.planning.simulation import steering
from app.planning.simulation.runs import Simulation
from app.services.plans import replanning, snapshot
from app.services.work.run import run_job
from app.services.yard import follow_up
from app.storage import database
from tests.harness import DAY, FLAT, Harness, at, car

SHARED = {"method": "shared", "no_show_minutes": 15}
PEAKS = FLAT | {"demand_charges": [{"price_per_kw": 10}]}
CAUTIOUS = {"wait_risk": 1e-6, "max_wait_minutes": 7 * 24 * 60}


@pytest.fixture
def depot(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path / 'test.db'}")) as harness:
        write, harness.writers = harness.database.write, set()

        @contextmanager
        def noted():
            with write() as db:
                harness.writers.add(threading.get_ident())
                try:
                    yield db
                finally:
                    harness.writers.remove(threading.get_ident())

        harness.database.write = noted
        yield harness


def is_locked(depot):
    """By this thread, and not by the one that stores a job's progress meanwhile."""
    return threading.get_ident() in depot.writers


@pytest.fixture
def work(depot, monkeypatch):
    """Simulated arrivals, by whether the write lock was held."""
    drawn, done = Simulation.drawn, {True: 0, False: 0}

    def counted(self, cars, members, scenarios):
        run = drawn(self, cars, members, scenarios)
        done[is_locked(depot)] += run.starts.size
        return run

    depot.put_station(4, **SHARED)
    depot.book_all(*(car(f"{10 + n // 4}:00", wait=60, std=10) for n in range(32)))
    depot.travel("09:00")
    monkeypatch.setattr(Simulation, "drawn", counted)
    return done


def walk_in(depot, _):
    asked = {"station_id": "s", "booking": {"energy_kwh": 10, **CAUTIOUS}}
    return depot.send("POST", "/bookings/walk-in", asked)


def book(depot, _):
    return depot.book(car("09:30", **CAUTIOUS))


def change(depot, booking):
    depot.send("PATCH", f"/bookings/{booking['id']}", CAUTIOUS)
    return depot.fresh(booking)


@pytest.mark.parametrize("request_", [walk_in, book, change])
def test_a_long_simulation_runs_with_no_lock_held_and_gives_its_answer(depot, work, request_):
    booking = depot.book(car("09:30", wait=30))
    assert request_(depot, booking)["status"] in ("confirmed", "arrived")
    assert work[True] < A_MOMENT < work[False]


def test_an_undo_that_takes_long_to_judge_gets_its_place_from_a_job(depot, work, monkeypatch):
    booking = depot.book(car("09:30", wait=30, std=10))
    depot.report(booking, "arrived")
    monkeypatch.setattr(snapshot, "A_MOMENT", 0)
    work[True] = 0
    depot.send("DELETE", f"/bookings/{booking['id']}/events/arrived")
    assert (work[True], depot.fresh(booking)["status"]) == (0, "confirmed")


@pytest.mark.parametrize(("moment", "locked"), [(A_MOMENT, True), (0, False)])
def test_a_station_that_keeps_changing_is_locked_only_for_a_small_plan(
    depot, monkeypatch, moment, locked
):
    depot.put_station()
    booking, search, locks = depot.book(car("10:00")), replanning.plan_whole, []

    def overtaken(*arguments):
        draft = search(*arguments)
        locks.append(is_locked(depot))
        if len(locks) <= 3:
            busy = {"busy": [{"start": at("15:00"), "end": at(f"15:{len(locks)}0")}]}
            depot.http.put("/stations/s/calendars/A", json=busy).raise_for_status()
        return draft

    monkeypatch.setattr(replanning, "plan_whole", overtaken)
    monkeypatch.setattr(snapshot, "A_MOMENT", moment)
    depot.queue_a_job()
    run_job(depot.service, job_id := depot.queue.job_ids.pop())
    assert locks == [False, False, False, locked]
    assert depot.get(f"/jobs/{job_id}")["status"] == "succeeded"
    assert depot.fresh(booking)["status"] == "confirmed"


def test_what_if_takes_over_20_000_arrivals_under_demand_charges(depot):
    depot.put_station(11, PEAKS)
    booked = depot.book_all(*[car("10:00")] * 11)
    absent = dict.fromkeys(each["id"] for each in booked)
    asked = {"scenarios": [absent] * 1_999 + [{}]}
    days = depot.send("POST", f"/schedules/s_{DAY}/what-if", asked)["scenarios"]
    assert [len(each["charges"]) for each in days[-2:]] == [0, 11]
    assert days[-1]["demand_cost"] == 6_600


def test_what_if_stops_when_its_client_has_left(depot, monkeypatch):
    depot.put_station(2, PEAKS)
    depot.book_all(*(car(f"{hour}:00", wait=30) for hour in range(10, 20)))
    played, begun, ended, days = steering.Steering.played, threading.Event(), threading.Event(), []

    def counted(*arguments):
        begun.set()
        days.append(None)
        return played(*arguments)

    async def app(scope, receive, send, inner=create_app(depot.service)):  # noqa: B008
        await inner(scope, receive, send)
        ended.set()

    monkeypatch.setattr(steering.Steering, "played", counted)
    server = uvicorn.Server(uvicorn.Config(app, http="h11", lifespan="off", log_config=None))
    body = b'{"scenarios":[%b]}' % b",".join([b"{}"] * 2_000)
    head = (
        f"POST /schedules/s_{DAY}/what-if HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        (thread := threading.Thread(target=server.run, args=[[listener]])).start()
        try:
            with socket.create_connection(address) as client:
                client.sendall(head.encode() + body)
                assert begun.wait(60)
            assert ended.wait(60)
        finally:
            server.should_exit = True
            thread.join()
    assert len(days) < 1_000


def test_it_is_not_ready_while_the_file_is_at_its_limit(depot):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    size = Path(depot.database.url.database).stat().st_size
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        reply = depot.http.get("/ready")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (reply.status_code, "cannot grow" in reply.json()["detail"]) == (503, True)
    assert depot.http.get("/ready").status_code == 200


def test_it_is_not_ready_while_the_disk_is_full(depot, monkeypatch):
    def full(**_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(database, "TemporaryFile", full)
    assert depot.http.get("/ready").status_code == 503


def test_it_is_not_ready_while_a_stations_clock_fails(depot, monkeypatch):
    depot.put_station(no_show_minutes=0)
    depot.book(car("10:00"))
    with monkeypatch.context() as patched:
        patched.setattr(follow_up, "apply_timers", lambda _: 1 / 0)
        depot.travel("10:01")
        assert depot.http.get("/ready").status_code == 200
        depot.now += timedelta(minutes=5)
        assert "clock is stuck" in depot.http.get("/ready").json()["detail"]
    depot.travel("10:07")
    assert depot.http.get("/ready").status_code == 200
