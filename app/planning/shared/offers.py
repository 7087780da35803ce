"""Which of many times would be admitted, each on its own, for the work of a few admissions.

Several times are tried in one simulation. More cars only lengthen the waits, so a time that passes
beside the others would pass alone. One that fails is tried again, beside fewer.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Ints, Records
from app.domain.time import NOISE
from app.planning.shared.admission import Admission
from app.planning.shared.judging import ENOUGH, SAVING_SHARE, Counts, few_scenarios, sampled
from app.planning.shared.targets import without_targets
from app.planning.simulation.room import copied
from app.planning.simulation.runs import Run, Simulation
from app.planning.situation import Request

# Cars times scenarios, in the main round. A large station takes more, for the fewest simulations.
_WORK = 200_000
_SIMULATIONS = 6, 48
# The newcomers of one simulation may need room on this share of the chargers, within these bounds.
_OF_THE_CHARGERS, _AT_A_TIME = 0.1, (2, 5)


def offered(admission: Admission, cars: Records, requests: Sequence[Request]) -> list[Request]:
    """Those that would be admitted beside `cars`. They differ only in their arrivals."""
    trials = _Trials.of(admission, cars, requests)
    return [trials.simulation.fleet.requests[j] for j in trials.admissible()] if trials else []


def priced_offers(admission: Admission, requests: Sequence[Request]) -> list[tuple[Request, float]]:
    """Each with its expected cost: at its best target, if the promises have room for that."""
    if not (trials := _Trials.of(admission, admission.simulation.fleet.cars, requests)):
        return []
    costs, aimed = trials.admissible(), copied(trials.cars)
    for j in costs:
        aimed[j] = next(trials.admission.savings(trials.cars, j), trials.cars)[j]
    savers = trials.new[aimed["admitted"][trials.new]]
    costs |= trials.passing(aimed, savers, 1 / 3, SAVING_SHARE)
    return [(trials.simulation.fleet.requests[j], cost) for j, cost in costs.items()]


@dataclass(frozen=True)
class _Trials:
    admission: Admission
    cars: Records
    new: Ints
    reached: dict[int, Ints]
    """By newcomer, the cars whose promises it bears on."""
    others: Ints
    simulations: int
    few: int
    """The scenarios on which an admission prices a car."""
    scenarios: range
    before: Counts

    @classmethod
    def of(cls, known: Admission, cars: Records, requests: Sequence[Request]) -> Self | None:
        """None if no request is worth a simulation."""
        sharing = known.simulation.fleet.requests[len(known.situation.waiting) :]
        admission = Admission.of(replace(known.situation, sharing=sharing, requests=requests))
        simulation, together = admission.simulation, copied(admission.simulation.fleet.cars)
        together[: len(cars)] = cars
        new = np.array([j for j in range(len(cars), len(together)) if not admission.obstacle(j)])
        if len(new):
            came = np.maximum(together["expected"][new], simulation.now)
            waits = simulation.alone(new[0], came).starts[:, 0] - came
            new = new[waits <= together["wait"][new] + NOISE]
        if not len(new):
            return None
        queues, spans = simulation.queues(together), together[["first", "last"]][new].tolist()
        reached = [simulation.affected(together, span, queues) for span in spans]
        judged = np.unique(np.concatenate([new, *reached]))
        others = simulation.company(together, judged, queues)
        few, days = few_scenarios(together["risk"][judged]), _WORK // (len(others) + 4)
        simulations = int(np.clip(days // few, *_SIMULATIONS))
        scenarios = range(np.clip(days // simulations, few // 2, 4 * few))
        _, before = sampled(simulation, together, others, scenarios)
        # After its usual stay, a car can tip only those that are near their risks already.
        fragile = before.risk > together["risk"] / 2
        gone = together["late"] + together["wait"] + simulation.fleet.needs["taken"].min(axis=1)
        by_car = {
            j: each[fragile[each] | (together["first"][each] <= gone[j])]
            for j, each in zip(new.tolist(), reached, strict=True)
        }
        return cls(admission, together, new, by_car, others, simulations, few, scenarios, before)

    @property
    def simulation(self) -> Simulation:
        return self.admission.simulation

    def admissible(self) -> dict[int, float]:
        """By car, in order, the cost of charging at once. An admission too tries a car both with
        the others' targets and without.
        """
        plain = without_targets(self.cars, self.others)
        costs = self.passing(plain, self.new, 1 / 3)
        # Under demand charges the targets use up the waits, so a car seldom passes beside them.
        again = plain if self.admission.stagger else self.cars
        costs |= self.passing(again, np.setdiff1d(self.new, [*costs]), 1)
        return dict(sorted(costs.items()))

    def passing(
        self, cars: Records, new: Ints, effort: float, share: float = 1
    ) -> dict[int, float]:
        """The expected costs of those that put no car near its `share` of its risk."""
        simulation, costs, step = self.simulation, {}, int(self.simulations * effort)
        new = self._spaced(new[np.argsort(cars["expected"][new])], step)
        for some in (new[first::step] for first in range(min(step, len(new)))):
            trial = copied(self.cars)
            trial["admitted"][some] = True
            trial["target"], trial["charger"] = cars["target"], cars["charger"]
            run, counts = sampled(simulation, trial, np.union1d(self.others, some), self.scenarios)
            over = counts.broken > self.before.broken
            over[over] = ~counts.of(np.flatnonzero(over)).below(trial["risk"][over] * share, ENOUGH)
            for j in some.tolist():
                if not (over[j] or over[self.reached[j]].any()):
                    costs[j] = self._cost(trial, j, run)
        return costs

    def _spaced(self, new: Ints, step: int) -> Ints:
        """Only some, if a simulation's newcomers would otherwise crowd each other out."""
        if len(new) <= step:
            return new
        safe = self.simulation.fleet.needs["safe"][new[0], self.simulation.kinds]
        gap = safe.min() / np.clip(np.isfinite(safe).sum() * _OF_THE_CHARGERS, *_AT_A_TIME)
        times = self.cars["expected"][new]
        every = math.ceil(gap / np.median(times[step:] - times[:-step]))
        return new[every // 2 :: every]

    def _cost(self, cars: Records, j: int, run: Run) -> float:
        """On the very scenarios that a booking would be priced on. In any beyond the run's, the
        car is taken to be alone.
        """
        column = int(np.argmax(run.members == j))
        starts, chargers = run.starts[: self.few, column], run.chargers[: self.few, column]
        if len(starts) < self.few:
            rest = self.simulation.drawn(cars, np.array([j]), range(len(starts), self.few))
            starts, chargers = np.append(starts, rest.starts), np.append(chargers, rest.chargers)
        total = self.simulation.cost(j, starts, chargers).sum()
        return float(total / max(np.isfinite(starts).sum(), 1))
