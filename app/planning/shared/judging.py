"""Whether every car's share of broken promises is within its risk, with room for sampling error.

A few scenarios settle the clear cases. The rest are decided on many others, since a target that
was chosen on the first few would flatter its risk there.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
from scipy.special import bdtr

from app.arrays import Bools, Floats, Ints, Records
from app.domain.time import DAY, NOISE, Span
from app.planning.simulation.runs import Run, Simulation, taking_part
from app.planning.situation import ALWAYS

# Scenarios, in units of 1 / risk.
_FEW, _MANY = 20, 150
_MOST_FEW, _MOST_MANY = 4_000, 30_000
_STAGES = 5
# The chance of so low a count if the true risk were the accepted one.
_CLEARLY, ENOUGH = 0.001, 0.05
SAVING_SHARE = 0.5
# Any change reshuffles the queue. A rise by this share of a car's risk is not held against it.
_RESHUFFLING = 0.02
_MOST_CELLS = 2_000_000


class Counts(NamedTuple):
    """By car of the fleet."""

    broken: Ints
    promised: Ints
    """The scenarios in which it comes, and in time for its promise and its own deadline."""

    @property
    def risk(self) -> Floats:
        risk: Floats = self.broken / np.maximum(self.promised, 1)
        return risk

    def below(self, risk: Floats, chance: float) -> Bools:
        below: Bools = bdtr(self.broken, self.promised, risk) <= chance
        return below

    def far_above(self, risk: Floats) -> Bools:
        above: Bools = bdtr(np.maximum(self.broken - 1, 0), self.promised, risk) >= 1 - _CLEARLY
        return above & (self.broken > 0)

    @classmethod
    def none(cls, cars: int) -> "Counts":
        return cls(np.zeros(cars, np.int64), np.zeros(cars, np.int64))

    def plus(self, other: "Counts") -> "Counts":
        return Counts(self.broken + other.broken, self.promised + other.promised)

    def of(self, which: Ints) -> "Counts":
        return Counts(self.broken[which], self.promised[which])


class Verdict(NamedTuple):
    over: Ints
    """The cars that are over their risk, and were not or less so before. Perhaps not all."""
    judged: Ints
    risk: Floats
    """By car of the fleet. It holds for those that were judged."""
    run: Run
    """Of the first few scenarios."""

    @property
    def passed(self) -> bool:
        return not len(self.over)


@dataclass(frozen=True)
class Judge:
    simulation: Simulation
    before: tuple[Simulation, Records] | None = None
    """How things stood. A car that was over its risk then bars only what makes it worse."""
    share: float = 1.0
    """Of each car's risk, that may be used."""
    hasty: bool = False
    """It decides on the first few scenarios."""
    change: Span = ALWAYS
    """`everywhere` leaves out the cars that a change in this time cannot reach."""
    _earlier: dict[tuple[bytes, range], Counts] = field(default_factory=dict)
    _verdicts: dict[Hashable, Verdict] = field(default_factory=dict)

    @classmethod
    def of_savings(cls, simulation: Simulation, before: Records) -> Self:
        """A saving may use half of a risk. Cars still to book need the rest, and if each lucky
        hour of a day were spent on savings, the day would break more promises than it may.
        """
        return cls(simulation, (simulation, before), share=SAVING_SHARE, hasty=True)

    def around(self, cars: Records, change: Span) -> Verdict:
        queues = self.simulation.queues(cars)
        return self.among(cars, self.simulation.affected(cars, change, queues), queues)

    def everywhere(self, cars: Records) -> list[Verdict]:
        """A verdict for each half day. One whose cars are as they were is not judged again."""
        queues = self.simulation.queues(cars)
        reached = self.simulation.affected(cars, self.change, queues)
        admitted = reached[cars["admitted"][reached]]
        halves, verdicts = cars["expected"][admitted] // (DAY / 2), []
        for half in np.unique(halves):
            judged = admitted[halves == half]
            members = self.simulation.company(cars, judged, queues)
            key = (
                half,
                members.tobytes(),
                *(cars[n][members].tobytes() for n in ("target", "charger")),
            )
            if key not in self._verdicts:
                self._verdicts[key] = self.among(cars, judged, queues)
            verdicts.append(self._verdicts[key])
        return verdicts

    def among(self, cars: Records, judged: Ints, queues: list[Span] | None = None) -> Verdict:
        simulation = self.simulation
        queues = simulation.queues(cars) if queues is None else queues
        if not len(judged):
            return Verdict(judged, judged, np.zeros(len(cars)), simulation.punctual(cars, judged))
        members = simulation.company(cars, judged, queues)
        risk = cars["risk"][judged] * self.share
        few = range(few_scenarios(cars["risk"][judged]))
        run, counts = sampled(simulation, cars, members, few)
        unclear = judged[~counts.of(judged).below(risk, ENOUGH if self.hasty else _CLEARLY)]
        unclear, risks = self._worse(unclear, counts, members, [few]), counts.risk
        if self.hasty:
            unclear = unclear[counts.broken[unclear] > 0]
        if self.hasty or not len(unclear):
            return Verdict(unclear, judged, risks, run)
        over = self._clearly_over(cars, unclear, counts, members, [few])
        if not len(over):
            over = self._on_many(cars, unclear, queues, risks)
        return Verdict(over, judged, risks, run)

    def _on_many(self, cars: Records, unclear: Ints, queues: list[Span], risks: Floats) -> Ints:
        """Those of the cars that are over. It puts their risks right."""
        members, risk = self.simulation.company(cars, unclear, queues), cars["risk"] * self.share
        size = min(math.ceil(_MANY / cars["risk"][unclear].min()), _MOST_MANY) // _STAGES
        counts, stages = Counts.none(len(cars)), []
        for stage in range(_STAGES):
            stages.append(range(_MOST_FEW + stage * size, _MOST_FEW + (stage + 1) * size))
            counts = counts.plus(_counted(self.simulation, cars, members, stages[-1]))
            risks[unclear] = counts.risk[unclear]
            if counts.of(unclear).below(risk[unclear], _CLEARLY).all():
                return unclear[:0]
            if len(over := self._clearly_over(cars, unclear, counts, members, stages)):
                return over
        own = counts.of(unclear)
        over = unclear[~own.below(risk[unclear], ENOUGH) & (own.broken > 0)]
        return self._worse(over, counts, members, stages)

    def _clearly_over(
        self, cars: Records, which: Ints, counts: Counts, members: Ints, stages: list[range]
    ) -> Ints:
        over = which[counts.of(which).far_above(cars["risk"][which] * self.share)]
        return self._worse(over, counts, members, stages, clearly=True)

    def _worse(
        self, over: Ints, counts: Counts, members: Ints, stages: list[range], clearly: bool = False
    ) -> Ints:
        """Those whose promises are broken more often than before, or that are new."""
        if self.before is None or not taking_part(self.before[1])[over].any():
            return over
        simulation, cars = self.before
        members, earlier = members[taking_part(cars)[members]], Counts.none(len(cars))
        for scenarios in stages:
            if (key := (members.tobytes(), scenarios)) not in self._earlier:
                self._earlier[key] = _counted(simulation, cars, members, scenarios)
            earlier = earlier.plus(self._earlier[key])
        was, now = earlier.of(over), counts.of(over)
        allowed = _RESHUFFLING * cars["risk"][over] * now.promised
        if clearly:
            allowed += 2 * np.sqrt(now.broken)
        return over.compress((now.broken > was.broken + allowed) | ~taking_part(cars)[over])


def few_scenarios(risks: Floats) -> int:
    return min(math.ceil(_FEW / float(risks.min())), _MOST_FEW)


def sampled(
    simulation: Simulation, cars: Records, members: Ints, scenarios: range
) -> tuple[Run, Counts]:
    """The run is of the first scenarios only, if there are very many."""
    run = simulation.drawn(cars, members, _parts(scenarios, members)[0])
    rest = _counted(simulation, cars, members, scenarios[len(run.starts) :])
    return run, count(simulation, cars, run).plus(rest)


def count(simulation: Simulation, cars: Records, run: Run) -> Counts:
    own = cars.take(run.members)
    in_time = np.minimum(own["promised_until"], own["depart_by"] - own["quickest"])
    promised = run.arrivals <= in_time + NOISE
    broken = run.starts > run.arrivals + (own["wait"] + NOISE)
    if (own["depart_by"] < np.inf).any():
        lengths = simulation.fleet.needs["length"][run.members, simulation.kinds[run.chargers]]
        broken |= run.starts + lengths > own["depart_by"] + NOISE
    counts = Counts.none(len(cars))
    counts.broken[run.members] = (broken & promised).sum(axis=0, dtype=np.int32)
    counts.promised[run.members] = promised.sum(axis=0, dtype=np.int32)
    return counts


def _counted(simulation: Simulation, cars: Records, members: Ints, scenarios: range) -> Counts:
    counts = Counts.none(len(cars))
    for part in _parts(scenarios, members):
        counts = counts.plus(count(simulation, cars, simulation.drawn(cars, members, part)))
    return counts


def _parts(scenarios: range, members: Ints) -> list[range]:
    size = _MOST_CELLS // max(len(members), 1)
    return [scenarios[first : first + size] for first in range(0, len(scenarios), size)]
