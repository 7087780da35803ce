"""Past a limit the refusal is clear, and within them the service stays up."""

import resource
from datetime import timedelta

import pytest

from app.api.throttles import RequestRate
from app.domain import limits
from app.domain.errors import TooMany
from tests.crowds import DAY, booking
from tests.harness import Harness, car, station
from tests.server import Server

JSON = {"Content-Type": "application/json"}
WEEK = limits.WAIT_MINUTES


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    """With at most 4 GB of data, and a minute for each reply."""
    with Server(tmp_path_factory.mktemp("capped")) as server:
        if hasattr(resource, "prlimit"):
            resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (2**32, 2**32))
        server.http.timeout = 60
        yield server
        assert server.http.get("/ready").status_code == 200


def problem(bookings=None, chargers=1, **fields):
    return {"station": station(chargers), "bookings": bookings or [booking(600)], **fields}


def many_chargers(count, kinds=1):
    return [{"id": f"c{n}", "power_kw": 20 + n % kinds} for n in range(count)]


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (lambda: b" " * (32 * 2**20 + 1), 413, "CHARGESLOT_MAX_BODY_BYTES"),
        (lambda: iter([b" " * 2**20] * 33), 413, "CHARGESLOT_MAX_BODY_BYTES"),
        (lambda: b"[" * 100_000, 422, "nested"),
        (lambda: b"[" + b"{}," * 3_000_000 + b"{}]", 413, "JSON values"),
    ],
    ids=["declared size", "streamed size", "depth", "values"],
)
def test_an_unwieldy_body_is_refused_before_it_is_parsed(capped, body, status, words):
    reply = capped.http.post("/solve", content=body(), headers=JSON)
    assert (reply.status_code, words in reply.json()["detail"]) == (status, True)


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"bookings": [booking(600)] * (limits.BOOKINGS + 1)}, "bookings"),
        ({"chargers": many_chargers(limits.CHARGERS + 1)}, "station.chargers"),
        ({"scenario_count": limits.SCENARIOS + 1}, "scenario_count"),
        ({"time_limit_seconds": limits.TIME_LIMIT_SECONDS + 1}, "time_limit_seconds"),
        ({"bookings": [booking(600, max_wait_minutes=WEEK + 1)]}, "bookings[0].max_wait_minutes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_field_past_its_limit_is_named(capped, fields, named):
    reply = capped.http.post("/solve", json=problem(**fields))
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, named)


def weekly(count, **fields):
    days = (DAY + timedelta(weeks=week) for week in range(count))
    return [booking(0, expected_arrival=f"{day}T10:00Z", **fields) for day in days]


@pytest.mark.parametrize(
    ("bookings", "kinds", "words"),
    [
        ([booking(600)] * 1000, limits.CHARGERS, "kinds of charger"),
        ([booking(600, max_wait_minutes=WEEK)] * 100, limits.CHARGERS, "possible holds"),
        (weekly(200, max_wait_minutes=WEEK), 1, "charger slots"),
    ],
    ids=["pairs", "options", "horizon"],
)
def test_a_problem_too_large_to_build_is_refused_at_once(capped, bookings, kinds, words):
    body = problem(bookings, many_chargers(limits.CHARGERS, kinds))
    capped.http.put("/stations/vast", json=body["station"])
    for path, sent in ("/solve", body), ("/bookings", {"station_id": "vast", "bookings": bookings}):
        reply = capped.http.post(path, json=sent)
        assert (reply.status_code, words in reply.json()["detail"]) == (422, True)


@pytest.mark.slow
def test_ten_thousand_bookings_are_planned_in_one_batch(capped):
    capped.http.put("/stations/large", json=station(2))
    days = (DAY + timedelta(days=number // 40) for number in range(10_000))
    cars = [booking(0, expected_arrival=f"{day}T{n % 20:02}:00Z") for n, day in enumerate(days)]
    reply = capped.http.post(
        "/bookings?wait=120", json={"station_id": "large", "bookings": cars}, timeout=150
    )
    assert {each["status"] for each in reply.json()["bookings"]} == {"confirmed"}


def test_the_largest_scenario_model_still_gives_its_plan(capped):
    cars = [booking(6 * n, arrival_std_minutes=10, max_wait_minutes=30) for n in range(200)]
    body = problem(cars, 10, method="saa", scenario_count=limits.SCENARIOS, time_limit_seconds=2)
    assert capped.http.post("/solve?wait=50", json=body).json()["job"]["result"]["served"] > 100


def test_a_client_with_too_many_queued_jobs_is_told_when_to_retry(database_url):
    depot = Harness(database_url, max_queued_jobs=2)
    depot.put_station()
    batch = {"station_id": "s", "bookings": [car("10:00"), car("14:00")]}
    replies = [depot.http.post("/bookings", json=batch) for _ in range(3)]
    assert [each.status_code for each in replies] == [202, 202, 429]
    assert replies[2].headers["retry-after"] == "5"
    assert len(depot.get("/bookings")["items"]) == 4
    depot.run_jobs()
    assert depot.http.post("/bookings", json=batch).status_code == 202
    depot.close()


def test_each_key_has_a_rate_of_its_own_which_recovers():
    now = [0.0]
    rate = RequestRate(per_minute=2, clock=lambda: now[0])
    for key in ("a", "a", "b"):
        rate.admit(key)
    with pytest.raises(TooMany) as refusal:
        rate.admit("a")
    now[0] += refusal.value.members["retry_after"]
    rate.admit("a")
    assert now[0] == 30
