"""What a depot would gain by opening: the question, and its answer."""

from datetime import date
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator

from app.domain import limits
from app.domain.buses.rotations import Rotations
from app.domain.calendar import Calendar
from app.domain.errors import Flaw, InvalidInput, field_error, field_path
from app.domain.model import (
    Identifier,
    Instant,
    Kilowatts,
    Model,
    Name,
    Number,
    Percent,
    Seed,
    SpreadMinutes,
    Whole,
)
from app.domain.site import ClosedDate
from app.domain.station import Station
from app.domain.tariff import Price
from app.domain.yard.stays import PastStay

MOST_DAYS = 366
MOST_VARIANTS = 40
MOST_CARS_A_DAY = 1_000
MOST_CARS = 150_000
"""Over all days and variants."""
MONTH_DAYS = 30


class PastSession(PastStay):
    """A car that came, or asked to."""

    start: Instant
    minutes: Annotated[Number, Field(gt=0, le=limits.CHARGE_MINUTES)] | None = None  # type: ignore[assignment]
    """From plugging in until the charger was empty again. Drawn, if absent."""
    max_power_kw: Kilowatts | None = None
    """Of the car."""


class Demand(Model):
    """Who asks to charge. Give `cars_per_day`, `sessions` or `record`."""

    cars_per_day: Annotated[Number, Field(ge=0, le=MOST_CARS_A_DAY)] | None = None
    """Alone, they are like the public sessions. Otherwise they are drawn from yours."""
    sessions: (
        Annotated[list[PastSession], Field(min_length=1, max_length=limits.ARRIVALS)] | None
    ) = None
    """Each day of the study is one of their days, on the same day of the week."""
    record: Annotated[bool, Field(strict=True)] | None = None
    """The sessions are the station's bookings of the last 90 days, those turned away included."""
    times: Annotated[Number, Field(gt=0, le=100)] | None = None
    """Multiplies the cars."""
    no_show_percent: Percent | None = None
    """The station's own share, if it has a record, and otherwise 5."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.sessions and self.record:
            raise field_error("record", "give either this or sessions, not both")
        return self

    def changed_by(self, other: "Demand | None") -> Self:
        given = {k: v for k, v in vars(other).items() if v is not None} if other else {}
        if given.get("sessions") or given.get("record"):
            given = {"cars_per_day": None, "sessions": None, "record": None} | given
        return self.replace(**given)


class Variant(Model):
    """A name, and any of the station's fields that differ. Of `policy`, give only what differs."""

    model_config = ConfigDict(extra="allow")

    name: Name
    demand: Demand | None = None
    """What differs from the study's."""
    public_chargers: list[Identifier] | None = Field(default=None, max_length=limits.CHARGERS)
    """Opens these to cars, and closes the others."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_fields(cls, data: Any) -> Any:
        """That is left to the station, in `applied_to`."""
        return data

    def applied_to(self, station: Station, *path: str | int) -> Station:
        fields, changes = station.model_dump(), dict(self.model_extra or {})
        if isinstance(changes.get("policy"), dict):
            changes["policy"] = fields["policy"] | changes["policy"]
        try:
            changed = Station.parse(fields | changes)
            return self._opened(changed, station)
        except InvalidInput as error:
            flaws = (Flaw(f.message, field_path(*path, f.field or "")) for f in error.flaws)
            raise InvalidInput(*flaws) from None

    def _opened(self, station: Station, before: Station) -> Station:
        if station.timezone != before.timezone:
            raise InvalidInput.at("timezone", "must be the station's, since all see the same days")
        if station.tariff.currency != before.tariff.currency:
            raise InvalidInput.at("tariff.currency", "must be the station's, to compare margins")
        if (public := self.public_chargers) is None:
            return station
        for index, key in enumerate(public):
            if station.charger(key) is None:
                raise InvalidInput.at(f"public_chargers[{index}]", station.unknown_charger(key))
        chargers = [each.replace(public=each.id in public) for each in station.chargers]
        return station.replace(chargers=chargers)


class Study(Model):
    """Give a depot, or the `station_id` of one that is stored."""

    station: Station | None = None
    station_id: Identifier | None = None
    """With its buses, prices and record, as they stand. Only for `POST /studies`."""
    calendars: dict[Identifier, Calendar] = {}
    rotations: Rotations | None = None
    prices: list[Price] = Field(default=[], max_length=limits.PRICES)
    demand: Demand
    start: ClosedDate | None = None
    """If absent: tomorrow for a stored station, or else the first day of the dated buses or
    prices, or else the first of next month."""
    days: Annotated[Whole, Field(ge=1, le=MOST_DAYS)] = MONTH_DAYS
    seed: Seed = 0
    bus_std_minutes: SpreadMinutes | None = None
    """How far from their times buses really come. As the station expects, or else 5."""
    variants: list[Variant] = Field(default=[], max_length=MOST_VARIANTS)
    """With none: each further bay and wider hours, at half, the same and twice the demand."""

    @model_validator(mode="after")
    def _has_one_depot(self) -> Self:
        if (self.station is None) == (self.station_id is None):
            raise field_error("station", "give either this or station_id")
        for name in ("calendars", "rotations", "prices"):
            if self.station_id and getattr(self, name):
                raise field_error(
                    name, "comes from the station that station_id names; leave it out"
                )
        names = [each.name for each in self.variants]
        for index, name in enumerate(names):
            if names.index(name) != index:
                message = f"variants[{names.index(name)}] has this name; give each its own"
                raise field_error(f"variants[{index}].name", message)
        return self


class MonthlyMargin(Model):
    """For 30 days. One month in ten is below `low`, and one above `high`."""

    low: float
    expected: float
    high: float


class VariantResult(Model):
    """The figures are for all the days of the study."""

    name: str
    changes: dict[str, Any]
    """The station's fields that differ, each whole, as a PUT takes them."""
    cars_per_day: float
    asked: int
    booked: int
    served: int
    """Those that came and charged."""
    turned_away: int
    turned_away_by_hour: list[int]
    """By the local hour for which they asked, from 0 to 23."""
    mean_wait_minutes: float
    long_waits: int
    """Cars that came in time, and waited past their limit or never charged."""
    energy_kwh: float
    revenue: float
    energy_cost: float
    demand_cost: float
    """What the cars add to the demand charges. A month's are owed whole, however few its days."""
    cost: float
    margin: float
    monthly_margin: MonthlyMargin
    buses_blocked: int
    """Buses that found a car on their charger."""
    bus_minutes_lost: float
    """Had each waited until that car's driver came back."""


class StudyResult(Model):
    currency: str
    start: date
    days: int
    seed: int
    variants: list[VariantResult]
    summary: list[str]
    """What the figures come to, in plain sentences."""
    warnings: list[str]


class StudyProgress(Model):
    """In days, of all variants together."""

    done: int
    total: int
