"""Which place a car gets when it comes without a hold that it can use."""

from dataclasses import replace
from datetime import datetime

import pytest

from app.domain.problem import Problem
from app.domain.time import minutes
from app.planning.check import PlanRefused
from app.planning.holds import check_in
from app.planning.standalone import situation_of
from tests.harness import MORNING_PEAK, at, car, station
from tests.planning.problems import solve


def placed(booking, busy=None, present=None, chargers=2):
    """At a station where the price falls at 11:00. `busy` is until when each charger has a bus."""
    calendars = {
        charger: {"busy": [{"start": at("08:00"), "end": at(end)}]}
        for charger, end in (busy or {}).items()
    }
    depot = station(chargers, MORNING_PEAK)
    problem = {"station": depot, "calendars": calendars, "bookings": [booking]}
    situation = situation_of(Problem.parse(problem))
    now = minutes(datetime.fromisoformat(booking["expected_arrival"]))
    requests = [replace(situation.requests[0], present=present)]
    session = check_in.place_arrival(replace(situation, requests=requests, now=now), now, now)
    return session.charger_id, f"{session.start:%H:%M}"


def test_it_takes_the_cheapest_start_within_its_wait_and_the_soonest_of_those():
    assert placed(car("10:00", wait=120), busy={"A": "11:20"}) == ("B", "11:00")


def test_it_does_not_wait_past_its_limit_for_a_better_price():
    assert placed(car("10:00", wait=20)) == ("A", "10:00")


def test_being_done_by_its_deadline_comes_before_the_price_and_the_wait():
    assert placed(car("10:00", wait=120, depart_by=at("11:10"))) == ("A", "10:40")
    chargers = [{"id": "A", "power_kw": 30}, {"id": "B", "power_kw": 120}]
    need = {"duration_minutes": None, "energy_kwh": 30, "depart_by": at("10:40")}
    assert placed(car("10:00", **need), {"B": "10:20"}, chargers=chargers) == ("B", "10:20")


def test_on_a_tie_it_keeps_the_charger_of_the_hold_that_it_missed():
    missed = solve(car("09:00")).sessions[0].replace(charger_id="B")
    chargers = [{"id": "A", "power_kw": 60}, {"id": "B", "power_kw": 60, "connectors": ["CCS2"]}]
    assert placed(car("10:00"), present=missed, chargers=chargers) == ("B", "10:00")


def test_a_place_that_fails_its_check_is_not_given(monkeypatch):
    monkeypatch.setattr(check_in, "_best", lambda found: found[0]._replace(row=0))
    with pytest.raises(PlanRefused, match="not idle"):
        placed(car("10:00"), busy={"A": "11:00"})
