"""A rotation is one bus's work from leaving the depot until it returns."""

import math
import re
from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, NamedTuple, Self
from zoneinfo import ZoneInfo

from pydantic import Field, TypeAdapter, ValidationError, WrapValidator, model_validator
from pydantic_core.core_schema import ValidatorFunctionWrapHandler

from app.domain import limits
from app.domain.buses.clock import WEEK
from app.domain.errors import Flaw, InvalidInput, field_error, field_path, refuse
from app.domain.model import Instant, Kilowatts, Model, Name, Number
from app.domain.patterns import CLOCK_END
from app.domain.time import DAY, localize, minutes
from app.domain.weekly import WEEKDAYS, Weekday

MOST_RUNS = 10_000
"""A weekly rotation counts once for each of its days."""
MOST_DAYS = 92
"""From the first dated rotation to the last."""

_INSTANT = TypeAdapter[datetime](Instant)


def _either(value: object, _: ValidatorFunctionWrapHandler) -> datetime | str:
    """One message, where the union would give one for each of its members."""
    if isinstance(value, str) and re.fullmatch(CLOCK_END, value):
        return value
    try:
        return _INSTANT.validate_python(value)
    except ValidationError:
        raise ValueError("write a date and a time, such as 2027-01-12T05:30, or 05:30") from None


_Time = Annotated[datetime | Annotated[str, Field(pattern=CLOCK_END)], WrapValidator(_either)]
_NEEDED = {
    "kwh_per_km": "say what a bus uses: give kwh_per_km, such as 1.3",
    "battery_kwh": "say what a battery holds: give battery_kwh, such as 350",
}


class Rotation(Model):
    id: Name
    """Rotations that leave at different times may share one."""
    leaves: _Time
    """A date and a time, or for a weekly rotation a time of day."""
    returns: _Time
    """A time of day at or before `leaves` is on the next day."""
    km: Annotated[Number, Field(ge=0, le=10_000)]
    bus: Name | None = None
    """One is chosen, if absent."""
    days: Annotated[list[Weekday], Field(min_length=1, max_length=7)] | None = None
    """On which a weekly rotation leaves. Every day if absent."""

    @model_validator(mode="after")
    def _dated_or_weekly(self) -> Self:
        if isinstance(self.returns, str) != self.weekly:
            raise field_error("returns", "must have a date if leaves has one, and otherwise none")
        if self.days and not self.weekly:
            raise field_error("days", "is for times with no date; leave out the one or the other")
        return self

    @property
    def weekly(self) -> bool:
        return isinstance(self.leaves, str)

    def times(self) -> list[tuple[int, int]]:
        """(leaves, returns) for each of its days, on the clock of its kind."""
        if isinstance(self.leaves, datetime) and isinstance(self.returns, datetime):
            return [(math.floor(minutes(self.leaves)), math.ceil(minutes(self.returns)))]
        leaves, returns = (
            int(each[:2]) * 60 + int(each[3:]) for each in (str(self.leaves), str(self.returns))
        )
        length = (returns - leaves) % DAY or DAY
        days = sorted({WEEKDAYS.index(day) for day in self.days or WEEKDAYS})
        return [(start, start + length) for start in ((n * DAY + leaves) % WEEK for n in days)]


class Run(NamedTuple):
    """A rotation on one of its days."""

    leaves: int
    returns: int
    id: str
    kwh: float
    bus: str | None
    place: int
    """The rotation's, in the list."""


class Rotations(Model):
    rotations: list[Rotation] = Field(max_length=MOST_RUNS)
    kwh_per_km: Annotated[Number, Field(ge=0, le=100)] = 0
    """This and `battery_kwh` must be above 0, if there is any rotation."""
    battery_kwh: Annotated[Number, Field(ge=0, le=limits.ENERGY_KWH)] = 0
    """What a bus may use between charges, so without its reserve."""
    max_power_kw: Kilowatts | None = None
    """The most that a bus takes. A charger's full power, if absent."""
    shunting: bool = False
    """Buses are moved, so each has a charger only while it charges."""

    def runs(self, weekly: bool) -> list[Run]:
        """Of one kind, in order of time."""
        runs = [
            Run(*times, each.id, each.km * self.kwh_per_km, each.bus, place)
            for place, each in enumerate(self.rotations)
            if each.weekly == weekly
            for times in each.times()
        ]
        return sorted(runs, key=lambda run: run[:3])

    def resolve(self, zone: ZoneInfo) -> Self:
        """Localized and checked."""
        if self.rotations:
            refuse([Flaw(cure, name) for name, cure in _NEEDED.items() if not getattr(self, name)])
        resolved = localize(self, zone)
        dated, weekly = resolved.runs(weekly=False), resolved.runs(weekly=True)
        if len(dated) + len(weekly) > MOST_RUNS:
            cure = "a weekly one counts for each of its days; send one depot's, for a shorter time"
            raise InvalidInput.at("rotations", f"there are over {MOST_RUNS:,}, where {cure}")
        refuse(list(dict.fromkeys(resolved._flaws(dated, weekly))))
        if dated and max(run.returns for run in dated) - dated[0].leaves > MOST_DAYS * DAY:
            cure = "send a shorter time, or give those that repeat as weekly ones"
            raise InvalidInput.at("rotations", f"the dated ones span over {MOST_DAYS} days; {cure}")
        return resolved

    def _flaws(self, dated: list[Run], weekly: list[Run]) -> Iterator[Flaw]:
        def flaw(run: Run, name: str, message: str) -> Flaw:
            return Flaw(message, field_path("rotations", run.place, name))

        seen, weekly_buses = set(), {run.bus for run in weekly}
        for run in (*dated, *weekly):
            if run.returns <= run.leaves:
                yield flaw(run, "returns", f"rotation {run.id} must return after it leaves")
            if (run.id, run.leaves) in seen:
                yield flaw(run, "id", f"rotation {run.id} is given twice for one time")
            seen.add((run.id, run.leaves))
            if run.kwh > self.battery_kwh + 1e-9:
                who = f"rotation {run.id}" + (f" of bus {run.bus}" if run.bus else "")
                km = self.rotations[run.place].km
                needs = f"needs {run.kwh:,.1f} kWh for its {km:,g} km"
                yield flaw(run, "km", f"{who} {needs}, and a battery holds {self.battery_kwh:g}")
        for run in dated:
            if run.bus and run.bus in weekly_buses:
                cure = "give all of its rotations in one way"
                yield flaw(run, "bus", f"bus {run.bus} has weekly rotations too; {cure}")
