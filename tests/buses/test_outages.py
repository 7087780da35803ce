"""An outage gives a rotation's bus another charger."""

import pytest

from tests.buses.support import ROUTE, coming, idle, put, rotation, site
from tests.harness import at

OUTAGES = "/stations/s/outages"


@pytest.fixture
def depot(depot):
    """One bus is on the private charger P every night, and charges from 18:00 to 20:00."""
    depot.send("PUT", "/stations/s", site("AB", "P"))
    put(depot, rotation("1", "06:00", "18:00", 200, bus="E7"))
    return depot


def alerts(depot):
    return {each["type"]: each["detail"] for each in depot.get("/stations/s/alerts")["items"]}


def chargers(depot, *days):
    return [each[1] for day in days for each in coming(depot, day)]


def test_a_bus_is_moved_for_the_nights_of_an_outage_and_back_when_it_is_deleted(depot):
    body = {"charger_id": "P", "start": at("20:00"), "end": "2027-01-13T19:00"}
    outage = depot.send("POST", OUTAGES, body)
    assert "E7 to A from 2027-01-12 18:00" in outage["warnings"][0]
    assert alerts(depot) == {"bus_moved": outage["warnings"][0]}
    assert chargers(depot, *(f"2027-01-{n}" for n in (11, 12, 13, 14, 19))) == [*"PAAPP"]
    assert idle(depot, "A") == [("00:00", "18:00")]
    assert depot.get("/stations/s/parking", date="2027-01-12")["stays"][1]["moved_from"] == "P"

    depot.send("DELETE", f"{OUTAGES}/{outage['id']}")
    assert (chargers(depot, "2027-01-12"), alerts(depot)) == (["P"], {})


def test_a_bus_that_is_charging_takes_the_rest_elsewhere_and_stays_there(depot):
    depot.travel("18:30")
    outage = depot.send("POST", OUTAGES, {"charger_id": "P"})
    moved = [("E7", "P", "18:00", "18:30", "18:30"), ("E7", "A", "18:30", "20:00", "06:00")]
    assert coming(depot) == moved
    assert chargers(depot, "2027-01-13", "2031-07-01") == ["A", "A"]

    depot.travel("19:00")
    depot.send("DELETE", f"{OUTAGES}/{outage['id']}")
    assert idle(depot, "A") == [("00:00", "18:30")]
    assert chargers(depot, "2027-01-13") == ["P"]


def test_a_bus_is_moved_again_and_is_lost_only_when_no_charger_is_left(depot):
    for charger_id in "PA":
        depot.send("POST", OUTAGES, {"charger_id": charger_id})
    assert (chargers(depot, "2027-01-12"), [*alerts(depot)]) == (["B"], ["bus_moved"])
    depot.send("POST", OUTAGES, {"charger_id": "B"})
    assert [*alerts(depot)] == ["buses_without_charger"]


def test_two_buses_are_not_moved_to_one_charger(depot):
    depot.send("PUT", "/stations/s", site("AB", "PQ"))
    put(depot, *(rotation(name, "06:00", "18:00") for name in "12"))
    depot.send("POST", OUTAGES, {"charger_id": "P"})
    depot.send("POST", OUTAGES, {"charger_id": "Q", "start": "2027-06-01T20:00"})
    depot.send("POST", OUTAGES, {"charger_id": "A", "end": at("23:00")})
    for day in "2027-01-12", "2027-06-01", "2027-06-08":
        assert len(set(chargers(depot, day))) == 2
    assert set(chargers(depot, "2027-06-08")) == {"A", "B"}


def test_a_renamed_charger_keeps_its_bus_and_a_removed_one_hands_it_on(depot):
    depot.send("PUT", "/stations/s", site("AB", "Q") | {"renamed": {"P": "Q"}})
    assert (chargers(depot, "2027-01-12"), alerts(depot)) == (["Q"], {})
    depot.send("PUT", "/stations/s", site("AB"))
    assert (chargers(depot, "2027-01-12"), [*alerts(depot)]) == (["A"], ["bus_moved"])
    assert "no longer fits" in depot.get(ROUTE)["warnings"][0]
    assert depot.http.delete("/stations/s").is_success
