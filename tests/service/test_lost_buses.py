"""A charger that is out of order, removed or renamed, and what is said of its buses and cars."""

import pytest

from tests.harness import DAY, MORNING_PEAK, at, car, hold, station

NIGHTLY = {"weekly_busy": [{"start": "22:00", "end": "05:30"}]}


@pytest.fixture(params=["adaptive", "shared"])
def policy(request):
    return {"method": request.param, "no_show_minutes": 30}


def outage(depot, charger_id, query="", **times):
    return depot.send("POST", f"/stations/s/outages{query}", {"charger_id": charger_id, **times})


def alerts(depot):
    return depot.get("/stations/s/alerts")["items"]


def named(*ids, **policy):
    return station([{"id": each, "power_kw": 60} for each in ids], MORNING_PEAK, **policy)


def test_an_outage_under_a_bus_is_an_alert_until_it_is_deleted(depot):
    depot.put_station(2)
    depot.block("A", "10:00", "11:00")
    assert "warnings" not in outage(depot, "B")
    assert "warnings" not in outage(depot, "A", end=at("10:00"))
    assert alerts(depot) == []

    made = outage(depot, "A")
    [alert] = alerts(depot)
    assert (alert["type"], alert["subject"]) == ("buses_without_charger", made["id"])
    assert f"first from {DAY} 10:00 to 11:00" in alert["detail"]
    assert made["warnings"] == [alert["detail"]]
    assert depot.get(f"/stations/s/days/{DAY}")["alerts"] == [alert]

    depot.put_station(2)
    depot.send("DELETE", f"/stations/s/outages/{made['id']}")
    assert alerts(depot) == []
    told = [(each["type"], each["alert"]) for each in depot.get("/events/all")["items"]]
    assert told == [("alert_raised", alert), ("alert_cleared", alert)]


def test_the_alert_follows_the_calendar_and_ends_with_the_last_bus(depot):
    depot.put_station()
    outage(depot, "A")
    depot.block("A", "10:00", "11:00")
    assert alerts(depot)[0]["until"] == at("11:00")
    depot.travel("11:00")
    assert alerts(depot) == []
    depot.send("PUT", "/stations/s/calendars/A", NIGHTLY)
    assert alerts(depot)[0]["until"] is None
    idle = [{"start": at(a), "end": at(b)} for a, b in (("11:00", "12:00"), ("13:00", "14:00"))]
    depot.send("PUT", "/stations/s/calendars/A", {"idle": idle})
    assert "12:00 to 13:00" in alerts(depot)[0]["detail"]
    depot.send("PUT", "/stations/s/calendars/A", {})
    assert alerts(depot) == []


def test_the_released_feed_has_only_bookings_and_the_whole_one_pages_in_order(depot):
    depot.put_station(2)
    depot.block("A", "22:00", "23:00")
    for hour in (10, 11):
        depot.book(car(f"{hour}:00"))
        outage(depot, "A")
    assert all(each["booking_id"] for each in depot.events())
    read, page = [], {"next_cursor": "0"}
    while page["next_cursor"]:
        page = depot.get("/events/all", limit=2, cursor=page["next_cursor"])
        read += page["items"]
    assert [each["id"] for each in read] == list(range(1, len(depot.events()) + 3))
    assert [each for each in read if "booking_id" in each] == depot.events()
    assert depot.get("/events/all", station_id="other")["items"] == []


def test_a_dry_run_names_those_whom_the_change_then_displaces(depot, policy):
    depot.put_station(2, **policy)
    depot.send("PUT", "/stations/s/calendars/B", NIGHTLY)
    tomorrow = car("10:00") | {"expected_arrival": "2027-01-13T10:00"}
    depot.book_all(car("10:00"), car("10:00"), tomorrow, tomorrow, car("15:00"))

    def state():
        paths = "/bookings", "/events/all", "/jobs", "/stations/s", "/stations/s/outages"
        return [depot.get(each) for each in paths]

    before = state()
    broken = outage(depot, "B", "?dry_run=true")
    removed = depot.send("PUT", "/stations/s?dry_run=true", station(1, **policy))
    assert state() == before
    assert "Charger B is removed" in removed["warnings"][0]

    made = outage(depot, "B")
    affected = depot.get("/stations/s/affected")
    assert [each["expected_arrival"][:10] for each in affected["displaced"]] == [DAY, "2027-01-13"]
    assert all(each["rejection"]["alternatives"] for each in affected["displaced"])
    first, second = affected["buses"][:2]
    assert (first["end"], second["start"]) == (at("05:30"), at("22:00"))
    assert (first["charger_id"], first["outage_id"]) == ("B", made["id"])
    for tried in (broken, removed):
        assert tried["buses"][0] == first | {"outage_id": None}
        assert [(each["id"], each["status"]) for each in tried["displaced"]] == [
            (each["id"], "displaced") for each in affected["displaced"]
        ]
    again = depot.send("PUT", "/stations/s?dry_run=true", station(2, **policy))
    assert (again["buses"], again["displaced"], again["moved"]) == ([], [], 0)


def test_a_dry_run_counts_who_moves_and_names_who_cannot(depot):
    depot.put_station(2)
    begun = depot.book(car("10:00", 60))
    charger = hold(begun)[0]
    assert hold(depot.book(car("12:00")))[0] == charger
    depot.travel("10:00")
    assert outage(depot, charger, "?dry_run=true")["moved"] == 2
    depot.report(begun, "started")
    tried = outage(depot, charger, "?dry_run=true")
    assert ([each["id"] for each in tried["conflicts"]], tried["moved"]) == ([begun["id"]], 1)
    assert depot.fresh(begun)["alert"] is None


def test_a_dry_run_makes_no_station(depot):
    assert depot.send("PUT", "/stations/s?dry_run=true", station())["displaced"] == []
    assert depot.get("/stations")["items"] == []


def test_a_rename_takes_everything_along_and_moves_nobody(depot, policy):
    depot.send("PUT", "/stations/s", named("A", **policy))
    depot.send("PUT", "/stations/s/calendars/A", NIGHTLY)
    outage(depot, "A", start=at("22:00"))
    past, charging, *_ = depot.book_all(
        car("06:00"), car("07:00"), car("10:40", wait=40), car("14:00")
    )
    for booking, time in ((past, "06:00"), (charging, "07:00")):
        depot.travel(time)
        depot.report(booking, "arrived")
        depot.report(booking, "started")
        if booking is past:
            depot.travel("06:30")
            depot.report(past, "finished")
    depot.improve()

    def state():
        paths = "/bookings", "/stations/s/calendars", "/stations/s/outages", "/stations/s/affected"
        return "".join(depot.http.get(each).text for each in paths)

    before, version = state(), depot.schedule()["version"]
    assert ('"target_charger_id":"A"' in before) == (policy["method"] == "shared")
    for _ in range(2):
        depot.send("PUT", "/stations/s", named("North", **policy) | {"renamed": {"A": "North"}})
        assert state() == before.replace('"A"', '"North"')
    assert depot.schedule()["version"] > version
    assert "Charger North is out of order" in alerts(depot)[0]["detail"]
    told = [each["booking_id"] for each in depot.events() if "now called" in each["cause"]]
    assert charging["id"] in told
    assert past["id"] not in told


def test_the_warning_of_dropped_buses_has_a_cure_that_works(depot):
    depot.send("PUT", "/stations/s", named("A", "B"))
    depot.block("A", "10:00", "11:00")
    [warning] = depot.send("PUT", "/stations/s", named("X", "Y"))["warnings"]
    assert warning.startswith("Charger A is removed")
    depot.send("PUT", "/stations/s", named("X", "Y") | {"renamed": {"A": "X"}})
    assert depot.get("/stations/s/calendars/X")["busy"][0]["start"] == at("10:00")


def test_a_rename_inherits_nothing_from_an_earlier_charger_of_that_id(depot):
    depot.send("PUT", "/stations/s", named("A", "B"))
    depot.block("B", "10:00", "11:00")
    outage(depot, "B")
    depot.send("PUT", "/stations/s", named("A"))
    depot.send("PUT", "/stations/s", named("B") | {"renamed": {"A": "B"}})
    assert hold(depot.book(car("10:00"))) == ("B", "10:00", "10:30")


def test_a_rename_that_cannot_be_meant_is_refused(depot):
    depot.send("PUT", "/stations/s", named("A", "B"))
    for ids, renamed, words in (
        (("X", "B"), {"A": "Y"}, "not among the chargers"),
        (("A", "B"), {"A": "B", "B": "A"}, "still among"),
        (("X",), {"A": "X", "B": "X"}, "cannot both"),
        (("B",), {"A": "B"}, "already has"),
        (("X", "B"), {"Q": "X"}, "no charger 'Q'"),
    ):
        reply = depot.http.put("/stations/s", json=named(*ids) | {"renamed": renamed})
        assert (reply.status_code, words in reply.text) == (422, True), reply.text
    assert [each["id"] for each in depot.get("/stations/s")["chargers"]] == ["A", "B"]
