"""Whatever the solver claims is held against every placement there is."""

import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.solver.instance import Control
from app.solver.search.bounds import Bounds
from app.solver.search.incumbent import Incumbent
from app.solver.search.pooled import Pooled
from app.solver.solve import solve
from benchmarks.scale.baselines import BASELINES
from tests.solver.support import check, day, every_outcome, run, tiny

# With more options than these, listing every placement takes too long.
seeds = st.integers(0, 10**6).filter(lambda seed: 0 < len(tiny(seed).options) <= 16)


def least_cost(outcomes, served):
    return min((cost for count, cost, *_ in outcomes if count >= served), default=np.inf)


def slack(instance):
    return 1e-4 * float(np.abs(instance.options.cost).sum()) + 1e-9


def noise(instance):
    return 1e-8 * float(np.abs(instance.options.cost).sum()) + 1e-9


@settings(max_examples=300)
@given(seeds)
def test_a_small_instance_gets_the_most_cars_at_the_least_cost_with_proof(seed):
    instance = tiny(seed)
    outcomes, score = every_outcome(instance), run(instance).score
    assert score.served == score.served_bound == max(outcomes)[0]
    assert score.cost == pytest.approx(least_cost(outcomes, score.served), abs=slack(instance))
    assert score.cost_bound == pytest.approx(score.cost, abs=slack(instance))


@settings(max_examples=200)
@given(seeds, st.sampled_from([0, 60]))
def test_every_bound_reported_along_the_way_is_true(seed, seconds):
    instance, scores = tiny(seed), []
    outcomes = every_outcome(instance)
    final = run(instance, seconds, on_progress=scores.append).score
    assert scores[-1] == final
    for score in scores:
        assert score.served_bound >= max(outcomes)[0]
        assert score.cost_bound <= least_cost(outcomes, score.served) + noise(instance)


@settings(max_examples=200)
@given(seeds)
def test_the_linear_bound_is_true_at_every_count(seed):
    instance = tiny(seed)
    incumbent, outcomes = Incumbent(instance, instance.initial), every_outcome(instance)
    pooled = Pooled(incumbent, np.random.default_rng(0))
    for target in range(instance.bookings, 0, -1):
        pooled.bound(Control(time.monotonic() + 60), target)
    assert incumbent.bounds.served >= max(outcomes)[0]
    for served in range(max(outcomes)[0] + 1):
        assert incumbent.bounds.at(served) <= least_cost(outcomes, served) + noise(instance)


def test_the_linear_bound_sees_what_counting_cars_does_not():
    instance, scores = day(3, 80), []

    def count_is_proved():
        return any(each.served == each.served_bound for each in scores[-1:])

    score = run(instance, on_progress=scores.append, should_stop=count_is_proved).score
    assert score.served == score.served_bound < Bounds(instance).served


@pytest.mark.parametrize("baseline", ["big-M", "intervals", "HiGHS"])
@pytest.mark.parametrize("limit", [None, 150])
def test_three_independent_models_find_the_same_optimum(baseline, limit):
    instance = day(3, 22, seed=4, powers=(60, 100), limit=limit)
    theirs = BASELINES[baseline](instance, Control(time.monotonic() + 120))
    check(instance, theirs)
    ours = solve(instance, Control(time.monotonic() + 120)).score
    assert (ours.served, ours.served_bound) == (theirs.score.served, theirs.score.served_bound)
    assert ours.cost == pytest.approx(theirs.score.cost, rel=2e-4)
