"""Lets one more car in, if some targets keep everybody's promise."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from app.arrays import Bools, Records
from app.domain.plan import Reason
from app.domain.time import NOISE, Span
from app.planning.shared.judging import Judge, Verdict
from app.planning.shared.peak_starts import PeakStarts
from app.planning.shared.targets import AT_ONCE, Prospects, as_planned, prospects, without_targets
from app.planning.simulation.room import copied
from app.planning.simulation.runs import Simulation
from app.planning.situation import Situation
from app.solver.instance import Control
from app.yard.layout import NO_CHARGER

_MOST_OPENINGS = 3
_MOST_REPLANNED = 40
_REPLANNING_SECONDS = 0.1


class Admitted(NamedTuple):
    cars: Records
    verdict: Verdict


@dataclass(frozen=True)
class Admission:
    situation: Situation
    simulation: Simulation
    _prospects: dict[int, Prospects] = field(default_factory=dict)

    @classmethod
    def of(cls, situation: Situation) -> Self:
        return cls(situation, Simulation.of(situation))

    @cached_property
    def stagger(self) -> PeakStarts | None:
        """None without demand charges."""
        return PeakStarts.of(self.situation, self.simulation)

    @cached_property
    def own(self) -> Bools:
        """By car, whether it is one of the situation's requests."""
        cars = len(self.simulation.fleet.cars)
        return np.arange(cars) >= cars - len(self.situation.requests)

    def demand_cost(self, cars: Records) -> float:
        return self.stagger.demand_cost(cars) if self.stagger else 0.0

    def prospects(self, j: int) -> Prospects:
        if j not in self._prospects:
            self._prospects[j] = prospects(self.simulation, j)
        return self._prospects[j]

    def admit(self, cars: Records, j: int, control: Control | None = None) -> Admitted | None:
        """With a `control`, it may also have the neighbours' targets planned afresh."""
        if self.obstacle(j) or self.prospects(j).floor == np.inf:
            return None
        judge, tried = Judge(self.simulation, (self.simulation, cars)), set()
        for trial, saves in self._trials(cars, j, control):
            if (key := trial["target"].tobytes() + trial["charger"].tobytes()) in tried:
                continue
            tried.add(key)
            strict = Judge.of_savings(self.simulation, cars) if saves else judge
            verdict = strict.around(trial, reach_of_changes(cars, trial))
            if verdict.passed and self._has_forecast(trial, j):
                return Admitted(trial, verdict)
        return None

    def obstacle(self, j: int) -> Reason | None:
        """What bars the car before anything is simulated."""
        car, now = self.simulation.fleet.cars[j], self.simulation.now
        if now > car["promised_until"] + NOISE and not car["admitted"]:
            return "in_the_past"
        if not self.simulation.fleet.charges[j]:
            return "no_compatible_charger"
        if car["quickest"] == np.inf or not self.situation.depot.station.is_open(car["expected"]):
            return "no_idle_window"
        if max(car["expected"], now) + car["quickest"] > car["depart_by"] + NOISE:
            return "deadline"
        return None

    def savings(self, cars: Records, j: int) -> Iterator[Records]:
        """With the car admitted at a target that saves something, the cheapest first."""
        simulation, targets = self.simulation, self.prospects(j).targets
        if not (self.stagger or len(targets)):
            return
        plain = without_targets(cars, np.array([j]))
        plain["admitted"][j] = True
        yield from (off_peak := self._off_the_peaks(plain, j))
        if len(targets) and not off_peak:
            trial = aimed(simulation.around(simulation.punctual(cars)), plain, j, targets[0])
            if trial["charger"][j] != NO_CHARGER:
                yield trial

    def _trials(
        self, cars: Records, j: int, control: Control | None
    ) -> Iterator[tuple[Records, bool]]:
        """From the cheapest and least disturbing to the most, with whether it is for a saving."""
        simulation = self.simulation
        around = simulation.around(simulation.punctual(cars))
        plain = without_targets(cars, np.array([j]))
        plain["admitted"][j] = True
        for trial in self.savings(cars, j):
            yield trial, bool(trial["target"][j] != AT_ONCE)
        yield aimed(around, plain, j, AT_ONCE), False
        yield self._behind_the_others(around, plain, j), False
        near = simulation.company(plain, np.array([j]), simulation.queues(plain))
        yield without_targets(plain, near), False
        if control and 1 < len(near) <= _MOST_REPLANNED and not control.should_stop():
            brief = replace(control, deadline=time.monotonic() + _REPLANNING_SECONDS)
            planned, left_out = as_planned(
                self.situation, simulation, plain, near, "deterministic", brief
            )
            if not len(left_out):
                yield planned, False

    def _off_the_peaks(self, cars: Records, j: int) -> list[Records]:
        """Its best openings, and none if no start of the car raises a peak."""
        if not (stagger := self.stagger):
            return []
        openings = stagger.openings(cars, j, stagger.arrival(cars, j))
        if not any(each.rise > NOISE for each in openings):
            return []
        soonest = openings.index(min(openings, key=lambda each: each.start))
        tried = [*openings[: min(soonest, _MOST_OPENINGS)], openings[soonest]]
        return [stagger.aimed(cars, j, each) for each in tried]

    def _behind_the_others(self, around: Simulation, cars: Records, j: int) -> Records:
        """It waits for a gap in their forecasts, even if it comes before them."""
        run, cars = around.punctual(cars, np.array([j])), copied(cars)
        if run.arrivals[0, 0] < run.starts[0, 0] <= run.arrivals[0, 0] + cars["wait"][j] + NOISE:
            cars["target"][j], cars["charger"][j] = run.starts[0, 0], run.chargers[0, 0]
        return cars

    def _has_forecast(self, cars: Records, j: int) -> bool:
        run = self.simulation.punctual(cars)
        return bool(run.starts[0, run.members.searchsorted(j)] < np.inf)


def aimed(around: Simulation, cars: Records, j: int, target: float) -> Records:
    """With a charger that the others' forecasts leave free then, so that those need not shift."""
    cars = copied(cars)
    cars["target"][j], cars["charger"][j] = target, NO_CHARGER
    run = around.punctual(cars, np.array([j]))
    came = run.arrivals[0, 0]
    if abs(run.starts[0, 0] - np.clip(target, came, came + cars["wait"][j])) <= NOISE:
        cars["charger"][j] = run.chargers[0, 0]
    return cars


def changed(before: Records, after: Records) -> Bools:
    differs: Bools = before["admitted"] != after["admitted"]
    for name in ("target", "charger"):
        differs |= before[name] != after[name]
    return differs


def reach_of_changes(before: Records, after: Records) -> Span:
    own = after.compress(changed(before, after))
    return own["first"].min(), own["last"].max()
