"""Cabinets, public bays, gate hours and lower limits, as a stored station has them."""

import pytest

from app.domain.station import Station
from app.formats.bookings import read_bookings
from app.formats.reading import ReadOptions
from tests.harness import DAY, at, car, hold, station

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


def test_new_limits_displace_the_holds_that_they_bar_and_say_why(depot):
    depot.put_station(2)
    booked = depot.book_all(car("10:00"), car("10:00"), car("12:15"), car("16:20"), car("14:00"))
    put(depot, station(2) | SITE)
    details = [(depot.fresh(each)["rejection"] or {}).get("detail", "") for each in booked]
    assert sorted("cabinet K1's 60 kW" in each for each in details[:2]) == [False, True]
    assert "the lower site limit of 0 kW from 12:00 to 13:00" in details[2]
    assert "The opening hours are 09:30 to 16:30 on Tuesdays" in details[3]
    assert hold(depot.fresh(booked[4])) == hold(booked[4])


def test_a_booking_moves_another_off_the_only_bay_that_has_what_it_needs(depot):
    put(depot, station(chargers("A", "B", A={"features": ["long_bay"]})))
    first = depot.book(car("10:00"))
    assert hold(first)[0] == "A"
    assert hold(depot.book(car("10:00", needs=["long_bay"])))[0] == "A"
    assert hold(depot.fresh(first))[0] == "B"


def test_the_day_shows_the_gates_the_lower_limits_and_each_cabinets_load(depot):
    lossy = {"efficiency": 0.8}
    put(depot, station(chargers("A", "B", "C", A=lossy, B=lossy, C={"public": False})) | SITE)
    depot.block("B", "10:00", "11:00")
    depot.block("C", "14:00", "15:00")
    depot.book(car("14:00"))
    day = depot.get(f"/stations/s/days/{DAY}")

    def clocks(rows, *more):
        return [(r["start"][11:16], r["end"][11:16], *(r[name] for name in more)) for r in rows]

    assert clocks(day["closed"]) == [("00:00", "09:30"), ("16:30", "00:00")]
    assert clocks(day["site_limits"], "limit_kw") == [
        ("12:00", "13:00", 0),
        ("16:00", "19:00", 100),
    ]
    load = [
        step for step in clocks(day["cabinets"][0]["load"], "bus_kw", "held_kw") if any(step[2:])
    ]
    assert load == [("10:00", "11:00", 60, 0), ("14:00", "14:30", 0, 60)]


def test_idle_hours_are_those_that_a_car_could_be_sold(depot):
    put(depot, station(chargers("A", "B", "C", C={"public": False})) | SITE)
    depot.block("B", "10:00", "11:00")
    depot.book(car("14:00"))
    depot.travel("23:00")
    report = depot.get("/stations/s/report", start=DAY, end=DAY)
    assert report["totals"]["idle_hours"] == 2 * (7 - 1)


def test_the_drivers_page_is_offered_the_hours_and_only_times_inside_them(depot):
    private = {"public": False, "connectors": ["pantograph"], "features": ["pit"]}
    bays = chargers("A", "B", "C", A={"features": ["long_bay"]}, C=private)
    put(depot, station(bays, public_booking=True, method="deterministic") | SITE)
    offer = depot.get("/book/s/offer")
    assert (offer["connectors"], offer["features"]) == ([], ["long_bay"])
    assert [day for day in offer["days"] if day not in offer["closed_dates"]] == [DAY]
    depot.block("A", "14:00", "16:30")
    asked = {"date": DAY, "need": {"energy_kwh": 30, "needs": ["long_bay"]}}
    times = [each["expected_arrival"] for each in depot.send("POST", "/book/s/times", asked)]
    assert (times[0], times[-1]) == (at("09:30"), at("13:30"))


def test_a_table_gives_needs_in_any_spelling():
    bays = chargers("A", A={"features": ["long_bay", "step_free"]})
    rows = (f"{DAY} 10:00,20,{needs}\n" for needs in ("Long bay; step-free", "", "pit"))
    table = "arrival,energy,needs\n" + "".join(rows)
    read = read_bookings(table.encode(), Station.parse(station(bays)), ReadOptions())
    assert [each.needs for each in read.value] == [["long_bay", "step_free"], None, ["pit"]]
    assert "No charger lists the feature 'pit'." in read.report.warnings


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"cabinets": [cabinet("K", "A") | {"power_kw": 50}]}, "No car is slowed"),
        ({"site_limit_kw": 5} | limit("16:00", "19:00"), "changes nothing"),
        ({"chargers": chargers("A", A={"public": False})}, "No charger is public"),
    ],
)
def test_a_site_that_can_hardly_be_meant_gets_a_warning(depot, fields, words):
    assert words in " ".join(put(depot, station(2) | fields)["warnings"])
