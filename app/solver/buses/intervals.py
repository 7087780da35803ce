"""CP-SAT parks a few stays anew, as intervals, around all the others."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Bools, Ints
from app.solver.buses.search import solve
from app.solver.buses.yard import SITE, WATT_MINUTES, Board, Spot
from app.solver.instance import Control

_UNPLUGGED = 10**10
_A_MINUTE = 10
"""In the objective a missing watt-minute counts 1,000, so energy comes before public time."""
_MISSING = 1_000


class Intervals:
    """In this model a bus charges evenly and without a break. The board then gives it the rest."""

    def __init__(self, board: Board, chargers: Sequence[int], allowed: dict[int, float]) -> None:
        """`allowed` has the stays, which are off the board, each with how short it may leave."""
        self._board, self._model = board, cp_model.CpModel()
        self._on_charger: dict[int, list[cp_model.IntervalVar]] = defaultdict(list)
        self._in_group: dict[int, list[tuple[cp_model.IntervalVar, int]]] = defaultdict(list)
        self._choices: list[tuple[int, int, int, list[cp_model.IntVar]]] = []
        self._costs: list[cp_model.LinearExprT] = []
        self._chargers, self._allowed = chargers, allowed

    def solve(self, before: Sequence[Spot], control: Control) -> dict[int, Spot] | None:
        yard = self._board.yard
        matters = np.zeros(2 * yard.length, dtype=bool)
        for stay in self._allowed:
            need = self._board.needs[stay]
            matters[need.arrives : need.leaves] = True
            self._add_stay(stay, before[stay])
        self._one_bus_a_charger(matters)
        self._within_the_limits(matters)
        self._model.minimize(sum(self._costs))
        values = solve(self._model, control)
        if values is None:
            return None
        spots = {}
        for stay, charger, watts, variables in self._choices:
            chosen, start, end = (int(values[each.index]) for each in variables)
            if chosen:
                spots[stay] = self._spot(stay, before[stay].wanted_kwh, charger, watts, start, end)
        return spots

    def _spot(self, stay: int, wanted: float, charger: int, watts: int, *charge: int) -> Spot:
        yard, need = self._board.yard, self._board.needs[stay]
        start = charge[0] if yard.shunting else need.arrives
        drawn = np.zeros((need.leaves if need.holds else charge[1]) - start, np.int64)
        drawn[charge[0] - start : charge[1] - start] = watts
        kwh = min(drawn.sum() * yard.efficiency[charger] / WATT_MINUTES, wanted)
        return Spot(wanted, charger, start, drawn, float(kwh))

    def _add_stay(self, stay: int, before: Spot) -> None:
        model, yard, need = self._model, self._board.yard, self._board.needs[stay]
        window, wanted = need.leaves - need.arrives, before.wanted_kwh * WATT_MINUTES
        start, end = (model.new_int_var(need.arrives, need.leaves, "") for _ in range(2))
        length, full = model.new_int_var(int(yard.shunting), window, ""), model.new_bool_var("")
        model.add(start + length == end)
        if not need.holds:
            model.add(end == need.leaves).only_enforce_if(~full)
        least = max(math.ceil(wanted - self._allowed[stay] * WATT_MINUTES - 0.01), 0)
        missing, unplugged = model.new_int_var(0, least, ""), model.new_bool_var("")
        model.add(missing == least).only_enforce_if(unplugged)
        self._costs += [_MISSING * missing, _UNPLUGGED * unplugged]
        options = [unplugged]
        for charger, watts in self._offers(stay):
            options.append(chosen := model.new_bool_var(""))
            model.add_hint(chosen, charger == before.charger)
            gain = max(watts * yard.efficiency[charger], 1)
            to_fill = max(math.ceil(wanted / gain - 1e-9), 1)
            model.add(length <= to_fill).only_enforce_if(chosen)
            model.add(length == to_fill).only_enforce_if(chosen, full)
            model.add(math.ceil(gain) * length + missing >= least).only_enforce_if(chosen)
            held = (start if yard.shunting else need.arrives, need.leaves if need.holds else end)
            size = length if yard.shunting else held[1] - held[0]
            self._on_charger[charger] += self._laps(stay, held[0], size, held[1], chosen)
            for each in self._laps(stay, start, length, end, chosen):
                for row in SITE, int(yard.cabinet[charger]):
                    self._in_group[row].append((each, watts))
            if yard.public[charger]:
                # As if it began at once: it will be moved as early as it can go.
                until = need.arrives + (window if need.holds else min(to_fill, window))
                self._costs.append(
                    _A_MINUTE * self._board.open_minutes(need.arrives, until) * chosen
                )
            self._choices.append((stay, charger, watts, [chosen, start, end]))
        model.add_exactly_one(options)

    def _offers(self, stay: int) -> Iterator[tuple[int, int]]:
        """(charger, watts)."""
        board, need = self._board, self._board.needs[stay]
        minutes = board.yard.minutes(need.arrives, need.leaves)
        for charger in self._chargers:
            free = board.free[charger, minutes]
            if free.all() if need.holds else free.any():
                spare = board.spare[[SITE, board.yard.cabinet[charger]]][:, minutes].min(axis=0)
                yield charger, int(min(spare.max(), board.yard.watts[charger]))

    def _laps(
        self,
        stay: int,
        start: cp_model.LinearExprT,
        size: cp_model.LinearExprT,
        end: cp_model.LinearExprT,
        chosen: cp_model.IntVar,
    ) -> list[cp_model.IntervalVar]:
        """A stay that runs past the end of the circle also meets those at its beginning."""
        lap = self._board.yard.length
        return [
            self._model.new_optional_interval_var(start - shift, size, end - shift, chosen, "")
            for shift in ((0, lap) if self._board.needs[stay].leaves > lap else (0,))
        ]

    def _one_bus_a_charger(self, matters: Bools) -> None:
        for charger, intervals in self._on_charger.items():
            taken = (~np.tile(self._board.free[charger], 2) & matters).astype(np.int64)
            self._model.add_no_overlap([*intervals, *(each for each, _ in self._fixed(taken))])

    def _within_the_limits(self, matters: Bools) -> None:
        yard = self._board.yard
        for row, draws in self._in_group.items():
            members = [each for each in self._chargers if row in (SITE, yard.cabinet[each])]
            most = int(yard.watts[members].sum())
            lacking = np.maximum(most - np.tile(self._board.spare[row], 2), 0) * matters
            if lacking.any():
                intervals, demands = zip(*draws, *self._fixed(lacking), strict=True)
                self._model.add_cumulative(intervals, demands, most)

    def _fixed(self, heights: Ints) -> Iterator[tuple[cp_model.IntervalVar, int]]:
        edges = np.flatnonzero(np.diff(heights, prepend=0, append=0)).tolist()
        for start, end in pairwise(edges):
            if height := int(heights[start]):
                yield self._model.new_fixed_size_interval_var(start, end - start, ""), height
