"""The checker that every plan must pass before it is published.

It works from the published sessions and the domain's rules, in real time and not in slots, and
shares no logic with the solver or with the code that feeds it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from app.domain.draw import Draw
from app.domain.plan import Rejection, Session
from app.planning.check.calls import call_faults, occupancies
from app.planning.check.demand_cost import wrong_demand_cost
from app.planning.check.promises import broken_promises
from app.planning.check.room import Site
from app.planning.check.scenarios import Scenarios, forecast_faults, scenario_faults
from app.planning.check.sums import wrong_sums
from app.planning.situation import Depot, Occupancy, Request, Situation


class PlanRefused(RuntimeError):
    """A fault of ours: the plan breaks a rule, and is not published."""


def check_plan(situation: Situation, answers: Sequence[Session | Rejection]) -> None:
    """`answers` has one entry for each request, in order."""
    if len(answers) != len(situation.requests):
        raise PlanRefused(f"{len(answers)} answers for {len(situation.requests)} bookings")
    _refuse(_physical_faults(situation, answers) or list(broken_promises(situation, answers)))


def check_calls(situation: Situation, calls: Sequence[Session]) -> None:
    """For cars that are to be sent to their chargers now: one for each request."""
    _refuse(list(call_faults(situation, calls)))


def check_forecasts(
    situation: Situation,
    forecasts: Sequence[tuple[Request, Session]],
    unchanged: Sequence[Occupancy],
    scenarios: Iterable[Scenarios],
) -> None:
    """For shared bookings: their new sessions beside the others, and the simulated days."""
    requests, sessions = [each for each, _ in forecasts], [each for _, each in forecasts]
    there = [*situation.fixed, *occupancies(situation), *unchanged]
    beside = replace(situation, requests=requests, occupied=there)
    _refuse(_physical_faults(beside, sessions) if sessions else [])
    _refuse([fault for pair in forecasts for fault in forecast_faults(*pair, situation)])
    _refuse([fault for days in scenarios for fault in scenario_faults(situation, days)])


def check_demand_cost(
    depot: Depot, own: Sequence[Draw], others: Sequence[Draw], claimed: float
) -> None:
    """`own` are a plan's charges, and `others` those of every other car."""
    _refuse(list(wrong_demand_cost(depot, own, others, claimed)))


def _physical_faults(situation: Situation, answers: Sequence[Session | Rejection]) -> list[str]:
    pairs = zip(situation.requests, answers, strict=True)
    served = [(request, answer) for request, answer in pairs if isinstance(answer, Session)]
    holds = [Occupancy.of(session) for _, session in served]
    clashes = Site(situation.depot, situation.occupied).clashes(holds)
    faults = [f"{served[index][0].name}: {clash}" for index, clash in clashes.items()]
    return faults or list(wrong_sums(situation.depot, served))


def _refuse(faults: list[str]) -> None:
    if faults:
        raise PlanRefused("the plan failed its check: " + "; ".join(faults[:5]))
