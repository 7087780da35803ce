"""Runs the queue over the cars that can meet, in one scenario or many."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple, Self

import numpy as np

from app.arrays import Bools, Floats, Ints, Records
from app.domain.price_curve import PriceCurve
from app.domain.time import DAY, NOISE, Span, merge_spans
from app.planning.allowance import Allowance
from app.planning.simulation.draws import draw
from app.planning.simulation.fleet import Fleet
from app.planning.simulation.room import Kinds, Yard
from app.planning.situation import Situation
from app.yard.layout import (
    CAR,
    CHARGER,
    CLOSURE,
    GROUP,
    LAST_RESORT_MINUTES,
    NEED,
    NO_CHANCE,
    NO_CHARGER,
    STEP,
    Chance,
    Room,
)
from app.yard.queue import simulate

# A change is felt, and a queue remembered, for about this long after its cause has gone.
_ECHO_MINUTES = 45
# Over a longer time, calendars are spelt out only for the days on which a car comes.
_SPARSE_MINUTES = 30 * DAY
# Some milliseconds of work, beside which starting the thread is nothing.
_ARRIVALS_A_THREAD = 20_000
_CORES = os.cpu_count() or 1


class Run(NamedTuple):
    """The arrays are by scenario and member. A start is infinite where there is no charge."""

    members: Ints
    arrivals: Floats
    starts: Floats
    chargers: Ints
    leaves: Floats
    cut_short: Bools
    """A bus came while the car was there."""


@dataclass(frozen=True)
class Simulation:
    """Its methods take `cars`: the fleet's records, with who is admitted and at what target."""

    yard: Yard
    fleet: Fleet
    now: float
    allowance: Allowance = field(default_factory=Allowance)
    _last_punctual: list[tuple[object, Run | None]] = field(
        default_factory=lambda: [(None, None)], init=False, repr=False
    )

    @classmethod
    def of(cls, situation: Situation) -> Self:
        """Its fleet is the situation's waiting cars, its `sharing` and its requests."""
        return cls(
            Yard.of(situation.depot, situation.fixed, situation.occupants),
            Fleet.of([*situation.sharing, *situation.requests], situation.depot, situation.waiting),
            -math.inf if situation.now is None else round(situation.now * 60, 3) / 60,
            situation.allowance,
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
        firsts = np.where(cars["promised_from"] > -np.inf, cars["promised_from"], cars["first"])
        hours = np.array(
            [np.minimum(firsts, cars["first"]), ends + LAST_RESORT_MINUTES]
        ).T // 60 + [0, 1]
        spans = merge_spans({(start * 60, end * 60) for start, end in hours.tolist()})
        return self.yard.depot.price_curve(spans)

    @cached_property
    def usual_needs(self) -> Records:
        """With each stay as a forecast takes it."""
        needs = self.fleet.needs.copy()
        needs["stay"] = needs["taken"] - self.yard.depot.stays.turnover
        return needs

    def run(
        self, cars: Records, members: Ints, arrivals: Floats, first_scenario: int | None = None
    ) -> Run:
        """Stays and buses are drawn if the scenarios are numbered, and are otherwise as usual."""
        return self._run(cars.take(members), members, arrivals, first_scenario)

    def alone(self, j: int, arrivals: Floats) -> Run:
        """One car with no target, in a scenario for each arrival."""
        members = np.array([j])
        own = self.fleet.cars.take(members)
        own["target"], own["charger"] = -np.inf, NO_CHARGER
        return self._run(own, members, arrivals.reshape(-1, 1))

    def room_for(self, own: Records, members: Ints, arrivals: Floats) -> Room:
        comes, safe = arrivals < np.inf, self.fleet.needs["safe"].take(members, axis=0)
        if not len(came := arrivals[comes]):
            return self.yard.room([(0, 1)])
        soonest, latest = max(float(came.min()), self.now), max(float(came.max()), self.now)
        reach = max(own["wait"].max(), LAST_RESORT_MINUTES) + safe[safe < np.inf].max(initial=0) + 1
        if (held := own["hold_until"].max()) > -np.inf:
            held = own["hold_until"][comes.any(axis=0)].max()
        spans: list[Span] = [(soonest, max(latest + reach, held + 1))]
        if latest - soonest > _SPARSE_MINUTES:
            days = np.unique(came.clip(self.now) // DAY * DAY).tolist()
            spans = merge_spans((day, day + DAY + reach) for day in days)
        return self.yard.room(spans)

    def _run(self, own: Records, members: Ints, arrivals: Floats, first: int | None = None) -> Run:
        room, stays = self.room_for(own, members, arrivals), self.yard.depot.stays
        drawn = first is not None and not stays.is_exact
        needs = (self.fleet.needs if drawn else self.usual_needs).take(members, axis=0)
        arrivals = np.ascontiguousarray(arrivals)

        def part(rows: range) -> tuple[Floats, Ints, Floats, Bools]:
            chance = NO_CHANCE
            if first is not None:
                chance = Chance(stays.stretches, stays.bus_lateness, first + rows.start)
            return simulate(room, own, needs, arrivals[rows.start : rows.stop], chance, self.now)

        threads = min(arrivals.size // _ARRIVALS_A_THREAD, len(arrivals), _CORES)
        if threads < 2:
            return Run(members, arrivals, *part(range(len(arrivals))))
        edges = np.linspace(0, len(arrivals), threads + 1).astype(int).tolist()
        with ThreadPoolExecutor(threads) as pool:
            parts = pool.map(part, map(range, edges, edges[1:]))
            return Run(members, arrivals, *map(np.concatenate, zip(*parts, strict=True)))

    def drawn(self, cars: Records, members: Ints, scenarios: range) -> Run:
        self.allowance.spend(len(members) * len(scenarios))
        # In order of arrival, which the rule then sorts quickly.
        members = members[np.argsort(cars["expected"][members], kind="stable")]
        own = cars.take(members)
        arrivals = draw(own, self.fleet.tables, float(self.now), scenarios.start, len(scenarios))
        return self._run(own, members, arrivals, scenarios.start)

    def punctual(self, cars: Records, members: Ints | None = None) -> Run:
        """A car that is overdue comes now."""
        members = np.flatnonzero(taking_part(cars)) if members is None else members
        own = cars.take(members)
        # A plan is asked about several times in a row.
        key, (known, run) = (members.tobytes(), own.tobytes()), self._last_punctual[0]
        if run is None or key != known:
            here, due = own["here"], np.maximum(own["expected"], self.now)
            run = self._run(own, members, np.where(here < np.inf, here, due)[None])
            self._last_punctual[0] = key, run
        return run

    def ends(self, run: Run) -> Floats:
        """As they are expected, with the turnover."""
        ends: Floats = run.starts + self.fleet.needs["taken"][run.members, self.kinds[run.chargers]]
        return ends

    def placed(self, members: Ints, starts: Floats, chargers: Ints) -> Floats:
        """Some charges, as rows for `beside`."""
        needs = self.fleet.needs[members, self.kinds[chargers]]
        rows = [chargers, starts, starts + needs["taken"], needs["kw"]]
        return np.column_stack(rows).compress(starts < np.inf, axis=0)

    def around(self, run: Run) -> Self:
        """With the charges of the run's first scenario in place."""
        return self.beside(self.placed(run.members, run.starts[0], run.chargers[0]))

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
        came, own = run.arrivals[0], cars.take(run.members)
        ready = own["target"].clip(came, came + own["wait"])
        held_up = (run.starts[0] > ready + NOISE) & (run.starts[0] < np.inf)
        spans = zip(came[held_up].tolist(), self.ends(run)[0, held_up].tolist(), strict=True)
        return merge_spans(spans)

    def affected(self, cars: Records, change: Span, queues: list[Span]) -> Ints:
        """The cars that a change in this time can reach: those that may start after it begins."""
        end = change[1]
        for first, last in queues:
            end = max(end, last) if first <= end else end
        late = np.maximum(cars["late"] + cars["wait"], self.now)
        reached = (late >= change[0]) & (cars["first"] <= end + _ECHO_MINUTES)
        return np.flatnonzero(taking_part(cars) & reached)

    def company(self, cars: Records, judged: Ints, queues: list[Span]) -> Ints:
        """The cars on which the waits of the judged ones depend, themselves included."""
        start = cars["first"][judged].min() - _ECHO_MINUTES
        for first, last in reversed(queues):
            start = min(start, first) if last >= start else start
        end = max((cars["late"] + cars["wait"])[judged].max(), self.now)
        overdue = np.maximum(self.now - cars["late"], 0)
        near = (cars["last"] + overdue >= start) & (cars["first"] <= end)
        return np.flatnonzero(taking_part(cars) & near)


def taking_part(cars: Records) -> Bools:
    found: Bools = cars["admitted"] | (cars["here"] < np.inf)
    return found


@cache
def compile_now() -> None:
    """Seconds the first time after an install, and a moment in each later process."""
    chargers, closures, groups, steps, cars = (
        np.zeros(0, each) for each in (CHARGER, CLOSURE, GROUP, STEP, CAR)
    )
    room, table = (
        Room(chargers, closures, groups, np.empty(0, np.int64), steps, 0.0),
        np.empty((0, 1)),
    )
    simulate(room, cars, np.empty((0, 1), NEED), table, NO_CHANCE, 0.0)
    draw(cars, table, 0.0, 0, 0)
