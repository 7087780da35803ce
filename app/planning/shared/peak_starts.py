"""Under demand charges: the starts at which a car keeps the peaks of the forecast down."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from app.arrays import Records
from app.domain.draw import Draw
from app.domain.time import NOISE
from app.planning.peaks.meter import Meter
from app.planning.shared.targets import AT_ONCE, without_targets
from app.planning.simulation.runs import Run, Simulation, taking_part
from app.planning.situation import Situation

_MOST_TIMES = 300


class Opening(NamedTuple):
    """A start that keeps the car's promise, in a gap of the others' forecasts."""

    cost: float
    """Of its energy and its rise."""
    start: float
    charger: int
    rise: float


@dataclass(frozen=True)
class PeakStarts:
    simulation: Simulation
    meter: Meter
    """With every car but those of the fleet."""
    _draws: dict[tuple[int, float, int], Draw] = field(default_factory=dict)

    @classmethod
    def of(cls, situation: Situation, simulation: Simulation) -> Self | None:
        meter = Meter.of(situation, simulation.fleet.requests)
        return None if meter is None else cls(simulation, meter)

    def demand_cost(self, cars: Records) -> float:
        return self.meter.rise(self.draws(self.simulation.punctual(cars)))

    def draws(self, run: Run, scenario: int = 0) -> list[Draw]:
        kinds = self.simulation.kinds[run.chargers[scenario]]
        keys = zip(run.members.tolist(), run.starts[scenario].tolist(), kinds.tolist(), strict=True)
        return [self._draw(*key) for key in keys if key[1] < np.inf]

    def others(self, cars: Records, j: int) -> Run:
        """Their forecasts without this car."""
        admitted = np.flatnonzero(taking_part(cars))
        return self.simulation.punctual(cars, admitted[admitted != j])

    def openings(self, cars: Records, j: int, came: float, blur_kw: float = 0) -> list[Opening]:
        """The cheapest first, and the soonest on a tie."""
        simulation, member, others = self.simulation, np.array([j]), self.others(cars, j)
        around = simulation.around(others)
        meter, own = self.meter.beside(self.draws(others)), without_targets(cars, member)
        first, until = came, came + own["wait"][j]
        grid = simulation.yard.depot.station.grid(first)
        slots = np.arange(grid.floor(first), grid.floor(until)) + 1
        times = np.append(first, grid.minutes(slots[:: len(slots) // _MOST_TIMES + 1]))
        found: set[Opening] = set()
        for kind, charge in simulation.fleet.charges[j].items():
            own["charger"][j] = np.argmax(simulation.kinds == kind)
            run = around.run(own, member, times[:, None])
            starts, rows = run.starts[:, 0], run.chargers[:, 0]
            latest = min(until, own["depart_by"][j] - charge.profile.duration) + NOISE
            if (usable := (starts <= latest) & (simulation.kinds[rows] == kind)).any():
                starts, rows = starts[usable], rows[usable]
                rises = meter.rises(charge.draw, starts, blur_kw)
                costs = (simulation.cost(j, starts, rows) + rises).round(6)
                found.update(map(Opening, *(x.tolist() for x in (costs, starts, rows, rises))))
        return sorted(found)

    def aimed(self, cars: Records, j: int, opening: Opening) -> Records:
        cars, waits = cars.copy(), opening.start > self.arrival(cars, j) + NOISE
        cars["target"][j], cars["charger"][j] = opening.start if waits else AT_ONCE, opening.charger
        return cars

    def arrival(self, cars: Records, j: int) -> float:
        """In the forecast."""
        return max(float(cars["expected"][j]), self.simulation.now)

    def _draw(self, j: int, start: float, kind: int) -> Draw:
        if (j, start, kind) not in self._draws:
            self._draws[j, start, kind] = Draw(start, self.simulation.fleet.charges[j][kind].draw)
        return self._draws[j, start, kind]
