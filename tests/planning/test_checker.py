from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from app.domain.calendar import Calendar
from app.domain.plan import Rejection
from app.domain.problem import Problem
from app.domain.station import Charger
from app.planning.check import PlanRefused, check_calls, check_plan
from app.planning.check.promises import broken_promises
from app.planning.situation import Occupancy
from app.planning.standalone import situation_of, solve_problem
from app.yard.occupancy import Occupant
from tests.harness import at, car, station
from tests.planning.problems import problems

TIMES = ("hold_from", "hold_until", "last_start", "start", "end")
DROPPED = Rejection(reference="second", booking_id=None, reason="full", detail="")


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
        (2, lambda s: shifted(s, 10, ("hold_from", "start", "end")), "begins too late"),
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
    with pytest.raises(PlanRefused, match="lost its hold"):
        check_plan(situation, [DROPPED])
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


def with_request(situation, index, **changes):
    return replace(situation, requests=[replace(situation.requests[index], **changes)])


def with_station(situation, **changes):
    depot = situation.depot
    return replace(situation, depot=replace(depot, station=depot.station.replace(**changes)))


@pytest.mark.parametrize(
    ("spoil", "there", "fault"),
    [
        (lambda s: s, ("overstay", "A", 0), "charger A is not empty"),
        (lambda s: s, ("bus", "A", 0), "charger A is not empty"),
        (lambda s: s, ("charging", "B", 100), "more than its 120 kW"),
        (lambda s: s.replace(charger_id="C"), None, "does not suit"),
        (lambda s: shifted(s, -70).replace(charger_id="B"), None, "not idle"),
    ],
)
def test_a_call_is_checked_for_an_empty_charger_that_suits_and_has_power(good, spoil, there, fault):
    situation, session = with_request(good[0], 0), good[1][0]
    check_calls(situation, [session])
    if there:
        kind, charger, kw = there
        situation = replace(situation, occupants=[Occupant(kind, charger, None, *session.hold, kw)])
    with pytest.raises(PlanRefused, match=fault):
        check_calls(situation, [spoil(session)])


def test_a_car_that_is_not_in_the_plan_keeps_its_charger_and_its_power(good):
    situation, session = with_request(good[0], 0), good[1][0]
    start, end = session.hold
    check_plan(replace(situation, occupied=[Occupancy("x", "A", (end, end + 30), 60)]), [session])
    for charger, fault in [("A", "another car holds"), ("C", "more than its 120 kW")]:
        other = Occupancy("x", charger, (start + 20, end + 30), 1)
        with pytest.raises(PlanRefused, match=fault):
            check_plan(replace(situation, occupied=[other]), [session])


def test_bus_blocks_that_overlap_on_one_charger_draw_only_the_heaviest(good):
    situation, session = with_request(good[0], 0), good[1][0]
    busy = [{"start": at("09:00"), "end": at("11:00"), "load_kw": kw} for kw in (40, 50)]
    depot = replace(situation.depot, calendars={"B": Calendar.parse({"busy": busy})})
    situation = replace(situation, depot=depot)
    check_plan(with_station(situation, site_limit_kw=110), [session])
    with pytest.raises(PlanRefused, match="more than its 109 kW"):
        check_plan(with_station(situation, site_limit_kw=109), [session])


def test_a_hold_must_end_with_the_charge_and_the_turnover(good):
    with pytest.raises(PlanRefused, match="the charge and the turnover"):
        check_plan(with_request(good[0], 0), [shifted(good[1][0], 10, ("hold_until",))])


def test_a_hold_may_begin_in_the_current_slot_and_no_earlier(good):
    situation, session = with_request(good[0], 0), good[1][0]
    check_plan(replace(situation, now=session.hold[0] + 9), [session])
    with pytest.raises(PlanRefused, match="begins in the past"):
        check_plan(replace(situation, now=session.hold[0] + 10), [session])


def test_a_hold_that_has_begun_may_still_grow(good):
    session = good[1][0]
    situation = replace(with_request(good[0], 0, present=session), now=session.hold[0] + 10)
    check_plan(situation, [shifted(session, 10, ("hold_until", "last_start"))])


def test_a_hold_is_frozen_from_freeze_minutes_before_it_begins(good):
    session = good[1][1]
    situation = with_request(good[0], 1, standing="confirmed", present=session)
    check_plan(replace(situation, now=session.hold[0] - 31), [shifted(session, 10)])
    with pytest.raises(PlanRefused, match="frozen"):
        check_plan(replace(situation, now=session.hold[0] - 30), [shifted(session, 10)])


def test_a_hold_may_be_lost_to_another_car_or_to_a_charger_that_no_longer_serves(good):
    session = good[1][1]
    terms = good[0].requests[1].terms.replace(duration_minutes=None, energy_kwh=30)
    situation = with_request(good[0], 1, standing="confirmed", present=session, terms=terms)
    check_plan(replace(situation, occupied=[Occupancy.of(session)]), [DROPPED])
    for charger in ({"power_kw": 50}, {"power_kw": 60, "connectors": ["CHAdeMO"]}):
        chargers = [Charger(id=session.charger_id, **charger)]
        check_plan(with_station(situation, chargers=chargers), [DROPPED])


def test_a_car_that_comes_too_late_to_be_done_by_depart_by_gets_no_hold(good):
    terms = good[0].requests[3].terms
    late = terms.replace(expected_arrival=terms.expected_arrival + timedelta(minutes=15))
    situation, session = with_request(good[0], 3, terms=late), shifted(good[1][3], 10)
    assert "the charge may end after depart_by" in " ".join(broken_promises(situation, [session]))


def test_a_flexible_start_is_within_the_wait_limit_and_not_before_the_car():
    situation, (session,) = planned(
        {"station": station(), "method": "adaptive", "bookings": [car("10:00", std=10, wait=10)]}
    )
    session = shifted(session, -10, ("hold_from",))
    check_plan(situation, [shifted(session, 10, ("start", "end"))])
    for change in (-5, 15):
        with pytest.raises(PlanRefused, match="the hold's rule"):
            check_plan(situation, [shifted(session, change, ("start", "end"))])
