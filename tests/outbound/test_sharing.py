"""Stations share a fetch, and keep to a provider's limit together."""

from datetime import datetime, timedelta

import pytest

from app.outbound.prices.fetching import FETCHING
from tests.harness import station
from tests.outbound.remote import empty_outboxes
from tests.outbound.test_price_feeds import table
from tests.outbound.test_providers import REPLIES


def put(depot, name, **feed):
    depot.send("PUT", f"/stations/{name}", station() | {"price_feed": feed})


def state(depot, name):
    return depot.get(f"/stations/{name}/price-feed")


def wait(depot, seconds):
    depot.now += timedelta(seconds=seconds)
    empty_outboxes(depot)


def test_stations_with_one_feed_make_one_request_a_turn(anywhere, remote):
    remote.answer = table(11, 12)
    for name in "abc":
        put(anywhere, name, url=remote.url)
        wait(anywhere, 0)
        wait(anywhere, 600)
    assert len(remote.requests) == 1
    remote.answer = table(11, 12, price=0.4)
    wait(anywhere, 1800)
    assert len(remote.requests) == 2
    for name in "abc":
        assert anywhere.get(f"/stations/{name}/prices")["prices"][0]["price"] == 0.4


def test_a_request_under_way_is_waited_for_and_another_token_shares_nothing(lite, remote):
    for name, token in (("a", "first"), ("b", "first"), ("c", "second")):
        put(lite, name, url=remote.url, token=token)
    leases = dict(FETCHING.take(lite.service, 9))

    def meanwhile(_):
        remote.answer = table(11, 12)
        for name in "bc":
            FETCHING.run(lite.service, name, leases[name])
        return remote.answer

    remote.answer = meanwhile
    FETCHING.run(lite.service, "a", leases["a"])
    assert [state(lite, name)["status"] for name in "abc"] == ["ok", "fetching", "ok"]
    wait(lite, 1)
    assert (state(lite, "b")["status"], len(remote.requests)) == ("ok", 2)


@pytest.mark.parametrize(("provider", "seconds"), [("energinet", 60), ("energy_charts", 30)])
def test_a_providers_limit_holds_across_areas_and_after_a_failure(lite, remote, provider, seconds):
    remote.answer = 500, {}, b""
    put(lite, "a", provider=provider, area="DK1", url=remote.url)
    wait(lite, 0)
    assert datetime.fromisoformat(state(lite, "a")["next_attempt_at"]) == lite.now + timedelta(
        seconds=seconds
    )
    put(lite, "b", provider=provider, area="DK2", url=remote.url)
    remote.answer, counts = REPLIES[provider], []
    for step in (seconds - 1, 1, seconds - 1, 1):
        wait(lite, step)
        counts.append(len(remote.requests))
    assert counts == [1, 2, 2, 3]
    assert [state(lite, name)["status"] for name in "ab"] == ["ok", "ok"]


def test_a_429_that_names_no_wait_keeps_every_station_away_for_two_minutes(lite, remote):
    remote.answer = 429, {}, b""
    for name in "ab":
        put(lite, name, url=f"{remote.url}/{name}")
    wait(lite, 0)
    remote.answer = table(11)
    wait(lite, 119)
    assert len(remote.requests) == 1
    wait(lite, 1)
    assert len(remote.requests) == 3
