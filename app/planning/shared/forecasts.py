"""Spells out a plan as sessions: a forecast of a day on which all are punctual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.domain.plan import Session
from app.domain.simulated import Simulated
from app.domain.time import instant_at
from app.planning.charges import session_at
from app.planning.check import check_forecasts
from app.planning.check.scenarios import Scenarios
from app.planning.rounding import rounded
from app.planning.shared.admission import changed
from app.planning.shared.judging import Verdict
from app.planning.simulation.room import Yard
from app.planning.simulation.runs import Run, Simulation, taking_part
from app.planning.situation import Occupancy, Situation
from app.yard.layout import NO_CHARGER

SETTLING_MINUTES = 6 * 60
"""Cars this near the start of a horizon may wait for others that were not read."""

# Smaller changes than these are not worth a new version of the schedule.
_ROUNDING, _RISK, _COST = 1e-5, 0.01, 0.01


def rooms(situation: Situation, simulation: Simulation, which: Ints) -> list[int]:
    """For each car, a digest of the depot in the hours around it."""
    digest = cache(Yard.of(situation.depot).digest)
    cars = simulation.fleet.cars[which]
    ends = (
        cars["expected"] + cars["wait"] + np.where(cars["quickest"] < np.inf, cars["quickest"], 0)
    )
    hours = np.array([cars["expected"] // 60 - 2, ends // 60 + 3]).T * 60
    return [digest((start, end)) for start, end in hours.tolist()]


@dataclass(frozen=True)
class Forecast:
    situation: Situation
    simulation: Simulation
    cars: Records
    verdicts: Sequence[Verdict] = ()
    afresh: Bools | None = None
    """By car, those that are looked at afresh, since prices or the depot may have changed."""

    def sessions(self) -> dict[int, Session]:
        """By car: those of the newcomers, and the others that are no longer as they are stored."""
        found = {j: self._session(j, column) for j, column in self._outdated()}
        requests = self.simulation.fleet.requests
        found = {j: new for j, new in found.items() if not _as_good(requests[j].present, new)}
        self._check(found)
        return found

    def unchecked(self, shifted_too: bool) -> dict[int, Session]:
        """Those of the cars whose targets have changed, and perhaps of all that they shift."""
        run = self._punctual
        wanted = self._moved[run.members] | (shifted_too and self._shifted)
        outdated = self._outdated() if shifted_too else [*zip(run.members, count(), strict=False)]
        return {int(j): self._session(j, column) for j, column in outdated if wanted[column]}

    def simulated(self, which: Ints) -> dict[str | None, Simulated]:
        requests = self.simulation.fleet.requests
        found = (
            (requests[j], Simulated(seed=int(self.cars["seed"][j]), room=room))
            for j, room in zip(
                which.tolist(), rooms(self.situation, self.simulation, which), strict=True
            )
        )
        return {request.booking_id: new for request, new in found if new != request.simulated}

    @cached_property
    def _moved(self) -> Bools:
        return changed(self.simulation.fleet.cars, self.cars)

    @cached_property
    def _punctual(self) -> Run:
        """The first cars of a horizon keep their forecasts, which no later car can change."""
        simulation, cars, start = self.simulation, self.cars, self.situation.horizon[0]
        since = start + SETTLING_MINUTES if start > simulation.now else -math.inf
        since = cars["expected"][self._moved].min(initial=since)
        kept = np.flatnonzero(cars["admitted"] & (cars["expected"] < since))
        if not len(kept):
            return simulation.punctual(cars)
        shown = simulation.placed(kept, cars["shown_start"][kept], cars["shown_charger"][kept])
        others = np.setdiff1d(np.flatnonzero(taking_part(cars)), kept)
        return simulation.beside(shown).punctual(cars, others)

    @cached_property
    def _risks(self) -> Floats:
        risks = self.cars["shown_risk"].copy()
        for verdict in self.verdicts:
            risks[verdict.judged] = verdict.risk[verdict.judged]
        return risks

    @cached_property
    def _drawn(self) -> dict[int, tuple[Run, int]]:
        return {
            j: (verdict.run, column)
            for verdict in self.verdicts
            for judged in [set(verdict.judged.tolist())]
            for column, j in enumerate(verdict.run.members.tolist())
            if j in judged
        }

    @cached_property
    def _shifted(self) -> Bools:
        """By member of the punctual run: its stored forecast is not where that puts it."""
        run = self._punctual
        own = self.cars.take(run.members)
        same: Bools = np.isclose(run.starts[0], own["shown_start"], rtol=0, atol=_ROUNDING)
        same &= run.chargers[0] == own["shown_charger"]
        return ~same

    @cached_property
    def _awaited(self) -> Bools:
        """By member of the punctual run. The others are waiting, and the yard tells them."""
        awaited: Bools = self.cars["admitted"][self._punctual.members]
        return awaited

    def _outdated(self) -> list[tuple[int, int]]:
        run = self._punctual
        placed = run.starts[0] < np.inf
        outdated = self._shifted & placed
        if self.afresh is not None:
            outdated |= self.afresh[run.members]
        outdated |= abs(self._risks - self.cars["shown_risk"])[run.members] > _RISK
        # What lies beyond the horizon was not read, and is left to the next plan of the whole.
        outdated &= ~placed | (self.simulation.ends(run)[0] <= self.situation.horizon[1])
        columns = np.flatnonzero((outdated | self._moved[run.members]) & self._awaited)
        return list(zip(run.members[columns].tolist(), columns.tolist(), strict=True))

    def _session(self, j: int, column: int) -> Session:
        simulation, depot, car = self.simulation, self.situation.depot, self.cars[j]
        request, station = simulation.fleet.requests[j], depot.station
        start, row = self._punctual.starts[0, column], self._punctual.chargers[0, column]
        # A car that has no charge if all are punctual keeps the forecast that it had.
        session = request.present
        if start < np.inf or session is None:
            session = session_at(
                depot, request, station.chargers[row], float(start), simulation.prices
            )
        expected_cost = (request.present or session).expected_cost
        if j in self._drawn:
            expected_cost = simulation.mean_cost(*self._drawn[j]) or session.cost
        kept = None if self.afresh is not None and self.afresh[j] else request.present
        aims = car["charger"] != NO_CHARGER
        return session.replace(
            firm=False,
            last_start=instant_at(car["last_start"], station.zone),
            expected_cost=rounded(expected_cost),
            wait_risk=rounded(self._risks[j]),
            late_risk=kept.late_risk if kept else rounded(simulation.fleet.late_risk(j)),
            target_start=instant_at(car["target"], station.zone) if car["target"] > 0 else None,
            target_charger_id=station.chargers[car["charger"]].id if aims else None,
        )

    def _check(self, found: dict[int, Session]) -> None:
        simulation, run = self.simulation, self._punctual
        requests = simulation.fleet.requests
        unplaced = set(run.members[run.starts[0] == np.inf].tolist())
        new = [(requests[j], session) for j, session in found.items() if j not in unplaced]
        start = min((session.hold[0] for _, session in new), default=math.inf)
        end = max((session.hold[1] for _, session in new), default=-math.inf)
        ends = simulation.ends(run)[0]
        near = (run.starts[0] < end) & (ends > start) & ~self._shifted & self._awaited
        # A stored forecast may be from before the station learnt that its cars leave sooner.
        others = [
            Occupancy.of(present)._replace(span=(present.hold[0], min(present.hold[1], until)))
            for j, until in zip(run.members[near].tolist(), ends[near].tolist(), strict=True)
            if j not in found and (present := requests[j].present)
        ]
        check_forecasts(self.situation, new, others, map(self._scenarios, self.verdicts))

    def _scenarios(self, verdict: Verdict) -> Scenarios:
        simulation, run = self.simulation, verdict.run
        before = simulation.fleet.cars

        def earlier() -> tuple[Floats, Ints]:
            arrivals = np.where(taking_part(before)[run.members], run.arrivals, np.inf)
            return simulation.run(before, run.members, arrivals, 0)[2:4]

        return Scenarios(
            [simulation.fleet.requests[j] for j in run.members.tolist()],
            np.isin(run.members, verdict.judged) & self.cars["admitted"][run.members],
            self.cars["promised_until"][run.members],
            run.arrivals,
            run.starts,
            run.chargers,
            run.leaves,
            earlier,
        )


def _as_good(old: Session | None, new: Session) -> bool:
    if old is None or abs(old.wait_risk - new.wait_risk) > _RISK:
        return False
    noise = {"wait_risk", "late_risk", "expected_cost"}
    alike = all(
        value == getattr(old, name) for name, value in vars(new).items() if name not in noise
    )
    close = math.isclose(old.expected_cost, new.expected_cost, rel_tol=_COST)
    return alike and close and abs(old.late_risk - new.late_risk) <= _RISK
