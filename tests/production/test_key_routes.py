import pytest
from sqlalchemy import inspect, text

from app.domain.access import Grant
from app.domain.errors import Conflict
from app.services.access.managing import make_key, withdraw_key
from app.services.context import ANYONE


def ask(depot, key, method, path="/keys", body=None, **headers):
    headers |= {"Authorization": f"Bearer {key['key']}"} if key else {}
    return depot.http.request(method, path, json=body, headers=headers)


def make(depot, key, role="operator", client="office", stations=None, status=201):
    reply = ask(depot, key, "POST", body={"role": role, "client": client, "stations": stations})
    assert reply.status_code == status, reply.text
    return reply.json()


def test_the_first_key_can_do_everything_and_closes_the_service(depot):
    make(depot, None, "app", status=409)
    make(depot, None, stations=["s"], status=409)
    assert depot.get("/me")["open"]
    first = make(depot, None)
    make(depot, None, status=401)
    assert ask(depot, first, "DELETE", f"/keys/{first['id']}").status_code == 409
    listed = ask(depot, first, "GET")
    assert listed.json()["own_id"] == first["id"]
    assert first["key"] not in listed.text


def test_a_revoked_key_is_refused_and_only_operators_manage_keys(depot):
    first = make(depot, None)
    viewer, app, charger = (make(depot, first, role, role) for role in ("viewer", "app", "charger"))
    assert [key["id"] for key in ask(depot, viewer, "GET").json()["items"]] == [viewer["id"]]
    for key in (viewer, app, charger):
        make(depot, key, status=403)
        assert ask(depot, key, "DELETE", f"/keys/{first['id']}").status_code == 403
        assert ask(depot, first, "DELETE", f"/keys/{key['id']}").json()["revoked_at"]
        assert ask(depot, key, "GET", "/me").status_code == 401


def test_a_key_that_is_limited_to_stations_cannot_widen_its_reach(depot):
    first = make(depot, None)
    north = make(depot, first, client="north", stations=["n"])
    both = make(depot, first, "app", "parkapp", ["n", "s"])
    for stations in (None, [], ["s"], ["n", "s"]):
        make(depot, north, client="new", stations=stations, status=422)
    make(depot, north, "app", "parkapp", ["n"], status=409)
    own = make(depot, north, "app", "new", ["n"])
    seen = {key["id"] for key in ask(depot, north, "GET").json()["items"]}
    assert seen == {north["id"], own["id"]}
    for key, status in ((first, 404), (both, 404), (own, 200)):
        assert ask(depot, north, "DELETE", f"/keys/{key['id']}").status_code == status


def test_a_request_that_was_let_in_before_the_keys_changed_does_nothing(depot):
    first = make(depot, None)
    second = make(depot, first)
    withdraw_key(depot.service, ANYONE, first["id"], second["id"])
    with pytest.raises(Conflict):
        withdraw_key(depot.service, ANYONE, second["id"], first["id"])
    for own_id in ("", second["id"]):
        with pytest.raises(Conflict):
            make_key(depot.service, ANYONE, own_id, Grant(role="operator", client="late"))


def test_a_new_key_is_not_kept_among_the_replies(depot):
    first, body = make(depot, None), {"role": "app", "client": "parkapp"}
    made, again = (ask(depot, first, "POST", body=body, **{"Idempotency-Key": "k"}) for _ in "12")
    assert (made.status_code, again.status_code) == (201, 410)
    assert len(ask(depot, first, "GET").json()["items"]) == 2
    with depot.database.read() as db:
        tables = inspect(db.connection()).get_table_names()
        stored = [
            tuple(row) for name in tables for row in db.execute(text(f"SELECT * FROM {name}"))
        ]
    assert made.json()["key"] not in repr(stored)
