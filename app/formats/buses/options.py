"""What a file of rotations may leave open."""

from typing import Annotated

from pydantic import Field

from app.domain import limits
from app.domain.model import Name
from app.domain.site import ClosedDate
from app.formats.reading import ReadOptions, TableOptions

FLEET = {"kwh_per_km", "battery_kwh", "max_power_kw", "shunting"}


class RotationOptions(TableOptions):
    kwh_per_km: Annotated[float, Field(gt=0, le=100)] | None = None
    """For a file, this and the next three are as last stored, if absent."""
    battery_kwh: Annotated[float, Field(gt=0, le=limits.ENERGY_KWH)] | None = None
    max_power_kw: Annotated[float, Field(ge=0.001, le=limits.POWER_KW)] | None = None
    shunting: bool | None = None
    depot: Name | None = None
    """Of a table of trips, take only the rotations that begin and end at this stop."""
    routes: list[Name] = Field(default=[], max_length=500)
    """Take only the blocks that serve one of these GTFS routes, by short name or id."""
    deadhead_minutes: Annotated[float, Field(ge=0, le=240)] = 0
    """From the depot to the first trip, and again from the last trip back."""
    deadhead_km: Annotated[float, Field(ge=0, le=500)] = 0
    break_minutes: Annotated[float, Field(ge=1, le=24 * 60)] | None = None
    """A bus returns to the depot in a break between trips that is at least this long."""
    week: ClosedDate | None = None
    """Repeat the week, Monday to Sunday, that this date lies in."""
    days: Name | None = None
    """Repeat a table of one day on these days, such as Mon-Fri."""
    time_limit_seconds: Annotated[float, Field(gt=0, le=60)] = 10
    """For chaining and parking."""

    def for_tables(self) -> ReadOptions:
        return ReadOptions.parse(self.model_dump(include=set(TableOptions.model_fields)))
