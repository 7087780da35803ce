"""Runs the dispatch rule over the cars that can meet, in one scenario or many."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import repeat
from typing import NamedTuple, Self

import numpy as np

from app.arrays import Floats, Ints, Records
from app.domain.price_curve import PriceCurve
from app.domain.time import DAY, NOISE, Span, merge_spans
from app.planning.shared.dispatch import LAST_RESORT_MINUTES, NO_CHARGER, Room, dispatch
from app.planning.shared.draws import draw
from app.planning.shared.fleet import CAR, Fleet
from app.planning.shared.yard import Kinds, Yard
from app.planning.situation import Situation

# A change is felt, and a queue remembered, for about this long after its cause has gone.
_ECHO_MINUTES = 45
# Over a longer time, calendars are spelt out only for the days on which a car comes.
_SPARSE_MINUTES = 30 * DAY
# Some milliseconds of work, beside which starting the thread is nothing.
_ARRIVALS_A_THREAD = 20_000


class Run(NamedTuple):
    """The arrays are by scenario and member. A start is infinite where there is no charge."""

    members: Ints
    arrivals: Floats
    starts: Floats
    chargers: Ints


@dataclass(frozen=True)
class Simulation:
    """Its methods take `cars`: the fleet's records, with who is admitted and at what target."""

    yard: Yard
    fleet: Fleet
    now: float

    @classmethod
    def of(cls, situation: Situation) -> Self:
        """Its fleet is the situation's `sharing`, followed by its requests."""
        return cls(
            Yard.of(situation.depot, situation.occupied),
            Fleet.of([*situation.sharing, *situation.requests], situation.depot),
            -math.inf if situation.now is None else round(situation.now * 60, 3) / 60,
        )

    def beside(self, placed: Floats) -> Self:
        return replace(self, yard=self.yard.beside(placed))

    @cached_property
    def kinds(self) -> Ints:
        return Kinds.of(self.yard.depot).of_charger

    @cached_property
    def prices(self) -> PriceCurve:
        cars = self.fleet.cars
        ends = np.maximum(cars["gone_after"], self.now) + cars["last"] - cars["late"]
        hours = np.array([cars["promised_from"], ends + LAST_RESORT_MINUTES]).T // 60 + [0, 1]
        spans = merge_spans({(start * 60, end * 60) for start, end in hours.tolist()})
        return self.yard.depot.price_curve(spans)

    def run(self, cars: Records, members: Ints, arrivals: Floats) -> Run:
        return self._run(cars[members], members, arrivals)

    def alone(self, j: int, arrivals: Floats) -> Run:
        """One car with no target, in a scenario for each arrival."""
        members = np.array([j])
        own = self.fleet.cars[members]
        own["target"], own["charger"] = -np.inf, NO_CHARGER
        return self._run(own, members, arrivals.reshape(-1, 1))

    def _run(self, own: Records, members: Ints, arrivals: Floats) -> Run:
        fleet, policy = self.fleet, self.yard.depot.station.policy
        taken = fleet.taken[members]
        came = arrivals[arrivals < np.inf]
        if not len(came):
            return Run(members, arrivals, arrivals.copy(), np.full(arrivals.shape, NO_CHARGER))
        reach = max(own["wait"].max(), LAST_RESORT_MINUTES) + taken[taken < np.inf].max(initial=0)
        spans: list[Span] = [(came.min(), came.max() + reach + 1)]
        if spans[0][1] - spans[0][0] > _SPARSE_MINUTES:
            days = np.unique(came // DAY * DAY).tolist()
            spans = merge_spans((day, day + DAY + reach + 1) for day in days)
        room = self.yard.room(spans)
        rule = partial(dispatch, room, own, taken, fleet.peak_kw[members])
        turnover, arrivals = float(policy.turnover_minutes), np.ascontiguousarray(arrivals)
        threads = min(arrivals.size // _ARRIVALS_A_THREAD, len(arrivals), os.cpu_count() or 1)
        if threads < 2:
            return Run(members, arrivals, *rule(arrivals, turnover))
        with ThreadPoolExecutor(threads) as pool:
            parts = pool.map(rule, np.array_split(arrivals, threads), repeat(turnover))
            return Run(members, arrivals, *map(np.concatenate, zip(*parts, strict=True)))

    def drawn(self, cars: Records, members: Ints, scenarios: range) -> Run:
        # In order of arrival, which the rule then sorts quickly.
        members = members[np.argsort(cars["expected"][members], kind="stable")]
        arrivals = draw(
            cars[members], self.fleet.tables, float(self.now), scenarios.start, len(scenarios)
        )
        return self.run(cars, members, arrivals)

    def punctual(self, cars: Records, members: Ints | None = None) -> Run:
        """A car that is overdue comes now."""
        members = np.flatnonzero(cars["admitted"]) if members is None else members
        return self.run(cars, members, np.maximum(cars["expected"][members], self.now)[None])

    def ends(self, run: Run) -> Floats:
        """With the turnover."""
        ends: Floats = run.starts + self.fleet.taken[run.members, self.kinds[run.chargers]]
        return ends

    def placed(self, run: Run, scenario: int = 0) -> Floats:
        """A scenario's charges, as rows for `beside`."""
        starts, chargers = run.starts[scenario], run.chargers[scenario]
        cell = run.members, self.kinds[chargers]
        rows = [chargers, starts, starts + self.fleet.taken[cell], self.fleet.peak_kw[cell]]
        return np.column_stack(rows).compress(starts < np.inf, axis=0)

    def cost(self, j: int, starts: Floats, chargers: Ints) -> Floats:
        """Of one car's charges, and 0 where it has none."""
        costs, kinds = np.zeros(len(starts)), self.kinds[chargers]
        for kind, charge in self.fleet.charges[j].items():
            if (here := (kinds == kind) & (starts < np.inf)).any():
                costs[here] = self.prices.cost(charge.billed, starts[here])
        return costs

    def mean_cost(self, run: Run, column: int) -> float:
        """Among the scenarios in which the car charges."""
        starts = run.starts[:, column]
        costs = self.cost(int(run.members[column]), starts, run.chargers[:, column])
        return float(costs.sum()) / max(int(np.count_nonzero(starts < np.inf)), 1)

    def queues(self, cars: Records) -> list[Span]:
        """The times in which, if all are punctual, each car is held up by those before it."""
        run = self.punctual(cars)
        came, own = run.arrivals[0], cars[run.members]
        ready = own["target"].clip(came, came + own["wait"])
        held_up = (run.starts[0] > ready + NOISE) & (run.starts[0] < np.inf)
        spans = zip(came[held_up].tolist(), self.ends(run)[0, held_up].tolist(), strict=True)
        return merge_spans(spans)

    def affected(self, cars: Records, change: Span, queues: list[Span]) -> Ints:
        """The cars that a change in this time can reach: those that may come after it begins."""
        end = change[1]
        for first, last in queues:
            end = max(end, last) if first <= end else end
        late = np.maximum(cars["late"], self.now)
        reached = (late >= change[0]) & (cars["first"] <= end + _ECHO_MINUTES)
        return np.flatnonzero(cars["admitted"] & reached)

    def company(self, cars: Records, judged: Ints, queues: list[Span]) -> Ints:
        """The cars on which the waits of the judged ones depend, themselves included."""
        start = cars["first"][judged].min() - _ECHO_MINUTES
        for first, last in reversed(queues):
            start = min(start, first) if last >= start else start
        end = max(cars["late"][judged].max(), self.now)
        overdue = np.maximum(self.now - cars["late"], 0)
        near = (cars["last"] + overdue >= start) & (cars["first"] <= end)
        return np.flatnonzero(cars["admitted"] & near)


def compile_now() -> None:
    """Seconds the first time after an install, and a moment in each later process."""
    times, rows, table, cars = (
        np.empty(0),
        np.empty(0, np.int64),
        np.empty((0, 1)),
        np.empty(0, CAR),
    )
    dispatch(Room(rows, rows, rows, times, times, times, times), cars, table, table, table, 0.0)
    draw(cars, table, 0.0, 0, 0)
