"""A record of how late a driver was."""

from collections.abc import Sequence
from typing import Annotated, Self
from zoneinfo import ZoneInfo

import numpy as np
from pydantic import Field, model_validator

from app.domain import limits
from app.domain.errors import Flaw, field_error, field_path, refuse
from app.domain.model import Instant, Model, Number
from app.domain.time import localize, minutes

FURTHEST_MINUTES = limits.WAIT_MINUTES
HISTORY_RECORDS = 5_000
"""Only so many of the latest arrivals are learnt from, so that a change of habit is followed."""

_HOURS_LATE = 120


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


def resolve_arrivals(
    arrivals: Sequence[PastArrival], zone: ZoneInfo, path: str
) -> list[PastArrival]:
    """Localized and checked."""
    arrivals = localize([*arrivals], zone, path)
    refuse(
        [
            Flaw("is over 7 days from the expected", field_path(path, index, "actual_arrival"))
            for index, each in enumerate(arrivals)
            if abs(each.deviation or 0) > FURTHEST_MINUTES
        ]
    )
    return arrivals


def record_doubts(deviations: Sequence[float]) -> list[str]:
    """A sentence if some cars are hours later than the rest, as no-shows given a time would be."""
    if not len(deviations):
        return []
    low, usual = np.quantile(deviations, [0.1, 0.5])
    threshold = usual + max(_HOURS_LATE, 5 * (usual - low), -usual)
    late = int(np.count_nonzero(np.asarray(deviations) > threshold))
    if late < max(0.02 * len(deviations), 2):
        return []
    return [
        f"{late:,} of {len(deviations):,} arrivals are over {threshold / 60:.1f} hours late. "
        "Holds must allow for that, so most bookings with the history distribution may be refused. "
        "If those cars never came, and were given a time such as closing, remove the upload with "
        "DELETE /stations/{id}/arrivals and send them as no-shows: `no_show` true, or "
        "'no-show' in place of the time in a table."
    ]


class Tally(Model):
    """Sums over the arrivals that a station has seen."""

    arrivals: int = 0
    wait_risk: float = 0
    late_risk: float = 0
    long_waits: int = 0
    too_late: int = 0
