"""The solver's entry: split the instance, plan each part greedily, then share out the time."""

import math
import time
from dataclasses import replace

import numpy as np

from app.solver.heuristics.greedy import greedy
from app.solver.instance import Control, Instance, Placement, Score, Solution
from app.solver.search.bounds import joint_bound
from app.solver.search.improve import Improver
from app.solver.search.incumbent import Incumbent
from app.solver.search.subproblems import independent_parts

_GRACE_SECONDS = 0.3
"""Past the deadline, for the greedy plan and for the last tidying."""


def solve(instance: Instance, control: Control) -> Solution:
    """The best placement found by the deadline, with true bounds."""
    if instance.bookings == 1 and len(instance.options) and not instance.initial.served[0]:
        return _only_booking(instance, control)
    lenient = replace(control, deadline=max(control.deadline, time.monotonic()) + _GRACE_SECONDS)
    rng = np.random.default_rng(control.seed % 2**63)
    pieces = sorted(independent_parts(instance), key=lambda piece: len(piece.options))
    parts = [
        Incumbent(piece.instance, greedy(piece.instance, piece.instance.initial, lenient))
        for piece in pieces
    ]
    progress = _Progress(parts, control)
    progress.report()
    improvers = [Improver(part, rng) for part in parts]
    _share_time(improvers, control)
    placement = Placement.empty(instance.bookings)
    for piece, improver in zip(pieces, improvers, strict=True):
        improver.finish(control)
        piece.write(improver.incumbent.answer()[0], placement)
    return Solution(placement, progress.report())


def _only_booking(instance: Instance, control: Control) -> Solution:
    """With no other to make way for, its best option that fits is the optimum."""
    placement = greedy(instance, instance.initial, Control(math.inf))
    served, cost = len(placement.chosen), float(instance.options.cost[placement.chosen].sum())
    score = Score(served, served, cost, cost)
    control.on_progress(score)
    return Solution(placement, score)


def _share_time(improvers: list[Improver], control: Control) -> None:
    """In rounds, the smallest part first, each with a share of what is left by its size."""
    step = Improver.begin
    while not control.over:
        unproved = [improver for improver in improvers if not improver.incumbent.proved]
        if not unproved:
            return
        waiting = sum(improver.incumbent.instance.bookings for improver in unproved)
        for improver in unproved:
            if control.over:
                return
            size = improver.incumbent.instance.bookings
            step(improver, control.within(control.seconds_left * min(2 * size / waiting, 1)))
            waiting -= size
        step = Improver.step


class _Progress:
    """Tells the caller of each new score, without letting that take over a search of many parts."""

    def __init__(self, parts: list[Incumbent], control: Control) -> None:
        self._parts, self._control = parts, control
        self._last: Score | None = None
        self._quiet_until = 0.0
        for part in parts:
            part.on_change = self._changed

    def report(self) -> Score:
        merits = [part.answer()[1] for part in self._parts]
        cost = sum(merit.cost for merit in merits)
        bounds = [(part.bounds, part.merit.served) for part in self._parts]
        score = Score(
            served=sum(merit.served for merit in merits),
            served_bound=sum(part.bounds.served for part in self._parts),
            cost=float(cost),
            cost_bound=min(joint_bound(bounds), cost) if bounds else 0.0,
        )
        if score != self._last:
            self._last = score
            self._control.on_progress(score)
        return score

    def _changed(self) -> None:
        if time.monotonic() >= self._quiet_until:
            self.report()
            self._quiet_until = time.monotonic() + 5e-4 * (len(self._parts) - 1)
