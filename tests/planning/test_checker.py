from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app.domain.plan import Rejection
from app.domain.problem import Problem
from app.planning.check import PlanRefused, check_plan
from app.planning.standalone import situation_of, solve_problem
from tests.harness import at, car, station
from tests.planning.problems import problems

TIMES = ("hold_from", "hold_until", "last_start", "start", "end")


def planned(problem):
    parsed = Problem.parse(problem)
    plan, situation = solve_problem(parsed), situation_of(parsed)
    answers = {each.reference: each for each in (*plan.sessions, *plan.rejected)}
    return situation, [answers[request.terms.reference] for request in situation.requests]


def shifted(session, minutes, fields=TIMES):
    return session.replace(**{f: getattr(session, f) + timedelta(minutes=minutes) for f in fields})


@pytest.fixture(scope="module")
def good():
    chargers = [
        {"id": "A", "power_kw": 60},
        {"id": "B", "power_kw": 60},
        {"id": "C", "power_kw": 60, "connectors": ["CHAdeMO"]},
    ]
    return planned(
        {
            "station": station(chargers, site_limit_kw=120),
            "calendars": {"B": {"busy": [{"start": at("09:00"), "end": at("11:05")}]}},
            "method": "cantelli",
            "bookings": [
                car("10:00", wait=60, reference="first", connector="CCS2"),
                car("10:30", wait=60, reference="second", connector="CCS2"),
                car("14:00", wait=30, std=10, reference="vague"),
                car("17:00", wait=60, reference="hurried", depart_by=at("17:40")),
            ],
        }
    )


@pytest.mark.parametrize(
    ("index", "spoil", "fault"),
    [
        (0, lambda s: shifted(s, 10), "another car holds charger A"),
        (0, lambda s: s.replace(charger_id="B"), "not idle"),
        (0, lambda s: s.replace(charger_id="Z"), "no charger Z"),
        (0, lambda s: s.replace(charger_id="C"), "does not suit"),
        (0, lambda s: shifted(s, 30).replace(charger_id="C"), "more than its 120 kW"),
        (0, lambda s: shifted(s, -10), "ends too soon"),
        (0, lambda s: s.replace(reference="second"), "another booking"),
        (1, lambda s: shifted(s, 70), "begins too late"),
        (1, lambda s: shifted(s, 3), "off the slot boundaries"),
        (2, lambda s: shifted(s, -10, ("hold_until", "last_start")), "ends too soon"),
        (2, lambda s: shifted(s, 10, ("start", "end")), "the hold's rule"),
        (2, lambda s: s.replace(expected_cost=1), "one cost"),
        (3, lambda s: shifted(s, 20), "after depart_by"),
    ],
)
def test_a_plan_spoiled_on_purpose_is_refused_for_that_fault(good, index, spoil, fault):
    situation, answers = good
    check_plan(situation, answers)
    with pytest.raises(PlanRefused, match=fault):
        check_plan(situation, [*answers[:index], spoil(answers[index]), *answers[index + 1 :]])


def test_a_plan_that_forgets_a_booking_is_refused(good):
    situation, answers = good
    with pytest.raises(PlanRefused, match="3 answers for 4"):
        check_plan(situation, answers[1:])


def test_a_confirmed_booking_may_not_be_dropped_nor_a_frozen_hold_moved(good):
    situation, answers = good
    second = replace(situation.requests[1], standing="confirmed", present=answers[1])
    situation = replace(situation, requests=[second], now=answers[1].hold[0] - 20)
    dropped = Rejection(reference="second", booking_id=None, reason="full", detail="")
    with pytest.raises(PlanRefused, match="lost its hold"):
        check_plan(situation, [dropped])
    with pytest.raises(PlanRefused, match="frozen"):
        check_plan(situation, [shifted(answers[1], 10)])


@settings(max_examples=60)
@given(problems(["deterministic", "cantelli", "adaptive"]), st.data())
def test_any_figure_that_is_tampered_with_is_caught(problem, data):
    situation, answers = planned(problem)
    served = [index for index, each in enumerate(answers) if not isinstance(each, Rejection)]
    assume(served)
    index = data.draw(st.sampled_from(served))
    session, change = answers[index], data.draw(st.sampled_from([-7, -1, 1, 7]))
    field = data.draw(st.sampled_from([*TIMES, "cost", "energy_kwh", "peak_kw"]))
    if field in TIMES:
        answers[index] = shifted(session, change, [field])
    else:
        answers[index] = session.replace(**{field: getattr(session, field) + change / 100})
    with pytest.raises(PlanRefused):
        check_plan(situation, answers)
