"""Many times of one need, and many cars in one batch, under learnt stays."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from app.planning.shared import batch
from app.planning.shared.admission import Admission
from app.planning.shared.filling import filled
from app.planning.shared.judging import Judge
from app.planning.shared.offers import priced_offers
from app.planning.simulation.runs import Simulation
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from tests.harness import MORNING_PEAK, car, station
from tests.shared.test_rule import problem

NO_HURRY = Control(math.inf)


def crowd(count, chargers, seed=0, **fields):
    draw = random.Random(seed)
    cars = [
        car(f"{draw.randrange(7, 19):02}:{draw.randrange(60):02}", draw.randrange(15, 60), 30, 10)
        for _ in range(count)
    ]
    return problem(cars, station(chargers, MORNING_PEAK, stays="learnt"), **fields)


def booked(count, chargers, seed, seconds=60):
    """A planned day, and a need at every 10 minutes of it."""
    asked = crowd(count, chargers, seed, time_limit_seconds=seconds)
    sessions = {each.reference: each for each in solve_problem(asked).sessions}
    situation = situation_of(asked)
    sharing = [
        replace(each, standing="confirmed", present=sessions[each.terms.reference])
        for each in situation.requests
        if each.terms.reference in sessions
    ]
    times = [car(f"{n // 6:02}:{n % 6}0", 25, 30, 10) for n in range(24, 132)]
    needs = situation_of(problem(times, station(chargers, stays="learnt"))).requests
    return replace(situation, sharing=sharing, requests=()), needs


@pytest.mark.parametrize(("count", "chargers", "seed"), [(4, 1, 0), (24, 4, 1)])
def test_a_time_that_is_offered_is_admitted_at_about_its_cost(count, chargers, seed):
    situation, needs = booked(count, chargers, seed)
    offers = priced_offers(Admission.of(situation), needs)
    assert 20 < len(offers) < len(needs) - 20
    errors = []
    for request, cost in offers:
        admission, j = Admission.of(replace(situation, requests=[request])), len(situation.sharing)
        run = admission.admit(admission.simulation.fleet.cars, j).verdict.run
        errors.append(admission.simulation.mean_cost(run, run.members.tolist().index(j)) / cost - 1)
    assert np.median(np.abs(errors)) < 1e-9
    assert np.quantile(errors, 0.9) < 0.02


def test_a_days_times_take_the_work_of_a_few_admissions(monkeypatch):
    situation, needs = booked(200, 40, 0, seconds=1)
    drawn, cells = Simulation.drawn, []

    def counting(self, cars, members, scenarios):
        cells.append(len(members) * len(scenarios))
        return drawn(self, cars, members, scenarios)

    monkeypatch.setattr(Simulation, "drawn", counting)
    assert len(priced_offers(Admission.of(situation), needs)) > 30
    assert sum(cells) < 15 * 200 * len(situation.sharing)


def test_filling_stops_near_what_the_depot_takes():
    simulation = Simulation.of(situation_of(crowd(400, 20)))
    cars, judge = simulation.fleet.cars, Judge(simulation)
    full = filled(simulation, cars, np.arange(len(cars)), NO_HURRY)
    assert sum(len(each.over) for each in judge.everywhere(full)) <= 2
    left_out = np.flatnonzero(~full["admitted"])
    assert cars["quickest"][left_out].mean() > cars["quickest"][full["admitted"]].mean() + 10
    full["admitted"][left_out[:30]] = True
    assert sum(len(each.over) for each in judge.everywhere(full)) > 10


def test_a_large_batch_is_full_with_no_time_to_add_cars_one_by_one(monkeypatch):
    monkeypatch.setattr(batch, "one_by_one", lambda admission, cars, *_, **__: cars)
    asked = crowd(401, 30)
    situation = situation_of(asked)
    admission = Admission.of(situation)
    cars = batch.admit_all(admission, admission.simulation.fleet.cars, np.arange(401), NO_HURRY)
    held = solve_problem(asked.replace(method="deterministic", time_limit_seconds=0.3))
    assert cars["admitted"].sum() > 1.5 * held.served
