import logging
from datetime import datetime, timedelta

import pytest
from sqlalchemy import select

from app.outbound.prices.fetching import FETCHING
from app.storage.tables import Row
from tests.harness import at, car, hold, station
from tests.outbound.remote import empty_outboxes

STATE, TOKEN = "/stations/s/price-feed", "made-up-token-5521"
ENTSOE = {"provider": "entsoe", "area": "10YNL----------L"}


def table(*days, price=0.2):
    rows = [f"2027-01-{day}T00:00,2027-01-{day + 1}T00:00,{price}" for day in days]
    return "\n".join(["start,end,price", *rows]).encode()


def follow(depot, remote, **feed):
    depot.send("PUT", "/stations/s", station() | {"price_feed": {"url": remote.url, **feed}})
    empty_outboxes(depot)
    return depot.get(STATE)


def next_turn(depot):
    """Returns the seconds until it."""
    due = datetime.fromisoformat(depot.get(STATE)["next_attempt_at"])
    waited, depot.now = (due - depot.now).total_seconds(), due
    empty_outboxes(depot)
    return waited


def prices(depot):
    return [each["price"] for each in depot.get("/stations/s/prices")["prices"]]


def test_fetched_prices_move_a_booking_and_a_repeat_plans_nothing(anywhere, remote):
    anywhere.put_station()
    booking = anywhere.book(car("10:00", wait=120))
    assert anywhere.http.get(STATE).status_code == 404
    remote.answer = f"start,end,price\n{at('11:00')},{at('11:30')},0.01".encode()
    assert follow(anywhere, remote)["status"] == "ok"
    assert hold(anywhere.fresh(booking)) == ("A", "11:00", "11:30")

    jobs = anywhere.get("/jobs")
    next_turn(anywhere)
    assert (len(remote.requests), anywhere.get("/jobs")) == (2, jobs)


def test_a_failure_keeps_the_prices_backs_off_and_alerts_when_they_are_overdue(anywhere, remote):
    remote.answer = table(11)
    follow(anywhere, remote)
    remote.answer = table(11, price=0.9) + b"\nbroken,row,here"
    assert next_turn(anywhere) == 15 * 60
    remote.answer = 503, {}, b""
    for longest in (10, 20, 40):
        assert 0.8 * longest <= next_turn(anywhere) <= longest
    state = anywhere.get(STATE)
    assert (state["status"], state["failures"], state["overdue"]) == ("failing", 4, False)
    assert state["priced_until"] == at("00:00")

    while not (alerts := anywhere.get("/stations/s/alerts")["items"]):
        next_turn(anywhere)
    [alert] = alerts
    assert (alert["type"], alert["since"]) == ("prices_overdue", "2027-01-11T18:00:00+01:00")
    assert "503" in alert["detail"]
    assert prices(anywhere) == [0.2]

    remote.answer = table(11, 12)
    next_turn(anywhere)
    assert anywhere.get("/stations/s/alerts")["items"] == []
    assert (anywhere.get(STATE)["error"], next_turn(anywhere)) == (None, 3600)


def test_a_feed_that_answers_without_tomorrow_alerts_until_it_is_removed(lite, remote):
    remote.answer = table(11)
    assert follow(lite, remote, overdue_at="12:30")["overdue"]
    assert "2027-01-12 00:00" in lite.get("/stations/s/alerts")["items"][0]["detail"]
    lite.put_station()
    lite.now += timedelta(days=1)
    empty_outboxes(lite)
    assert (lite.get("/stations/s/alerts")["items"], len(remote.requests), prices(lite)) == (
        [],
        1,
        [0.2],
    )


def test_retry_after_is_kept_to_unless_the_operator_asks(lite, remote):
    remote.answer = 429, {"Retry-After": "900"}, b""
    follow(lite, remote)
    assert next_turn(lite) == 900
    remote.answer = table(11)
    reply = lite.http.post(f"{STATE}/fetch")
    assert (reply.status_code, reply.json()["status"]) == (202, "fetching")
    empty_outboxes(lite)
    assert prices(lite) == [0.2]


def test_a_dead_workers_fetch_is_taken_up_and_its_late_result_dropped(anywhere, remote):
    anywhere.send("PUT", "/stations/s", station() | {"price_feed": {"url": remote.url}})
    [first] = FETCHING.take(anywhere.service, 9)
    assert FETCHING.take(anywhere.service, 9) == []

    def overtaken(_):
        anywhere.now += FETCHING.lease
        remote.answer = table(11)
        empty_outboxes(anywhere)
        return table(11, price=0.9)

    remote.answer = overtaken
    FETCHING.run(anywhere.service, *first)
    assert prices(anywhere) == [0.2]


def test_a_token_is_kept_through_a_put_and_is_nowhere_else(anywhere, remote, caplog):
    caplog.set_level(logging.DEBUG, "app")
    remote.answer = f"<A><Reason><text>Who is {TOKEN}?</text></Reason></A>".encode()
    body = station() | {"price_feed": ENTSOE | {"url": remote.url, "token": TOKEN}}
    seen = [anywhere.send("PUT", "/stations/s", body)]
    seen.append(anywhere.send("PUT", "/stations/s", anywhere.get("/stations/s")))
    seen.append(anywhere.send("POST", "/solve", {"station": body, "bookings": [car("10:00")]}))
    seen.append(anywhere.http.put("/stations/s", json=body | {"timezone": "?"}).text)
    empty_outboxes(anywhere)
    seen += [anywhere.get(path) for path in ("/stations", "/stations/s/alerts", "/events/all")]
    seen.append(state := anywhere.get(STATE))

    assert [each.query["securityToken"] for each in remote.requests] == [TOKEN]
    assert state["has_token"]
    assert "Who is ...?" in state["error"]
    assert "Who is" in caplog.text
    assert TOKEN not in f"{seen} {caplog.text}"
    with anywhere.database.read() as db:
        stored = {name: db.execute(select(it)).all() for name, it in Row.metadata.tables.items()}
    assert [name for name in stored if TOKEN in repr(list(map(tuple, stored[name])))] == [
        "price_feeds"
    ]


def test_a_stored_token_never_goes_to_another_server(lite, remote):
    assert follow(lite, remote, token=TOKEN)["has_token"]
    assert follow(lite, remote, url=f"{remote.url}/other", token=None)["has_token"]
    assert not follow(lite, remote, token="")["has_token"]
    follow(lite, remote, token=TOKEN)
    assert not follow(lite, remote, url=f"http://other.test:{remote.port}")["has_token"]


def test_a_feed_that_cannot_work_is_refused_and_nothing_is_stored(depot):
    file = {"url": "https://prices.test/file"}
    for feed, field in [
        ({"url": "http://127.0.0.1/prices.csv"}, "url"),
        ({"url": f"https://prices.test/?securityToken={TOKEN}"}, "url"),
        ({"url": f"https://me:{TOKEN}@prices.test/"}, "url"),
        ({}, "url"),
        (ENTSOE, "token"),
        (file | {"token": f"{TOKEN}\n"}, "token"),
        ({"provider": "awattar", "area": "FR"}, "area"),
        ({"provider": "octopus", "tariff_code": "../x"}, "tariff_code"),
        ({"provider": "octopus", "tariff_code": "E-1R-AGILE-24-10-01-C"}, "exchange_rate"),
        (file | {"options": {"decimal": "dot"}}, "options.decimal"),
    ]:
        for path in ("/stations/s", "/stations/s?dry_run=true"):
            reply = depot.http.put(path, json=station() | {"price_feed": feed})
            assert reply.json()["errors"][0]["field"] == f"price_feed.{field}"
            assert TOKEN not in reply.text
    assert depot.get("/stations")["items"] == []


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_a_fetch_prices_a_booking_under_each_kind_of_method(lite, remote, method):
    body, remote.answer = station(method=method, no_show_minutes=60), table(11, 12, price=0.1)
    lite.send("PUT", "/stations/s", body | {"price_feed": {"url": remote.url}})
    booking = lite.book(car("10:00", wait=10))
    empty_outboxes(lite)
    assert lite.fresh(booking)["session"]["cost"] == pytest.approx(3)
