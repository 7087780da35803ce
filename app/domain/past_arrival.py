"""A record of how late a driver was."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.domain import limits
from app.domain.errors import field_error
from app.domain.model import Instant, Model, Number
from app.domain.time import minutes

FURTHEST_MINUTES = limits.WAIT_MINUTES


class PastArrival(Model):
    """Both times, the minutes from the one to the other, or that the car never came."""

    expected_arrival: Instant | None = None
    actual_arrival: Instant | None = None
    deviation_minutes: (
        Annotated[Number, Field(ge=-FURTHEST_MINUTES, le=FURTHEST_MINUTES)] | None
    ) = None
    """Late is positive."""
    no_show: Annotated[bool, Field(strict=True, exclude_if=lambda absent: not absent)] = False
    """The car never came."""

    @model_validator(mode="after")
    def _stated_in_one_way(self) -> Self:
        if self.no_show:
            if self.actual_arrival or self.deviation_minutes is not None:
                raise field_error("no_show", "a car that never came has no arrival or deviation")
        elif (self.deviation_minutes is None) != bool(
            self.expected_arrival and self.actual_arrival
        ):
            raise field_error(
                "deviation_minutes", "give either this, or expected_arrival and actual_arrival"
            )
        return self

    @property
    def deviation(self) -> float | None:
        """None for a no-show."""
        if self.expected_arrival and self.actual_arrival:
            return minutes(self.actual_arrival) - minutes(self.expected_arrival)
        return self.deviation_minutes


class Tally(Model):
    """Sums over the arrivals that a station has seen."""

    arrivals: int = 0
    wait_risk: float = 0
    late_risk: float = 0
    long_waits: int = 0
    too_late: int = 0
