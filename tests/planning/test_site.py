"""Every method that gives holds keeps to the site's rules, and says which one bars a car."""

from dataclasses import replace

import pytest

from app.domain.station import METHODS, Station
from app.planning.check import PlanRefused, check_plan
from tests.harness import DAY, MORNING_PEAK, at, car, station
from tests.planning.problems import solve
from tests.planning.test_checker import planned

HOURS = {"opening_hours": [{"days": ["tue"], "start": "09:30", "end": "16:30"}]}
EVENING = {"site_limits": [{"start": "16:00", "end": "19:00", "limit_kw": 50}]}


def on_a_cabinet(power_kw=60, **charger):
    chargers = [{"id": name, "power_kw": 60} | charger for name in "ABC"]
    chargers[2] |= {"public": False, "features": ["long_bay"]}
    cabinet = {"id": "K1", "power_kw": power_kw, "chargers": ["A", "B"]}
    return station(chargers) | {"cabinets": [cabinet]}


def bus(charger, **more):
    return {charger: {"busy": [{"start": at("09:00"), "end": at("11:00")} | more]}}


@pytest.mark.parametrize("method", METHODS)
def test_two_cars_on_one_cabinet_take_turns(method):
    cars = [car("10:00", wait=60), car("10:00", wait=60)]
    first, second = sorted(
        s.hold for s in solve(*cars, depot=on_a_cabinet(), method=method).sessions
    )
    assert first[1] <= second[0]


def test_cars_that_draw_less_share_a_cabinet_with_each_other_and_with_a_bus():
    slow = car("10:00", max_power_kw=30)
    assert solve(slow, slow, depot=on_a_cabinet()).served == 2
    assert solve(slow, depot=on_a_cabinet(), calendars=bus("A", load_kw=30)).served == 1
    assert solve(slow, depot=on_a_cabinet(), calendars=bus("A", load_kw=31)).served == 0


def test_a_cabinet_is_rated_at_its_outlets_so_losses_do_not_count():
    assert solve(car("10:00"), car("10:00"), depot=on_a_cabinet(efficiency=0.9)).served == 1


@pytest.mark.parametrize(("power_kw", "cost"), [(120, 24), (60, 42)])
def test_the_scenario_model_keeps_to_a_cabinet(power_kw, cost):
    cars = [car("10:00", 60, wait=60), car("11:00", 60)]
    depot = on_a_cabinet(power_kw) | {"tariff": MORNING_PEAK}
    plan = solve(*cars, depot=depot, method="saa", scenario_count=4)
    assert (plan.expected_cost, plan.scenario_model.cost) == pytest.approx((cost, cost))


def test_a_peak_is_shaved_within_the_cabinets():
    depot = on_a_cabinet()
    depot["tariff"] = MORNING_PEAK | {"demand_charges": [{"price_per_kw": 0.01}]}
    plan = solve(car("10:00", 60, wait=60), car("10:00", 60, wait=60), depot=depot)
    assert (plan.status, plan.served, plan.expected_cost) == ("optimal", 2, 42)


@pytest.mark.parametrize(
    ("booking", "site", "calendars", "reason", "words"),
    [
        (car("10:00"), {}, bus("A"), "site_limit", "cabinet K1's 60 kW, as little as 0 kW"),
        (car("10:00"), {}, bus("A"), "site_limit", "Charger A has a bus from 09:00 to 11:00."),
        (car("10:00"), {"site_limit_kw": 100}, bus("C"), "site_limit", "site limit of 100 kW"),
        (car("15:40"), EVENING, {}, "site_limit", "lower site limit of 50 kW from 16:00 to 19:00"),
        (car("09:20", wait=60), HOURS, {}, "no_idle_window", "closed at 09:20: the opening hours"),
        (car("16:10"), HOURS, {}, "no_idle_window", "hours are 09:30 to 16:30 on Tuesdays."),
        (car("10:00"), {"closed_dates": [DAY]}, {}, "no_idle_window", f"is closed on {DAY}."),
        (
            car("10:00", needs=["pit"]),
            {},
            {},
            "no_compatible_charger",
            "No public charger has pit.",
        ),
        (car("10:00", needs=["long_bay"]), {}, {}, "no_compatible_charger", "are not public."),
    ],
)
def test_a_refusal_names_its_cause_and_its_alternatives_fit(
    booking, site, calendars, reason, words
):
    problem = {"depot": on_a_cabinet() | site, "calendars": calendars}
    [rejection] = solve(booking, **problem).rejected
    assert rejection.reason == reason
    assert words in rejection.detail
    for arrival in rejection.alternatives:
        assert solve(booking | {"expected_arrival": arrival}, **problem).served == 1


def test_hours_that_run_past_midnight_follow_the_clocks_and_yield_to_a_closed_date():
    nights = {"opening_hours": [{"start": "22:00", "end": "06:00"}], "closed_dates": ["2027-03-29"]}
    depot = station() | nights
    for arrival, served in ("28T05:30", 1), ("28T05:40", 0), ("28T23:30", 1), ("28T23:40", 0):
        booking = car("00:00") | {"expected_arrival": f"2027-03-{arrival}"}
        assert solve(booking, depot=depot).served == served


@pytest.mark.parametrize(
    ("site", "fault"),
    [
        ({"cabinets": on_a_cabinet()["cabinets"]}, "cabinet K1 would draw more than its 60 kW"),
        ({"site_limits": [{"start": "10:29", "end": "12:00", "limit_kw": 119}]}, "its 119 kW"),
        ({"opening_hours": [{"start": "09:00", "end": "10:29"}]}, "not idle"),
        ({"opening_hours": [{"start": "10:00", "end": "12:00"}]}, "while the gates are closed"),
        ({"closed_dates": [DAY]}, "not idle"),
        ({"chargers": [{"id": n, "power_kw": 60, "public": False} for n in "AB"]}, "does not suit"),
    ],
)
def test_the_checker_refuses_a_plan_that_ignores_the_site(site, fault):
    cars = [car("09:55", wait=5, reference="first"), car("10:00", reference="second")]
    situation, answers = planned(
        {"station": station(2), "bookings": cars, "method": "deterministic"}
    )
    depot = replace(situation.depot, station=Station.parse(station(2) | site))
    with pytest.raises(PlanRefused, match=fault):
        check_plan(replace(situation, depot=depot), answers)
