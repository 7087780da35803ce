"""Puts rotations onto as few buses as can charge in between."""

import math
from bisect import insort
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Floats, Ints
from app.solver.buses.search import solve
from app.solver.instance import Control

NOISE_KWH = 1e-6
_MOST_CHOICES = 6_000
"""Rotations times buses. A larger model finds nothing in a few seconds."""
_STEPS = 1_000
"""In a kWh. Use is rounded up and charging down."""

Chain = list[int]


@dataclass(frozen=True)
class Fleet:
    """The rotations are in order of leaving."""

    leaves: Sequence[int]
    returns: Sequence[int]
    kwh: Sequence[float]
    named: Sequence[Chain]
    """The rotations that each named bus must drive."""
    battery_kwh: float
    kwh_a_minute: float
    period: int | None
    """If everything repeats after it, then each bus does the same again."""

    def first_failure(self, chain: Chain) -> tuple[int, int, float] | None:
        """(rotation before, rotation, kWh on board) for the first that the bus cannot drive."""
        steps = [(a, b, self.leaves[b] - self.returns[a]) for a, b in pairwise(chain)]
        if self.period and chain:
            last, first = chain[-1], chain[0]
            steps.append((last, first, self.leaves[first] + self.period - self.returns[last]))
        short = 0.0
        for before, rotation, gap in steps * (2 if self.period else 1):
            short = max(short + self.kwh[before] - gap * self.kwh_a_minute, 0)
            if gap < 0 or short + self.kwh[rotation] > self.battery_kwh + NOISE_KWH:
                return before, rotation, self.battery_kwh - short
        loss = sum(self.kwh[before] - gap * self.kwh_a_minute for before, _, gap in steps)
        if self.period and loss > NOISE_KWH:
            # It loses this much in every period, so in the end it leaves with too little.
            before, rotation, _ = max(steps, key=lambda step: self.kwh[step[1]])
            return before, rotation, self.kwh[rotation] - loss
        return None

    def most_out_at_once(self) -> int:
        leaves, returns = np.array(self.leaves), np.array(self.returns)
        if self.period:
            leaves, returns = (np.append(each, each + self.period) for each in (leaves, returns))
        back = np.sort(returns).searchsorted(leaves, side="right")
        return int((np.arange(1, len(leaves) + 1) - back).max(initial=0))


def chain(fleet: Fleet, control: Control) -> list[Chain]:
    """The named buses come first. One that cannot drive even its own rotations gets no more."""
    fewest = max(fleet.most_out_at_once(), len(fleet.named))
    best = _greedily(fleet, fullest_first=True)
    if len(best) > fewest:
        best = min(best, _greedily(fleet, fullest_first=False), key=len)
    while len(best) > fewest and len(fleet.kwh) * len(best) <= _MOST_CHOICES:
        fewer = _with_buses(fleet, len(best) - 1, control)
        if fewer is None:
            break
        best = fewer
    return best


def _greedily(fleet: Fleet, fullest_first: bool) -> list[Chain]:
    chains = [list(each) for each in fleet.named]
    owner = {rotation: bus for bus, each in enumerate(chains) for rotation in each}
    back: Floats = np.full(len(chains) + len(fleet.kwh), -np.inf)
    short = np.zeros(len(back))
    for rotation, leaves in enumerate(fleet.leaves):
        buses = len(chains)
        lacks = np.maximum(short - (leaves - back) * fleet.kwh_a_minute, 0)
        bus = owner.get(rotation)
        if bus is None:
            enough = lacks[:buses] + fleet.kwh[rotation] <= fleet.battery_kwh + NOISE_KWH
            ready = np.flatnonzero(enough & (back[:buses] <= leaves))
            # Among equals, the bus that has stood longest leaves the most time to find a charger.
            order = np.lexsort((back[ready], lacks[ready] * (1 if fullest_first else -1)))
            bus = _first_able(fleet, chains, ready[order], rotation)
            chains += [[]] if bus == buses else []
            insort(chains[bus], rotation)
        back[bus], short[bus] = fleet.returns[rotation], lacks[bus] + fleet.kwh[rotation]
    return chains


def _first_able(fleet: Fleet, chains: list[Chain], buses: Ints, rotation: int) -> int:
    """Only what a bus does later is still in doubt: its own rotations, or the next period's."""
    return next(
        (
            bus
            for bus in buses.tolist()
            if (not fleet.period and bus >= len(fleet.named))
            or not fleet.first_failure(sorted([*chains[bus], rotation]))
        ),
        len(chains),
    )


def _with_buses(fleet: Fleet, buses: int, control: Control) -> list[Chain] | None:
    model, count = cp_model.CpModel(), len(fleet.kwh)
    drives = [[model.new_bool_var("") for _ in range(count)] for _ in range(buses)]
    for rotation in range(count):
        model.add_exactly_one(own[rotation] for own in drives)
    for own, named in zip(drives, fleet.named, strict=False):
        model.add_bool_and(own[rotation] for rotation in named)
    for own in drives:
        _one_rotation_at_a_time(model, fleet, own)
        _never_empty(model, fleet, own)
    values = solve(model, control)
    if values is None:
        return None
    chains = [[n for n, each in enumerate(own) if values[each.index]] for own in drives]
    return [*chains[: len(fleet.named)], *sorted(filter(None, chains[len(fleet.named) :]))]


def _one_rotation_at_a_time(
    model: cp_model.CpModel, fleet: Fleet, drives: list[cp_model.IntVar]
) -> None:
    model.add_no_overlap(
        model.new_optional_fixed_size_interval_var(leaves - shift, returns - leaves, does, "")
        for leaves, returns, does in zip(fleet.leaves, fleet.returns, drives, strict=True)
        for shift in ((0, fleet.period) if fleet.period and returns > fleet.period else (0,))
    )


def _never_empty(model: cp_model.CpModel, fleet: Fleet, drives: list[cp_model.IntVar]) -> None:
    """As if the bus always charged, and a rotation also cost the charge that it makes it miss."""
    rate, battery = (math.floor(each * _STEPS) for each in (fleet.kwh_a_minute, fleet.battery_kwh))
    longest = max(map(int.__sub__, fleet.returns, fleet.leaves))
    short = [model.new_int_var(0, battery + rate * longest, "") for _ in drives]
    for now, does in enumerate(drives):
        uses, later = math.ceil(fleet.kwh[now] * _STEPS), (now + 1) % len(drives)
        model.add(short[now] + uses <= battery).only_enforce_if(does)
        if later or fleet.period:
            passes = fleet.leaves[later] - fleet.leaves[now] + (0 if later else fleet.period or 0)
            cost = uses + rate * (fleet.returns[now] - fleet.leaves[now])
            model.add(short[later] >= short[now] + cost * does - rate * passes)
