"""A POST with an Idempotency-Key is carried out once, whatever happens to its reply."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import timedelta

import pytest
from sqlalchemy import func, select, update

from app.domain.access import Grant
from app.domain.errors import Unavailable
from app.services.access.keys import create_key
from app.services.ledger import Ledger
from app.storage.rows import replies
from app.storage.rows.replies import Attempt, MentionRow, ReplyRow, drop_replies, prune_replies
from tests.crowds import booking
from tests.harness import Harness, at, car, station
from tests.server import Server

BATCH = {"station_id": "s", "bookings": [car("10:00")]}
PRICES = {"prices": [{"start": at("10:00"), "end": at("11:00"), "price": 0.1}]}
WRITES = [
    ("/bookings", BATCH),
    ("/bookings", {"station_id": "s", "bookings": [car("12:00"), car("10:00", reference="a")]}),
    ("/stations/s/outages", {"charger_id": "A", "start": at("18:00")}),
    ("/solve", {"station": station(), "bookings": [car("10:00")]}),
    ("/schedules", {"station_id": "s"}),
    ("/stations/s/prices", PRICES),
]


@pytest.fixture
def depot(depot):
    depot.put_station(3)
    return depot


def post(depot, path="/bookings", body=BATCH, key="k", **headers):
    return depot.http.post(path, json=body, headers={"Idempotency-Key": key, **headers})


def counts(depot):
    paths = ("/bookings", "/jobs", "/stations/s/outages")
    return [len(depot.get(path)["items"]) for path in paths]


@contextmanager
def dying_before_the_reply(depot):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Attempt, "finish", lambda *_: None)
        yield
    with depot.database.write() as db:
        db.execute(update(ReplyRow).values(busy_until=0))


def test_a_retry_gets_the_first_reply_and_stores_nothing(depot):
    quote = {"station_id": "s", "booking": car("15:00")}
    for number, (path, body) in enumerate([*WRITES, ("/quotes", quote), ("/quotes", {})]):
        first = post(depot, path, body, f'"{number}"')
        depot.run_jobs()
        before = counts(depot)
        again = post(depot, f"{path}?wait=0", body, f"{number}")
        assert (again.status_code, again.content) == (first.status_code, first.content)
        assert again.headers.get("location") == first.headers.get("location")
        assert "idempotent-replayed" in again.headers.keys() - first.headers.keys()
        assert counts(depot) == before


def test_a_retry_after_the_reply_was_lost_gets_it_made_again(depot):
    for number, (path, body) in enumerate(WRITES):
        with dying_before_the_reply(depot):
            first = post(depot, path, body, f"{number}")
        before, again = counts(depot), post(depot, path, body, f"{number}")
        assert (again.status_code, again.json()) == (202, first.json())
        assert again.headers["location"] == first.headers["location"]
        assert counts(depot) == before
        depot.run_jobs()


def test_a_walk_in_whose_reply_was_lost_is_not_taken_twice(depot):
    walk_in = "/bookings/walk-in", {"station_id": "s", "booking": {"duration_minutes": 30}}
    with dying_before_the_reply(depot):
        first = post(depot, *walk_in)
    again = post(depot, *walk_in)
    assert (first.status_code, counts(depot)[0]) == (200, 1)
    assert again.json() == first.json()


def test_a_key_is_refused_for_another_request(depot):
    post(depot)
    other = {"station_id": "s", "bookings": [car("11:00")]}
    for path, body in [("/bookings", other), ("/bookings?method=saa", BATCH), ("/quotes", BATCH)]:
        reply = post(depot, path, body)
        assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "Idempotency-Key")
    assert counts(depot)[0] == 1


@pytest.mark.parametrize("key", ["", '"open', "k" * 256])
def test_a_malformed_key_is_refused(depot, key):
    assert (post(depot, key=key).status_code, counts(depot)[0]) == (400, 0)


def test_a_form_is_the_same_request_under_another_boundary(depot):
    table = f"expected_arrival,duration_minutes\n{at('10:00')},30\n"
    sent = {"files": {"file": ("a.csv", table)}, "headers": {"Idempotency-Key": "k"}}
    first, again = (depot.http.post("/bookings?station_id=s", **sent) for _ in range(2))
    assert (again.status_code, again.content) == (202, first.content)


def test_a_key_belongs_to_its_client(depot):
    def book(name, **grant):
        key = create_key(depot.database, Grant(role="app", client=name, **grant), depot.now)
        return post(depot, Authorization=f"Bearer {key}")

    one, two, one_again = (book(name).json()["bookings"][0]["id"] for name in ("a", "b", "a"))
    assert one == one_again != two
    assert book("a", stations=["elsewhere"]).status_code == 422


def test_a_request_that_failed_before_its_commit_is_carried_out_by_the_retry(depot, monkeypatch):
    def away(_):
        raise Unavailable("for a moment")

    with monkeypatch.context() as patch:
        patch.setattr(Ledger, "close", away)
        assert post(depot).status_code == 503
    assert (post(depot).status_code, counts(depot)[0]) == (202, 1)


def test_of_two_attempts_that_both_found_the_key_unused_one_commits(depot, monkeypatch):
    first = post(depot)
    with monkeypatch.context() as patch:
        patch.setattr(Attempt, "look_back", lambda _: None)
        assert post(depot).status_code == 409
    assert (post(depot).content, counts(depot)[0]) == (first.content, 1)


def test_a_key_expires_after_a_day_and_is_pruned(depot):
    old = post(depot).json()
    post(depot, key="other")
    depot.now += timedelta(hours=23, minutes=59)
    assert post(depot).json() == old
    depot.now += timedelta(minutes=1)
    new = post(depot).json()
    assert new["bookings"][0]["id"] != old["bookings"][0]["id"]
    with depot.database.write() as db:
        assert prune_replies(db, depot.now) == 1
        assert db.scalar(select(func.count(MentionRow.reply_id.distinct()))) == 1
    assert post(depot).json() == new


def test_dropping_a_bookings_replies_leaves_their_keys_and_other_replies(depot):
    named = {"station_id": "s", "bookings": [car("10:00", reference="a name")]}
    [stored], kept = post(depot, body=named).json()["bookings"], post(depot, "/quotes", {}, "q")
    with depot.database.write() as db:
        drop_replies(db, [stored["id"]])
        assert set(db.scalars(select(ReplyRow.body))) == {None, kept.content}
    before = counts(depot)
    assert post(depot, body=named).json()["bookings"][0]["id"] == stored["id"]
    assert counts(depot) == before


def test_a_request_that_still_waits_in_another_process_gets_409(postgres, monkeypatch):
    monkeypatch.setattr(replies, "LEASE_SECONDS", 3)
    url = postgres.create("two_waiters")
    with closing(Harness(url)) as one, closing(Harness(url)) as two, ThreadPoolExecutor() as pool:
        waiting = pool.submit(post, one, "/solve?wait=60", WRITES[3][1])
        while not one.queue.job_ids:
            time.sleep(0.01)
        # Past the first lease.
        time.sleep(3.2)
        refused = [post(each, *WRITES[3]) for each in (one, two)]
        one.run_jobs()
        assert [(each.status_code, each.headers["retry-after"]) for each in refused] == [
            (409, "1")
        ] * 2
        assert waiting.result().content == post(two, *WRITES[3]).content


@pytest.mark.slow
def test_a_server_that_is_killed_before_its_reply_books_once(tmp_path, database_url):
    batch = {"station_id": "s", "bookings": [booking(600), booking(700)]}

    def send(wait):
        return server.http.post(
            f"/bookings?wait={wait}", json=batch, headers={"Idempotency-Key": "k"}
        )

    with Server(tmp_path, "--no-worker", database_url=database_url) as server:
        server.http.put("/stations/s", json=station())
        with ThreadPoolExecutor() as pool:
            cut_off = pool.submit(send, 60)
            while not (stored := server.http.get("/bookings").json()["items"]):
                assert not cut_off.done()
            server.kill()
        assert cut_off.exception()
        server.start()
        for _ in range(30):
            if (reply := send(0)).status_code != 409:
                break
            time.sleep(0.5)
        assert reply.json()["bookings"] == stored == server.http.get("/bookings").json()["items"]
