"""Each step of the search on its own, since the proof would make up for one that did nothing."""

import random

import numpy as np
import pytest

from app.solver.heuristics import beam_tables
from app.solver.heuristics.beam import beam
from app.solver.heuristics.chains import make_room
from app.solver.heuristics.dive import dive
from app.solver.heuristics.greedy import greedy, tidy
from app.solver.heuristics.roster import Roster, within_limits
from app.solver.instance import NONE, Control
from app.solver.pooling.capacity import Capacity
from app.solver.pooling.name_chargers import route
from app.solver.pooling.pools import Groups, Pools
from app.solver.pooling.relaxation import Relaxation
from app.solver.pooling.windows import Windows
from app.solver.search import pooled
from app.solver.search.bounds import Bounds, cost_unit
from app.solver.search.improve import Improver
from app.solver.search.incumbent import Incumbent
from app.solver.search.subproblems import independent_parts
from tests.solver.support import check_placement, day, instance_of, placed

NO_HURRY = Control(1e12)
IDLE = [True] * 12
LIMITED = {"powers": (50, 90, 150), "limit": 520}


def options(booking, *spans, cost=1, power=60):
    return [(booking, 0, NONE, begin, end, power, cost) for begin, end in spans]


def served(instance, placement):
    check_placement(instance, placement)
    return int(placement.served.sum())


def greedy_start(instance):
    return Incumbent(instance, greedy(instance, instance.initial, NO_HURRY))


def pools_of(instance):
    groups = Groups.of(instance)
    together = np.zeros(len(Windows.of(instance.idle)), dtype=bool)
    return Pools.of(instance, groups, together, groups.options(instance))


def relaxed(instance):
    pools = pools_of(instance)
    relaxation = Relaxation(pools, np.zeros(len(pools.columns), dtype=int))
    relaxation.aim_for(instance.bookings)
    assert relaxation.solve(NO_HURRY)
    return relaxation


def rounded_count(relaxation, counts):
    """Of an answer that must keep every row."""
    pools, used = relaxation.pools, np.flatnonzero(counts)
    load = relaxation.capacity.load(used, counts[used].astype(float))
    assert (load <= relaxation.capacity.limit + 1e-6).all()
    assert (np.bincount(pools.columns.booking, counts) <= pools.groups.size).all()
    return counts.sum()


def test_greedy_serves_first_those_who_cannot_wait_and_each_at_its_cheapest():
    rows = options(0, (0, 4)) + options(0, (4, 8), cost=3) + options(0, (8, 12), cost=2)
    instance = instance_of(rows + options(1, (0, 4)), [IDLE])
    assert greedy_start(instance).placement.option.tolist() == [2, 3]


def test_greedy_does_not_try_again_what_did_not_fit(monkeypatch):
    spans = [(begin, begin + 1) for begin in range(60)]
    instance = instance_of(
        [row for car in range(60) for row in options(car, *spans)], [[True] * 60]
    )
    tries, place = [], Roster.place
    monkeypatch.setattr(Roster, "place", lambda *given: tries.append(1) or place(*given))
    assert greedy_start(instance).merit.served == 60
    assert len(tries) < 10 * 60


@pytest.mark.parametrize("neighbour", [(0, 4), (8, 12)])
def test_a_hold_takes_the_charger_where_it_leaves_no_sliver(neighbour):
    instance = instance_of(options(0, neighbour) + options(1, (4, 8)), [IDLE] * 2)
    assert greedy(instance, placed(2, {0: (0, 1)}), NO_HURRY).charger.tolist() == [1, 1]


def test_a_hold_that_moves_in_time_keeps_its_charger():
    rows = options(0, (0, 4), cost=2) + options(0, (4, 8))
    instance = instance_of(rows, [IDLE] * 2, present={0: (0, 1)})
    assert greedy_start(instance).placement.charger.tolist() == [1]


def test_tidying_goes_on_while_one_move_frees_a_better_place_for_another():
    rows = options(0, (4, 8)) + options(0, (8, 12), cost=2)
    instance = instance_of(rows + options(1, (0, 4)) + options(1, (4, 8), cost=2), [IDLE])
    assert tidy(instance, placed(2, {0: (1, 0), 1: (3, 0)}), NO_HURRY).option.tolist() == [0, 2]


def test_tidying_takes_a_hold_back_to_its_own_charger():
    instance = instance_of(options(0, (0, 4)), [IDLE] * 2, present={0: (0, 1)})
    assert tidy(instance, placed(1, {0: (0, 0)}), NO_HURRY).charger.tolist() == [1]


def test_a_chain_moves_one_car_for_the_next_until_one_finds_room():
    rows = options(0, (0, 4), (4, 8)) + options(1, (4, 8), (8, 12)) + options(2, (0, 4))
    instance, start = instance_of(rows, [IDLE]), placed(3, {0: (0, 0), 1: (2, 0)})
    assert served(instance, make_room(instance, start, NO_HURRY, effort=3)) == 3
    assert served(instance, make_room(instance, start, NO_HURRY, effort=2)) == 2


def test_a_chain_moves_a_car_on_another_charger_to_free_its_power():
    rows = [*options(0, (0, 4), (4, 8)), (1, 1, NONE, 0, 4, 60, 1)]
    instance = instance_of(rows, [IDLE] * 2, kinds=[0, 1], headroom=[100] * 12)
    assert served(instance, make_room(instance, placed(2, {0: (0, 0)}), NO_HURRY, 10)) == 2


def test_a_chain_drops_a_new_car_for_one_that_must_stay_served():
    instance = instance_of(options(0, (0, 4)) + options(1, (0, 4)), [IDLE], initial={1: (1, 0)})
    after = make_room(instance, placed(2, {0: (0, 0)}), NO_HURRY, 10)
    assert after.served.tolist() == [False, True]


def test_a_hold_for_which_rounding_left_no_power_is_taken_out():
    instance = instance_of(options(0, (0, 4)) + options(1, (2, 6)), [IDLE] * 2, headroom=[100] * 12)
    assert served(instance, within_limits(instance, placed(2, {0: (0, 0), 1: (1, 1)}))) == 1


def test_under_a_site_limit_a_beam_comes_near_the_relaxation_and_beats_a_dive():
    by_beam = by_dive = most = 0
    for seed in range(3):
        relaxation = relaxed(day(12, 100, seed, **LIMITED))
        most += relaxation.values.sum()
        by_beam += rounded_count(relaxation, beam(relaxation, NO_HURRY, width=400))
        dived = dive(relaxation, NO_HURRY, np.random.default_rng(0), share=0.25)
        by_dive += rounded_count(relaxation, dived)
    assert by_dive < 0.97 * most <= by_beam


def test_a_beam_counts_room_left_unused_as_a_loss(monkeypatch):
    monkeypatch.setattr(beam_tables, "_STRAYING", 0)
    relaxation = relaxed(day(10, 150))
    by_loss_alone = rounded_count(relaxation, beam(relaxation, NO_HURRY, width=400))
    assert by_loss_alone >= 0.97 * relaxation.values.sum()


def test_a_dive_comes_near_the_relaxation_where_only_chargers_are_short():
    relaxation = relaxed(day(10, 150))
    most, whole = relaxation.values.sum(), np.floor(relaxation.values + 1e-6).sum()
    dived = dive(relaxation, NO_HURRY, np.random.default_rng(0), share=0.25)
    assert whole < 0.97 * most <= rounded_count(relaxation, dived)


def test_windows_that_negotiate_find_chargers_for_more_holds():
    instance = day(10, 150)
    relaxation = relaxed(instance)
    counts = dive(relaxation, NO_HURRY, np.random.default_rng(0), share=0.25)
    hasty, patient = (
        route(relaxation.pools, counts, instance.present, NO_HURRY, random.Random(0), patience)[0]
        for patience in (0, 60)
    )
    assert served(instance, hasty) < 0.98 * counts.sum() < served(instance, patient)


def test_no_hold_may_hop_between_two_windows_of_a_pool():
    idle = [IDLE, [True] * 6 + [False] * 6, [False] * 6 + [True] * 6]
    instance = instance_of(options(0, (4, 8)) + options(1, (3, 9)), idle)
    assert relaxed(instance).values.sum() == pytest.approx(1)


def test_power_that_no_whole_car_can_use_is_not_counted():
    instance = instance_of(options(0, (0, 4)), [IDLE], headroom=[100] * 12)
    assert Capacity(pools_of(instance)).limit[-1] == 60


def test_identical_bookings_are_one_group_and_separate_times_are_separate_parts():
    instance = instance_of(options(0, (0, 4)) + options(1, (0, 4)) + options(2, (4, 8)), [IDLE])
    assert Groups.of(instance).size.tolist() == [2, 1]
    assert [part.bookings.tolist() for part in independent_parts(instance)] == [[0, 1], [2]]


def test_a_bound_is_rounded_up_to_a_sum_that_the_costs_can_make():
    instance = instance_of(options(0, (0, 4), cost=0.5) + options(1, (0, 4), cost=0.75), [IDLE])
    bounds = Bounds(instance)
    bounds.raise_cost(2, 1.3)
    bounds.round_up(*cost_unit(instance))
    assert bounds.at(2) == pytest.approx(1.5)


def test_the_search_begins_with_chains_where_its_models_would_be_too_large(monkeypatch):
    monkeypatch.setattr(pooled, "_MOST_COLUMNS", 0)
    incumbent = greedy_start(day(6, 90))
    before = incumbent.merit.served
    Improver(incumbent, np.random.default_rng(0)).begin(NO_HURRY)
    assert served(incumbent.instance, incumbent.placement) > before


@pytest.mark.parametrize(("terms", "unused"), [(LIMITED, "dive"), ({}, "beam")])
def test_one_rounding_comes_within_two_cars_of_the_bound(monkeypatch, terms, unused):
    monkeypatch.delattr(pooled, unused)
    incumbent = greedy_start(day(12, 100, **terms) if terms else day(10, 150))
    pooled.Pooled(incumbent, np.random.default_rng(0)).round(NO_HURRY, effort=1)
    assert served(incumbent.instance, incumbent.placement) >= incumbent.bounds.served - 2


def test_cars_that_a_rounding_left_out_are_brought_in_by_chains(monkeypatch):
    monkeypatch.setattr(pooled, "dive", lambda lp, *_: np.zeros(len(lp.values), dtype=int))
    incumbent = greedy_start(day(6, 90))
    before = incumbent.merit.served
    pooled.Pooled(incumbent, np.random.default_rng(0)).round(NO_HURRY, effort=1)
    assert incumbent.merit.served > before


def test_windows_that_were_hard_to_fill_get_pools_of_their_own():
    search = pooled.Pooled(greedy_start(day(6, 90)), np.random.default_rng(0))
    short = search._alone.sum()
    search.round(NO_HURRY, effort=1)
    assert 0 < short < search._alone.sum()


@pytest.mark.parametrize("step", ["_round", "_reround", "_rework"])
def test_each_later_step_improves_a_greedy_plan(step):
    incumbent = greedy_start(day(6, 90))
    before, improver = incumbent.merit.served, Improver(incumbent, np.random.default_rng(0))
    assert any(getattr(improver, step)(NO_HURRY) for _ in range(5))
    assert served(incumbent.instance, incumbent.placement) > before


def test_cp_sat_proves_a_count_and_a_cost_that_the_relaxation_leaves_open():
    # Each slot has power for a car and a half, so the relaxation serves all three.
    rows = [
        (car, 0, NONE, at, at + 1, 50 + car, cost)
        for car in range(3)
        for at, cost in enumerate([1, np.pi])
    ]
    instance = instance_of(rows, [[True] * 2] * 3, headroom=[80, 80])
    incumbent = Incumbent(instance, instance.initial)
    search = pooled.Pooled(incumbent, np.random.default_rng(0))
    search.bound(NO_HURRY, 3)
    assert incumbent.bounds.served == 3
    search.prove_count(NO_HURRY)
    assert incumbent.merit.served == incumbent.bounds.served == 2
    search.prove_cost(NO_HURRY)
    assert incumbent.bounds.at(2) == pytest.approx(1 + np.pi, rel=1e-4)


def test_ties_are_broken_where_no_single_move_would_do():
    rows = options(0, (0, 4), (4, 8)) + options(1, (0, 4), (4, 8))
    instance = instance_of(rows, [IDLE], present={0: (0, 0), 1: (3, 0)})
    incumbent = Incumbent(instance, placed(2, {0: (1, 0), 1: (2, 0)}))
    Improver(incumbent, np.random.default_rng(0)).finish(NO_HURRY)
    assert incumbent.answer()[0].option.tolist() == [0, 3]
