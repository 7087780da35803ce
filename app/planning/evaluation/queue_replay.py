"""Measures a plan by running the queue on arrivals and stays that admission never saw."""

import numpy as np

from app.arrays import Floats
from app.domain.draw import Draw
from app.domain.risk import CarRisk, Replay
from app.domain.time import NOISE
from app.planning.rounding import rounded
from app.planning.shared.judging import count
from app.planning.simulation.runs import Simulation
from app.planning.simulation.what_if import with_holds
from app.planning.situation import Situation
from app.uncertainty.arrivals.replayed import replayed_arrivals
from app.yard.layout import Chance

_MOST_CELLS = 1_000_000
# Scenarios with lower numbers are admission's.
_UNSEEN = 10_000_000


def replay_in_the_queue(
    situation: Situation, replay: Replay, days: int, metered: list[list[Draw]]
) -> tuple[list[CarRisk], Floats]:
    """Each car's figures, and each day's cost. A car that misses its last start is taken too.

    The charges of the first days are added to `metered`, as far as it has days.
    """
    simulation, random = Simulation.of(situation), np.random.default_rng(replay.seed)
    cars, requests = simulation.fleet.cars, simulation.fleet.requests
    stays, any_holds = situation.depot.stays, not all(each.shares for each in requests)
    order = np.arange(len(cars)) if any_holds else np.argsort(cars["expected"], kind="stable")
    # The replay may be wider than the spread that was booked, and its risk is what is asked for.
    cars["promised_until"] = cars["last_start"]
    sums, totals, size = np.zeros((8, len(cars))), [], max(_MOST_CELLS // len(cars), 1)
    for part, first in enumerate(range(0, days, size)):
        these, number = replay.replace(seed=replay.seed + part), min(size, days - first)
        history = situation.depot.history
        drawn = [replayed_arrivals(requests[j].terms, history, these, number) for j in order]
        arrivals = random.permuted(np.column_stack(drawn), axis=0)
        arrivals[random.random(arrivals.shape) < cars["absent"][order]] = np.inf
        chance = Chance(stays.stretches, stays.bus_lateness, _UNSEEN * (replay.seed + 1) + first)
        if any_holds:
            run = with_holds(
                situation, simulation, arrivals, np.full(arrivals.shape, np.nan), chance
            )
        else:
            run = simulation.run(cars, order, arrivals, chance.first_scenario)
        sums[:2] += count(simulation, cars, run)
        totals.append(total := np.zeros(number))
        for column, j in enumerate(order.tolist()):
            came, starts = arrivals[:, column], run.starts[:, column]
            total += (costs := simulation.cost(j, starts, run.chargers[:, column]))
            for day, start, row in zip(
                metered[first:], starts, run.chargers[:, column], strict=False
            ):
                if start < np.inf:
                    day.append(Draw(start, simulation.fleet.charges[j][simulation.kinds[row]].draw))
            in_time, charged = came <= cars["last_start"][j] + NOISE, starts < np.inf
            waited = (starts[in_time & charged] - came[in_time & charged]).sum()
            seen = (came < np.inf).sum(), in_time.sum(), charged.sum()
            sums[2:, j] += *seen, waited, costs.sum(), (costs**2).sum()
    risks = []
    for request, figures in zip(requests, sums.T.tolist(), strict=True):
        broken, promised, comes, timely, charges, waits, cost, squares = figures
        mean = cost / max(charges, 1)
        risk = CarRisk(
            reference=request.terms.reference,
            booking_id=request.booking_id,
            wait_risk=rounded(broken / max(promised, 1)),
            accepted_wait_risk=request.terms.wait_risk,
            late_risk=rounded((comes - timely) / max(comes, 1)),
            accepted_late_risk=request.terms.late_risk,
            mean_wait_minutes=rounded(waits / timely) if timely else None,
            cost_mean=rounded(mean),
            cost_std=rounded(max(squares / max(charges, 1) - mean**2, 0) ** 0.5),
        )
        risks.append(risk)
    return risks, np.concatenate(totals)
