"""Under demand charges: a simulated day on which each car is steered as the yard would."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.domain.draw import Draw
from app.planning.holds.start_rule import ready_beside
from app.planning.peaks.meter import Meter
from app.planning.peaks.off_the_peak import forecast_places, off_the_peak_beside
from app.planning.simulation.runs import Simulation
from app.planning.situation import Occupancy, Situation

Day = tuple[Floats, Ints, Floats, Bools]


@dataclass(frozen=True)
class Steering:
    situation: Situation
    simulation: Simulation

    def played(self, cars: Records, came: Floats, play: Callable[[], Day]) -> Day:
        """Gives each car its target as it comes, beside the charges of those who came before.

        `cars` has the targets that they would have with no demand charges.
        """
        fleet, first, day = self.simulation.fleet, len(self.situation.waiting), play()
        meter = self._meter.copy()
        for j in np.argsort(came, kind="stable").tolist():
            if j < first or came[j] == np.inf:
                continue
            if forecast := self.situation.drawn.get(fleet.requests[j].booking_id):
                meter.add(forecast, -1)
            if (target := self._target(cars, j, came[j], meter)) != cars["target"][j]:
                cars["target"][j] = target
                day = play()
            if (start := float(day[0][0, j])) < np.inf:
                meter.add(Draw(start, fleet.charges[j][self.simulation.kinds[day[1][0, j]]].draw))
            elif forecast:
                meter.add(forecast)
        return day

    def _target(self, cars: Records, j: int, came: float, meter: Meter) -> float:
        depot, fleet = self.situation.depot, self.simulation.fleet
        request, target = fleet.requests[j], float(cars["target"][j])
        draws = [each.draw for each in fleet.charges[j].values()]
        latest = max(came + cars["wait"][j], cars["last_start"][j])
        span = came, latest + max((each.duration for each in draws), default=0)
        if meter.has_room(span, max((each.peak_kw for each in draws), default=0)):
            return target  # As most cars do, who are far from the month's peak.
        if not request.shares:
            [target] = ready_beside(depot, request, np.array([came]), meter)
        return off_the_peak_beside(depot, request, came, target, meter, lambda: self._places)

    @cached_property
    def _meter(self) -> Meter:
        return Meter(self.situation.depot, [*self.situation.drawn.values()])

    @cached_property
    def _places(self) -> list[Occupancy]:
        return forecast_places(self.situation)
