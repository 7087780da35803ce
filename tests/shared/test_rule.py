"""The queue's rule and admission, on problems that stand alone."""

from dataclasses import replace
from datetime import datetime
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.charging import charging_profile
from app.domain.problem import Problem
from app.domain.risk import Replay, RiskRequest
from app.domain.time import minutes
from app.planning.check import PlanRefused, check_forecasts
from app.planning.evaluation.risk import measure_plan
from app.planning.shared import judging
from app.planning.shared.admission import Admission
from app.planning.shared.rejections import explain
from app.planning.simulation import runs as simulation
from app.planning.simulation.draws import draw
from app.planning.simulation.runs import Simulation
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from tests.harness import MORNING_PEAK, at, car, station

UNLIKE = [
    {"id": "A", "power_kw": 150, "connectors": ["CCS2"]},
    {"id": "B", "power_kw": 60, "connectors": ["CCS2", "CHAdeMO"]},
    {"id": "C", "power_kw": 60, "connectors": ["CCS2"]},
]
NOON = minutes(datetime.fromisoformat(at("12:00")))


def problem(bookings, depot=None, **fields):
    named = [{"reference": f"car{n}"} | each for n, each in enumerate(bookings)]
    return Problem.parse(
        {"station": depot or station(), "bookings": named, "method": "shared", **fields}
    )


def bus(start, end, **more):
    return {"busy": [{"start": at(start), "end": at(end), **more}]}


clock = st.builds("{:02}:{:02}".format, st.integers(10, 12), st.integers(0, 59))
cars = st.fixed_dictionaries(
    {
        "expected_arrival": clock.map(at),
        "energy_kwh": st.integers(5, 60),
        "max_wait_minutes": st.sampled_from([0, 15, 60]),
        "arrival_std_minutes": st.sampled_from([0, 10, 25]),
        "max_power_kw": st.sampled_from([50, 150]),
        "connector": st.sampled_from(["CCS2", "CCS2", "CHAdeMO"]),
        "depart_by": st.sampled_from([None, None, at("13:30")]),
    }
)


@settings(max_examples=40)
@given(
    bookings=st.lists(cars, min_size=1, max_size=10),
    limit=st.sampled_from([None, 130, 200]),
    turnover=st.sampled_from([0, 5]),
    targets=st.lists(st.tuples(st.integers(-90, 90), st.integers(-1, 2)), min_size=10),
)
def test_no_charge_meets_a_bus_another_car_or_the_limit(bookings, limit, turnover, targets):
    depot = station(UNLIKE, site_limit_kw=limit, turnover_minutes=turnover)
    asked = problem(bookings, depot, calendars={"A": bus("12:00", "13:00", load_kw=80)})
    situation = situation_of(asked)
    days = Simulation.of(situation)
    fleet, size = days.fleet.cars, len(bookings)
    fleet["target"], fleet["charger"] = np.transpose(targets[:size])
    fleet["target"] += NOON
    run = days.drawn(fleet, np.arange(size), range(10))
    for came, starts, rows in zip(run.arrivals, run.starts, run.chargers, strict=True):
        taken = [(0, NOON, NOON + 60, 80)]
        for j, arrival, start, row in zip(run.members, came, starts, rows, strict=True):
            terms, charger = situation.requests[j].terms, asked.station.chargers[row]
            if start < np.inf:
                assert start >= arrival
                assert terms.suits(charger)
                profile = charging_profile(terms, charger.power_kw, asked.station.policy)
                taken.append((row, start, start + profile.duration + turnover, profile.peak_kw))
        for one, other in combinations(taken, 2):
            assert one[0] != other[0] or min(one[2], other[2]) - max(one[1], other[1]) < 1e-5
        for _, moment, _, _ in taken:
            load = sum(kw for _, start, end, kw in taken if start <= moment + 1e-5 < end)
            assert load <= (limit or np.inf)


@settings(max_examples=12)
@given(bookings=st.lists(cars, min_size=4, max_size=10), limit=st.sampled_from([None, 200]))
def test_every_confirmed_car_keeps_its_promise_on_fresh_arrivals(bookings, limit):
    depot = station(UNLIKE, MORNING_PEAK, limit)
    asked = problem(bookings, depot, calendars={"C": bus("11:00", "12:00")}, time_limit_seconds=2)
    plan = solve_problem(asked)
    assert plan.served <= plan.served_bound
    report = measure_plan(RiskRequest(problem=asked, plan=plan.model_dump(), replay=Replay(seed=3)))
    assert report.worst_wait_risk <= 0.115


def places(plan):
    return [(each.charger_id, f"{each.start:%H:%M}") for each in plan.sessions]


def test_a_car_that_waits_for_cheap_time_leaves_its_charger_to_another():
    plan = solve_problem(problem([car("10:00", wait=90), car("10:15")], station(1, MORNING_PEAK)))
    assert places(plan) == [("A", "11:00"), ("A", "10:15")]


def test_a_car_leaves_the_only_charger_of_a_connector_to_those_who_need_it():
    bookings = [car("10:00", connector="CCS2"), car("10:05", connector="CHAdeMO")]
    assert places(solve_problem(problem(bookings, station(UNLIKE[1:])))) == [
        ("C", "10:00"),
        ("B", "10:05"),
    ]


def test_a_short_charge_takes_the_gap_before_a_bus():
    asked = problem(
        [car("10:00"), car("10:05", 120)], station(2), calendars={"B": bus("10:40", "12:00")}
    )
    assert places(solve_problem(asked)) == [("B", "10:00"), ("A", "10:05")]


def test_a_batch_takes_two_short_charges_rather_than_one_long_one():
    plan = solve_problem(problem([car("10:00", 90), car("10:10"), car("10:50")]))
    assert [each.reference for each in plan.sessions] == ["car1", "car2"]


@pytest.mark.parametrize(
    ("booking", "reason", "cause"),
    [
        (car("10:00", connector="Type 2"), "no_compatible_charger", "Type 2"),
        (car("10:00", depart_by=at("10:20")), "deadline", "20 minutes"),
        (car("13:50", connector="CHAdeMO"), "no_idle_window", "B has a bus from 14:00 to 15:00"),
        (car("14:10", min_power_kw=100), "site_limit", "limit of 200 kW"),
        (car("11:10", connector="CHAdeMO"), "full", "the power that the site limit of 200 kW"),
        (car("11:10", min_power_kw=100), "full", "Other cars need the chargers"),
    ],
)
def test_a_refusal_names_its_cause_and_its_alternatives_are_accepted(booking, reason, cause):
    def plan(last):
        depot, first = station(UNLIKE, site_limit_kw=200), car("11:05", 10, min_power_kw=100)
        return solve_problem(problem([first, last], depot, calendars={"B": bus("14:00", "15:00")}))

    [refused] = plan(booking).rejected
    assert (refused.reason, cause in refused.detail) == (reason, True), refused.detail
    assert bool(refused.alternatives) == (reason != "no_compatible_charger")
    for other in refused.alternatives[:1]:
        assert plan(booking | {"expected_arrival": other}).served == 2


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"connector": "CHAdeMO"}, "the power that the site limit of 200 kW allows."),
        ({"min_power_kw": 100}, "the chargers."),
    ],
)
def test_once_the_time_is_up_a_refusal_still_says_what_is_lacking(terms, cause):
    pair = [car("11:05", 10, min_power_kw=100), car("11:10", **terms)]
    admission = Admission.of(situation_of(problem(pair, station(UNLIKE, site_limit_kw=200))))
    cars = admission.simulation.fleet.cars.copy()
    cars["admitted"][0] = True
    refused = explain(admission, cars, 1, Control(-np.inf))
    assert refused.detail.endswith(f"Other cars need {cause}")


def test_days_that_are_simulated_in_several_threads_are_the_same_days(monkeypatch):
    crowd = [car(f"10:{minute}", std=20) for minute in range(10, 60, 5)]
    depot = Simulation.of(situation_of(problem(crowd, station(UNLIKE, site_limit_kw=200))))
    asked = depot.fleet.cars, np.arange(len(crowd)), range(50)
    in_one = depot.drawn(*asked)
    monkeypatch.setattr(simulation, "_ARRIVALS_A_THREAD", 1)
    monkeypatch.setattr(simulation.os, "cpu_count", lambda: 3)
    np.testing.assert_equal(depot.drawn(*asked), in_one)


def lateness(past, now=-np.inf, **terms):
    booking = car("12:00", std=10, distribution="history") | terms
    fleet = Simulation.of(situation_of(problem([booking], past_arrivals=past))).fleet
    return draw(fleet.cars, fleet.tables, now, 0, 20_000)[:, 0] - NOON


def test_a_short_record_widens_the_draws_and_no_shows_are_taken_low():
    record = [{"deviation_minutes": n - 20} for n in range(40)] + [{"no_show": True}] * 10
    short, long = lateness(record), lateness(record * 100)
    assert 0.08 < np.isinf(short).mean() < 0.15 < np.isinf(long).mean() < 0.2
    assert short[short < np.inf].std() > 1.15 * long[long < np.inf].std()
    assert short[short < np.inf].max() > 25


def test_an_overdue_car_is_drawn_given_that_it_has_not_come():
    late = lateness([], NOON, distribution="normal")
    assert late.min() >= 0
    assert late.mean() == pytest.approx(10 * (2 / np.pi) ** 0.5, rel=0.02)


def test_a_small_risk_gets_the_scenarios_that_it_needs():
    def served(risk):
        # The second waits if the first is 2.9 deviations late: twice in a thousand.
        pair = [car("10:00", std=10), car("10:59", wait_risk=risk)]
        return solve_problem(problem(pair)).served

    assert (served(0.01), served(0.0005)) == (2, 1)


def test_the_checker_refuses_a_rule_that_ignores_a_bus(monkeypatch):
    def blind(room, *rest):
        closures = room.closures.copy()
        closures["start"] = np.where(closures["end"] < np.inf, closures["end"], closures["start"])
        return rule(room._replace(closures=closures), *rest)

    rule = simulation.simulate
    monkeypatch.setattr(simulation, "simulate", blind)
    # Only a late car would meet the bus, so the forecast alone shows nothing.
    asked = problem([car("10:00", std=10)], calendars={"A": bus("10:30", "12:00")})
    with pytest.raises(PlanRefused, match="on a simulated day, charger A is not idle"):
        solve_problem(asked)


def test_the_checker_refuses_a_judge_that_miscounts(monkeypatch):
    def lenient(*arguments):
        counts = count(*arguments)
        return counts._replace(broken=0 * counts.broken)

    count = judging.count
    monkeypatch.setattr(judging, "count", lenient)
    with pytest.raises(PlanRefused, match="its promise is broken on"):
        solve_problem(problem([car("10:00", std=25), car("10:30", std=25)]))


@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        ({"cost": 1.0}, "the cost is wrong"),
        ({"wait_risk": 0.2}, "over what it accepts"),
        ({"hold_until": datetime.fromisoformat(at("10:30"))}, "no turnover"),
    ],
)
def test_the_checker_refuses_a_wrong_forecast(wrong, fault):
    asked = problem([car("10:00")], station(turnover_minutes=5))
    situation, [session] = situation_of(asked), solve_problem(asked).sessions
    [request] = situation.requests
    check_forecasts(situation, [(request, session)], [], [])
    with pytest.raises(PlanRefused, match=fault):
        check_forecasts(situation, [(request, session.replace(**wrong))], [], [])
    with pytest.raises(PlanRefused, match="before it comes"):
        check_forecasts(replace(situation, now=NOON), [(request, session)], [], [])


def test_an_overloaded_batch_is_thinned_to_just_within_the_risk():
    crowd = [car(f"{10 + n % 4}:{n * 7 % 60:02}", 15 + n % 20, wait=30, std=25) for n in range(30)]
    asked = problem(crowd, station(2), time_limit_seconds=600)
    plan = solve_problem(asked)
    assert 14 <= plan.served < 30
    report = measure_plan(RiskRequest(problem=asked, plan=plan.model_dump(), replay=Replay(seed=3)))
    assert 0.06 < report.worst_wait_risk <= 0.11
