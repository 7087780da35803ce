"""The paper's P2 and P3 for a plan's served bookings: the cost with every arrival foreseen."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from app.arrays import Bools, Floats, Ints
from app.domain.charging import Charge
from app.domain.plan import ScenarioModel, Session
from app.domain.price_curve import PriceCurve
from app.domain.station import Method
from app.domain.time import NOISE, minutes
from app.planning.holds.demand import NEVER, Frame, Slots, merge_ranges
from app.planning.holds.free_time import Board
from app.planning.holds.sampled import can_cluster_jointly, joint_scenarios
from app.planning.outcome import Outcome
from app.planning.rounding import rounded
from app.planning.situation import Request, Situation
from app.solver.instance import POWER_NOISE, Control
from app.solver.scenario import search
from app.solver.scenario.instance import Car, CostRange, ScenarioInstance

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
    starts = sum((visit.reach[1] - visit.reach[0]) * len(visit.charges) for visit in visits)
    cells = len(scenarios.weights) * max(starts, slots * len(frame.kinds))
    if max(cells, slots * len(frame.kind_of)) > _MOST_CELLS or control.over:
        return None
    board = Board.of(situation, frame, ranges).without(situation.occupied)
    prices = situation.depot.price_curve([frame.span(each) for each in ranges])
    capacity = np.zeros((len(frame.kinds), len(board.slots)), dtype=np.int64)
    np.add.at(capacity, board.charger_kind, board.idle)
    cars = []
    for visit in visits:
        if control.over:
            return None
        cars.append(visit.car(board, capacity, prices, int(scenarios.weights.sum())))
    return ScenarioInstance(cars, scenarios.weights, capacity, board.spare_kw)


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

    def car(self, board: Board, capacity: Ints, prices: PriceCurve, total_weight: int) -> Car:
        grid, terms = board.frame.grid, self.request.terms
        origin = board.column(self.reach[0]) - self.reach[0]
        pieces = []
        for kind, charge in self.charges.items():
            slots = self._starts_with_room(charge, capacity[kind], board.spare_kw, origin)
            deadline = NEVER
            if terms.depart_by:
                deadline = grid.floor(minutes(terms.depart_by) - charge.profile.duration)
            constants = kind, charge.slots, charge.draw.peak_kw, deadline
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
            budget=math.floor(terms.wait_risk * total_weight + 1e-9),
        )

    def _starts_with_room(
        self, charge: Charge, chargers: Ints, spare_kw: Floats | None, origin: int
    ) -> Ints:
        """`origin` is what turns one of its slots into a column."""
        columns = slice(self.reach[0] + origin, self.reach[1] + origin)
        closed = chargers[columns] == 0
        if spare_kw is not None:
            closed |= spare_kw[columns] < charge.draw.peak_kw - POWER_NOISE
        closed_so_far = np.append(0, np.cumsum(closed))
        clear = closed_so_far[charge.slots :] == closed_so_far[: -charge.slots]
        return self.reach[0] + np.flatnonzero(clear)
