"""Methods, query parameters and bodies, as any route meets them."""

import re
from contextlib import closing

import pytest

from app.domain import limits
from tests.harness import DAY, Harness, at, car


@pytest.fixture
def depot(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path}/db")) as harness:
        harness.put_station()
        yield harness


def test_head_gives_the_headers_of_get_and_no_body(server):
    for path in ("/health", "/stations", "/templates/bookings", "/", "/jobs/none"):
        head, get = server.http.head(path), server.http.get(path)
        assert (head.status_code, head.content) == (get.status_code, b"")
        assert head.headers["content-length"] == str(len(get.content))


@pytest.mark.parametrize(
    ("path", "methods"),
    [
        ("/bookings/b", "DELETE, GET, HEAD, PATCH"),
        ("/stations/s/prices", "DELETE, GET, HEAD, POST"),
        ("/quotes", "POST"),
        ("/static/icon.svg", "GET, HEAD"),
    ],
)
def test_allow_lists_every_method_of_the_path(depot, path, methods):
    reply = depot.http.put(path)
    assert (reply.status_code, reply.headers["allow"]) == (405, methods)


@pytest.mark.parametrize(
    ("slip", "meant"),
    [
        ("statuss", "status"),
        ("stationId", "station_id"),
        ("station", "station_id"),
        ("LIMIT", "limit"),
        ("daet", "date"),
        ("data", "date"),
        ("status[]", "status"),
    ],
)
def test_a_near_miss_is_refused_with_the_name_that_was_meant(depot, slip, meant):
    reply = depot.http.get("/bookings", params={slip: "x"})
    assert reply.status_code == 422
    assert (
        reply.json()["detail"] == f"{slip}: unknown parameter; the nearest known name is '{meant}'"
    )


@pytest.mark.parametrize("query", ["dry_run=true", "dryRun", "dry-run=1", "preview=yes"])
def test_a_dry_run_that_a_route_lacks_does_nothing(depot, query):
    booking = depot.book(car("10:00"))
    for method, path, body in [
        ("DELETE", f"/bookings/{booking['id']}", None),
        ("PATCH", f"/bookings/{booking['id']}", {"duration_minutes": 5}),
        ("POST", f"/bookings/{booking['id']}/events", {"type": "arrived"}),
    ]:
        reply = depot.http.request(method, f"{path}?{query}", json=body)
        assert (reply.status_code, "no dry run" in reply.json()["detail"]) == (422, True)
    assert depot.get("/bookings")["items"] == [booking]


def test_a_deletion_with_an_unknown_parameter_deletes_nothing(depot):
    prices = [{"start": at("10:00"), "end": at("11:00"), "price": 0.1}]
    depot.send("POST", "/stations/s/prices", {"prices": prices})
    reply = depot.http.delete(f"/stations/s/prices?from={DAY}T12:00&to={DAY}T13:00")
    assert [each["field"] for each in reply.json()["errors"]] == ["from", "to"]
    assert depot.get("/stations/s/prices")["prices"] == prices


def test_every_route_checks_its_parameters_and_knows_those_that_it_declares(depot):
    for path, operations in depot.get("/openapi.json")["paths"].items():
        url = re.sub(r"\{\w+\}", "s", path)
        for method, operation in operations.items():
            known = [
                each["name"] for each in operation.get("parameters", []) if each["in"] == "query"
            ]
            query = dict.fromkeys([*known, "pretend"], "1")
            errors = depot.http.request(method, url, params=query).json()["errors"]
            assert [each["field"] for each in errors] == ["pretend"], (method, path)


def test_any_other_parameter_gets_a_warning_and_changes_nothing(depot):
    reply = depot.get("/stations?_=1&dry_run=false&limit=5&limit=1")
    assert [each.split("'")[1] for each in reply.pop("warnings")] == ["_", "dry_run", "limit"]
    assert reply == depot.get("/stations")


@pytest.mark.parametrize("path", ["/templates/bookings", "/stations/s/calendars"])
def test_a_reply_with_no_room_for_warnings_has_them_in_a_header(depot, path):
    reply = depot.http.get(path, params={"é\r\nSet-Cookie: a" * 100: "1"})
    assert reply.content == depot.http.get(path).content
    assert "is unknown" in reply.headers["chargeslot-warnings"]
    assert "set-cookie" not in reply.headers


@pytest.mark.parametrize("headers", [{}, {"Content-Type": "application/json"}])
def test_a_large_table_is_not_taken_for_json(depot, monkeypatch, headers):
    monkeypatch.setattr(limits, "JSON_VALUES", 50)
    table = "deviation_minutes,note\n" + "4,a\n" * 100
    reply = depot.http.post("/stations/s/arrivals", content=table, headers=headers)
    assert reply.json()["stored"] == 100


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32-be"])
def test_json_is_held_to_its_limits_under_any_type(depot, encoding):
    body = (' {"a":' + "[" * 100).encode(encoding)
    reply = depot.http.post("/stations/s/arrivals", content=body, headers={"Content-Type": "a/b"})
    assert "nested over" in reply.json()["detail"]


def test_a_list_that_is_too_long_is_told_the_limit_and_the_cure(depot):
    batch = {"station_id": "s", "bookings": [car("10:00")] * 20_001}
    assert depot.http.post("/bookings", json=batch).json()["detail"] == (
        "bookings: has 20,001 items, and may have 20,000; send them in several requests"
    )
