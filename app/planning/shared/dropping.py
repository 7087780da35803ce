"""From too many cars to as many as can keep their promises."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.domain.time import NOISE
from app.planning.shared.admission import changed
from app.planning.shared.judging import Judge
from app.planning.shared.targets import without_targets
from app.solver.instance import Control

# Of the promises that are broken beyond their risks in one hour, so many cars go in one round.
_STRIDE = 0.25
# A queue further on may be the overflow of this one, so it waits for the next round.
_OVERFLOW_MINUTES = 180


@dataclass(frozen=True)
class Dropping:
    judge: Judge
    rank: Floats
    """By car. The highest goes first, and one at minus infinity never does."""
    control: Control
    concerns: Callable[[Ints], bool] = lambda _: True
    """Whether anybody should go for a car that is over its risk, given the cars in its way."""

    def within_the_risk(self, cars: Records) -> Records:
        cars, (over, excess) = self._giving_way(cars)
        haste = 1.0
        while len(over) and not self.control.should_stop():
            victims = self._victims(cars, over, excess, haste)
            if not victims.any():
                break
            cars = cars.copy()
            cars["admitted"][victims] = False
            haste *= 2 if self.control.over else 1.1
            over, excess = self._over(cars)
        return cars

    def _over(self, cars: Records) -> tuple[Ints, Floats]:
        """In order of arrival, with how far each is over."""
        verdicts = self.judge.everywhere(cars)
        over = np.concatenate([np.empty(0, np.int64), *(each.over for each in verdicts)])
        risks = np.concatenate([np.empty(0), *(each.risk[each.over] for each in verdicts)])
        order = np.argsort(cars["expected"][over], kind="stable")
        return over[order], np.maximum(risks - cars["risk"][over], 0.01)[order]

    def _giving_way(self, cars: Records) -> tuple[Records, tuple[Ints, Floats]]:
        """Cars come before cost, so targets go first wherever that helps."""
        over, excess = found = self._over(cars)
        near = np.zeros(len(cars), bool)
        for j in over.tolist():
            near |= (cars["first"] <= cars["late"][j]) & (cars["last"] >= cars["first"][j])
        plain = without_targets(cars, np.flatnonzero(near & cars["admitted"]))
        if changed(cars, plain).any() and (after := self._over(plain))[1].sum() < excess.sum():
            return plain, after
        return cars, found

    def _victims(self, cars: Records, over: Ints, excess: Floats, haste: float) -> Bools:
        simulation, victims = self.judge.simulation, np.zeros(len(cars), bool)
        run, queues = simulation.punctual(cars), simulation.queues(cars)
        ends = cars["last"].copy()
        ends[run.members] = np.minimum(simulation.ends(run)[0], ends[run.members])
        expected, done_until = np.maximum(cars["expected"], simulation.now), -math.inf
        for j in over.tolist():
            if expected[j] < done_until:
                continue
            start = expected[j] - (cars["late"][j] - cars["first"][j]) / 4
            for first, last in reversed(queues):
                start = min(start, first) if last >= start and first <= expected[j] else start
            until = expected[j] + (cars["late"][j] - cars["first"][j]) / 4 + NOISE
            in_the_way = cars["admitted"] & (ends >= start) & (expected <= until)
            if not simulation.yard.depot.station.power_groups():
                suits = simulation.fleet.needs["taken"] < np.inf
                in_the_way &= (suits & suits[j]).any(axis=1)
            in_the_way[j] = True
            company = simulation.company(cars, np.array([j]), queues)
            if not self.concerns(company):
                continue
            may_go = np.flatnonzero(in_the_way & (self.rank > -np.inf))
            may_go = may_go if len(may_go) else company[self.rank[company] > -np.inf]
            this_hour = (expected[over] >= expected[j]) & (expected[over] < expected[j] + 60)
            number = int(max(_STRIDE * excess[this_hour].sum(), 1) * haste)
            victims[may_go[np.argsort(-self.rank[may_go], kind="stable")[:number]]] = True
            if len(may_go):
                done_until = expected[j] + max(_OVERFLOW_MINUTES / haste, 60)
        return victims
