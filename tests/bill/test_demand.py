"""Demand charges in a problem that stands alone."""

import time

import pytest

from app.domain.draw import Draw
from app.domain.errors import InvalidInput
from app.domain.problem import Problem
from app.domain.risk import RiskRequest
from app.planning.check import PlanRefused, check_demand_cost
from app.planning.evaluation.risk import measure_plan
from app.planning.holds.method import HoldPlanner
from app.planning.in_parts import whole_or_in_parts
from app.planning.peaks.meter import month_peaks
from app.planning.standalone import situation_of
from app.solver.instance import Control
from tests.bill.stations import DEAR_PEAKS, car, each_family, every_method, solve, starts, yard


def charged(*charges):
    return DEAR_PEAKS | {"demand_charges": charges}


def buses(day, *loads):
    when = {"start": f"{day}T02:00", "end": f"{day}T03:00"}
    return {name: {"busy": [when | {"load_kw": kw}]} for name, kw in zip("AB", loads, strict=False)}


@every_method
def test_two_cars_charge_in_turn(method):
    plan = solve(yard(DEAR_PEAKS, method), car(), car())
    assert (starts(plan), plan.cost, plan.demand_cost) == (["10:00", "11:00"], 15, 500)
    if method == "shared":
        assert (plan.status, plan.cost_bound) == ("feasible", 10)
    else:
        assert (plan.status, plan.cost_bound) == ("optimal", pytest.approx(515, rel=1e-4))


@each_family
def test_a_peak_that_costs_less_than_waiting_is_paid(method):
    plan = solve(yard(charged({"price_per_kw": 0.05}), method), car(), car())
    assert (starts(plan), plan.cost, plan.demand_cost) == (["10:00", "10:00"], 10, 5)


@each_family
def test_cars_come_first(method):
    plan = solve(yard(DEAR_PEAKS, method), car(wait=0), car(wait=0))
    assert (plan.served, plan.demand_cost) == (2, 1000)


@each_family
@pytest.mark.parametrize(
    ("calendars", "cost", "demand_cost"),
    [
        (buses("2027-01-31", 50, 50), 10, 0),
        (buses("2027-01-01", 30), 15, 200),
        (buses("2027-02-01", 50, 50), 15, 500),
    ],
)
def test_what_the_buses_reach_in_that_month_is_free(method, calendars, cost, demand_cost):
    plan = solve(yard(DEAR_PEAKS, method, base_load_kw=40), car(), car(), calendars=calendars)
    assert (plan.cost, plan.demand_cost) == (cost, demand_cost)


@each_family
def test_a_car_keeps_out_of_the_hours_that_are_watched(method):
    morning = charged({"price_per_kw": 10, "start": "09:00", "end": "10:30"})
    plan = solve(yard(morning, method), car())
    assert (starts(plan), plan.demand_cost) == (["10:30"], 0)


@each_family
def test_a_slower_charger_is_taken_for_its_lower_peak(method):
    depot = yard(DEAR_PEAKS, method)
    depot["chargers"][1]["power_kw"] = 25
    assert solve(depot, car(wait=0)).demand_cost == 250


@pytest.mark.parametrize(
    ("charge", "booking", "demand_cost"),
    [
        ({}, car("10:00", energy_kwh=5), 200),
        ({}, car("10:10", energy_kwh=10), 10 * 50 * 7 / 15),
        ({}, car(energy_kwh=None, initial_soc=80, target_soc=100), 250),
        ({"months": [2]}, car(), 0),
        ({"days": ["sat", "sun"]}, car(), 0),
        ({}, car(expected_arrival="2027-01-31T23:30"), 1000),
        ({}, car(expected_arrival="2027-03-28T01:30"), 500),
        (
            {"months": [1], "start": "22:00", "end": "06:00"},
            car(expected_arrival="2027-02-01T01:00"),
            0,
        ),
    ],
)
def test_the_meter_takes_means_of_the_clock_s_quarter_hours(charge, booking, demand_cost):
    depot = yard(charged({"price_per_kw": 10} | charge), "deterministic")
    plan = solve(depot, booking | {"max_wait_minutes": 0})
    assert plan.demand_cost == pytest.approx(demand_cost)


def test_entries_of_one_name_share_a_peak():
    hours = [{"start": "10:00", "end": "11:00"}, {"start": "15:00", "end": "16:00"}]
    for name, demand_cost in (None, 1000), ("peak", 500):
        depot = yard(charged(*(h | {"price_per_kw": 10, "name": name} for h in hours)), "bp")
        assert solve(depot, car(wait=0), car("15:00", wait=0)).demand_cost == demand_cost
    depot["tariff"]["demand_charges"][0]["price_per_kw"] = 9
    with pytest.raises(InvalidInput, match="'peak' has two prices"):
        solve(depot, car())


def test_the_whole_charge_has_the_base_load_and_the_checker_has_its_own_sums():
    depot = yard(DEAR_PEAKS, "deterministic", efficiency=0.8, base_load_kw=40)
    problem = {"station": depot, "bookings": [car(wait=0)], "calendars": buses("2027-01-02", 20)}
    situation, plan = situation_of(Problem.parse(problem)), solve(depot, car(wait=0))
    depot, [session] = situation.depot, plan.sessions
    draws = [Draw.of(situation.requests[0].terms, session, depot.station)]
    assert [each.cost for each in month_peaks(depot, [], session.start.date())] == [600]
    assert [each.kw for each in month_peaks(depot, draws, session.start.date())] == [102.5]
    check_demand_cost(depot, draws, [], 425)
    check_demand_cost(depot, draws, draws, 625)
    with pytest.raises(PlanRefused, match=r"is 425\.0+, not 425\.1"):
        check_demand_cost(depot, draws, [], 425.1)


@each_family
def test_no_plan_is_given_whose_demand_cost_is_wrong(method, monkeypatch):
    monkeypatch.setattr("app.planning.peaks.meter.Meter.rise", lambda *_: 499.0)
    with pytest.raises(PlanRefused, match="demand cost"):
        solve(yard(DEAR_PEAKS, method), car())


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_the_risk_shows_what_lateness_does_to_the_peak(method):
    cars = [car(t, wait=30, arrival_std_minutes=10, reference=t) for t in ("10:00", "11:10")]
    depot = yard(DEAR_PEAKS | {"bands": []}, method)
    plan = solve(depot, *cars)
    asked = {"problem": {"station": depot, "bookings": cars}, "plan": plan.model_dump(mode="json")}
    risk = measure_plan(RiskRequest.parse(asked | {"replay": {"samples": 200}}))
    assert plan.demand_cost == 500 < risk.demand_cost_mean < risk.demand_cost_p95 <= 1000


@pytest.mark.parametrize("method", ["adaptive", "shared"])
def test_a_busy_morning_is_spread_out(method):
    cars = [car(f"{8 + n // 3:02}:00", 60, energy_kwh=15, arrival_std_minutes=2) for n in range(6)]
    flat = DEAR_PEAKS | {"bands": []}
    plan = solve(yard(flat, method, chargers=3), *cars)
    assert plan.served == 6
    assert plan.cost_bound <= plan.expected_cost + plan.demand_cost
    assert plan.demand_cost < 800  # Starting as they come would cost 1,500.


def test_a_station_that_is_planned_in_parts_has_one_peak(monkeypatch):
    problem = {"station": yard(DEAR_PEAKS, "deterministic"), "bookings": [car(), car()]}
    situation = situation_of(Problem.parse(problem))
    monkeypatch.setattr("app.domain.limits.BOOKING_KINDS", 1)
    outcome = whole_or_in_parts(HoldPlanner().plan, situation, Control(time.monotonic() + 60))
    assert "in parts" in outcome.warnings[-1]
    assert (starts(outcome), outcome.demand_cost) == (["10:00", "11:00"], 500)
