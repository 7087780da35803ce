"""The shortcuts in pricing flexible holds, held against pricing every hold in turn."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.problem import Problem
from app.domain.station import METHODS
from app.domain.time import minutes
from app.planning.holds import flexible
from app.planning.holds.bookable import bookable_times, requests_over
from app.planning.holds.demand import Demand, Frame
from app.planning.holds.fixed import expected_cost
from app.planning.holds.free_time import Board
from app.planning.holds.options import OptionBuilder
from app.planning.holds.planner import make_plan
from app.planning.standalone import situation_of
from app.solver.instance import Control
from tests.harness import car, station
from tests.planning.problems import clock, solve

NO_HURRY = Control(math.inf)


def drawn(seed, method):
    """One car at about ten o'clock, among price changes and a bus, on slots of any length."""
    rng = np.random.default_rng(seed)
    slot = int(rng.choice([1, 2, 5, 10]))
    edges = np.unique(rng.integers(600 - 12 * slot, 600 + 25 * slot, rng.integers(2, 12))).tolist()
    bus = 600 + int(rng.integers(-10 * slot, 25 * slot))
    booking = car(
        "10:00",
        minutes=rng.uniform(0.5, 6) * slot,
        wait=float(rng.choice([0, 0.5, 3, 7.3, 14])) * slot,
        std=float(rng.choice([0, 0.3, 1, 2])) * slot,
    )
    if rng.random() < 0.25:
        booking["depart_by"] = clock(600 + int(rng.integers(4 * slot, 20 * slot)))
    chargers = [{"id": "A", "power_kw": 60}, {"id": "B", "power_kw": 90}][: rng.integers(1, 3)]
    problem = {
        "station": station(chargers, turnover_minutes=int(rng.choice([0, 3])))
        | {"slot_minutes": slot},
        "calendars": {"A": {"busy": [{"start": clock(bus), "end": clock(bus + 2 * slot)}]}},
        "prices": [
            {"start": clock(start), "end": clock(end), "price": int(rng.integers(-2, 8)) / 10}
            for start, end in pairwise(edges)
        ],
        "bookings": [booking],
        "method": method,
        "scenario_count": 15,
    }
    return situation_of(Problem.parse(problem))


def every_hold(demand, window, board, prices):
    """{(begin, last start): cost}, each priced by the rule that a car follows when it comes."""
    starts = flexible.start_range(demand, demand.arrivals, window, board.frame)
    idle, slots = board.idle[window.kind], window.charge.slots
    return {
        (begin, last): expected_cost(demand, window.charge, (begin, last), board.frame.grid, prices)
        for begin in range(starts.start, window.latest_begin + 1)
        for last in range(max(begin, window.earliest_last), starts.stop)
        if idle[board.column(begin) : board.column(last + slots)].all()
    }


def inside(hold, holds):
    return [cost for (begin, last), cost in holds.items() if hold[0] <= begin and last <= hold[1]]


@settings(max_examples=120)
@given(st.integers(0, 10**6), st.sampled_from(["adaptive", "saa"]))
def test_the_holds_offered_are_those_clearly_cheaper_than_all_inside_them(seed, method):
    situation = drawn(seed, method)
    frame = Frame.of(situation)
    demand = Demand.of(situation.requests[0], situation, frame)
    board = Board.of(situation, frame, [demand.reach(frame)])
    prices = situation.depot.price_curve([frame.span(demand.reach(frame))])
    offer = OptionBuilder(board, prices, NO_HURRY).offer([demand], {})
    for window in demand.windows:
        own = offer.options.take(offer.options.kind == window.kind)
        ends = zip(board.slots[own.begin], board.slots[own.end - window.charge.slots], strict=True)
        offered = dict(zip(ends, own.cost, strict=True))
        plain = every_hold(demand, window, board, prices)
        assert offered == pytest.approx({hold: plain[hold] for hold in offered}, abs=1e-5)
        for hold, cost in plain.items():
            assert min(inside(hold, offered)) <= cost + offer.forgone[0] + 1e-5
        for hold, cost in offered.items():
            assert sum(other <= cost for other in inside(hold, offered)) == 1
    assert offer.forgone[0] <= 5e-5 * np.abs(offer.options.cost).max(initial=0) + 1e-7


def test_a_hold_lasts_longer_to_let_a_late_car_wait_out_a_spike_between_two_boundaries():
    spike = {"start": clock(612), "end": clock(618), "price": 50}
    plan = solve(car("10:00", minutes=2, wait=15, std=5), method="adaptive", prices=[spike])
    assert f"{plan.sessions[0].last_start:%H:%M}" == "10:20"


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from([each for each in METHODS if each != "ksaa"]))
def test_each_bookable_time_is_what_a_plan_for_that_time_alone_gives(seed, method):
    situation = drawn(seed, method)
    (request,), step = situation.requests, situation.depot.station.slot_minutes
    ten = minutes(request.terms.expected_arrival)
    situation = replace(situation, now=ten - 3.5 * step)
    requests = requests_over((ten - 60, ten + 6 * step), request, situation.depot, situation.now)
    planned = {
        each.terms.expected_arrival: session.expected_cost
        for each in requests
        for session in make_plan(replace(situation, requests=[each]), Control(1e12)).sessions
    }
    times = bookable_times(replace(situation, requests=requests))
    listed = {each.expected_arrival: each.expected_cost for each in times}
    assert listed == pytest.approx(planned, abs=2e-6)
