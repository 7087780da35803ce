"""A linear programme that grows, and is solved again from its last basis."""

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp  # type: ignore[import-untyped]

from app.arrays import Floats, Ints
from app.solver.backends.interrupt import interrupting
from app.solver.instance import Control

# Glop keeps its basis only without presolve. Its accuracy is not relied on: see bounds.py.
_SETTINGS = """use_preprocessing: false  use_scaling: false  change_status_to_imprecise: false
perturb_costs_in_dual_simplex: true  dual_price_prioritize_norm: true  use_dual_simplex: """


class LinearProgramme:
    """Minimise, over variables that are at least 0. Glop, since HiGHS cannot be interrupted."""

    def __init__(self) -> None:
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._objective = self._solver.Objective()
        self._variables: list[pywraplp.Variable] = []
        self._rows: list[pywraplp.Constraint] = []
        self.entries = 0

    def add_variables(self, costs: Floats, upper: Floats) -> Ints:
        first = len(self._variables)
        for cost, most in zip(costs.tolist(), upper.tolist(), strict=True):
            variable = self._solver.NumVar(0, most, "")
            self._objective.SetCoefficient(variable, cost)
            self._variables.append(variable)
        return np.arange(first, len(self._variables))

    def add_rows(self, lower: Floats, upper: Floats) -> Ints:
        first = len(self._rows)
        self._rows += map(
            self._solver.RowConstraint, lower.tolist(), upper.tolist(), [""] * len(lower)
        )
        return np.arange(first, len(self._rows))

    def set_entries(self, rows: Ints, variables: Ints, weights: Floats) -> None:
        self.entries += len(rows)
        for row, variable, weight in zip(
            rows.tolist(), variables.tolist(), weights.tolist(), strict=True
        ):
            self._rows[row].SetCoefficient(self._variables[variable], weight)

    def bound_variable(self, variable: int, lower: float, upper: float) -> None:
        self._variables[variable].SetBounds(lower, upper)

    def set_cost(self, variable: int, cost: float) -> None:
        self._objective.SetCoefficient(self._variables[variable], cost)

    def limit_row(self, row: int, upper: float) -> None:
        self._rows[row].SetUb(upper)

    def solve(self, control: Control, *, dual: bool) -> tuple[Floats, Floats] | None:
        """The values and the rows' duals, unless it was stopped or failed."""
        if control.over:
            return None
        self._solver.SetSolverSpecificParametersAsString(_SETTINGS + str(dual).lower())
        with interrupting(control, self._solver.InterruptSolve):
            if self._solver.Solve() != pywraplp.Solver.OPTIMAL:
                return None
        answer = linear_solver_pb2.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(answer)
        return np.array(answer.variable_value), np.array(answer.dual_value)
