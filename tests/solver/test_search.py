"""Ties, large instances, and stopping."""

import pytest

from app.solver.instance import NONE
from tests.solver.support import day, instance_of, outcome, run

IDLE = [[True] * 12] * 2


def options(booking, *spans, cost=1):
    return [(booking, 0, NONE, begin, end, 60, cost) for begin, end in spans]


def test_of_equally_cheap_holds_the_earliest_and_then_the_shortest_is_taken():
    instance = instance_of(options(0, (4, 6), (2, 8), (2, 5), (3, 4)), IDLE)
    assert run(instance).placement.option.tolist() == [2]


def test_a_hold_does_not_move_for_a_tie():
    places = {0: (1, 1)}
    instance = instance_of(options(0, (0, 2), (6, 8)), IDLE, initial=places, present=places)
    placement = run(instance).placement
    assert (placement.option[0], placement.charger[0]) == places[0]


def test_a_hold_moves_to_let_another_car_in_and_no_other_does():
    rows = options(0, (0, 4), (4, 8)) + options(1, (8, 10), (10, 12)) + options(2, (0, 4))
    places = {0: (0, 0), 1: (3, 0)}
    instance = instance_of(rows, IDLE[:1], initial=places, present=places)
    served, _, moved, *_ = outcome(instance, run(instance).placement)
    assert (served, moved) == (3, 1)


def test_a_car_that_is_served_stays_served_though_two_could_have_its_place():
    rows = options(0, (0, 8)) + options(1, (0, 4)) + options(2, (4, 8))
    instance = instance_of(rows, IDLE[:1], initial={0: (0, 0)})
    assert run(instance).placement.served.tolist() == [True, False, False]


def test_a_hundred_cars_are_planned_with_proof():
    score = run(day(10, 100)).score
    assert score.served == score.served_bound
    assert score.cost == pytest.approx(score.cost_bound, rel=1e-4)


@pytest.mark.parametrize("limit", [None, 5_000])
def test_with_no_time_a_large_instance_still_gets_a_valid_plan(limit):
    instance = day(100, 1_500, powers=(60, 150), limit=limit)
    assert run(instance, seconds=0).score.served > 750


def test_a_search_that_is_told_to_stop_returns_its_best_so_far():
    scores = []
    # Far too tangled to be proved, so only the stop can end it.
    instance = day(50, 900, powers=(50, 90, 150), limit=3_333)
    solution = run(instance, 3_600, on_progress=scores.append, should_stop=lambda: len(scores) > 1)
    assert scores[0].served <= solution.score.served < solution.score.served_bound
