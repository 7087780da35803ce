"""A plan is published only if what it was made from still stands."""

from datetime import datetime

import pytest

from app.planning.check import PlanRefused
from app.planning.holds import planner
from app.services.jobs.run import run_job
from app.services.plans import replanning
from tests.harness import at, car, hold


@pytest.fixture
def meanwhile(monkeypatch):
    """Has each of the given things happen after one search, before its plan is published."""

    def arrange(*happenings):
        waiting, search = list(happenings), replanning.plan_whole

        def overtaken(*args):
            outcome = search(*args)
            if waiting:
                waiting.pop(0)()
            return outcome

        monkeypatch.setattr(replanning, "plan_whole", overtaken)

    return arrange


def post(depot, booking):
    """Through the queue, with the job that was ahead of it out of the way."""
    depot.queue_a_job()
    reply = depot.http.post("/bookings", json={"station_id": "s", "bookings": [booking]}).json()
    depot.http.delete(f"/jobs/{depot.queue.job_ids.pop(0)}")
    return reply["job"]["id"], reply["bookings"][0]


def put_block(depot, start, end):
    busy = {"busy": [{"start": at(start), "end": at(end)}]}
    return lambda: depot.http.put("/stations/s/calendars/A", json=busy)


def test_a_plan_is_made_again_for_each_block_that_comes_in_mid_solve(depot, meanwhile):
    depot.put_station()
    meanwhile(*(put_block(depot, "10:00", end) for end in ("10:10", "10:20", "10:30")))
    job_id, booking = post(depot, car("10:00", wait=60))
    run_job(depot.service, job_id)
    assert hold(depot.fresh(booking)) == ("A", "10:30", "11:00")


def test_a_plan_is_made_again_when_the_clock_overtakes_it(depot, meanwhile):
    depot.put_station()
    depot.travel("10:09")
    meanwhile(lambda: setattr(depot, "now", datetime.fromisoformat(at("10:11"))))
    _, booking = post(depot, car("10:00", wait=60, std=10))
    depot.run_jobs()
    assert hold(depot.fresh(booking))[1] == "10:10"


def test_a_booking_cancelled_in_mid_solve_stays_cancelled(depot, meanwhile):
    depot.put_station()
    _, booking = post(depot, car("10:00"))
    meanwhile(lambda: depot.http.delete(f"/bookings/{booking['id']}"))
    depot.run_jobs()
    assert depot.fresh(booking)["status"] == "cancelled"


def test_a_job_that_runs_twice_at_once_is_stored_once(depot, meanwhile):
    depot.put_station()
    job_id, booking = post(depot, car("10:00"))
    meanwhile(lambda: run_job(depot.service, job_id))
    depot.run_jobs()
    assert [each["status"] for each in depot.events()] == ["pending", "confirmed"]
    assert depot.get(f"/jobs/{job_id}")["result"]["sessions"] == [depot.fresh(booking)["session"]]


def test_a_plan_that_fails_its_check_is_not_published(depot, monkeypatch):
    def refuse(*_):
        raise PlanRefused("two cars on one charger")

    depot.put_station()
    monkeypatch.setattr(planner, "check_plan", refuse)
    job_id, booking = post(depot, car("10:00"))
    depot.run_jobs()
    assert depot.get(f"/jobs/{job_id}")["status"] == "failed"
    assert (depot.fresh(booking)["rejection"]["reason"], depot.schedule()["served"]) == (
        "not_planned",
        0,
    )
