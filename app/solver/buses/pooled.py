"""Which stays must be on public chargers, were any charger as good as another of its kind."""

import math

import numpy as np
from ortools.sat.python import cp_model

from app.solver.backends.cp_sat import run_solver
from app.solver.buses.yard import Board
from app.solver.instance import Control


def choose_public(board: Board, control: Control) -> tuple[dict[int, bool], int]:
    """For the stays that hold a charger, and the public minutes that any parking must cost."""
    yard, model = board.yard, cp_model.CpModel()
    stays = [n for n, need in enumerate(board.needs) if need.holds and need.leaves > need.arrives]
    if not stays:
        return {}, 0
    arrives, leaves = np.array([board.needs[stay][:2] for stay in stays]).T
    private, public = (yard.free[kind].sum(axis=0) for kind in (~yard.public, yard.public))
    goes_public = [model.new_bool_var("") for _ in stays]
    changes = np.flatnonzero(np.diff(private, prepend=-1) | np.diff(public, prepend=-1))
    # The depot is at its fullest just before a bus leaves, or the chargers change.
    for minute in np.unique(np.append(leaves - 1, changes - 1) % yard.length).tolist():
        here = np.flatnonzero((minute - arrives) % yard.length < leaves - arrives).tolist()
        if len(here) > min(private[minute], public[minute]):
            total = cp_model.LinearExpr.sum([goes_public[each] for each in here])
            model.add(total >= len(here) - int(private[minute]))
            model.add(total <= int(public[minute]))
    costs = [board.open_minutes(*board.needs[stay][:2]) for stay in stays]
    model.minimize(cp_model.LinearExpr.weighted_sum(goes_public, costs))
    values, bound = run_solver(model, control, gap=0)
    if values is None:
        return {}, 0
    chosen = {stay: bool(values[each.index]) for stay, each in zip(stays, goes_public, strict=True)}
    return chosen, math.ceil(bound - 1e-6)
