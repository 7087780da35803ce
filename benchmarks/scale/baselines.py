"""Four other ways to choose among the same options, behind the solver's own interface.

So each shares our parsing, pricing and checker, and differs only in its search. None knows of
confirmed bookings, which the benchmark does not have.
"""

import warnings
from collections import defaultdict
from itertools import combinations

import numpy as np
from ortools.sat.python import cp_model
from scipy import optimize, sparse

from app.solver.heuristics.greedy import greedy
from app.solver.instance import COST_GAP, POWER_NOISE, Control, Instance, Placement, Score, Solution
from app.solver.pooling.windows import Windows
from app.solver.ranges import spread

_THREADS = 2
_COST_STEPS = 1e5
"""In a typical cost."""


class NoPlan(Exception):
    """The time ran out before any plan was found."""


def first_come(instance: Instance, _: Control) -> Solution:
    """In order of arrival, each car takes the earliest hold that is free."""
    options, first = instance.options, instance.first_option
    free = instance.idle.copy()
    room = np.full(instance.slots, np.inf) if instance.headroom is None else +instance.headroom
    placement = Placement.empty(instance.bookings)
    own = [np.arange(first[booking], first[booking + 1]) for booking in range(instance.bookings)]
    for each in sorted(filter(len, own), key=lambda each: options.begin[each].min()):
        for option in each[np.lexsort((options.end[each], options.begin[each]))]:
            span = slice(options.begin[option], options.end[option])
            suits = (instance.charger_kind == options.kind[option]) & free[:, span].all(axis=1)
            if suits.any() and room[span].min() + POWER_NOISE >= options.power[option]:
                booking, charger = options.booking[option], suits.argmax()
                placement.option[booking], placement.charger[booking] = option, charger
                free[charger, span] = False
                room[span] -= options.power[option]
                break
    return _solution(instance, placement, proved=False)


def time_indexed(instance: Instance, control: Control) -> Solution:
    """HiGHS, with a binary for each option and charger, and a row for each charger and slot."""
    options, slots = instance.options, instance.slots
    taken = np.pad((~instance.idle).cumsum(axis=1), ((0, 0), (1, 0)))
    fits = taken[:, options.begin] == taken[:, options.end]
    charger, option = np.nonzero(fits & (instance.charger_kind[:, None] == options.kind))
    column, slot = spread(options.begin[option], options.end[option])

    def at_most(limit, row, column, weight):
        matrix = sparse.csr_array((weight, (row, column)), shape=(len(limit), len(option)))
        return optimize.LinearConstraint(matrix, ub=limit)

    everyone, ones = np.arange(len(option)), np.ones(len(slot))
    rows = [
        at_most(np.ones(instance.bookings), options.booking[option], everyone, ones[: len(option)]),
        at_most(np.ones(instance.idle.size), charger[column] * slots + slot, column, ones),
    ]
    if instance.headroom is not None:
        rows.append(at_most(instance.headroom, slot, column, options.power[option][column]))
    settings = {"time_limit": control.seconds_left}
    settings |= {"mip_rel_gap": 0, "mip_abs_gap": _gap(instance)}
    with warnings.catch_warnings(action="ignore"):  # SciPy warns of options that it passes on.
        result = optimize.milp(
            options.cost[option] - _reward(instance),
            integrality=1,
            bounds=optimize.Bounds(0, 1),
            constraints=rows,
            options=settings,
        )
    if result.x is None:
        raise NoPlan
    used, placement = result.x > 0.5, Placement.empty(instance.bookings)
    placement.option[options.booking[option[used]]] = option[used]
    placement.charger[options.booking[option[used]]] = charger[used]
    return _solution(instance, placement, proved=result.status == 0)


def intervals(instance: Instance, control: Control) -> Solution:
    """CP-SAT, with an optional interval for each car and charger."""
    cars = _Cars(instance)
    model, lanes = cars.model, defaultdict(list)
    for (booking, charger), on in cars.on.items():
        times = cars.begin[booking], cars.length[booking], cars.end[booking]
        lanes[charger].append(model.new_optional_interval_var(*times, on, ""))
    for charger, begin, end in _blocks(instance):
        lanes[charger].append(model.new_fixed_size_interval_var(begin, end - begin, ""))
    for lane in lanes.values():
        model.add_no_overlap(lane)
    return cars.solve(control)


def big_m(instance: Instance, control: Control) -> Solution:
    """The paper's model in CP-SAT: an order for each pair that could meet, enforced by big M."""
    cars = _Cars(instance)
    model, far = cars.model, instance.slots

    def apart(one, other, ons):
        before = model.new_bool_var("")
        for on in ons:
            model.add(one[1] <= other[0] + far * (1 - before + on))
            model.add(other[1] <= one[0] + far * (before + on))

    for charger, begin, end in _blocks(instance):
        for booking, (first, last) in cars.reach.items():
            if first < end and begin < last and (on := cars.on.get((booking, charger))) is not None:
                apart((cars.begin[booking], cars.end[booking]), (begin, end), [1 - on])
    for one, other in combinations(cars.reach, 2):
        if cars.reach[one][0] < cars.reach[other][1] and cars.reach[other][0] < cars.reach[one][1]:
            shared = cars.chargers[one] & cars.chargers[other]
            ons = [2 - cars.on[one, charger] - cars.on[other, charger] for charger in shared]
            apart((cars.begin[one], cars.end[one]), (cars.begin[other], cars.end[other]), ons)
    return cars.solve(control)


def _blocks(instance: Instance) -> list[list[int]]:
    """The charger, begin and end of each stretch that is not idle."""
    blocks = Windows.of(~instance.idle)
    return np.column_stack([blocks.charger, blocks.begin, blocks.end]).tolist()


class _Cars:
    """What the CP-SAT models share: each car's option, times and charger, and the site limit."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, cp_model.CpModel()
        self.chosen = [self.model.new_bool_var("") for _ in range(len(instance.options))]
        self.begin, self.end, self.length, self.on = {}, {}, {}, {}
        self.reach, self.chargers = {}, defaultdict(set)
        for booking in np.unique(instance.options.booking).tolist():
            self._add(booking, np.arange(*instance.first_option[booking : booking + 2]))
        options = instance.options
        for slot, headroom in enumerate([] if instance.headroom is None else instance.headroom):
            over = np.flatnonzero((options.begin <= slot) & (slot < options.end))
            self.model.add(self._sum(over, np.ceil(options.power[over])) <= int(headroom))

    def _sum(self, options, weights):
        chosen = [self.chosen[option] for option in options.tolist()]
        return cp_model.LinearExpr.weighted_sum(chosen, np.asarray(weights, int).tolist())

    def _add(self, booking: int, own: np.ndarray) -> None:
        model, holds = self.model, self.instance.options.take(own)
        model.add_at_most_one(self.chosen[option] for option in own.tolist())
        self.reach[booking] = int(holds.begin.min()), int(holds.end.max())
        for variables, values in (
            (self.begin, holds.begin),
            (self.end, holds.end),
            (self.length, holds.end - holds.begin),
        ):
            least = int(values.min())
            variables[booking] = model.new_int_var(least, int(values.max()), "")
            model.add(variables[booking] == least + self._sum(own, values - least))
        for kind in np.unique(holds.kind):
            chargers = np.flatnonzero(self.instance.charger_kind == kind).tolist()
            self.chargers[booking].update(chargers)
            self.on |= {(booking, charger): model.new_bool_var("") for charger in chargers}
            of_kind = own[holds.kind == kind]
            ons = sum(self.on[booking, charger] for charger in chargers)
            model.add(ons == self._sum(of_kind, np.ones(len(of_kind))))

    def solve(self, control: Control) -> Solution:
        instance, model = self.instance, self.model
        scale = _COST_STEPS / instance.typical_cost
        steps = np.rint((instance.options.cost - _reward(instance)) * scale)
        model.minimize(self._sum(np.arange(len(steps)), steps))
        # They start from the same greedy plan as ours does.
        start = greedy(instance, instance.initial, control)
        used = set(start.chosen.tolist())
        for option, chosen in enumerate(self.chosen):
            model.add_hint(chosen, option in used)
        for (booking, charger), on in self.on.items():
            model.add_hint(on, bool(start.charger[booking] == charger))
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = control.seconds_left
        solver.parameters.num_workers = _THREADS
        solver.parameters.absolute_gap_limit = _gap(instance) * scale
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise NoPlan
        placement = Placement.empty(instance.bookings)
        for option, chosen in enumerate(self.chosen):
            if solver.value(chosen):
                placement.option[instance.options.booking[option]] = option
        for (booking, charger), on in self.on.items():
            if solver.value(on):
                placement.charger[booking] = charger
        return _solution(instance, placement, proved=status == cp_model.OPTIMAL)


def _reward(instance: Instance) -> float:
    """For one car served: more than any change of the costs could weigh."""
    dearest = np.zeros(instance.bookings)
    np.maximum.at(dearest, instance.options.booking, np.abs(instance.options.cost))
    cheapest = np.where(np.isfinite(instance.cheapest), instance.cheapest, 0)
    return float((dearest - cheapest).sum() + 2 * dearest.max())


def _gap(instance: Instance) -> float:
    """They may stop as near the optimum as ours may."""
    return COST_GAP * instance.typical_cost * instance.bookings


def _solution(instance: Instance, placement: Placement, proved: bool) -> Solution:
    served, cost = len(placement.chosen), float(instance.options.cost[placement.chosen].sum())
    bounds = (served, cost) if proved else (instance.bookings, -1e12)
    return Solution(placement, Score(served, bounds[0], cost, bounds[1]))


BASELINES = {
    "big-M": big_m,
    "intervals": intervals,
    "HiGHS": time_indexed,
    "first come": first_come,
}
