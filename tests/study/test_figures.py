"""Who comes, what the variants change, and what is made of the figures."""

from collections import Counter
from statistics import fmean

import numpy as np
import pytest

from app.domain.errors import InvalidInput
from app.planning.study.figures import monthly_margin
from app.planning.study.summary import summary
from tests.harness import FLAT
from tests.study.support import body, cases, lived

# One car each day at 11:00, which charges for half an hour and stays for 75 minutes.
LINGERER = [{"start": "2026-03-02T11:00", "energy_kwh": 30, "minutes": 75}]
SURE = {"policy": {"arrival_std_minutes": 0}, "bus_std_minutes": 0}


def drivers(case, day=0):
    return [*case.crowd.drivers(day, case.depot.station)]


def test_a_car_that_lingers_pays_for_its_energy_and_its_peak_and_blocks_a_bus():
    tariff = FLAT | {"demand_charges": [{"price_per_kw": 2, "start": "09:00", "end": "12:00"}]}
    variants = [{"name": "B", "public_chargers": ["B"]}]
    demand = {"sessions": LINGERER, "no_show_percent": 0}
    [result] = lived(body(tariff=tariff, days=3, demand=demand, variants=variants, **SURE))
    assert (result.asked, result.served, result.energy_kwh) == (3, 3, 90)
    assert (result.revenue, result.energy_cost, result.demand_cost) == (54, 27, 120)
    assert (result.cost, result.margin) == (147, -93)
    assert result.monthly_margin.expected == 30 * 9 - 120
    assert (result.buses_blocked, result.bus_minutes_lost) == (3, 3 * 15)


def test_a_price_changes_only_the_revenue_and_the_summary_says_so():
    asked = body(variants=[{"name": "Usual"}, {"name": "Dear", "driver_price": {"per_kwh": 0.9}}])
    usual, dear = results = lived(asked)
    assert dear.revenue == pytest.approx(1.5 * usual.revenue, abs=0.02)
    differing = {name for name, value in vars(usual).items() if value != getattr(dear, name)}
    assert differing == {"name", "changes", "revenue", "margin", "monthly_margin"}
    assert "nothing is known of how demand responds" in summary(cases(asked), results)[-1]


def test_cars_that_ask_outside_the_hours_are_turned_away_in_their_hours():
    hours = {"name": "Mornings", "opening_hours": [{"start": "06:00", "end": "12:00"}]}
    [case] = cases(asked := body(variants=[hours], days=1))
    [result] = lived(asked)
    late = Counter(each.terms.expected_arrival.hour for each in drivers(case))
    assert result.turned_away_by_hour[12:] == [late[hour] for hour in range(12, 24)] != [0] * 12
    assert result.booked + result.turned_away == result.asked == 12


def test_all_variants_see_the_same_drivers_and_more_demand_adds_to_them():
    variants = [{"name": "a"}, {"name": "b", "public_chargers": ["A"], "demand": {"times": 2}}]
    few, many = cases(body(variants=variants))
    assert drivers(many)[:12] == drivers(few) != drivers(few, day=1)
    assert len(drivers(many)) == 24
    assert drivers(cases(body(seed=1))[0]) != drivers(few)


def test_the_built_in_drivers_are_like_the_public_sessions():
    chargers = [{"id": name, "power_kw": 120} for name in "AB"]
    crowd = drivers(cases(body(chargers, demand={"cars_per_day": 1000}))[0])
    # EPFL's took 32 kWh and stayed 33 minutes.
    assert fmean(each.terms.energy_kwh for each in crowd) == pytest.approx(32, rel=0.07)
    assert fmean(each.stay for each in crowd) == pytest.approx(33, rel=0.15)
    assert 0.03 < fmean(each.arrives == np.inf for each in crowd) < 0.07
    assert 0.65 < fmean(8 <= each.terms.expected_arrival.hour < 20 for each in crowd) < 0.8


def test_own_sessions_come_again_on_their_day_of_the_week():
    # From Monday, one more each day.
    sessions = [
        {"start": f"2026-03-0{2 + day}T{8 + n:02}:00", "energy_kwh": 10 + day}
        for day in range(7)
        for n in range(day + 1)
    ]
    [case] = cases(body(demand={"sessions": sessions}, start="2027-03-03", days=7))
    assert [len(drivers(case, day)) for day in range(7)] == [3, 4, 5, 6, 7, 1, 2]
    assert sorted(each.terms.expected_arrival.hour for each in drivers(case)) == [8, 9, 10]


def test_with_no_variants_it_tries_bays_and_hours_at_three_demands_and_sums_up():
    chargers = [{"id": name, "power_kw": 60, "public": name == "A"} for name in "AB"]
    tariff = FLAT | {"demand_charges": [{"price_per_kw": 50, "start": "19:00", "end": "21:00"}]}
    asked = body(
        chargers,
        tariff,
        settings={"opening_hours": [{"start": "07:00", "end": "19:00"}]},
        demand={
            "sessions": [
                {"start": "2026-03-02T" + at, "energy_kwh": 60, "minutes": 60}
                for at in ("09:00", "09:00", "19:30")
            ],
            "no_show_percent": 0,
        },
        variants=[],
        **SURE,
    )
    results = lived(asked)
    names = ["1 bay", "2 bays", "Open until 21:00", "Open from 05:00"]
    assert [each.name for each in results] == [
        name + demand
        for demand in (", half the demand", "", ", twice the demand")
        for name in names
    ]
    assert [each.asked for each in results[4:]] == [6] * 4 + [12] * 4
    # A car is 60 kWh, with a margin of 0.30 on each. The peak is 60 kW at 50.
    assert summary(cases(asked), results)[:4] == [
        "As it is, the depot serves 1 of 3 cars a day and earns 540 EUR a month. In eight months "
        "of ten, the margin is from 540 to 540.",
        "A second bay adds 540 EUR a month.",
        "Opening until 21:00 sets a new peak, and loses 2,460 EUR a month.",
        "Opening from 05:00 adds nothing.",
    ]


def test_the_range_holds_eight_months_in_ten():
    dice, inside = np.random.default_rng(0), []
    for seed in range(300):
        days, month = dice.normal(100, 20, 30), dice.normal(100, 20, 30).sum()
        margin = monthly_margin(days, [np.zeros((30, 0))], seed)
        inside.append(margin.low < month < margin.high)
    assert fmean(inside) == pytest.approx(0.8, abs=0.06)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"variants": [{"name": "a", "tarif": 9}]}, "variants[0].tarif", "tariff"),
        (
            {"variants": [{"name": "a", "policy": {"wait_risk": 2}}]},
            "variants[0].policy.wait_risk",
            "0.5",
        ),
        (
            {"variants": [{"name": "a", "public_chargers": ["Z"]}]},
            "variants[0].public_chargers[0]",
            "'Z'",
        ),
        ({"variants": [{"name": "a", "timezone": "UTC"}]}, "variants[0].timezone", "same days"),
        ({"variants": [{"name": "a"}, {"name": "a"}]}, "variants[1].name", "its own"),
        ({"demand": {}}, "demand", "cars_per_day"),
        ({"demand": {"record": True}}, "demand.record", "station_id"),
        ({"demand": {"cars_per_day": 900}, "variants": []}, "demand", "1,800"),
        ({"demand": {"cars_per_day": 500}, "days": 366}, "days", "183,000"),
        ({"station_id": "s"}, "station", "either"),
    ],
)
def test_a_bad_study_is_refused_with_its_field(changes, field, words):
    with pytest.raises(InvalidInput) as refusal:
        cases(body(**changes))
    [flaw] = refusal.value.flaws
    assert flaw.field == field
    assert words in flaw.message


@pytest.mark.parametrize("method", ["shared", "adaptive", "saa", "bp"])
def test_a_depot_that_is_closed_to_cars_learns_what_its_first_bay_adds(method):
    chargers = [{"id": name, "power_kw": 60, "public": False} for name in "AB"]
    policy = {"method": method, "distribution": "lognormal"}
    asked = body(chargers, policy=policy, days=1, demand={"cars_per_day": 3}, variants=[])
    closed, first = summary(cases(asked), lived(asked))[:2]
    assert closed.startswith("As it is, the depot serves 0 of 3 cars")
    assert first.startswith("A first bay adds")
