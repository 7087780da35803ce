"""However many visitors ask, they get only so much of the service."""

import asyncio
import threading

import pytest

from app.api.searches import SearchQueue
from app.api.throttles import RequestRate
from app.domain.errors import TooMany
from app.services.drivers import free_times
from tests.drivers.test_public_booking import ask, book, opened, phone
from tests.earnings.test_driver_price import on_sqlite, sell
from tests.harness import DAY, at


def test_searches_run_one_at_a_time_and_only_so_many_wait():
    queue, gate, threads = SearchQueue(), threading.Event(), set()

    def search():
        threads.add(threading.current_thread())
        return gate.wait(20)

    async def flood():
        visitors = ["one"] * 5 + [f"other {n}" for n in range(20)]
        asked = [asyncio.create_task(queue.run(each, search)) for each in visitors]
        await asyncio.sleep(0)
        gate.set()
        return await asyncio.gather(*asked, return_exceptions=True)

    served = [each is True for each in asyncio.run(flood())]
    assert served == [True] * 3 + [False] * 2 + [True] * 7 + [False] * 13
    assert len(threads) == 1


@pytest.mark.parametrize(("addresses", "share"), [(1, 1 / 6), (1000, 1 / 3)])
def test_searching_takes_only_a_share_of_the_time(addresses, share):
    now, spent = [0.0], [0.0]
    queue = SearchQueue(lambda: now[0])

    def search():
        now[0] += 1
        spent[0] += 1

    async def flood():
        for turn in range(1200):
            try:
                await queue.run(str(turn % addresses), search)
            except TooMany:
                now[0] += 1

    asyncio.run(flood())
    assert spent[0] / now[0] == pytest.approx(share, abs=0.02)


def test_a_rate_forgets_those_who_have_stopped_asking():
    now = [0.0]
    rate = RequestRate(60, lambda: now[0])
    rate.admit("gone")
    now[0] = 61
    rate.admit("here")
    assert [*rate._buckets] == ["here"]


@on_sqlite
def test_an_answer_is_reused_until_a_booking_the_price_or_the_time_changes_it(depot, monkeypatch):
    driver, searches, search = opened(depot, max_wait_minutes=0), [], free_times.times_on
    monkeypatch.setattr(free_times, "times_on", lambda *a: searches.append(a) or search(*a))

    def prices(visitor=driver, kwh=30):
        reply = visitor.post("/book/s/times", json={"date": DAY, "need": {"energy_kwh": kwh}})
        return {each["expected_arrival"]: each["price"] for each in reply.json()}

    assert prices() == prices(phone(depot, "198.51.100.1"))
    assert (len(searches), prices()[at("10:00")], prices(kwh=10)[at("10:00")]) == (1, 16, 6)
    book(depot, driver, "10:00")
    assert at("10:00") not in prices()
    sell(depot, {"per_kwh": 1}, public_booking=True, max_wait_minutes=0)
    assert prices()[at("06:00")] == 30
    depot.travel("07:00")
    assert at("06:00") not in prices()


@on_sqlite
def test_visitors_put_few_jobs_before_an_apps_and_none_for_a_time_that_is_gone(depot):
    driver = opened(depot, arrival_std_minutes=0, max_wait_minutes=0)
    book(depot, driver, "08:00")
    assert ask(driver, "08:00", "Another").json()["reason"] == "taken"
    assert (depot.queue.job_ids, len(depot.get("/bookings")["items"])) == ([], 1)
    depot.queue_a_job()
    replies = [ask(phone(depot, f"198.51.100.{hour}"), f"{hour}:00") for hour in range(10, 15)]
    assert [each.status_code for each in replies] == [200, 200, 200, 429, 429]
