"""The few questions that every family of methods answers, and which family answers them."""

from collections.abc import Iterable
from typing import Protocol

from app.domain.plan import Session
from app.domain.station import Method
from app.domain.time import Span
from app.planning.holds.bookable import BookableTime
from app.planning.holds.method import HoldPlanner
from app.planning.outcome import Effort, Outcome
from app.planning.situation import Movable, Situation
from app.solver.instance import Control


class Planner(Protocol):
    """Every session that it gives has passed the checker."""

    def horizon(self, situation: Situation) -> Span:
        """The time whose bookings and prices `fit` must be given."""

    def fit(
        self, situation: Situation, movable: Movable, effort: Effort, control: Control
    ) -> Outcome:
        """Admit a few requests. Their answers are followed by the holds that moved for them."""

    def plan(self, situation: Situation, control: Control) -> Outcome:
        """Serve the most of the requests, at the least cost."""

    def forecast(self, situation: Situation) -> list[Session]:
        """The forecasts that have shifted, now that something else has changed."""

    def bookable_times(self, situation: Situation) -> list[BookableTime]:
        """Those of the requests that would each fit alone, with nobody moved."""

    def keeps_forecasts(self, situation: Situation, session: Session, old: Session | None) -> bool:
        """Whether those that share keep their promises if a car has this session, not `old`."""


def planner_for(methods: Iterable[Method], beside_forecasts: bool = False) -> Planner:
    if not (beside_forecasts or "shared" in methods):
        return HoldPlanner()
    # Here, so that a process which has no shared station never loads the compiler.
    from app.planning.shared.method import SharedPlanner

    return SharedPlanner()


def decided_at_once(method: Method) -> bool:
    """The jobs of `saa` and `ksaa` owe a `scenario_model`, which takes a search."""
    return method not in ("saa", "ksaa")
