"""Behind a real nginx, and from a browser's page of another origin."""

from contextlib import closing

import pytest

from app.domain.errors import InvalidInput
from app.settings import read_settings
from tests.crowds import booking
from tests.harness import Harness, station
from tests.nginx import DOCUMENTED, proxy
from tests.production.test_keys import Client
from tests.server import Server

pytestmark = pytest.mark.slow

PLAIN = "location / { proxy_pass http://127.0.0.1:8000; }"
PAGE = "https://app.example"
PREFLIGHT = {
    "Origin": PAGE,
    "Access-Control-Request-Method": "PATCH",
    "Access-Control-Request-Headers": "authorization, content-type",
}


@pytest.mark.parametrize(("location", "path"), [(PLAIN, ""), (DOCUMENTED, "/chargeslot")])
def test_the_open_service_refuses_what_comes_through_nginx(server, location, path):
    assert server.http.get("/stations").status_code == 200
    with proxy(server, location) as outside:
        reply = outside.put(f"{path}/stations/from-outside", json=station())
        assert (reply.status_code, "keys create" in reply.json()["detail"]) == (403, True)
        assert outside.get(f"{path}/health").status_code == 200
    assert "the service is open" in server.log.read_text()


@pytest.mark.parametrize(
    "header", ["Forwarded", "Via", "X-Forwarded-Host", "X-Real-IP", "CF-Connecting-IP"]
)
def test_a_proxys_header_is_refused_only_while_the_service_is_open(tmp_path, header):
    with closing(Harness(f"sqlite:///{tmp_path}/db")) as depot:
        depot.http.headers[header] = "127.0.0.1"
        assert depot.http.get("/stations").status_code == 403
        assert Client(depot, "viewer", "wall").ask("GET", "/stations").status_code == 200


@pytest.fixture(scope="module")
def under_a_path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proxied")
    with Server(folder, root_path="/chargeslot/", require_keys=True) as server:
        assert server.http.get("/stations").status_code == 401
        assert "nobody is let in" in server.log.read_text()
        yield server, server.create_key("operator")


@pytest.mark.parametrize(
    "location", [DOCUMENTED, DOCUMENTED.replace(":8000/;", ":8000;")], ids=["stripped", "kept"]
)
def test_under_a_sub_path_every_link_leads_somewhere(under_a_path, location):
    server, key = under_a_path
    with proxy(server, location) as outside:
        assert outside.get("/chargeslot/stations").status_code == 401
        outside.headers["Authorization"] = f"Bearer {key}"
        outside.put("/chargeslot/stations/s", json=station(2))
        batch = {"station_id": "s", "bookings": [booking(600)]}
        reply = outside.post("/chargeslot/bookings?wait=60", json=batch)
        assert outside.get(reply.headers["location"]).json()["id"] == reply.json()["job"]["id"]
        moved = outside.get("/chargeslot/bookings/?limit=1")
        assert moved.headers["location"] == "/chargeslot/bookings?limit=1"
        assert outside.get("/chargeslot/openapi.json").json()["servers"] == [{"url": "/chargeslot"}]
        assert outside.get("/chargeslot/static/js/main.js").status_code == 200
    assert server.http.get("/chargeslot?a=b").headers["location"] == "/chargeslot/?a=b"


def test_nginx_leaves_it_to_the_service_to_refuse_a_large_body(under_a_path):
    server, key = under_a_path
    with proxy(server) as outside:
        outside.headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
        within = outside.post("/chargeslot/solve", content=b"{" + b" " * (2**25 - 2) + b"}")
        assert within.json()["errors"][0]["field"] == "station"
        over = outside.post("/chargeslot/solve", content=b" " * (2**25 + 1))
        assert "CHARGESLOT_MAX_BODY_BYTES" in over.json()["detail"]


def test_only_a_listed_page_may_call_and_it_can_read_refusals_too(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path}/db", cors_origins=(PAGE,))) as depot:
        assert depot.http.get("/stations", headers={"Origin": PAGE}).status_code == 200
        Client(depot, "app", "one")
        allowed = depot.http.options("/bookings/b", headers=PREFLIGHT)
        assert allowed.status_code == 200
        assert "authorization" in allowed.headers["access-control-allow-headers"]
        other = depot.http.options("/bookings", headers=PREFLIGHT | {"Origin": f"{PAGE}.evil"})
        assert "access-control-allow-origin" not in other.headers
        refused = depot.http.get("/stations", headers={"Origin": PAGE})
        assert (refused.status_code, refused.headers["access-control-allow-origin"]) == (401, PAGE)
        assert "Location" in refused.headers["access-control-expose-headers"]


def test_a_star_opens_no_service_that_has_no_keys(tmp_path):
    with closing(Harness(f"sqlite:///{tmp_path}/db", cors_origins=("*",))) as depot:
        assert depot.http.get("/stations", headers={"Origin": PAGE}).status_code == 403


def test_by_default_a_preflight_is_told_of_the_setting(depot):
    reply = depot.http.options("/bookings", headers=PREFLIGHT)
    assert (reply.status_code, "CHARGESLOT_CORS_ORIGINS" in reply.json()["detail"]) == (403, True)


def test_origins_are_read_as_a_browser_writes_them(monkeypatch):
    monkeypatch.setenv("CHARGESLOT_CORS_ORIGINS", "https://App.example:443/, http://[::1]:3000,")
    assert read_settings().cors_origins == (PAGE, "http://[::1]:3000")


@pytest.mark.parametrize(
    ("name", "value"),
    [("CORS_ORIGINS", "app.example"), ("CORS_ORIGINS", f"{PAGE}/a"), ("ROOT_PATH", f"{PAGE}/a")],
)
def test_a_setting_that_could_not_work_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setenv(f"CHARGESLOT_{name}", value)
    with pytest.raises(InvalidInput, match=f"CHARGESLOT_{name}"):
        read_settings()
