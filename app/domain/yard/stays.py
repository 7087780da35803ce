"""How long cars have stayed on a charger, and what a station has learnt from its yard."""

from collections.abc import Sequence
from statistics import median
from typing import Annotated

from pydantic import Field

from app.domain import limits
from app.domain.model import KilowattHours, Kilowatts, Model, Number

STAY_RECORDS = 20_000
"""Only so many of the latest stays are learnt from, so that a change of habit is followed."""


class PastStay(Model):
    energy_kwh: KilowattHours
    minutes: Annotated[Number, Field(gt=0, le=limits.CHARGE_MINUTES)]
    """From plugging in until the charger was empty again."""
    power_kw: Kilowatts | None = None
    """Of the charger. The station's strongest public one, if absent."""

    def length(self, default_kw: float) -> float:
        """The minutes that its energy takes at full power."""
        return self.energy_kwh / (self.power_kw or default_kw) * 60


def stay_doubts(stays: Sequence[PastStay], default_kw: float) -> list[str]:
    """A sentence if a unit or a power is probably wrong."""
    ratio = median(each.minutes / each.length(default_kw) for each in stays) if stays else 1
    if 0.9 <= ratio <= 6:
        return []
    return [
        f"These cars stayed {ratio:.2g} times as long as their energy takes at full power, where "
        "1 to 3 is usual. Check that the energy is in kWh and the stay in minutes, and give "
        f"power_kw if the chargers were not of {default_kw:g} kW."
    ]


class Habits(Model):
    """What a station has learnt. It is fitted again as its record grows."""

    stays: int = 0
    """How many it was fitted to."""
    ratio: float | None = None
    """Their median, in times the length of the charge."""
    log_ratios: tuple[tuple[float, ...], ...] | None = None
    """Quantiles of log(stay / length), by length and share. The prior's, if absent."""
    turnover_minutes: float | None = None
    """From a call to plugging in, once enough are on record."""
    bus_lateness: tuple[float, ...] = ()
    """Of the latest buses that were reported, in minutes."""
