"""What planning gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self

from app.domain.plan import Plan, Rejection, ScenarioModel, Session
from app.domain.simulated import Simulated
from app.domain.station import Method
from app.planning.rounding import rounded
from app.planning.situation import Situation
from app.solver.instance import Score

OPTIMAL_GAP = 1e-4
_NAMES_IN_A_WARNING = 3

Effort = Literal["at once", "quote", "brief", "full"]
"""How hard room is sought. Each finds what those before it find. `at once` is quick enough
for a transaction, and its refusals are not fit to be shown."""


@dataclass(frozen=True)
class Outcome:
    """What each request got, in order, and what is proved about it."""

    answers: list[Session | Rejection]
    score: Score
    warnings: list[str]
    scenario_model: ScenarioModel | None = None
    forecasts: Sequence[Session] = ()
    """The new sessions of those of the situation's `sharing` for whom something has changed."""
    simulated: Mapping[str | None, Simulated] = field(default_factory=dict)
    """By booking id, for each booking that is to have a forecast, if this is new or has changed."""
    demand_cost: float = 0.0
    """The score includes it."""

    @classmethod
    def of(cls, answers: list[Session | Rejection]) -> Self:
        """For answers that left no choice, and so are their own bounds."""
        costs = [each.expected_cost for each in answers if isinstance(each, Session)]
        return cls(answers, Score(len(costs), len(costs), sum(costs), sum(costs)), [])

    @property
    def sessions(self) -> list[Session]:
        return [answer for answer in self.answers if isinstance(answer, Session)]

    def plan(self, situation: Situation, method: Method, seconds: float) -> Plan:
        sessions, score = self.sessions, self.score
        expected = sum(session.expected_cost for session in sessions)
        # Costs of both signs may cancel out, so the gap is held against their sizes.
        turnover = sum(abs(session.expected_cost) for session in sessions) + self.demand_cost
        proved = score.cost - score.cost_bound <= OPTIMAL_GAP * turnover + 1e-6
        return Plan(
            status="optimal" if proved and score.served == score.served_bound else "feasible",
            method=method,
            currency=situation.depot.station.tariff.currency,
            served=len(sessions),
            served_bound=score.served_bound,
            cost=rounded(sum(session.cost for session in sessions)),
            expected_cost=rounded(expected),
            demand_cost=self.demand_cost,
            cost_bound=rounded(min(score.cost_bound, expected + self.demand_cost)),
            solve_seconds=round(seconds, 4),
            sessions=sessions,
            rejected=[answer for answer in self.answers if isinstance(answer, Rejection)],
            warnings=self.warnings,
            scenario_model=self.scenario_model,
        )


def plain_bounds(sessions: Sequence[Session], could_fit: int, floors: Sequence[float]) -> Score:
    """They hold however the rest of the station is planned. A floor is a car's cost if alone."""
    served, cost = len(sessions), sum(each.expected_cost for each in sessions)
    return Score(served, served + could_fit, cost, min(sum(sorted(floors)[:served]), cost))


def some_of(names: list[str]) -> str:
    """For a warning."""
    more = len(names) - _NAMES_IN_A_WARNING
    return ", ".join(names[:_NAMES_IN_A_WARNING]) + (f" and {more} more" if more > 0 else "")
