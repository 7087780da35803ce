"""Cabinets, public bays, gate hours and lower limits, as a stored station has them."""

import pytest

from tests.harness import DAY, at, station

SITE = {
    "cabinets": [{"id": "K1", "power_kw": 60, "chargers": ["A", "B"]}],
    "opening_hours": [{"days": ["tue"], "start": "09:30", "end": "16:30"}],
    "closed_dates": ["2027-01-19"],
    "site_limits": [
        {"days": None, "start": "16:00", "end": "19:00", "limit_kw": 100},
        {"start": at("12:00"), "end": at("13:00"), "limit_kw": 0},
    ],
}
POLICY = {"stays": "learnt", "bus_risk": 0.1, "bus_std_minutes": 5, "call_minutes": 20}


def chargers(*ids, **more):
    return [{"id": each, "power_kw": 60} | more.get(each, {}) for each in ids]


def put(depot, body):
    return depot.send("PUT", "/stations/s", body)


@pytest.fixture
def described(depot):
    bays = chargers("A", "B", "C", A={"features": ["long_bay"]}, C={"public": False})
    put(depot, station(bays, **POLICY) | SITE)
    return depot


def test_a_put_that_omits_the_newer_fields_keeps_them(described):
    body = station(3)
    del body["policy"]
    for kept in put(described, body), described.get("/stations/s"):
        assert {name: kept[name] for name in SITE} == SITE
        assert {name: kept["policy"][name] for name in POLICY} == POLICY
        assert [each["public"] for each in kept["chargers"]] == [True, True, False]
        assert kept["chargers"][0]["features"] == ["long_bay"]


@pytest.mark.parametrize("nothing", [None, []])
def test_null_or_an_empty_list_clears_them(described, nothing):
    bays = chargers("A", "B", "C", A={"features": nothing}, C={"public": None})
    stored = put(described, station(bays, stays=None) | dict.fromkeys(SITE, nothing))
    assert [stored[name] for name in SITE] == [[]] * 4
    assert [(each["public"], each["features"]) for each in stored["chargers"]] == [(True, [])] * 3
    assert (stored["policy"]["stays"], stored["policy"]["bus_risk"]) == ("exact", 0.1)


@pytest.mark.parametrize("sent_back", [{}, SITE])
def test_cabinets_follow_chargers_that_are_renamed_or_removed(described, sent_back):
    stored = put(described, station(chargers("Z", "C")) | sent_back | {"renamed": {"A": "Z"}})
    assert stored["cabinets"] == [{"id": "K1", "power_kw": 60, "chargers": ["Z"]}]
    assert stored["chargers"][0]["features"] == ["long_bay"]
    assert put(described, station(chargers("C")))["cabinets"] == []


def cabinet(name, *ids):
    return {"id": name, "power_kw": 60, "chargers": ids}


def limit(start, end, **more):
    return {"site_limits": [{"start": start, "end": end, "limit_kw": 10} | more]}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"cabinets": [cabinet("K", "A", "X")]}, "cabinets[0].chargers[1]: the station has no"),
        ({"cabinets": [cabinet("K", "A"), cabinet("L", "A")]}, "A is already on cabinet K"),
        ({"cabinets": [cabinet("K", "A"), cabinet("K", "B")]}, "cabinets[1].id: two cabinets"),
        ({"closed_dates": [1_800_000_000]}, "closed_dates[0]: write a date"),
        ({"closed_dates": ["9999-12-31"]}, "closed_dates[0]: the year"),
        (limit("4pm", "19:00"), "site_limits[0].start: must be a time of day"),
        (limit(DAY, DAY), "site_limits[0].start: write a date and a time"),
        (limit(at("12:00"), f"{DAY}T11:00"), "site_limits[0].end: must be after start"),
        (limit("2027-03-28T02:30", "2027-03-28T05:00"), "site_limits[0].start: the clocks skip"),
        (limit(at("12:00"), at("13:00"), days=["mon"]), "or dates without days"),
    ],
)
def test_a_flaw_in_the_site_is_named_and_nothing_is_stored(depot, fields, words):
    depot.put_station()
    before = depot.get("/stations/s")
    for path in "/stations/s", "/stations/new":
        reply = depot.http.put(path, json=station(2) | fields)
        assert reply.status_code == 422
        assert words in reply.json()["detail"]
    assert depot.get("/stations")["items"] == [before]
