"""The paper's P2 and P3 for a plan's served bookings: the cost with every arrival foreseen."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.charging import Charge
from app.domain.plan import ScenarioModel, Session
from app.domain.price_curve import PriceCurve
from app.domain.station import Method, Station
from app.domain.time import NOISE, minutes
from app.planning.holds.demand import NEVER, Frame, Slots, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.sampled import can_cluster_jointly, joint_scenarios
from app.planning.outcome import Outcome
from app.planning.rounding import rounded
from app.planning.situation import Request, Situation
from app.solver.instance import POWER_NOISE, Control
from app.solver.scenario import search
from app.solver.scenario.instance import Car, CostRange, Limit, ScenarioInstance

OVERDUE_MINUTES = 12 * 60
"""How long after its arrival a car that breaks its wait limit may start."""

# Entries in any one of the model's tables. Past this the model is left unsolved.
_MOST_CELLS = 30_000_000
_UNKNOWN = CostRange(-math.inf, math.inf)


def scenario_model(
    situation: Situation, outcome: Outcome, control: Control, method: Method
) -> ScenarioModel | None:
    """None unless the plan's method is `saa` or `ksaa`. It has the time that the plan left."""
    if method not in ("saa", "ksaa"):
        return None
    served = [index for index, each in enumerate(outcome.answers) if isinstance(each, Session)]
    bounds = _solve(situation, served, method, control) if served else CostRange(0, 0)
    count = situation.sampling.count if method == "saa" else situation.sampling.centres
    gap = 0.0 if bounds.status == "optimal" else _figure(bounds.gap)
    cost, bound = _figure(bounds.upper), _figure(bounds.lower)
    return ScenarioModel(status=bounds.status, cost=cost, bound=bound, gap=gap, scenarios=count)


def _figure(value: float) -> float | None:
    return rounded(value) if math.isfinite(value) else None


def _solve(situation: Situation, served: list[int], method: Method, control: Control) -> CostRange:
    try:
        instance = _instance(situation, served, method, control)
        return search.solve(instance, control) if instance else _UNKNOWN
    except Exception:
        # The plan is made and checked by now, and is worth more than its yardstick.
        logging.getLogger(__name__).exception("the scenario model failed")
        return _UNKNOWN


def _instance(
    situation: Situation, served: Sequence[int], method: Method, control: Control
) -> ScenarioInstance | None:
    """None if it is too large, or if time runs out."""
    too_large = situation.sampling.count * len(situation.requests) > _MOST_CELLS / 10
    if too_large or (method == "ksaa" and not can_cluster_jointly(situation)) or control.over:
        return None
    frame, scenarios = Frame.of(situation), joint_scenarios(situation, method)
    visits = [
        _Visit.of(situation.requests[index], scenarios.minutes[:, index], situation, frame)
        for index in served
    ]
    ranges = merge_ranges(visit.reach for visit in visits)
    slots = sum(last - first for first, last in ranges)
    pool_of, pool_kind = _pools(situation.depot.station, frame)
    widths = np.bincount(pool_kind)
    starts = sum((v.reach[1] - v.reach[0]) * int(widths[[*v.charges]].sum()) for v in visits)
    cells = len(scenarios.weights) * max(starts, slots * len(pool_kind))
    if max(cells, slots * len(frame.kind_of)) > _MOST_CELLS or control.over:
        return None
    board = Board.of(situation, frame, ranges).without(situation.occupied)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges])
    capacity = np.zeros((len(pool_kind), len(board.slots)), dtype=np.int64)
    np.add.at(capacity, pool_of, board.idle)
    limits = [
        Limit(np.isin(np.arange(len(pool_kind)), pool_of[members]), np.maximum(headroom, 0))
        for members, headroom in zip(board.members, board.headroom, strict=True)
    ]
    empty = ScenarioInstance([], scenarios.weights, capacity, limits)
    cars = []
    for visit in visits:
        if control.over:
            return None
        cars.append(visit.car(board, empty, pool_kind, prices))
    return replace(empty, cars=cars)


def _pools(station: Station, frame: Frame) -> tuple[Ints, Ints]:
    """Each charger's pool, and each pool's kind. A pool is a kind on one cabinet, or on none."""
    cabinet = {key: n for n, each in enumerate(station.cabinets) for key in each.chargers}
    pairs = [(kind, cabinet.get(key, -1)) for key, kind in frame.kind_of.items()]
    pools, pool_of = np.unique(pairs, axis=0, return_inverse=True)
    return pool_of.ravel(), pools[:, 0]


@dataclass(frozen=True)
class _Visit:
    """A booking in every scenario. Each array has a slot for each scenario."""

    request: Request
    charges: dict[int, Charge]
    first: Ints
    last_in_time: Ints
    last: Ints

    @classmethod
    def of(cls, request: Request, arrivals: Floats, situation: Situation, frame: Frame) -> Self:
        terms, grid, now = request.terms, frame.grid, frame.current_slot
        charges = {
            kind: Charge.on(terms, charger, situation.depot.station.policy, grid)
            for kind, charger in enumerate(frame.kinds)
            if terms.suits(charger)
        }

        def slots(after: float, rounding: np.ufunc) -> Ints:
            slot = rounding((arrivals + after - grid.phase) / grid.step)
            return np.asarray(np.maximum(slot, now), dtype=np.int64)

        wait = terms.max_wait_minutes
        return cls(
            request,
            charges,
            first=slots(-NOISE, np.ceil),
            last_in_time=slots(wait + NOISE, np.floor),
            last=slots(max(wait, OVERDUE_MINUTES) + NOISE, np.floor),
        )

    @property
    def reach(self) -> Slots:
        longest = max(charge.slots for charge in self.charges.values())
        return int(self.first.min()), int(self.last.max()) + longest

    def car(
        self, board: Board, empty: ScenarioInstance, pool_kind: Ints, prices: PriceCurve
    ) -> Car:
        grid, terms = board.frame.grid, self.request.terms
        origin = board.column(self.reach[0]) - self.reach[0]
        pieces = []
        for pool in np.flatnonzero(np.isin(pool_kind, [*self.charges])).tolist():
            charge = self.charges[pool_kind[pool]]
            slots = self._starts_with_room(charge, empty, pool, origin)
            deadline = NEVER
            if terms.depart_by:
                deadline = grid.floor(minutes(terms.depart_by) - charge.profile.duration)
            constants = pool, charge.slots, charge.draw.peak_kw, deadline
            cost = prices.cost(charge.billed, grid.minutes(slots))
            pieces.append([slots, cost, *(np.full(len(slots), each) for each in constants)])
        columns = [np.concatenate(column) for column in zip(*pieces, strict=True)]
        order = columns[0].argsort(kind="stable")
        slot, cost, kinds, length, power, deadlines = (column[order] for column in columns)
        allowed: Bools = (self.first[:, None] <= slot) & (slot <= self.last[:, None])
        # No start can help a car that comes too late for its own deadline, so it then has none.
        allowed &= (slot <= deadlines) | (self.first > deadlines.max(initial=-NEVER))[:, None]
        in_time = slot <= self.last_in_time[:, None]
        return Car(
            kind=kinds,
            begin=slot + origin,
            end=slot + origin + length,
            power=power,
            cost=cost,
            in_time=allowed & in_time,
            overdue=allowed & ~in_time,
            budget=math.floor(terms.wait_risk * int(empty.weights.sum()) + 1e-9),
        )

    def _starts_with_room(
        self, charge: Charge, empty: ScenarioInstance, pool: int, origin: int
    ) -> Ints:
        """`origin` is what turns one of its slots into a column."""
        columns = slice(self.reach[0] + origin, self.reach[1] + origin)
        closed = empty.capacity[pool, columns] == 0
        for spare_kw in (each.headroom for each in empty.limits if each.kinds[pool]):
            closed |= spare_kw[columns] < charge.draw.peak_kw - POWER_NOISE
        closed_so_far = np.append(0, np.cumsum(closed))
        clear = closed_so_far[charge.slots :] == closed_so_far[: -charge.slots]
        return self.reach[0] + np.flatnonzero(clear)
