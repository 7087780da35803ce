"""Runs every method on one instance."""

import time
from dataclasses import dataclass

from app.domain.plan import Plan, ScenarioModel
from app.domain.problem import Problem
from app.domain.risk import Replay, RiskReport, RiskRequest
from app.domain.time import minutes
from app.planning.evaluation.risk import measure_plan
from app.planning.evaluation.scenario_model import scenario_model
from app.planning.holds.planner import make_plan
from app.planning.standalone import situation_of, solve_problem
from app.solver.instance import Control
from app.uncertainty.arrivals.outlook import Outlook
from benchmarks.paper.instances import OPENING, RISK, Instance, is_feasible

FIXED_METHODS = ["cantelli", "markov", "bp"]
METHODS = [*FIXED_METHODS, "adaptive", "shared"]
LATE_RISK = 0.001
_SECONDS = 60


@dataclass(frozen=True)
class Trial:
    table: str
    distribution: str
    size: tuple[int, int]
    attempts: int
    p2: ScenarioModel
    p3: ScenarioModel
    costs: dict[str, float | None]
    """By method. None where it is infeasible."""
    seconds: dict[str, float]
    """By method, and for P2, P3 and the replay."""
    extra_risk: float
    """Of `bp`, in points: the paper's IRL."""
    adaptive: RiskReport
    shared: RiskReport

    def gap(self, method: str) -> float | None:
        """Over KSAA, in per cent."""
        cost, base = self.costs[method], self.p3.cost
        return None if cost is None or base is None else 100 * (cost / base - 1)


def run_trial(table: str, distribution: str, instance: Instance, seed: int) -> Trial:
    problem = instance.problem.replace(time_limit_seconds=_SECONDS)
    seconds, costs = {}, {}
    p2, seconds["P2"] = _scenario_model(problem, "saa")
    p3, seconds["P3"] = _scenario_model(problem, "ksaa")
    problem = problem.replace(scenarios=None)
    for method in FIXED_METHODS:
        plan = solve_problem(problem.replace(method=method))
        costs[method], seconds[method] = (
            plan.cost if is_feasible(plan) else None,
            plan.solve_seconds,
        )

    unbounded = [b.replace(latest_arrival=None, late_risk=LATE_RISK) for b in problem.bookings]
    flexible = problem.replace(method="adaptive", bookings=unbounded)
    plan = solve_problem(flexible)
    report, seconds["replay"] = _replay(flexible, plan, seed)
    costs["adaptive"] = None if plan.rejected else report.cost_mean
    seconds["adaptive"] = plan.solve_seconds
    sharing = problem.replace(method="shared", time_limit_seconds=10)
    plan = solve_problem(sharing)
    shared, _ = _replay(sharing, plan, seed)
    costs["shared"] = None if plan.rejected else shared.cost_mean
    seconds["shared"] = plan.solve_seconds
    size = len(problem.station.chargers), len(problem.bookings)
    extra = _extra_risk(instance)
    return Trial(
        table, distribution, size, instance.attempts, p2, p3, costs, seconds, extra, report, shared
    )


def _scenario_model(problem: Problem, method: str) -> tuple[ScenarioModel, float]:
    """Of all the cars, which Cantelli's plan serves. The time includes k-means."""
    situation = situation_of(problem.replace(method="cantelli"))
    outcome = make_plan(situation, Control(time.monotonic() + _SECONDS))
    began = time.monotonic()
    model = scenario_model(situation, outcome, Control(began + _SECONDS), method)
    return model, time.monotonic() - began


def _replay(problem: Problem, plan: Plan, seed: int) -> tuple[RiskReport, float]:
    request = RiskRequest(problem=problem, plan=plan.model_dump(), replay=Replay(seed=seed))
    began = time.monotonic()
    report = measure_plan(request)
    return report, time.monotonic() - began


def _extra_risk(instance: Instance) -> float:
    """The largest share of a car's draws that come before its early margin, less the risk."""
    situation, shares = situation_of(instance.problem.replace(scenarios=None)), []
    for request, draws in zip(situation.requests, instance.draws.T, strict=True):
        margin = Outlook.of(request.terms, "bp", situation.depot.history).early_margin
        expected = minutes(request.terms.expected_arrival) - minutes(OPENING)
        shares.append((draws < expected + margin).mean())
    return 100 * (max(shares) - RISK)
