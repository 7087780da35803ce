"""Measuring a plan: what happens to its holds under many arrivals."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import ConfigDict, Field, ModelWrapValidatorHandler, model_validator

from app.domain import limits
from app.domain.model import Identifier, Instant, Model, Name, Number, Seed, Whole
from app.domain.plan import Plan, Session
from app.domain.problem import Problem
from app.domain.station import Method

DEFAULT_SAMPLES = 100_000
SHARED_SAMPLES = 10_000
MOST_ARRIVALS = 30_000_000
"""Samples times cars, in one replay."""

ReplayDistribution = Literal["planned", "normal", "uniform", "heavy_tailed", "skewed_late"]


class Replay(Model):
    """The arrivals that a plan is tried against. By default, those that it was planned for."""

    samples: Annotated[Whole, Field(ge=100, le=1_000_000)] | None = None
    """For each car. If absent 100,000, or fewer for a plan of over 300 cars. 10,000 if shared."""
    seed: Seed = 0
    distribution: ReplayDistribution = "planned"
    """Another shape with each booking's mean and deviation. `heavy_tailed` is Student's t with 3
    degrees of freedom, and `skewed_late` a lognormal that begins two deviations early."""
    spread_factor: Annotated[Number, Field(ge=0, le=100)] = 1
    """Multiplies every deviation from the expected arrival."""
    shift_minutes: Annotated[Number, Field(ge=-limits.SPREAD_MINUTES, le=limits.SPREAD_MINUTES)] = 0
    """Every car comes this much later, or earlier if it is negative."""
    keep_bounds: bool = True
    """Whether cars still keep to their `earliest_arrival` and `latest_arrival`."""


class _PartOf(Model):
    """Takes the fields that it needs from a whole that has more."""

    whole: ClassVar[type[Model]]

    @model_validator(mode="wrap")
    @classmethod
    def _drop_the_rest(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if isinstance(data, dict):
            unused = cls.whole.model_fields.keys() - cls.model_fields.keys()
            data = {name: value for name, value in data.items() if name not in unused}
        return validate(data)


class Hold(_PartOf):
    """A Session, of which only these fields are needed."""

    model_config = ConfigDict(json_schema_extra={"additionalProperties": True})
    whole = Session

    reference: Name | None = None
    charger_id: Identifier
    hold_from: Instant
    hold_until: Instant
    last_start: Instant | None = None
    """If absent, the last boundary that leaves room for the charge and the turnover."""
    target_start: Instant | None = None
    target_charger_id: Identifier | None = None


class Holds(_PartOf):
    """A Plan, of which only these fields are needed."""

    model_config = ConfigDict(json_schema_extra={"additionalProperties": True})
    whole = Plan

    method: Method | None = None
    """Says whether starts are fixed or flexible. The problem's if absent."""
    sessions: list[Hold] = Field(max_length=limits.BOOKINGS)


class RiskRequest(Model):
    problem: Problem
    plan: Holds
    """A plan for that problem, whose sessions are matched to bookings by reference."""
    replay: Replay = Replay()


class CarRisk(Model):
    reference: str | None
    booking_id: str | None
    wait_risk: float
    """The share of arrivals that wait longer than the limit."""
    accepted_wait_risk: float
    late_risk: float
    """The share of arrivals that come after the last start."""
    accepted_late_risk: float
    mean_wait_minutes: float | None
    """From arrival to start, among those that come in time. Null if none does."""
    cost_mean: float
    cost_std: float


class RiskReport(Model):
    samples: int
    currency: str
    worst_wait_risk: float
    worst_late_risk: float
    cost_mean: float
    """Of all cars together. One that comes too late is priced as starting at once."""
    cost_std: float
    cost_p5: float
    cost_p95: float
    """Nine days in ten cost from `cost_p5` to this."""
    demand_cost_mean: float = 0
    demand_cost_p95: float = 0
    """What the cars add to the demand charges, on up to 500 of the days. Check-in, which steers
    cars around a peak, is left out."""
    cars: list[CarRisk]
