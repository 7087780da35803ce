"""The few questions that every family of methods answers, and which family answers them."""

from collections.abc import Iterable
from typing import Protocol

from app.arrays import Floats
from app.domain.plan import Session
from app.domain.station import Charger, Method, Station
from app.domain.time import Span
from app.planning.holds.bookable import BookableTime
from app.planning.holds.method import HoldPlanner
from app.planning.outcome import Effort, Outcome
from app.planning.situation import Depot, Movable, Request, Situation
from app.planning.what_if import Placed
from app.solver.instance import Control


class Planner(Protocol):
    """Every session that it gives has passed the checker."""

    minutes_to_report: float
    """A charge's end may be reported this long after its hold before it is an overstay."""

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

    def horizon_for_arrival(self, request: Request, station: Station, now: float) -> Span:
        """The time whose bookings and prices `place_arrival` must be given."""

    def place_arrival(self, situation: Situation, arrived: float, now: float) -> Outcome:
        """The charger and the start of the one request, whose car has come."""

    def check_ins(self, situation: Situation, arrivals: Floats) -> list[list[Placed]]:
        """What check-in would do in each scenario. An infinite arrival is a no-show."""

    def session_from(
        self, depot: Depot, request: Request, charger: Charger, start: float
    ) -> Session:
        """The session of a charge that starts at a known time."""

    def keeps_forecasts(self, situation: Situation, session: Session) -> bool:
        """Whether those that share keep their promises if its booking has this session instead."""

    def around(self, station: Station, minute: float) -> Span:
        """The nearest times before and after this one at which a charger can change hands."""


def planner_for(methods: Iterable[Method], beside_forecasts: bool = False) -> Planner:
    if not (beside_forecasts or "shared" in methods):
        return HoldPlanner()
    # Here, so that a process which has no shared station never loads the compiler.
    from app.planning.shared.method import SharedPlanner

    return SharedPlanner()


def decided_at_once(method: Method) -> bool:
    """The jobs of `saa` and `ksaa` owe a `scenario_model`, which takes a search."""
    return method not in ("saa", "ksaa")
