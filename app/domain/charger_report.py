"""What a charger saw, in no protocol's words, and how it stands as a result."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.domain import limits
from app.domain.errors import field_error
from app.domain.model import Identifier, Instant, Model, Name, Note, Number, Tag

MOST_KWH_ON_A_METER = 1e12

ReportType = Literal[
    "plugged_in",
    "started",
    "metered",
    "finished",
    "unplugged",
    "faulted",
    "recovered",
    "bus_arrived",
    "bus_left",
]


class ChargerReport(Model):
    type: ReportType
    charger_id: Identifier
    at: Instant
    """When it happened, which is how a repeat is told and reports are put in order."""
    transaction_id: Name | None = None
    """The sender's name for one vehicle's stay at this charger. Without it, the times decide."""
    id_tag: Tag | None = None
    meter_kwh: Annotated[Number, Field(ge=0, le=MOST_KWH_ON_A_METER)] | None = None
    """What the meter shows, whenever it began to count."""
    energy_kwh: Annotated[Number, Field(ge=0, le=limits.ENERGY_KWH)] | None = None
    """With `finished`: the whole charge, in place of the difference of two readings."""
    note: Note | None = None
    """With `faulted`: the outage's note."""
    plugged_in: Annotated[bool, Field(strict=True)] = False
    """With `finished`: the cable is still in, so the charger is taken until `unplugged`."""
    bus: Name | None = None
    """With `bus_arrived` and `bus_left`: its name."""

    @model_validator(mode="after")
    def _has_what_its_type_needs(self) -> Self:
        if self.type == "metered" and self.meter_kwh is None:
            raise field_error("meter_kwh", "a `metered` report needs it")
        if self.type != "finished" and self.energy_kwh is not None:
            raise field_error("energy_kwh", "give it with `finished`; a reading is meter_kwh")
        if self.type != "finished" and self.plugged_in:
            raise field_error("plugged_in", "give it with `finished`")
        if self.bus and self.type not in ("bus_arrived", "bus_left"):
            raise field_error("bus", "give it with `bus_arrived` or `bus_left`")
        return self


class ReportResult(Model):
    booking_id: str | None = None
    """Null if the report concerns no booking."""


class InUse(Model):
    """The transaction that is running on a charger."""

    since: datetime
    booking_id: str | None
    """Null for a bus, or someone unknown."""
    energy_kwh: float | None
    """So far."""
    held_until: datetime | None
    """The car is held back until then."""
    busy_until: datetime | None
    """No booking accounts for it, so no car is planned here until then. It is renewed."""


class ChargerState(Model):
    id: str
    connected: bool | None
    """Null for a charger without `ocpp`."""
    outage_id: str | None
    """Of the fault that it has reported."""
    in_use: InUse | None
