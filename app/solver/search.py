"""The solver's entry: a greedy plan, then the time-indexed CP-SAT model."""

import threading
import time
from collections import defaultdict

import numpy as np
from ortools.sat.python import cp_model

from app.solver.instance import (
    COST_GAP,
    NONE,
    POWER_NOISE,
    Control,
    Floats,
    Instance,
    Ints,
    Placement,
    Score,
    Solution,
)

MOST_LITERALS = 60_000
WATTS = 1000


def solve(instance: Instance, control: Control) -> Solution:
    """The best placement found by the deadline, with true bounds."""
    options = instance.options
    cheapest = np.full(instance.bookings, np.inf)
    np.minimum.at(cheapest, options.booking, options.cost)
    best = _greedy(instance)
    served_bound = int(np.isfinite(cheapest).sum())

    def score(cost_bound: float = -np.inf) -> Score:
        served, cost = _value(instance, best)
        bound = max(cost_bound, _cheapest_sum(instance, cheapest, served))
        return Score(served, served_bound, cost, min(cost, bound))

    first = score()
    control.on_progress(first)
    settled = first.served == served_bound and first.cost - first.cost_bound <= 1e-9
    literals = int(np.bincount(instance.charger_kind)[options.kind].sum()) if len(options) else 0
    if settled or literals > MOST_LITERALS or _over(control):
        return Solution(best, first)

    model = _Model(instance)
    count = cp_model.LinearExpr.sum(model.literals)
    if first.served < served_bound:
        model.model.minimize(-count)
        found, bound = model.run(best, control)
        if found is not None:
            best = max(best, found, key=lambda placement: placement.served.sum())
            served_bound = min(served_bound, int(1e-6 - bound))
    scale = 1e9 / max(float(np.abs(options.cost).max()), 1e-9)
    costs = np.floor(options.cost[model.option] * scale).astype(int).tolist()
    model.model.add(count == int(best.served.sum()))
    model.model.minimize(cp_model.LinearExpr.weighted_sum(model.literals, costs))
    found, bound = model.run(best, control)
    if found is not None and _value(instance, found)[1] < _value(instance, best)[1] - 1e-9:
        best = found
    final = score(bound / scale)
    control.on_progress(final)
    return Solution(best, final)


def _over(control: Control) -> bool:
    return time.monotonic() >= control.deadline or control.should_stop()


def _value(instance: Instance, placement: Placement) -> tuple[int, float]:
    chosen = placement.option[placement.served]
    return len(chosen), float(instance.options.cost[chosen].sum())


def _cheapest_sum(instance: Instance, cheapest: Floats, served: int) -> float:
    kept = instance.initial.served
    return float(cheapest[kept].sum() + np.sort(cheapest[~kept])[: served - kept.sum()].sum())


def _chargers(instance: Instance, option: int) -> Ints:
    if instance.options.charger[option] != NONE:
        return instance.options.charger[option : option + 1]
    return np.flatnonzero(instance.charger_kind == instance.options.kind[option])


def _greedy(instance: Instance) -> Placement:
    options = instance.options
    free = instance.idle.copy()
    room = np.full(free.shape[1], np.inf) if instance.headroom is None else instance.headroom.copy()
    placed = Placement(instance.initial.option.copy(), instance.initial.charger.copy())

    def take(option: int, charger: int) -> None:
        span = slice(options.begin[option], options.end[option])
        free[charger, span] = False
        room[span] -= options.power[option]
        placed.option[options.booking[option]] = option
        placed.charger[options.booking[option]] = charger

    for booking in np.flatnonzero(placed.served):
        take(placed.option[booking], placed.charger[booking])
    first = np.searchsorted(options.booking, np.arange(instance.bookings + 1))
    for booking in np.flatnonzero(~placed.served):
        own = slice(first[booking], first[booking + 1])
        order = np.lexsort((options.end[own], options.begin[own], options.cost[own].round(9)))
        for option in order + own.start:
            span = slice(options.begin[option], options.end[option])
            chargers = _chargers(instance, option)
            fitting = chargers[free[chargers, span].all(axis=1)]
            if len(fitting) and room[span].min() + POWER_NOISE >= options.power[option]:
                take(option, fitting[0])
                break
    return placed


class _Model:
    """A Boolean for each option and charger."""

    def __init__(self, instance: Instance) -> None:
        options = instance.options
        self.instance = instance
        self.model = model = cp_model.CpModel()
        pairs = [
            (option, charger)
            for option in range(len(options))
            for charger in _chargers(instance, option).tolist()
            if instance.idle[charger, options.begin[option] : options.end[option]].all()
        ]
        self.option, self.charger = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        self.literals = [model.new_bool_var("") for _ in pairs]
        by_booking, by_slot, by_charger = defaultdict(list), defaultdict(list), defaultdict(list)
        intervals, demands = [], []
        for literal, (option, charger) in zip(self.literals, pairs, strict=True):
            begin, end = int(options.begin[option]), int(options.end[option])
            hold = model.new_optional_fixed_size_interval_var(begin, end - begin, literal, "")
            by_booking[int(options.booking[option])].append(literal)
            by_charger[charger].append(hold)
            for slot in range(begin, end):
                by_slot[charger, slot].append(literal)
            intervals.append(hold)
            demands.append(round(options.power[option] * WATTS))
        for booking, literals in by_booking.items():
            kept = instance.initial.option[booking] != NONE
            (model.add_exactly_one if kept else model.add_at_most_one)(literals)
        for literals in by_slot.values():
            model.add_at_most_one(literals)
        for holds in by_charger.values():
            model.add_no_overlap(holds)
        if instance.headroom is not None:
            room = np.round(instance.headroom * WATTS).astype(int).tolist()
            for slot, watts in enumerate(room):
                intervals.append(model.new_fixed_size_interval_var(slot, 1, ""))
                demands.append(max(room) - watts)
            model.add_cumulative(intervals, demands, max(room))

    def run(self, hint: Placement, control: Control) -> tuple[Placement | None, float]:
        if _over(control):
            return None, -np.inf
        booking = self.instance.options.booking[self.option]
        hinted = (hint.option[booking] == self.option) & (hint.charger[booking] == self.charger)
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        for literal, value in zip(self.literals, hinted.tolist(), strict=True):
            self.model.add_hint(literal, value)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(control.deadline - time.monotonic(), 0)
        solver.parameters.catch_sigint_signal = False
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        solver.parameters.relative_gap_limit = COST_GAP / 2
        solver.parameters.random_seed = control.seed % 2**31
        done = threading.Event()

        def watch() -> None:
            while not done.wait(0.05):
                if control.should_stop():
                    solver.stop_search()

        threading.Thread(target=watch, daemon=True).start()
        try:
            status = solver.solve(self.model)
        finally:
            done.set()
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, -np.inf
        chosen = np.array([solver.boolean_value(literal) for literal in self.literals], dtype=bool)
        found = Placement.empty(self.instance.bookings)
        found.option[booking[chosen]] = self.option[chosen]
        found.charger[booking[chosen]] = self.charger[chosen]
        return found, solver.best_objective_bound
