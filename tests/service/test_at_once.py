"""What needs no search is decided in its request's own transaction."""

import pytest
from sqlalchemy import event

from app.planning.check import PlanRefused
from app.planning.holds import planner
from tests.harness import MORNING_PEAK, at, car, hold

pytestmark = pytest.mark.storage


def post(depot, booking, **params):
    batch = {"station_id": "s", "bookings": [booking]}
    return depot.http.post("/bookings", json=batch, params=params)


@pytest.fixture
def statements(depot):
    seen = []
    event.listen(depot.database.engine, "before_cursor_execute", lambda *a: seen.append(a[2]))
    event.listen(depot.database.engine, "commit", lambda _: seen.append("COMMIT"))
    return seen


def test_a_booking_that_fits_comes_back_confirmed_with_a_job_that_has_succeeded(depot):
    depot.put_station()
    reply = post(depot, car("10:00"))
    job, [booking] = reply.json()["job"], reply.json()["bookings"]
    assert (reply.status_code, reply.headers["location"]) == (202, f"/jobs/{job['id']}")
    assert (job["status"], booking["status"], depot.queue.job_ids) == ("succeeded", "confirmed", [])
    assert (job, booking) == (depot.get(reply.headers["location"]), depot.fresh(booking))
    assert job["result"]["sessions"] == depot.schedule()["sessions"] == [booking["session"]]
    assert [each["status"] for each in depot.events()] == ["pending", "confirmed"]
    assert post(depot, car("12:00"), wait=5).status_code == 200


def test_it_takes_one_commit_and_reads_the_depot_only_once(depot, statements):
    depot.put_station()
    depot.block("A", "08:00", "09:00")
    post(depot, car("10:00"))
    statements.clear()
    post(depot, car("11:00"))
    assert statements.count("COMMIT") == 1
    assert len(statements) <= 13
    assert not [each for each in statements if "FROM calendars" in each or "FROM prices" in each]


def test_a_change_and_a_cancellation_need_no_queue_either(depot):
    depot.put_station()
    path = f"/bookings/{depot.book(car('10:00'))['id']}"
    changed = depot.http.patch(path, json={"expected_arrival": at("11:00")}).json()
    assert (changed["job"]["status"], hold(changed)) == ("succeeded", ("A", "11:00", "11:30"))
    gone = depot.http.delete(path).json()
    assert (gone["job"]["status"], gone["status"]) == ("succeeded", "cancelled")
    assert depot.queue.job_ids == []


def test_a_displaced_booking_gets_freed_time_before_a_newcomer(depot):
    depot.put_station(2)
    both = depot.book_all(car("10:00"), car("10:00"))
    depot.block("B", "10:00", "11:00")
    kept, displaced = sorted(map(depot.fresh, both), key=lambda each: each["status"])
    depot.http.delete(f"/bookings/{kept['id']}")
    assert depot.book(car("10:00"))["status"] == "rejected"
    assert depot.fresh(displaced)["status"] == "confirmed"


@pytest.mark.parametrize(
    ("path", "method", "body", "start"),
    [
        ("/calendars/A", "PUT", {"busy": [{"start": at("10:00"), "end": at("10:20")}]}, "10:20"),
        ("/outages", "POST", {"charger_id": "A", "end": at("10:30")}, "10:30"),
        (
            "/prices",
            "POST",
            {"prices": [{"start": at("10:40"), "end": at("12:00"), "price": 0.1}]},
            "10:40",
        ),
        ("/tariff", "PUT", MORNING_PEAK, "11:00"),
    ],
)
def test_what_was_read_is_never_used_after_the_depot_has_changed(depot, path, method, body, start):
    depot.put_station()
    asked = {"station_id": "s", "booking": car("10:00", wait=60)}
    assert depot.send("POST", "/quotes", asked)["session"]["start"] == at("10:00")
    depot.send(method, f"/stations/s{path}", body)
    assert depot.send("POST", "/quotes", asked)["session"]["start"] == at(start)


def test_a_quick_plan_that_fails_its_check_confirms_nobody(depot, monkeypatch):
    def refuse(*_):
        raise PlanRefused("two cars on one charger")

    depot.put_station()
    monkeypatch.setattr(planner, "check_plan", refuse)
    assert post(depot, car("10:00")).json()["bookings"][0]["status"] == "pending"


def test_the_bound_of_a_quick_plan_is_what_the_car_would_cost_alone(depot):
    depot.put_station(tariff=MORNING_PEAK)
    alone, second = (post(depot, car("10:00", wait=60)).json()["job"]["result"] for _ in "ab")
    assert (alone["status"], alone["cost"], alone["cost_bound"]) == ("optimal", 6, 6)
    assert (second["status"], second["cost"], second["cost_bound"]) == ("feasible", 15, 6)
