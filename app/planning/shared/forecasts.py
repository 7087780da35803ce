"""Spells out a plan as sessions: a forecast of a day on which all are punctual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.domain.charging import Charge
from app.domain.plan import Session
from app.domain.price_curve import PriceCurve
from app.domain.simulated import Simulated
from app.domain.station import Charger
from app.domain.time import NOISE, instant_at
from app.planning.check import check_forecasts
from app.planning.check.scenarios import Scenarios
from app.planning.rounding import rounded
from app.planning.shared.admission import changed
from app.planning.shared.dispatch import NO_CHARGER
from app.planning.shared.fleet import whole_milliseconds
from app.planning.shared.judging import Verdict
from app.planning.shared.simulation import Run, Simulation
from app.planning.shared.yard import Yard
from app.planning.situation import Depot, Occupancy, Request, Situation

SETTLING_MINUTES = 6 * 60
"""Cars this near the start of a horizon may wait for others that were not read."""

# Smaller changes than these are not worth a new version of the schedule.
_ROUNDING, _RISK, _COST = 1e-5, 0.01, 0.01


def session_from(
    depot: Depot, request: Request, charger: Charger, start: float, prices: PriceCurve | None = None
) -> Session:
    """A firm charge. It takes its own time and the turnover, and no whole slots."""
    station = depot.station
    charge = Charge.on(request.terms, charger, station.policy, station.grid(start))
    end, zone = start + whole_milliseconds(charge.profile.duration), station.zone
    free = start + whole_milliseconds(charge.profile.duration + station.policy.turnover_minutes)
    prices = prices or depot.price_curve([(start, end + station.slot_minutes)])
    cost, begins = (
        rounded(prices.cost(charge.billed, np.array([start]))[0]),
        instant_at(start, zone),
    )
    return Session(
        reference=request.terms.reference,
        booking_id=request.booking_id,
        charger_id=charger.id,
        hold_from=begins,
        hold_until=instant_at(free, zone),
        last_start=begins,
        start=begins,
        end=instant_at(end, zone),
        energy_kwh=rounded(charge.profile.energy_kwh),
        peak_kw=charge.profile.peak_kw,
        grid_kw=charge.grid_kw,
        cost=cost,
        expected_cost=cost,
        wait_risk=0.0,
        late_risk=0.0,
        provisional=end > depot.priced_until + NOISE,
    )


def rooms(situation: Situation, simulation: Simulation, which: Ints) -> list[int]:
    """For each car, a digest of the depot in the hours around it."""
    digest = cache(Yard.of(situation.depot, situation.overstays).digest)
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
    whole: bool = False
    """Every car is looked at afresh, since prices or the depot may have changed."""

    def sessions(self) -> dict[int, Session]:
        """By car: those of the newcomers, and the others that are no longer as they are stored."""
        found = {j: self._session(j, column) for j, column in self._outdated()}
        requests = self.simulation.fleet.requests
        found = {j: new for j, new in found.items() if not _as_good(requests[j].present, new)}
        self._check(found)
        return found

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
        shown = Run(
            kept,
            cars["expected"][kept],
            cars["shown_start"][None, kept],
            cars["shown_charger"][None, kept],
        )
        others = np.flatnonzero(cars["admitted"] & (cars["expected"] >= since))
        return simulation.beside(simulation.placed(shown)).punctual(cars, others)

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
            for column, j in enumerate(verdict.run.members.tolist())
            if j in verdict.judged
        }

    @cached_property
    def _shifted(self) -> Bools:
        """By member of the punctual run: its stored forecast is not where that puts it."""
        run = self._punctual
        own = self.cars[run.members]
        same: Bools = np.isclose(run.starts[0], own["shown_start"], rtol=0, atol=_ROUNDING)
        same &= run.chargers[0] == own["shown_charger"]
        return ~same

    def _outdated(self) -> list[tuple[int, int]]:
        run = self._punctual
        placed = run.starts[0] < np.inf
        outdated = (self._shifted & placed) | self.whole
        outdated |= abs(self._risks - self.cars["shown_risk"])[run.members] > _RISK
        # What lies beyond the horizon was not read, and is left to the next plan of the whole.
        outdated &= ~placed | (self.simulation.ends(run)[0] <= self.situation.horizon[1])
        columns = np.flatnonzero(outdated | self._moved[run.members])
        return list(zip(run.members[columns].tolist(), columns.tolist(), strict=True))

    def _session(self, j: int, column: int) -> Session:
        simulation, depot, car = self.simulation, self.situation.depot, self.cars[j]
        request, station = simulation.fleet.requests[j], depot.station
        start, row = self._punctual.starts[0, column], self._punctual.chargers[0, column]
        # A car that has no charge if all are punctual keeps the forecast that it had.
        session = request.present
        if start < np.inf or session is None:
            session = session_from(
                depot, request, station.chargers[row], float(start), simulation.prices
            )
        expected_cost = (request.present or session).expected_cost
        if j in self._drawn:
            expected_cost = simulation.mean_cost(*self._drawn[j]) or session.cost
        kept = None if self.whole else request.present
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
        near = (run.starts[0] < end) & (simulation.ends(run)[0] > start) & ~self._shifted
        others = [
            Occupancy.of(present)
            for j in run.members[near].tolist()
            if j not in found and (present := requests[j].present)
        ]
        check_forecasts(self.situation, new, others, map(self._scenarios, self.verdicts))

    def _scenarios(self, verdict: Verdict) -> Scenarios:
        simulation, run = self.simulation, verdict.run
        before = simulation.fleet.cars

        def earlier() -> tuple[Floats, Ints]:
            arrivals = np.where(before["admitted"][run.members], run.arrivals, np.inf)
            return simulation.run(before, run.members, arrivals)[2:]

        return Scenarios(
            [simulation.fleet.requests[j] for j in run.members.tolist()],
            np.isin(run.members, verdict.judged),
            self.cars["promised_until"][run.members],
            run.arrivals,
            run.starts,
            run.chargers,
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
