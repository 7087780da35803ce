"""Rotations through the API. The harness's clock stands at Monday 2027-01-11, 13:00."""

import pytest

from app.services.context import ANYONE
from app.services.demo import depot as demo_depot
from app.services.depot.buses import rotations
from tests.buses.support import FLEET, GATES, ROUTE, coming, idle, put, refusal, rotation, site
from tests.harness import DAY, at, car

DAILY = rotation("1", "06:00", "18:00")


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'test.db'}"


def test_a_bus_keeps_its_charger_and_draws_only_until_it_is_full(depot):
    depot.send("PUT", "/stations/s", site("A"))
    blocks = put(depot, DAILY | {"days": ["tue", "wed"], "bus": "E7"})["blocks"]
    shared = {"charger_id": "A", "bus": "E7", "days": ["tue"]}
    assert blocks[:2] == [
        shared | {"start": "18:00", "end": "19:00", "load_kw": 100, "energy_kwh": 100},
        shared | {"start": "19:00", "end": "06:00", "load_kw": 0, "energy_kwh": 0},
    ]
    assert idle(depot, "A") == [("06:00", "18:00")]
    day = depot.get(f"/stations/s/days/{DAY}")
    assert [each["load_kw"] for each in day["chargers"][0]["buses"]] == [0, 100, 0]
    assert depot.book(car("20:00"))["status"] == "rejected"


def test_shunted_buses_take_turns_on_one_charger(depot):
    depot.send("PUT", "/stations/s", site("A"))
    two = DAILY | {"bus": "X"}, rotation("2", "06:30", "18:30", 50, bus="Y")
    error = refusal(depot, *two)["message"]
    assert "2 buses are there" in error
    assert "set shunting" in error
    put(depot, *two, shunting=True)
    assert coming(depot) == [
        ("X", "A", "18:00", "19:00", "19:00"),
        ("Y", "A", "19:00", "19:30", "19:30"),
    ]


def test_a_cabinet_and_a_lower_limit_slow_the_buses(depot):
    cabinets = [{"id": "K", "power_kw": 100, "chargers": ["A", "B"]}]
    lower = [{"start": "16:00", "end": "19:00", "limit_kw": 50}]
    depot.send("PUT", "/stations/s", site("AB", cabinets=cabinets, site_limits=lower))
    put(depot, DAILY, rotation("2", "06:30", "18:30"))
    assert [each[2:4] for each in coming(depot)] == [("18:00", "19:30"), ("18:30", "20:30")]


def test_the_public_bay_goes_to_the_bus_that_is_away_in_the_opening_hours(depot):
    depot.send("PUT", "/stations/s", site("A", "P", opening_hours=GATES))
    # The first to come would take the private charger, and keep it past the other's coming.
    reply = put(
        depot,
        rotation("1", "10:00", "18:00", bus="day"),
        rotation("2", "22:00", "05:00", bus="night"),
    )
    assert [each[:2] for each in coming(depot)] == [("night", "P"), ("day", "A")]
    assert reply["public_hours"] == reply["most_public_hours"] == 7 * 7


def test_a_slow_private_charger_will_do_if_it_gives_enough(depot):
    station = site("A", opening_hours=GATES)
    station["chargers"].append({"id": "P", "power_kw": 20, "public": False})
    depot.send("PUT", "/stations/s", station)
    put(depot, rotation("1", "06:00", "10:00", 80), rotation("2", "12:00", "18:00", 80))
    assert coming(depot)[0] == ("Bus 1", "P", "10:00", "12:00", "12:00")


@pytest.mark.parametrize(("second_leaves", "buses"), [("11:00", 1), ("10:59", 2)])
def test_one_bus_drives_two_rotations_if_it_can_charge_in_between(depot, second_leaves, buses):
    depot.send("PUT", "/stations/s", site("AB"))
    two = rotation("1", "05:00", "10:00", 200), rotation("2", second_leaves, "18:00", 200)
    assert len(put(depot, *two)["buses"]) == buses


def test_a_bus_is_added_when_the_chargers_cannot_keep_up_with_the_fewest(depot):
    depot.send("PUT", "/stations/s", site("A"))
    day = [rotation(f"am{n}", "05:00", "10:00", 200) for n in (1, 2)]
    day += [rotation(f"pm{n}", "11:00", "18:00", 200) for n in (1, 2)]
    assert len(put(depot, *day, shunting=True)["buses"]) > 2


def test_a_bus_that_cannot_be_served_is_named_and_nothing_is_stored(depot):
    depot.send("PUT", "/stations/s", site("A"))
    first = rotation("am", at("05:00"), at("10:00"), 200, bus="E7")
    late = refusal(depot, first, rotation("pm", at("10:30"), at("18:00"), 200, bus="E7"))
    assert late["field"] == "rotations[1]"
    assert "bus E7 leaves on rotation pm at 2027-01-12 10:30 with 150.0 kWh" in late["message"]
    away = refusal(depot, first, rotation("pm", at("09:00"), at("18:00"), bus="E7"))
    assert "only returns from rotation am at 2027-01-12 10:00" in away["message"]
    far = refusal(depot, first | {"km": 301})
    assert "needs 301.0 kWh for its 301 km, and a battery holds 300" in far["message"]

    depot.send("PUT", "/stations/s", site("AB", site_limit_kw=10))
    starved = refusal(depot, DAILY | {"bus": "X"}, DAILY | {"id": "2", "bus": "Y"})
    assert "the site limit leaves these buses 10 kW" in starved["message"]
    assert depot.get(ROUTE)["rotations"] == []


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"leaves": "6 o'clock"}, "leaves"),
        ({"leaves": at("06:00")}, "returns"),
        ({"leaves": at("06:00"), "returns": at("05:00")}, "returns"),
        ({"leaves": at("06:00"), "returns": at("08:00"), "days": ["mon"]}, "days"),
        ({"leaves": "2027-03-28T02:30", "returns": "2027-03-28T08:00"}, "leaves"),
        ({"km": -1}, "km"),
    ],
)
def test_a_bad_rotation_is_refused_by_its_field(depot, change, field):
    depot.send("PUT", "/stations/s", site("A"))
    assert refusal(depot, DAILY | change)["field"] == f"rotations[0].{field}"


def test_typed_blocks_and_rotations_neither_erase_nor_double_each_other(depot):
    depot.send("PUT", "/stations/s", site("AB"))
    typed = {"weekly_busy": [{"start": "18:30", "end": "20:00"}]}
    depot.send("PUT", "/stations/s/calendars/A", typed)
    calendars = depot.get("/stations/s/calendars")
    put(depot, DAILY, shunting=True)
    assert depot.get("/stations/s/calendars") == calendars
    depot.send("PUT", "/stations/s/calendars", calendars)
    depot.send("PUT", ROUTE, depot.get(ROUTE))
    assert idle(depot, "A") == [("00:00", "18:30"), ("20:00", "23:59")]
    assert idle(depot, "B") == [("00:00", "18:00"), ("19:00", "23:59")]

    clash = depot.send("PUT", "/stations/s/calendars/B", typed)
    assert "finds charger B taken at 2027-01-11 18:30" in clash["warnings"][0]
    assert idle(depot, "B") == [("00:00", "18:00"), ("20:00", "23:59")]
    depot.send("PUT", ROUTE, {"rotations": []})
    assert idle(depot, "B") == idle(depot, "A")


def test_a_dry_run_says_who_would_lose_a_place_and_stores_nothing(depot):
    depot.send("PUT", "/stations/s", site("A"))
    booking = depot.book(car("18:10"))
    body = {"rotations": [DAILY], **FLEET}
    tried = depot.send("PUT", f"{ROUTE}?dry_run=true&affected=true", body)
    assert (tried["buses"], tried["affected"]["displaced"][0]["id"]) == (["Bus 1"], booking["id"])
    assert (depot.fresh(booking)["status"], coming(depot)) == ("confirmed", [])
    put(depot, DAILY)
    assert depot.fresh(booking)["status"] == "displaced"


def test_dated_rotations_are_parked_around_the_weekly_ones(depot):
    depot.send("PUT", "/stations/s", site("AB"))
    put(depot, DAILY, rotation("extra", at("15:00"), at("20:00"), 50))
    assert coming(depot) == [
        ("Bus 1", "A", "18:00", "19:00", "06:00"),
        ("Bus 2", "B", "20:00", "20:30", "20:30"),
    ]


@pytest.mark.parametrize("day", ["2027-03-28", "2027-10-31"])
def test_a_weekly_bus_keeps_to_the_clock_when_that_changes(depot, day):
    depot.send("PUT", "/stations/s", site("A"))
    put(depot, rotation("1", "06:00", "01:30"))
    assert idle(depot, "A", day) == [("00:00", "01:30"), ("06:00", "23:59")]


def test_a_parking_is_not_stored_if_the_depot_changed_under_it(depot, monkeypatch):
    depot.send("PUT", "/stations/s", site("A"))
    plan = rotations.plan_parking

    def change_meanwhile(*args):
        # This would wait for ever if the search held the lock.
        depot.send("PUT", "/stations/s", site("A", site_limit_kw=50))
        return plan(*args)

    monkeypatch.setattr(rotations, "plan_parking", change_meanwhile)
    reply = depot.http.put(ROUTE, json={"rotations": [DAILY], **FLEET})
    assert (reply.status_code, coming(depot)) == (409, [])
    assert "over the 50 kW of the site" in reply.json()["detail"]


def test_who_parks_where_is_a_table_that_runs_no_formula(depot):
    depot.send("PUT", "/stations/s", site("A"))
    put(depot, DAILY | {"bus": "=1+1"})
    query = {"date": DAY, "format": "csv"}
    header, *rows = depot.http.get("/stations/s/parking", params=query).text.splitlines()
    assert header.startswith("bus,charger_id,arrives,plugs_in,charged,unplugs,leaves,energy_kwh")
    assert rows[1].startswith(f"'=1+1,A,{at('18:00')},{at('18:00')},{at('19:00')},2027-01-13T06")


def test_the_demo_depot_takes_its_rotations(depot):
    depot.send("PUT", "/stations/s", demo_depot.STATION.model_dump(mode="json"))
    rotations.put_rotations(depot.service, ANYONE, "s", demo_depot.ROTATIONS)
    assert len(depot.get(ROUTE)["buses"]) == 8
