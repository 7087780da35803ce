"""Methods side by side on one problem, at one or several values of a setting."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, ValidationError, model_validator

from app.domain import limits
from app.domain.errors import field_error
from app.domain.model import Model, Number, Risk, SpreadMinutes, TimeLimit, WaitMinutes
from app.domain.problem import Problem
from app.domain.risk import Replay
from app.domain.station import METHODS, Method

Setting = Literal["wait_risk", "late_risk", "max_wait_minutes", "arrival_std_minutes", "chargers"]

_VALUES: dict[Setting, Any] = {
    "wait_risk": Risk,
    "late_risk": Risk,
    "max_wait_minutes": WaitMinutes,
    "arrival_std_minutes": SpreadMinutes,
    "chargers": Annotated[int, Field(ge=1, le=limits.CHARGERS)],
}


class Sweep(Model):
    setting: Setting
    """A term, which every booking then takes, or the number of chargers. Fewer chargers are the
    first ones; more are copies of the last, with its `idle` windows and no bus."""
    values: list[Number] = Field(min_length=1, max_length=20)

    @model_validator(mode="after")
    def _values_suit_the_setting(self) -> Self:
        adapter: TypeAdapter[float] = TypeAdapter(_VALUES[self.setting])
        for index, value in enumerate(self.values):
            try:
                adapter.validate_python(value)
            except ValidationError as error:
                message = f"for {self.setting}: {error.errors()[0]['msg']}"
                raise field_error(f"values[{index}]", message) from None
        return self


class CompareOptions(Model):
    methods: list[Method] = Field(default=list(METHODS), min_length=1, max_length=len(METHODS) + 1)
    """If absent, those that give holds, and `shared` too where that is the method in use."""
    sweep: Sweep | None = None
    replay: Replay = Replay()
    """The arrivals by which each plan's risks are measured."""

    def including(self, in_use: Method) -> Self:
        if "methods" in self.model_fields_set or in_use in self.methods:
            return self
        return self.replace(methods=[*self.methods, in_use])


class CompareRequest(CompareOptions):
    problem: Problem
    """Its `method` is not used, and its time limit applies to each plan."""


class CompareDay(CompareOptions):
    time_limit_seconds: TimeLimit = 10
    """For each plan."""


class Figures(Model):
    status: Literal["optimal", "feasible"]
    served: int
    expected_cost: float
    """As the method itself reckons it. Comparable only between plans that serve the same cars."""
    measured_cost: float
    """The mean over the replayed arrivals, which are the same for every method."""
    demand_cost: float = 0
    """The plan's."""
    measured_demand_cost: float = 0
    worst_wait_risk: float
    worst_late_risk: float
    """Measured, for the car that fares worst."""
    held_hours: float
    """The charger time that the holds take."""
    solve_seconds: float
    warnings: list[str]


class ComparisonRow(Model):
    method: Method
    value: float | None
    """Of the swept setting."""
    figures: Figures | None = None
    error: str | None = None
    """Why there are no figures."""


class Comparison(Model):
    bookings: int
    currency: str
    setting: Setting | None
    rows: list[ComparisonRow]
    """By the sweep's values, then by method."""
