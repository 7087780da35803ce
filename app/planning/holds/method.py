"""The methods that give holds, as a Planner."""

from app.arrays import Floats
from app.domain.plan import Session
from app.domain.station import Station
from app.domain.time import Span
from app.planning.demand_cost import with_demand_cost
from app.planning.holds import bookable, check_in
from app.planning.holds.fit import Circle, fit, horizon_of
from app.planning.holds.planner import make_plan
from app.planning.outcome import Effort, Outcome
from app.planning.situation import Movable, Situation
from app.planning.what_if import Placed, one_after_another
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
    minutes_to_report = 0.0
    horizon = staticmethod(horizon_of)
    bookable_times = staticmethod(bookable.bookable_times)
    horizon_for_arrival = staticmethod(check_in.horizon_for_arrival)
    session_from = staticmethod(check_in.session_from)

    def fit(
        self, situation: Situation, movable: Movable, effort: Effort, control: Control
    ) -> Outcome:
        outcome = fit(situation, movable, _CIRCLES[effort], control, explained=effort != "at once")
        moved = outcome.answers[len(situation.requests) :]
        return with_demand_cost(situation, outcome, (movable[m.booking_id or ""]() for m in moved))

    def plan(self, situation: Situation, control: Control) -> Outcome:
        return with_demand_cost(situation, make_plan(situation, control))

    def place_arrival(self, situation: Situation, arrived: float, now: float) -> Outcome:
        return Outcome.of([check_in.place_arrival(situation, arrived, now)])

    def check_ins(self, situation: Situation, arrivals: Floats) -> list[list[Placed]]:
        return one_after_another(self.place_arrival, situation, arrivals)

    def forecast(self, situation: Situation) -> list[Session]:
        return []

    def keeps_forecasts(self, situation: Situation, session: Session) -> bool:
        return True

    def around(self, station: Station, minute: float) -> Span:
        grid = station.grid(minute)
        return grid.minute(grid.floor(minute)), grid.minute(grid.ceil(minute))
