"""The most bookings first, and then the least cost of energy and peaks together."""

import math
import time
from dataclasses import replace

import numpy as np

from app.arrays import Ints
from app.solver.backends.peak_model import PeakModel
from app.solver.instance import COST_GAP, NONE, Control, Instance, Placement, Score, Solution
from app.solver.peaks.descent import anneal, descend
from app.solver.peaks.pricing import Peaks
from app.solver.solve import solve

_SHARE_FOR_THE_COUNT = 0.6
_GRACE_SECONDS = 0.2
_SECONDS_TO_MODEL_A_COLUMN = 3e-4
_MOST_FRUITLESS_ROUNDS = 3


def solve_with_peaks(
    instance: Instance, peaks: Peaks, complete: bool, control: Control
) -> Solution:
    """The score's cost and bound include the peaks.

    Unless the options are `complete`, others might avoid the peaks, so only energy is bounded.
    """
    quiet = replace(control, on_progress=lambda _: None)
    plain = solve(instance, quiet.within(control.seconds_left * _SHARE_FOR_THE_COUNT))
    if not (plain.score.served and peaks.cost(plain.placement.chosen)):
        control.on_progress(plain.score)
        return plain
    search = _Search(instance, peaks, plain, complete, control)
    search.run()
    return Solution(search.best, search.score)


class _Search:
    def __init__(
        self, instance: Instance, peaks: Peaks, plain: Solution, complete: bool, control: Control
    ) -> None:
        self._instance, self._peaks, self._control = instance, peaks, control
        self._served_bound, self._complete = plain.score.served_bound, complete
        self.best = plain.placement
        self._bound = self._energy_bound = plain.score.cost_bound

    @property
    def score(self) -> Score:
        cost = self._cost(self.best)
        bound = self._bound if self._complete else self._energy_bound
        return Score(len(self.best.chosen), self._served_bound, cost, min(bound, cost))

    def run(self) -> None:
        instance, peaks, control = self._instance, self._peaks, self._control
        if instance.bookings == 1:
            self.best = descend(instance, peaks, instance.initial, Control(math.inf))
            self._bound = self._cost(self.best)
            return control.on_progress(self.score)
        lenient = replace(
            control, deadline=max(control.deadline, time.monotonic() + _GRACE_SECONDS)
        )
        # From the present holds, which win a tie, so that nobody is moved for nothing.
        brief = lenient.within(lenient.seconds_left / 3)
        self._offer(descend(instance, peaks, instance.initial, brief), wins_a_tie=True)
        self._offer(anneal(instance, peaks, self.best, lenient))
        self._anneal_again(control.within(control.seconds_left / 3))
        chargers = np.arange(len(instance.charger_kind))
        if not self._model(instance.charger_kind, len(instance.options)):
            self._model(chargers, len(instance.options) * len(chargers))
        return self._anneal_again(control)

    def _anneal_again(self, control: Control) -> None:
        """In other orders."""
        fruitless = 0
        while fruitless < _MOST_FRUITLESS_ROUNDS and not (control.over or self._proved):
            control = replace(control, seed=control.seed + 1)
            gained = self._offer(anneal(self._instance, self._peaks, self.best, control))
            fruitless = 0 if gained else fruitless + 1

    def _model(self, pool_of: Ints, columns: int) -> bool:
        """False if the chargers cannot take the placement that it found."""
        control = self._control
        if self._proved or control.seconds_left < columns * _SECONDS_TO_MODEL_A_COLUMN:
            return True
        model = PeakModel(self._instance, self._peaks, pool_of, self.best)
        chosen, bound = model.least_cost(self._turnover, control.within(control.seconds_left * 0.8))
        self._bound = max(self._bound, bound)
        named = self.best if chosen is None else self._on_chargers(chosen)
        if named:
            self._offer(descend(self._instance, self._peaks, named, control))
        return named is not None

    def _on_chargers(self, chosen: Ints) -> Placement | None:
        instance = self._instance
        options, nobody = instance.options.take(chosen), Placement.empty(instance.bookings)
        present = nobody.copy()
        present.option[options.booking] = np.arange(len(chosen))
        present.charger[:] = instance.present.charger
        present = present.only(np.isin(instance.present.option, chosen))
        narrowed = replace(instance, options=options, initial=nobody, present=present)
        found = solve(narrowed, replace(self._control, on_progress=lambda _: None)).placement
        if len(found.chosen) < len(chosen):
            return None
        return Placement(np.append(chosen, NONE)[found.option], found.charger)

    def _offer(self, placement: Placement, wins_a_tie: bool = False) -> bool:
        served, tie = len(placement.chosen), COST_GAP / 10 * self._turnover
        saving = self._cost(self.best) - self._cost(placement)
        better = (served, saving) > (len(self.best.chosen), -tie if wins_a_tie else tie)
        if served > len(self.best.chosen):
            # What was proved holds for fewer bookings.
            self._bound = self._energy_bound = float(
                np.sort(self._instance.cheapest)[:served].sum()
            )
        self.best = placement if better else self.best
        self._control.on_progress(self.score)
        return better

    def _cost(self, placement: Placement) -> float:
        chosen = placement.chosen
        return float(self._instance.options.cost[chosen].sum()) + self._peaks.cost(chosen)

    @property
    def _turnover(self) -> float:
        chosen = self.best.chosen
        return float(np.abs(self._instance.options.cost[chosen]).sum()) + self._peaks.cost(chosen)

    @property
    def _proved(self) -> bool:
        return self._cost(self.best) - self._bound <= COST_GAP * self._turnover
