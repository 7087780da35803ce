import json
import re

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import text

from app.domain.access import Grant
from app.domain.plan import Progress, ScenarioModel
from app.services.access.keys import create_key, revoke_key
from app.services.context import ANYONE
from app.services.jobs.client_view import own_part
from app.services.jobs.records import get_job
from tests.harness import DAY, car, station


class Client:
    def __init__(self, depot, role, name, stations=None):
        grant = Grant(role=role, client=name, stations=stations)
        self.depot, self.key = depot, create_key(depot.database, grant, depot.now)

    def ask(self, method, path, body=None):
        headers = {"Authorization": f"Bearer {self.key}"}
        reply = self.depot.http.request(method, path, json=body, headers=headers)
        self.depot.run_jobs()
        return reply

    def get(self, path):
        return self.ask("GET", path).raise_for_status().json()

    def book(self, booking, station_id="s"):
        batch = {"station_id": station_id, "bookings": [booking]}
        reply = self.ask("POST", "/bookings", batch).raise_for_status().json()
        return reply["bookings"][0]["id"], reply["job"]["id"]


def routes(depot):
    paths = depot.get("/openapi.json")["paths"]
    return [
        (method.upper(), path, re.sub(r"\{\w+\}", "s", path), operation)
        for path, operations in paths.items()
        for method, operation in operations.items()
    ]


def test_once_there_is_a_key_every_route_but_the_probes_needs_one(depot):
    Client(depot, "operator", "ops")
    let_in = set()
    for method, path, url, operation in routes(depot):
        reply = depot.http.request(method, url, content=b"{not json")
        assert (reply.status_code == 401) == ("security" in operation)
        if reply.status_code != 401:
            let_in.add(path)
    assert {"/health"} <= let_in <= {"/health", "/ready"}
    assert depot.http.get("/stations").headers["WWW-Authenticate"] == "Bearer"


def test_a_viewer_may_get_everything_and_do_nothing_else(depot):
    viewer = Client(depot, "viewer", "wall")
    for method, path, url, _ in routes(depot):
        assert (viewer.ask(method, url).status_code == 403) == (method != "GET"), (method, path)


def test_an_app_reaches_only_quotes_bookings_jobs_events_and_stations(depot):
    app = Client(depot, "app", "one")
    reached = {
        (method, path)
        for method, path, url, _ in routes(depot)
        if app.ask(method, url).status_code != 403
    }
    own = ("/quotes", "/bookings", "/jobs", "/events", "/templates", "/me", "/health", "/ready")
    own += ("/webhooks",)
    assert {each for each in reached if not each[1].startswith(own)} == {
        ("GET", "/stations"),
        ("GET", "/stations/{station_id}"),
        ("GET", "/stations/{station_id}/statement"),
        ("GET", "/stations/{station_id}/customers"),
        ("GET", "/stations/{station_id}/customers/{customer}"),
    }
    assert {("POST", "/quotes"), ("PATCH", "/bookings/{booking_id}"), ("GET", "/events")} < reached
    assert app.ask("GET", "/a-route-added-later").status_code == 403


def test_another_apps_bookings_jobs_and_events_do_not_exist_for_it(depot):
    depot.put_station(2)
    one, two = Client(depot, "app", "one"), Client(depot, "app", "two")
    booking, job = one.book(car("10:00"))
    for method, path, body in [
        ("GET", f"/bookings/{booking}", None),
        ("PATCH", f"/bookings/{booking}", {"max_wait_minutes": 5}),
        ("DELETE", f"/bookings/{booking}", None),
        ("POST", f"/bookings/{booking}/events", {"type": "arrived"}),
        ("GET", f"/jobs/{job}", None),
        ("DELETE", f"/jobs/{job}", None),
    ]:
        assert two.ask(method, path, body).status_code == 404
    for path in ("/bookings", "/jobs", "/events"):
        assert two.get(path)["items"] == []
        assert one.get(path)["items"]


def test_an_apps_job_shows_and_counts_only_its_own_bookings(depot):
    depot.put_station(2)
    one, two = Client(depot, "app", "one"), Client(depot, "app", "two")
    # With no records, `history` warns, and names the booking.
    theirs, their_job = one.book(
        car("10:00", 60, 30, 5, reference="secret", distribution="history")
    )
    assert "secret" in one.get(f"/jobs/{their_job}")["result"]["warnings"][0]
    mine, job_id = two.book(car("10:00"))

    job = two.get(f"/jobs/{job_id}")
    assert [each["booking_id"] for each in job["result"]["sessions"]] == [mine]
    assert job["progress"] == {"served": 1, "served_bound": 1, "cost": 9, "cost_bound": 9}
    assert (job["result"]["served"], job["result"]["cost"]) == (1, 9)
    seen = json.dumps([job, two.get("/jobs"), two.get("/events")])
    assert "secret" not in seen
    assert theirs not in seen


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_no_figure_of_an_apps_job_follows_from_anothers_cost(depot, status):
    depot.put_station(2)
    one, two = Client(depot, "app", "one"), Client(depot, "app", "two")
    theirs, _ = one.book(car("10:00", 60))
    _, job_id = two.book(car("10:00"))
    job = get_job(depot.service, ANYONE, job_id)
    mine = job.result.sessions[-1]

    def seen(cost):
        sessions = [mine, mine.replace(booking_id=theirs, cost=cost, expected_cost=cost)]
        model = ScenarioModel(status="optimal", cost=cost + 9, bound=cost + 9, scenarios=1)
        totals = {"cost": cost + 9, "expected_cost": cost + 9, "cost_bound": 1}
        plan = job.result.replace(sessions=sessions, scenario_model=model, status=status, **totals)
        with depot.database.read() as db:
            return own_part(db, "two", job.replace(result=plan, progress=Progress.of(plan)))

    assert seen(18) == seen(50)
    assert (seen(18).result.cost, seen(18).result.scenario_model) == (9, None)


def test_a_reference_belongs_to_its_client_and_outlives_the_key(depot):
    depot.put_station(3)
    old, other = Client(depot, "app", "one"), Client(depot, "operator", "ops")
    first, _ = old.book(car("10:00", reference="r"))
    assert other.book(car("11:00", reference="r"))[0] != first
    revoke_key(depot.database, old.key, depot.now)
    assert old.ask("GET", "/bookings").status_code == 401
    assert Client(depot, "app", "one").book(car("10:00", reference="r"))[0] == first


def test_a_key_for_one_station_finds_no_other(depot):
    depot.put_station()
    booking = depot.book(car("10:00"))
    local = Client(depot, "operator", "north", ["n"])
    assert local.ask("PUT", "/stations/n", station()).status_code == 202
    assert local.ask("PUT", "/stations/s", station()).status_code == 404
    quote = {"station_id": "s", "booking": car("12:00")}
    assert local.ask("POST", "/quotes", quote).status_code == 404
    for path in (f"/bookings/{booking['id']}", f"/schedules/s_{DAY}", "/stations/s/calendars"):
        assert local.ask("GET", path).status_code == 404
    for path in ("/stations", "/bookings", "/schedules", "/jobs", "/events"):
        assert '"s"' not in local.ask("GET", path).text
    assert local.get("/me") == {
        "role": "operator",
        "client": "north",
        "stations": ["n"],
        "open": False,
    }


def test_revoking_the_last_key_does_not_open_the_service(depot):
    assert depot.get("/me")["open"]
    Client(depot, "operator", "ops")
    revoke_key(depot.database, "ops", depot.now)
    assert depot.http.get("/me").status_code == 401


def test_the_database_does_not_hold_the_key(depot):
    key = Client(depot, "operator", "ops").key
    with depot.database.read() as db:
        assert key[-48:] not in str(db.execute(text("SELECT * FROM keys")).one())


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "page.example"}, 403),
        ({"Host": "127.0.0.1.page.example:8000"}, 403),
        ({"Host": "localhost:8000@page.example"}, 403),
        ({"Origin": "http://page.example"}, 403),
        ({"Origin": "http://127.0.0.1:3000"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_the_open_service_answers_no_foreign_page(depot, headers, status):
    assert depot.http.get("/stations", headers=headers).status_code == status


def test_the_open_service_answers_no_other_machine(depot):
    forwarded = TestClient(depot.http.app, "http://127.0.0.1", client=("192.0.2.1", 1))
    assert "chargeslot keys create" in forwarded.get("/stations").json()["detail"]
