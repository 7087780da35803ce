from contextlib import suppress
from datetime import datetime, timedelta

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select
from standardwebhooks import Webhook, WebhookVerificationError

from app.api.application import create_app
from app.domain.access import Grant
from app.jobs import runtime
from app.jobs.senders import Senders
from app.outbound.webhooks import delivery
from app.outbound.webhooks.delivery import DELIVERY
from app.services.access.keys import create_key, revoke_key
from app.services.retention.pruning import prune
from app.settings import Settings
from app.storage.rows.replies import ReplyRow
from tests.harness import car, station
from tests.outbound.remote import Remote, empty_outboxes, eventually


def subscribe(depot, url, **fields):
    return "/webhooks/" + depot.send("POST", "/webhooks", {"url": url, **fields})["id"]


def act_as(depot, role, client, stations=None):
    key = create_key(depot.database, Grant(role=role, client=client, stations=stations), depot.now)
    depot.http.headers["Authorization"] = f"Bearer {key}"
    return key


def book_at(depot, station_id, clock_time):
    depot.send("POST", "/bookings", {"station_id": station_id, "bookings": [car(clock_time)]})


def test_new_events_come_as_the_feed_has_them_and_signed(anywhere, remote):
    anywhere.put_station()
    anywhere.book(car("08:00"))
    made = anywhere.send("POST", "/webhooks", {"url": f"{remote.url}/hook?of=ours"})
    anywhere.book_all(*(car(f"{10 + n // 3}:{n % 3}0", 10, reference=f"ü{n}") for n in range(26)))
    path = f"/webhooks/{made['id']}"
    assert anywhere.get(path)["pending"] == 52
    empty_outboxes(anywhere)

    verified = [Webhook(made["secret"]).verify(r.body, r.headers) for r in remote.requests]
    assert verified == [e | {"timestamp": e["at"]} for e in anywhere.events(after=made["after"])]
    assert len({each.headers["webhook-id"] for each in remote.requests}) == 52
    with pytest.raises(WebhookVerificationError):
        Webhook(made["secret"]).verify(remote.requests[0].body, remote.requests[1].headers)
    [shown] = anywhere.get("/webhooks")["items"]
    assert (shown["status"], shown["pending"], "secret" in shown) == ("ok", 0, False)

    assert anywhere.http.delete(path).status_code == 204
    anywhere.book(car("07:00"))
    empty_outboxes(anywhere)
    assert (len(remote.requests), anywhere.http.get(path).status_code) == (52, 404)


def test_an_event_is_tried_until_it_is_taken_and_none_overtakes_it(anywhere, remote):
    anywhere.put_station()
    path, remote.answer = subscribe(anywhere, remote.url), (302, {"Location": "/other"}, b"")
    anywhere.book(car("10:00"))
    for longest in (2, 4, 8):
        empty_outboxes(anywhere)
        state = anywhere.get(path)
        due = datetime.fromisoformat(state["next_attempt_at"])
        assert 0.8 * longest <= (due - anywhere.now).total_seconds() <= longest
        anywhere.now = due
    assert (state["status"], state["failures"], state["pending"]) == ("failing", 3, 2)
    assert state["error"] == "127.0.0.1 replied 302 Found."
    remote.answer = 204, {}, b""
    empty_outboxes(anywhere)
    assert [each["id"] for each in remote.events] == [1, 1, 1, 1, 2]
    assert len({each.headers["webhook-id"] for each in remote.requests[:4]}) == 1
    assert anywhere.get(path)["status"] == "ok"


def test_each_client_gets_and_sees_only_its_own(anywhere, remote):
    for name in "st":
        anywhere.send("PUT", f"/stations/{name}", station())
    clients = {"one": ("app", None), "two": ("app", None), "all": ("operator", None)}
    clients["local"], keys, paths = ("operator", ["t"]), {}, {}
    for name, (role, stations) in clients.items():
        keys[name] = act_as(anywhere, role, name, stations)
        paths[name] = subscribe(anywhere, f"{remote.url}/{name}")
    assert anywhere.http.post("/webhooks", json={"url": remote.url, "station_id": "s"}).is_error
    for hour, (name, station_id) in enumerate([("one", "s"), ("two", "t"), ("one", "t")], 10):
        anywhere.http.headers["Authorization"] = f"Bearer {keys[name]}"
        book_at(anywhere, station_id, f"{hour}:00")
    empty_outboxes(anywhere)

    for name, count in {"one": 4, "two": 2, "all": 6, "local": 4}.items():
        anywhere.http.headers["Authorization"] = f"Bearer {keys[name]}"
        got = [e for e, r in zip(remote.events, remote.requests, strict=True) if name in r.path]
        assert (got, len(got)) == (anywhere.events(), count)
        assert len(anywhere.get("/webhooks")["items"]) == 1
    for method, tail in (("GET", ""), ("DELETE", ""), ("POST", "/retry"), ("POST", "/rotate")):
        assert anywhere.http.request(method, paths["one"] + tail).status_code == 404


def test_a_webhook_may_be_for_one_station(lite, remote):
    for name in "st":
        lite.send("PUT", f"/stations/{name}", station())
    subscribe(lite, remote.url, station_id="t")
    book_at(lite, "t", "10:00")
    book_at(lite, "s", "10:00")
    empty_outboxes(lite)
    assert [each["station_id"] for each in remote.events] == ["t", "t"]


def test_it_outlives_a_rotated_key_but_not_the_last_that_may_read_as_much(lite, remote):
    lite.put_station()
    subscribe(lite, f"{remote.url}/made-while-open")
    first = act_as(lite, "operator", "ops")
    path = subscribe(lite, remote.url)
    second = act_as(lite, "operator", "ops")
    revoke_key(lite.database, first, lite.now)
    lite.book(car("10:00"))
    for role, stations in (("charger", None), ("operator", ["s"]), ("app", None)):
        act_as(lite, role, "ops", stations)
    create_key(lite.database, Grant(role="operator", client="another"), lite.now)

    remote.answer = lambda _: revoke_key(lite.database, second, lite.now) and b""
    empty_outboxes(lite)
    assert [each.path for each in remote.requests] == ["/"]
    lite.send("POST", f"{path}/retry")
    empty_outboxes(lite)
    assert (len(remote.requests), lite.get(path)["status"]) == (1, "disabled")


def test_410_disables_it_until_its_client_asks_again(lite, remote):
    lite.put_station()
    path, remote.answer = subscribe(lite, remote.url), (410, {}, b"")
    lite.book(car("10:00"))
    empty_outboxes(lite)
    lite.now, remote.answer = lite.now + timedelta(hours=2), b""
    empty_outboxes(lite)
    assert (len(remote.requests), lite.get(path)["status"]) == (1, "disabled")
    assert lite.send("POST", f"{path}/retry")["status"] == "ok"
    empty_outboxes(lite)
    assert [each["id"] for each in remote.events] == [1, 1, 2]


def test_events_that_were_pruned_unsent_are_not_skipped_in_silence(lite, remote):
    lite.put_station()
    path = subscribe(lite, remote.url)
    lite.book(car("10:00"))
    lite.now += timedelta(days=31)
    prune(lite.service)
    lite.book(car("10:00") | {"expected_arrival": "2027-03-01T10:00"})
    empty_outboxes(lite)
    assert (lite.get(path)["missed_until"], remote.events[0]["id"]) == (2, 3)
    assert remote.events == lite.events()


def test_one_worker_sends_at_a_time_and_a_dead_ones_event_is_sent_again(anywhere, remote):
    anywhere.put_station()
    path = subscribe(anywhere, remote.url)
    anywhere.book(car("10:00"))
    [first] = DELIVERY.take(anywhere.service, 9)
    anywhere.send("POST", f"{path}/retry")
    assert DELIVERY.take(anywhere.service, 9) == []

    def overtaken(_):
        anywhere.now, remote.answer = anywhere.now + DELIVERY.lease, b""
        empty_outboxes(anywhere)
        return b""

    remote.answer = overtaken
    DELIVERY.run(anywhere.service, *first)
    assert [each["id"] for each in remote.events] == [1, 1, 2]
    assert anywhere.get(path)["pending"] == 0


def test_a_retried_request_gets_the_secret_from_the_webhook_alone(anywhere, remote):
    def post():
        headers = {"Idempotency-Key": "once"}
        return anywhere.http.post("/webhooks", json={"url": remote.url}, headers=headers)

    first, again = post(), post()
    assert (again.status_code, again.json()) == (201, first.json())
    assert [body for (body,) in anywhere.database.glance(select(ReplyRow.body))] == [None]
    anywhere.http.delete(f"/webhooks/{first.json()['id']}")
    assert (post().status_code, anywhere.get("/webhooks")["items"]) == (410, [])


def test_a_private_address_and_one_webhook_too_many_are_refused(depot):
    reply = depot.http.post("/webhooks", json={"url": "http://localhost/hook"})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "url")
    replies = [depot.http.post("/webhooks", json={"url": "https://app.test"}) for _ in range(21)]
    assert [each.status_code for each in replies] == [201] * 20 + [409]


def test_a_booking_wakes_nothing_without_a_webhook_and_leases_none_of_another_app(lite, remote):
    lite.put_station()
    senders, woken = Senders(lite.service), []
    for _ in range(2):
        senders.send_out()
        senders.feed_grew()
        woken.append(senders.alarm.is_set())
        act_as(lite, "app", "quiet")
        subscribe(lite, remote.url)
    assert woken == [False, True]
    act_as(lite, "app", "busy")
    lite.book(car("10:00"))
    assert DELIVERY.take(lite.service, 9) == []


def test_the_running_service_fetches_and_delivers_past_a_receiver_that_hangs(
    database_url, remote, monkeypatch
):
    monkeypatch.setattr(delivery, "SECONDS", 600)
    monkeypatch.setattr(delivery, "_FIRST_WAIT_SECONDS", 0.1)
    monkeypatch.setattr("app.jobs.senders._SECONDS_TO_END", 0)
    settings = Settings(database_url=database_url, allow_private_urls=True)
    answers = [b"", b"", (500, {}, b"")]
    remote.answer = lambda _: answers.pop()
    with Remote() as hanging, Remote() as provider:
        hanging.answer = lambda _: hanging.closing.wait(100) and b""
        provider.answer = b"start,end,price\n2027-01-12T00:00,2027-01-13T00:00,0.2"
        now = datetime.fromisoformat("2027-01-11T12:00Z") - datetime.now().astimezone()

        def clock():
            return datetime.now().astimezone() + now

        with runtime.running_service(settings, clock=clock) as service:
            http = TestClient(create_app(service), base_url="http://127.0.0.1")
            http.put("/stations/s", json=station() | {"price_feed": {"url": provider.url}})
            for url in [hanging.url] * 5 + [remote.url]:
                http.post("/webhooks", json={"url": url}).raise_for_status()
            fetched = http.post("/stations/s/price-feed/fetch?wait=60")
            assert (fetched.status_code, fetched.json()["status"]) == (200, "ok")
            http.post("/bookings", json={"station_id": "s", "bookings": [car("10:00")]})
            eventually(lambda: (len(remote.requests), len(hanging.requests)) == (3, 5))
        assert [each["status"] for each in remote.events] == ["pending", "pending", "confirmed"]
        # A shutdown gives its leases back, so the next start does not wait for them.
        assert len(DELIVERY.take(service, 9)) >= 5
        service.database.close()


def test_a_webhook_may_be_for_some_types(anywhere, remote):
    anywhere.put_station(2)
    path = subscribe(anywhere, remote.url, types=["hold_changed"])
    booking = anywhere.book(car("10:00", reference='{"type":"hold_changed"'))
    assert anywhere.get(path)["pending"] == 0
    anywhere.send("POST", "/stations/s/outages", {"charger_id": booking["session"]["charger_id"]})
    anywhere.run_jobs()
    assert anywhere.get(path)["pending"] == 1
    empty_outboxes(anywhere)
    assert [each["type"] for each in remote.events] == ["hold_changed"]
    for types in (["moved"], []):
        reply = anywhere.http.post("/webhooks", json={"url": remote.url, "types": types})
        assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "types")


def test_after_a_rotation_the_old_secret_signs_too_until_its_time_is_over(lite, remote):
    lite.put_station()
    act_as(lite, "app", "one")
    made, hours = lite.send("POST", "/webhooks", {"url": remote.url}), iter(range(16, 23))
    path, secrets = f"/webhooks/{made['id']}/rotate", [made["secret"]]

    def signing():
        book_at(lite, "s", f"{next(hours)}:00")
        empty_outboxes(lite)
        request, good = remote.requests[-1], []
        for number, secret in enumerate(secrets):
            with suppress(WebhookVerificationError):
                Webhook(secret).verify(request.body, request.headers)
                good.append(number)
        return good

    once = [lite.http.post(path, headers={"Idempotency-Key": "k"}) for _ in range(2)]
    assert (once[0].json(), once[0].headers["Cache-Control"]) == (once[1].json(), "no-store")
    secrets.append(once[0].json()["secret"])
    lite.now += timedelta(hours=23)
    secrets.append(lite.send("POST", path)["secret"])
    assert signing() == [0, 1, 2]
    lite.now += timedelta(hours=1)
    assert signing() == [1, 2]
    secrets.append(lite.send("POST", f"{path}?overlap_hours=0")["secret"])
    assert signing() == [3]
    assert [lite.http.post(path).status_code for _ in range(6)] == [201] * 5 + [409]


@pytest.mark.parametrize("cure", ["it answers", "it is deleted"])
@pytest.mark.parametrize(("status", "tries"), [(500, 7), (410, 1)])
def test_a_webhook_that_keeps_failing_is_an_alert(lite, remote, status, tries, cure):
    lite.put_station()
    path, remote.answer = subscribe(lite, f"{remote.url}/private"), (status, {}, b"")
    lite.book(car("10:00"))
    while not (alerts := lite.get("/stations/s/alerts")["items"]) and len(remote.requests) < 9:
        lite.now += timedelta(minutes=2)
        empty_outboxes(lite)
    assert (len(remote.requests), alerts[0]["type"]) == (tries, "webhook_failing")
    assert (str(status) in alerts[0]["detail"], "private" in alerts[0]["detail"]) == (True, False)
    remote.answer = b""
    lite.send("POST", f"{path}/retry") if cure == "it answers" else lite.http.delete(path)
    empty_outboxes(lite)
    assert lite.get("/stations/s/alerts")["items"] == []
