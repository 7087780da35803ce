"""Surcharges, tax and a charger's losses."""

import pytest

from tests.bill.stations import car, each_family, every_method, solve, start, starts, tariff, yard
from tests.harness import DAY, at

MARKET = [
    {"start": at("17:00"), "end": at("20:00"), "price": 0.10},
    {"start": at("20:00"), "end": at("23:00"), "price": 0.14},
]
FEES = tariff(
    0.3,
    surcharges=[{"price": 0.05}, {"price": 0.25, "start": "17:00", "end": "20:00"}],
    tax_percent=19,
)


@every_method
def test_fees_reverse_the_choice(method):
    plan = solve(yard(FEES, method), car("17:00", wait=180), prices=MARKET)
    assert (starts(plan), plan.cost, plan.demand_cost) == (["20:00"], 11.305, 0)
    assert solve(yard(FEES, method), car("17:00", wait=0), prices=MARKET).cost == 23.8


@each_family
def test_fees_reverse_the_choice_at_a_station(depot, method):
    depot.send("PUT", "/stations/s", yard(FEES, method))
    depot.send("POST", "/stations/s/prices", {"prices": MARKET})
    booking = depot.book(car("17:00", wait=180))
    assert (start(booking), booking["session"]["cost"]) == ("20:00", 11.305)
    depot.travel("17:00")
    assert depot.report(booking, "arrived")["session"]["cost"] == 11.305

    asked = depot.get("/stations/s/prices", start=at("16:00"), end=at("21:00"))["prices"]
    assert [each["price"] for each in asked] == [0.4165, 0.476, 0.2261]
    assert 0.476 in [each["price"] for each in depot.get(f"/stations/s/days/{DAY}")["prices"]]
    assert [each["price"] for each in depot.get("/stations/s/prices")["prices"]] == [0.1, 0.14]


@pytest.mark.parametrize(
    ("when", "cost"),
    [
        ({"days": ["tue"], "months": [1]}, 15),
        ({"days": ["wed"]}, 5),
        ({"months": [2]}, 5),
        ({"start": "10:30"}, 10),
        ({"end": "10:15"}, 7.5),
        ({"days": ["mon"], "start": "22:00", "end": "10:30"}, 10),
    ],
)
def test_a_surcharge_applies_only_when_it_matches(when, cost):
    depot = yard(tariff(surcharges=[{"price": 0.2, **when}]), "deterministic")
    assert solve(depot, car(wait=0)).cost == cost


def test_a_tax_that_looks_like_a_fraction_is_doubted(depot):
    [warning] = depot.put_station(tariff=tariff(tax_percent=0.19))["warnings"]
    assert "write 19" in warning


@each_family
def test_losses_are_paid_for_and_count_against_the_site_limit(method):
    plan = solve(yard(tariff(), method, efficiency=0.8, site_limit_kw=120), car(), car())
    assert (starts(plan), plan.cost) == (["10:00", "11:00"], 12.5)
    assert {(s.energy_kwh, s.peak_kw, s.grid_kw) for s in plan.sessions} == {(50, 50, 62.5)}
    [refusal] = solve(yard(tariff(), method, efficiency=0.8, site_limit_kw=60), car()).rejected
    assert refusal.reason == "site_limit"
    assert "62.5" in refusal.detail


@each_family
def test_the_charger_that_loses_less_is_taken(method):
    depot = yard(tariff(), method)
    depot["chargers"][0]["efficiency"] = 0.8
    assert [each.charger_id for each in solve(depot, car()).sessions] == ["B"]


@each_family
def test_a_stored_car_s_losses_count_against_the_next(depot, method):
    depot.send("PUT", "/stations/s", yard(tariff(), method, efficiency=0.8, site_limit_kw=120))
    assert [start(depot.book(car())) for _ in range(2)] == ["10:00", "11:00"]
    assert max(each["car_kw"] for each in depot.get(f"/stations/s/days/{DAY}")["load"]) == 62.5
