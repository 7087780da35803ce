"""The planner against brute force, and the check against parkings that were spoilt."""

import time
from datetime import UTC, datetime
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.buses.clock import WEEK, reading
from app.domain.buses.parking import Parking
from app.domain.buses.rotations import Rotations
from app.domain.calendar import Calendar
from app.domain.errors import InvalidInput
from app.domain.station import Station
from app.domain.time import DAY, minutes
from app.planning.buses.planner import flaws_of, plan_parking
from app.planning.situation import Depot
from app.solver.buses.chains import Fleet, chain
from app.solver.instance import Control
from tests.buses.support import FLEET, GATES, rotation, site

NOW = minutes(datetime(2027, 1, 11, tzinfo=UTC))
HOURS = st.tuples(st.integers(0, 23), st.integers(2, 14), st.integers(0, 5))
"""When a rotation leaves, how long it takes, and its kWh in fifties."""


def control(seconds=5):
    return Control(time.monotonic() + seconds)


def plan(station, rotations, seconds=5, **fleet):
    depot = Depot(Station.parse(station))
    rotations = Rotations.parse({"rotations": rotations, **FLEET, **fleet})
    return depot, rotations, plan_parking(depot, rotations, NOW, control(seconds))


def can_drive(drawn, period):
    """Minute by minute would be the same: 1 kWh a minute at the depot, for many periods."""
    kwh, back = 300, None
    for lap, (leaves, returns, used) in product(range(400 if period else 1), drawn):
        leaves, returns = (each + lap * (period or 0) for each in (leaves, returns))
        kwh = min(kwh + (0 if back is None else leaves - back), 300) - used
        if kwh < 0 or (back is not None and leaves < back):
            return False
        back = returns
    return True


def fewest_buses(drawn, period):
    def splits(rest, buses):
        if not rest:
            return len(buses)
        options = [[*buses[:n], [*own, rest[0]], *buses[n + 1 :]] for n, own in enumerate(buses)]
        able = [each for each in options if all(can_drive(own, period) for own in each)]
        return min(splits(rest[1:], each) for each in [*able, [*buses, rest[:1]]])

    return splits(drawn, [])


@settings(max_examples=60)
@given(st.lists(HOURS, min_size=1, max_size=7), st.sampled_from([None, DAY]))
def test_rotations_go_onto_the_fewest_buses(hours, period):
    drawn = sorted((60 * at, 60 * at + 30 * length, 50 * used) for at, length, used in hours)
    chains = chain(Fleet(*zip(*drawn, strict=True), [], 300, 1, period), control())
    assert sorted(each for own in chains for each in own) == [*range(len(drawn))]
    assert all(can_drive([drawn[each] for each in own], period) for own in chains)
    assert len(chains) == fewest_buses(drawn, period)


def test_the_search_saves_a_bus_that_neither_greedy_rule_does():
    drawn = [(0, 100, 50), (200, 250, 250), (250, 350, 50), (350, 400, 250), (400, 450, 150)]
    fleet = Fleet(*zip(*drawn, strict=True), [], 300, 1, None)
    assert len(chain(fleet, control())) == fewest_buses(drawn, None) == 2


def weekly(hours, **fields):
    return [
        rotation(f"r{n}", reading(60 * at), reading(60 * (at + length)), 50 * used, **fields)
        for n, (at, length, used) in enumerate(hours)
    ]


@settings(max_examples=25)
@given(st.lists(HOURS, min_size=2, max_size=3))
def test_no_other_parking_leaves_more_public_hours(hours):
    rotations = [
        each | {"bus": each["id"], "km": 10} for each in weekly(hours, days=["tue", "wed"])
    ]
    *_, parking = plan(site("AB", "P", opening_hours=GATES), rotations)
    held = [{m % WEEK for m in range(each.arrives, each.leaves, 60)} for each in parking.stays]
    costs = [sum(540 <= minute % DAY < 1_020 for minute in own) for own in held]
    clashes = [(a, b) for a, b in combinations(range(len(held)), 2) if held[a] & held[b]]
    least = min(
        sum(cost for cost, charger in zip(costs, choice, strict=True) if charger != "P")
        for choice in product("ABP", repeat=len(held))
        if all(choice[a] != choice[b] for a, b in clashes)
    )
    assert parking.public_hours == 2 * 7 * 8 - least <= parking.most_public_hours


@settings(max_examples=25)
@given(st.lists(HOURS, min_size=1, max_size=4), st.booleans(), st.sampled_from([40, 130, 400]))
def test_any_timetable_is_refused_or_passes_the_check(hours, shunting, limit_kw):
    station = site(
        "AB",
        "PQ",
        opening_hours=GATES,
        cabinets=[{"id": "K", "power_kw": 120, "chargers": ["A", "P"]}],
        site_limit_kw=limit_kw,
        site_limits=[{"start": "16:00", "end": "19:00", "limit_kw": 30}],
    )
    station["chargers"][3] |= {"power_kw": 22, "efficiency": 0.9}
    try:
        depot, rotations, parking = plan(station, weekly(hours), 0.3, shunting=shunting)
    except InvalidInput as error:
        flaws = [error.flaws[0].field]
    else:
        flaws = flaws_of(depot, rotations, parking, NOW)
    assert all(each.startswith("rotations[") for each in flaws)


def test_the_search_serves_buses_that_every_greedy_order_fails():
    """Only the fast charger fills Y in time, and X, which comes and leaves first, would take it."""
    station = site("A")
    station["chargers"].append({"id": "B", "power_kw": 50})
    day = "2027-01-12T"
    rotations = [
        rotation("x1", day + "05:00", day + "10:00", 50, bus="X"),
        rotation("x2", day + "12:00", day + "18:00", 300, bus="X"),
        rotation("y1", day + "05:00", day + "10:10", 200, bus="Y"),
        rotation("y2", day + "12:10", day + "18:00", 300, bus="Y"),
    ]
    rotations = Rotations.parse({"rotations": rotations, **FLEET})
    depot = Depot(Station.parse(station))
    parking = plan_parking(depot, rotations.resolve(depot.station.zone), NOW, control())
    assert [(each.bus, each.charger_id) for each in parking.stays[:2]] == [("X", "B"), ("Y", "A")]


def first_piece(**changes):
    return lambda stay: stay.replace(pieces=(stay.pieces[0]._replace(**changes), *stay.pieces[1:]))


@pytest.mark.parametrize(
    ("spoil", "flaw"),
    [
        (lambda stay: stay.replace(charger_id="B"), "finds charger B taken"),
        (lambda stay: stay.replace(charger_id="C"), "finds charger C taken"),
        (lambda stay: stay.replace(charger_id="D"), "over the 50 kW of cabinet K"),
        (lambda stay: stay.replace(charger_id="Z"), "the station does not have"),
        (lambda stay: stay.replace(after="other"), "each rotation once"),
        (lambda stay: stay.replace(bus="Y"), "not driven by its bus"),
        (lambda stay: stay.replace(leaves=stay.leaves + 1), "not at the depot"),
        (lambda stay: stay.replace(pieces=stay.pieces[:1]), "has no charger for a part"),
        (first_piece(energy_kwh=99), "less energy every week"),
        (first_piece(energy_kwh=101), "cannot charge as fast"),
        (first_piece(load_kw=101), "cannot charge as fast"),
        (first_piece(start=0), "charges outside its stay"),
    ],
)
def test_the_check_finds_what_was_spoilt(spoil, flaw):
    station = site("ABCD", cabinets=[{"id": "K", "power_kw": 50, "chargers": ["D"]}])
    two = [rotation(bus, "06:00", "18:00", bus=bus) for bus in "XY"]
    depot, rotations, parking = plan(station, two)
    typed = Calendar.parse({"weekly_busy": [{"start": "20:00", "end": "21:00"}]})
    depot = Depot(depot.station, {"C": typed})
    assert flaws_of(depot, rotations, parking, NOW) == []
    spoilt = Parking(stays=[spoil(parking.stays[0]), *parking.stays[1:]])
    assert flaw in " ".join(flaws_of(depot, rotations, spoilt, NOW))
