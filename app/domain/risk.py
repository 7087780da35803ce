"""Measuring a plan: what happens to its holds under many arrivals."""

from typing import Annotated, Literal

from pydantic import Field

from app.domain import limits
from app.domain.model import Model, Number, Seed, Whole
from app.domain.plan import Plan
from app.domain.problem import Problem

DEFAULT_SAMPLES = 100_000
MOST_ARRIVALS = 30_000_000
"""Samples times cars, in one replay."""

ReplayDistribution = Literal["planned", "normal", "uniform", "heavy_tailed", "skewed_late"]


class Replay(Model):
    """The arrivals that a plan is tried against. By default, those that it was planned for."""

    samples: Annotated[Whole, Field(ge=100, le=1_000_000)] | None = None
    """For each car. If absent 100,000, or fewer for a plan of over 300 cars."""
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


class RiskRequest(Model):
    problem: Problem
    plan: Plan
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
    cars: list[CarRisk]
