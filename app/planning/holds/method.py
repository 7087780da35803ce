"""The methods that give holds, as a Planner."""

from app.domain.plan import Session
from app.planning.holds import bookable
from app.planning.holds.fit import Circle, fit, horizon_of
from app.planning.holds.planner import make_plan
from app.planning.outcome import Effort, Outcome
from app.planning.peaks.demand_cost import with_demand_cost
from app.planning.situation import Movable, Situation
from app.solver.instance import Control

# Trying fewer first does not pay: proving that they leave no room takes longer than a move.
_IN_THE_WAY = Circle(margin_minutes=0, most_holds=24, seconds=0.1)
_NEAR = Circle(margin_minutes=30, most_holds=120, seconds=0.15)
_CIRCLES: dict[Effort, list[Circle]] = {
    "at once": [_IN_THE_WAY],
    "quote": [_IN_THE_WAY, _NEAR._replace(seconds=_NEAR.seconds / 3)],
    "brief": [_IN_THE_WAY, _NEAR],
    "full": [_IN_THE_WAY, _NEAR, Circle(margin_minutes=240, most_holds=400, seconds=0.5)],
}


class HoldPlanner:
    horizon = staticmethod(horizon_of)
    bookable_times = staticmethod(bookable.bookable_times)

    def fit(
        self, situation: Situation, movable: Movable, effort: Effort, control: Control
    ) -> Outcome:
        outcome = fit(situation, movable, _CIRCLES[effort], control, explained=effort != "at once")
        moved = outcome.answers[len(situation.requests) :]
        return with_demand_cost(situation, outcome, (movable[m.booking_id or ""]() for m in moved))

    def plan(self, situation: Situation, control: Control) -> Outcome:
        return with_demand_cost(situation, make_plan(situation, control))

    def forecast(self, situation: Situation) -> list[Session]:
        return []

    def keeps_forecasts(self, situation: Situation, session: Session, old: Session | None) -> bool:
        return True
