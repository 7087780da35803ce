"""CP-SAT, as it suits models of intervals."""

import numpy as np
from ortools.sat.python import cp_model

from app.arrays import Ints
from app.solver.backends.interrupt import interrupting
from app.solver.instance import Control


def solve(model: cp_model.CpModel, control: Control) -> Ints | None:
    """Each variable's value, if a solution was found."""
    if control.over:
        return None
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.max_time_in_seconds = control.seconds_left
    settings.catch_sigint_signal = False
    settings.num_workers = 1
    settings.linearization_level = 0
    settings.cp_model_probing_level = 0
    settings.max_presolve_iterations = 1
    with interrupting(control, solver.stop_search):
        found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return np.array([*solver.response_proto.solution], np.int64) if found else None
