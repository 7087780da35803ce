"""A plan is published only if what it was made from still stands."""

from dataclasses import replace
from datetime import datetime
from types import SimpleNamespace

import pytest

from app.domain.booking import Booking
from app.domain.station import Station
from app.domain.time import minutes
from app.planning.check import PlanRefused
from app.planning.holds import fit, planner
from app.planning.outcome import Outcome
from app.planning.situation import Depot, Situation
from app.services.bookings.quotes import quote
from app.services.context import ANYONE
from app.services.plans import replanning
from app.services.plans.publishing import Draft, still_stands
from app.services.plans.snapshot import Snapshot
from app.services.work.run import run_job
from tests.harness import at, car, hold, station
from tests.planning.problems import solve
from tests.planning.test_checker import shifted

pytestmark = pytest.mark.storage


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


def session_at(clock_time, length=30):
    return solve(car(clock_time, length)).sessions[0].replace(booking_id="b")


@pytest.mark.parametrize(
    ("old", "new", "made", "stored", "no_show", "stands"),
    [
        pytest.param(None, ["10:00"], "10:08", "10:09", None, True, id="in the current slot"),
        pytest.param(None, ["10:00"], "10:09", "10:10", None, False, id="now in the past"),
        pytest.param(["10:00"], ["11:00"], "09:28", "09:29", None, True, id="moved in time"),
        pytest.param(["10:00"], ["11:00"], "09:29", "09:30", None, False, id="frozen meanwhile"),
        pytest.param(["10:00"], ["11:00"], "09:30", "09:31", None, True, id="known to be frozen"),
        pytest.param(["10:00"], ["10:00", 40], "09:29", "09:30", None, True, id="only longer"),
        pytest.param(["10:00"], ["10:00", 40], "09:59", "10:00", None, False, id="car has begun"),
        pytest.param(["10:00"], ["10:00", 40], "09:59", "10:10", 30, True, id="car not yet here"),
        pytest.param(["10:00"], ["10:00"], "09:59", "10:10", None, True, id="begun but untouched"),
    ],
)
def test_a_plan_stands_unless_the_clock_has_overtaken_a_move(
    old, new, made, stored, no_show, stands
):
    site = Station.parse(station(freeze_minutes=30, no_show_minutes=no_show))
    situation = Situation(Depot(site), [], now=minutes(datetime.fromisoformat(at(made))))
    draft = Draft(
        Snapshot(1, None, situation, movable={}, off_grid={}, holds={}, over=frozenset()),
        Outcome.of([session_at(*new)]),
        held={"b": session_at(*old)} if old else {},
    )
    now = datetime.fromisoformat(at(stored))
    ledger = SimpleNamespace(row=SimpleNamespace(revision=1), station=site, now=now)
    assert still_stands(ledger, draft) == stands


def test_a_neighbour_is_not_moved_to_a_place_that_fails_its_check(depot, monkeypatch):
    def too_late(*args, **kwargs):
        outcome = planner.unchecked_plan(*args, **kwargs)
        return replace(outcome, answers=[shifted(outcome.answers[0], 60), *outcome.answers[1:]])

    depot.put_station()
    depot.book(car("10:00", wait=30), method="deterministic")
    monkeypatch.setattr(fit, "unchecked_plan", too_late)
    with pytest.raises(PlanRefused, match="begins too late"):
        quote(depot.service, ANYONE, "s", Booking.parse(car("10:00")), None)
